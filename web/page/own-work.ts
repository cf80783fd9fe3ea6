// What of the user's work the page would lose by going on, and which runs it keeps.

import type { Town } from './engine/town.js';
import type { StudyFiles } from './job.js';
import type { KeptRun, WrittenStudy } from './kept.js';

/** Each keeps its files, which take room on the device. */
const MAX_KEPT = 10;

/** Only a published study that nobody has changed can be had again with a click. */
export function holdsOwnWork(study: WrittenStudy | undefined, files: StudyFiles = {}): boolean {
  if (!study) return false;
  return study.text !== study.publishedText || Object.keys(files).some((path) => !study.published?.includes(path));
}

/** Only the demo town comes with a study file. */
export const isOwnTown = (town: Town | undefined): town is Town => town !== undefined && !town.job.studyFile;

const isDone = ({ status }: KeptRun): boolean => status === 'done';

/** The latest comes first and always stays. It takes the place of another only once it has results. */
export function runsToKeep(runs: readonly KeptRun[]): KeptRun[] {
  const [latest, ...earlier] = runs;
  const room = isDone(latest) ? MAX_KEPT - 1 : MAX_KEPT;
  const staying = [...earlier.filter(isDone), ...earlier.filter((run) => !isDone(run))].slice(0, room);
  return [latest, ...earlier.filter((run) => staying.includes(run))];
}
