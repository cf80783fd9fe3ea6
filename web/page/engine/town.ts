// The buildings before a run: their preview, their map, and the jobs that the forms make of them.

import { MAX_PROBLEMS, trimProblems } from '../../../src/commands/app/controls.js';
import { type MapEntry, type MapView, mapViewOf } from '../../../src/commands/app/map-view.js';
import { checkOptions, defaultTitle, optionsOf, type RunRequest } from '../../../src/commands/app/run-request.js';
import {
  importKind,
  type LabelTranslation,
  mainFile,
  mappingText,
  summariseReading,
} from '../../../src/commands/importing/preview.js';
import { type ImportedFile, readImport } from '../../../src/commands/importing/read-import.js';
import { listRegisterColumns, type RegisterColumns } from '../../../src/commands/importing/register.js';
import { findWhereabouts, type Whereabouts } from '../../../src/commands/importing/whereabouts.js';
import { openOn, readApart } from '../../../src/commands/open-study.js';
import type { Bounds } from '../../../src/domain/geometry.js';
import { frameOf } from '../../../src/domain/view/frame.js';
import { seriesColour } from '../../../src/domain/view/palette.js';
import { centreOf } from '../../../src/formats/geo/shapes.js';
import { INVENTORY_FIELDS } from '../../../src/formats/inventory/fields.js';
import type { ImportSummary } from '../../../src/node/commands/import.js';
import type { Text } from '../../../src/notices/notice.js';
import { say } from '../../../src/notices/say.js';
import type { Job, Uploaded } from '../job.js';
import { blobOf, hostOf, placeInto } from './files.js';
import { fileWording, runWording } from './words.js';

/** A run reads the user's own file with the corrections as options, just as the command would. */
export interface Town {
  readonly name: string;
  readonly rows: number;
  readonly frame: Bounds | null;
  readonly job: Job;
}

export interface ImportRequest {
  readonly [option: string]: unknown;
  readonly uploads: readonly string[];
  readonly labels?: readonly LabelTranslation[];
  readonly locations?: readonly string[];
  readonly preview?: boolean;
}

/** There is no database with which the file could disagree. */
const NOTHING_STORED = {
  updated: 0,
  unchanged: 0,
  undecided: 0,
  changes: [],
  doubts: [],
  conflicts: [],
  kept: [],
  counts: { doubts: 0, conflicts: 0, kept: 0, open: 0 },
  remembered: null,
  edit: null,
};

let entries: readonly MapEntry[] | undefined;

function jobOf(request: ImportRequest, uploaded: Uploaded): Job {
  const {
    uploads,
    labels = [],
    locations,
    preview: _,
    match: _match,
    prefer: _prefer,
    forget: _forget,
    ...reading
  } = request;
  const files: Record<string, Blob> = {};
  const options: Record<string, unknown> = {
    ...reading,
    inventory: mainFile(placeInto(files, 'buildings', uploaded, uploads)),
  };
  if (locations) options.locations = mainFile(placeInto(files, 'register', uploaded, locations));
  if (labels.length > 0) {
    const path = fileWording().text(say('api.your-translations'));
    files[path] = blobOf(mappingText(labels));
    options.mapping = path;
  }
  return { files, options };
}

async function read({ files, options: { inventory, ...reading } }: Job, preview?: boolean): Promise<ImportedFile> {
  const study = await openOn(await hostOf(files), importKind(), undefined, { ...reading, file: inventory, preview });
  return readImport(study, study.settings.file as string, undefined);
}

const entriesOf = ({ rows }: ImportedFile): MapEntry[] =>
  rows.map(({ name, shape }) => ({ key: name, shape, at: shape && centreOf(shape) }));

/** A column may be read as a question of the survey form, such as the address, for which a run has no use. */
function withoutQuestions(job: Job): Job {
  const ofFields = Object.entries(job.options.column ?? {}).filter(([name]) => name in INVENTORY_FIELDS);
  return { ...job, options: { ...job.options, column: Object.fromEntries(ofFields) } };
}

function adopt(job: Job, file: ImportedFile): Town {
  entries = entriesOf(file);
  return { name: file.name, rows: entries.length, frame: frameOf(entries.flatMap(({ at }) => (at ? [at] : []))), job };
}

export const openTown = async (job: Job): Promise<Town> => adopt(job, await read(job));

export async function importTown(
  request: ImportRequest,
  uploaded: Uploaded,
): Promise<{ summary: ImportSummary & { map?: Whereabouts['map'] }; town?: Town }> {
  const wording = fileWording();
  const job = jobOf(request, uploaded);
  const file = await read(job, request.preview);
  const reading = summariseReading({ ...file, problems: file.problems.slice(0, MAX_PROBLEMS) }, wording);
  const summary = {
    ...NOTHING_STORED,
    ...reading,
    problems: trimProblems(reading.problems),
    added: file.rows.length,
    whereabouts: [],
  };
  if (!request.preview) return { summary, town: adopt(withoutQuestions(job), file) };
  const { sentences, map } = findWhereabouts(file.rows, [], wording.locale);
  return { summary: { ...summary, whereabouts: sentences.map((sentence) => wording.text(sentence)), map } };
}

/** The buildings of a preview, for a study that takes them in place of its own. */
export async function jobOfImport(
  request: ImportRequest,
  uploaded: Uploaded,
): Promise<{ job: Job; headers: readonly string[] }> {
  const job = jobOf(request, uploaded);
  return { job: withoutQuestions(job), headers: (await read(job)).headers };
}

export async function registerColumns(ids: readonly string[], uploaded: Uploaded): Promise<RegisterColumns> {
  const files: Record<string, Blob> = {};
  const path = mainFile(placeInto(files, '', uploaded, ids));
  return listRegisterColumns(readApart(await hostOf(files), path));
}

export async function townMap({ job }: Town, bounds: Bounds): Promise<MapView> {
  entries ??= entriesOf(await read(job));
  const legend = [[runWording().text(say('app.page.buildings')), seriesColour(0)] as const];
  return mapViewOf(entries, bounds, { title: '', legend, classOf: () => 0 });
}

export function jobOfForm(
  { job }: Town,
  request: RunRequest,
  uploaded: Uploaded,
): { job: Job; title: string; subject?: Text } {
  checkOptions(request);
  const files = { ...job.files };
  const asked = Object.entries(optionsOf(request, (ids) => placeInto(files, 'inputs', uploaded, ids)));
  const options = {
    ...job.options,
    ...Object.fromEntries(asked.filter(([, value]) => value !== undefined)),
    skipInvalid: job.options.skipInvalid || request.skipInvalid,
  };
  const subject = request.title === undefined ? defaultTitle(request) : undefined;
  return { job: { ...job, files, options }, title: request.title ?? runWording().text(subject ?? ''), subject };
}
