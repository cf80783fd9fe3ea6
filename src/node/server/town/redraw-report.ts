// Keeps what a run's report shows, and draws it again in another language or as a Word file, without computing anything.

import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { type RedrawTask, TRANSLATED_FOLDER, VIEW_FILE } from '../../../commands/app/run-state.js';
import type { FullView } from '../../../domain/view/view.js';
import type { ReportSettings } from '../../../views/html/page.js';
import { onDisk } from '../../files/disk.js';
import { runWording } from '../wording.js';

export const isReport = (name: string): boolean => name === 'report.html';

/** It is not among the files of a run, but is drawn when it is first asked for. */
export const WORD_FILE = 'report.docx';

export const redrawnPath = ({ folder, language, name }: RedrawTask): string =>
  join(folder, TRANSLATED_FOLDER, language, name);

/** JSON would lose NaN and typed arrays. */
export function keepReport(folder: string, view: FullView, settings: ReportSettings): void {
  onDisk(folder, () => writeFileSync(join(folder, VIEW_FILE), serialize({ view, settings })));
}

export async function redrawReport(task: RedrawTask): Promise<object> {
  const { folder, language } = task;
  const { view, settings } = deserialize(onDisk(folder, () => readFileSync(join(folder, VIEW_FILE))));
  const draw =
    task.name === WORD_FILE
      ? (await import('../../../views/word/document.js')).drawDocument
      : (await import('../../../views/html/page.js')).drawPage;
  const content = await draw(view, settings, runWording(language));
  const path = redrawnPath(task);
  onDisk(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.part`, content);
    renameSync(`${path}.part`, path);
  });
  return { path };
}
