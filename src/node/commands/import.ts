import { existsSync, statSync } from 'node:fs';
import { readingChoicesOf } from '../../commands/importing/choices.js';
import { importKind } from '../../commands/importing/preview.js';
import { type ImportedFile, readImport } from '../../commands/importing/read-import.js';
import { spelledAs } from '../../commands/importing/stored-rows.js';
import type { Whereabouts } from '../../commands/importing/whereabouts.js';
import { inLanguageOf } from '../../notices/in-language.js';
import { InputError, throwIfAny } from '../../notices/input-error.js';
import type { Problem } from '../../notices/problem.js';
import { say } from '../../notices/say.js';
import { ENGLISH, type Wording } from '../../notices/wording.js';
import type { ImportSettings } from '../../study/options/command-options.js';
import type { ImportOptions } from '../../study/options/options.js';
import type { StudyDefinition } from '../../study/study.js';
import { applyEdit } from '../database/apply-edit.js';
import { copyAttachments } from '../database/attachments.js';
import type { Building } from '../database/building.js';
import { BuildingDatabase } from '../database/database.js';
import { shownPath } from '../files/disk.js';
import { openAs } from '../host.js';
import { recallChoices, rememberChoices } from '../importing/choices.js';
import { Past, recordImport } from '../importing/past.js';
import { type Plan, planRows } from '../importing/plan.js';
import { countRows, type ImportSummary, openQuestions, summariseImport } from '../importing/summary.js';

export type { ImportSummary };
export { importKind };

export interface ImportOutcome {
  readonly summary: ImportSummary;
  /** Only a preview has these. An import stops with its open questions. */
  readonly questions?: readonly Problem[];
  readonly map?: Whereabouts['map'];
}

function checkCurrency(stored: readonly Building[], file: ImportedFile): void {
  const currency = stored.find(({ values }) => values.currency)?.values.currency;
  const given = file.reading.inventory.currency;
  if (currency && given && currency !== given)
    throw new InputError({ ...say('import.other-currency', { given, stored: currency }), file: file.name });
}

function planImport(
  database: BuildingDatabase | undefined,
  file: ImportedFile,
  settings: ImportSettings,
): { plan: Plan; stored: readonly Building[] } {
  const stored = database?.all() ?? [];
  checkCurrency(stored, file);
  const rows = spelledAs(file.rows, database?.columnNames ?? []);
  return { plan: planRows(rows, stored, new Past(database), settings), stored };
}

/** Writes all or nothing. `source` is the file where that is another database, which brings its photos and plans. */
function writeImport(
  database: BuildingDatabase,
  file: ImportedFile,
  settings: ImportSettings,
  source: BuildingDatabase | undefined,
): { plan: Plan; edit?: number } {
  return database.db.transaction(() => {
    const { plan } = planImport(database, file, settings);
    throwIfAny(openQuestions(plan, file.name));
    const { added, updated } = countRows(plan);
    const summary = say('history.imported', { file: file.name, added, updated });
    const changes = plan.rows.flatMap(({ change }) => change ?? []);
    const applied = changes.length > 0 ? applyEdit(database, { author: settings.author, summary }, changes) : undefined;
    let written = 0;
    const fids = plan.rows.map(({ change, building }) => (change ? applied?.fids[written++] : building?.fid) ?? 0);
    const recorded = plan.rows.flatMap(({ row, isRecorded }, i) => (isRecorded ? [[fids[i], row] as const] : []));
    recordImport(database, applied?.edit, recorded);
    rememberChoices(database, file, file.recalled);
    if (source) {
      // The row numbers of a database are its fids.
      const count = copyAttachments(source, database, new Map(file.rows.map(({ row }, i) => [row, fids[i]])));
      if (count > 0) file.warnings.add(say('attachments-copied', { count }));
    }
    return { plan, edit: applied?.edit };
  });
}

async function previewImport(
  database: BuildingDatabase | undefined,
  file: ImportedFile,
  settings: ImportSettings,
  wording: Wording,
): Promise<ImportOutcome> {
  // Only a preview needs the outlines of the countries.
  const { findWhereabouts } = await import('../../commands/importing/whereabouts.js');
  const { plan, stored } = planImport(database, file, settings);
  const { sentences, map } = findWhereabouts(file.rows, stored, wording.locale);
  const whereabouts = sentences.map((sentence) => wording.text(sentence));
  return {
    summary: { ...summariseImport(file, plan, wording), whereabouts },
    questions: openQuestions(plan, file.name),
    map,
  };
}

function openToRead(path: string): BuildingDatabase | undefined {
  const hasContent = existsSync(path) && statSync(path).size > 0;
  return hasContent ? new BuildingDatabase(path, shownPath(path), true) : undefined;
}

/** Imports into the study's database. A caller that holds it open passes it as `open`. */
export async function runImport(
  study: StudyDefinition<ImportSettings>,
  wording = ENGLISH,
  open?: BuildingDatabase,
): Promise<ImportOutcome> {
  const { settings } = study;
  const { file: path, into, preview } = settings;
  if (path === undefined || into === undefined) throw new InputError(say('import.incomplete'));
  // A file that is refused must neither create the database nor migrate it.
  let database = open ?? openToRead(into);
  let source: BuildingDatabase | undefined;
  try {
    const recalled = database && (await recallChoices(database, study.files.read(path), readingChoicesOf(settings)));
    const file = await readImport(study, path, recalled);
    if (preview) return await previewImport(database, file, settings, wording);
    if (!open) {
      database?.close();
      database = undefined;
    }
    database ??= new BuildingDatabase(into, shownPath(into));
    if (file.reading.inventory.isDatabase && path !== into) source = new BuildingDatabase(path, file.name, true);
    const { plan, edit } = writeImport(database, file, settings, source);
    return { summary: { ...summariseImport(file, plan, wording), edit: edit ?? null } };
  } finally {
    source?.close();
    if (!open) database?.close();
  }
}

/** Adds a file's buildings to a database, and updates those that it has, all or nothing. */
export async function importBuildings(file: string, options: ImportOptions = {}): Promise<ImportSummary> {
  const study = await openAs(importKind(), file, options);
  const { summary } = await inLanguageOf(study, () => runImport(study));
  return summary;
}
