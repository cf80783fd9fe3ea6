// What the preview of a file needs, with or without a database.

import type { ColumnUse } from '../../formats/inventory/read-inventory.js';
import { csvOf } from '../../formats/results/write-csv.js';
import { InputError } from '../../notices/input-error.js';
import type { WordedProblem } from '../../notices/problem.js';
import { wordProblem } from '../../notices/problem-text.js';
import { say } from '../../notices/say.js';
import { type WordedWarning, wordWarnings } from '../../notices/warnings.js';
import type { Wording } from '../../notices/wording.js';
import { tableOf } from '../../options/spec.js';
import { IMPORT_GROUPS, type ImportSettings } from '../../study/options/command-options.js';
import type { StudyKind } from '../../study/study.js';
import { describeColumns, type ImportedFile } from './read-import.js';

export const importKind = (): StudyKind<ImportSettings> => ({
  command: 'import',
  table: tableOf(IMPORT_GROUPS),
  input: 'file',
});

const BESIDE_SHP = /\.(dbf|shx|prj|cpg|qix|sbn|sbx|qmd|names\.json)$/i;

/** The only file, or the one that leads to the others of a Shapefile. */
export function mainFile(paths: readonly string[]): string {
  const main = paths.length > 1 ? paths.filter((path) => !BESIDE_SHP.test(path)) : paths;
  if (main.length !== 1) throw new InputError(say('api.several-files'));
  return main[0];
}

export type LabelTranslation = Readonly<Record<'field' | 'label' | 'means', string>>;

/** The user's translations of labels, as a file for the option `mapping`. */
export function mappingText(translations: readonly LabelTranslation[]): ReturnType<typeof csvOf> {
  const rows = translations.map(({ field, label, means }) => [field, label, means]);
  return csvOf(['field', 'label', 'means'], rows);
}

interface ReadingSummary extends Pick<ImportedFile, 'leftOut' | 'unlocated' | 'unknownLabels'> {
  readonly file: string;
  readonly format: readonly string[];
  readonly columns: readonly ColumnUse[];
  readonly problems: readonly WordedProblem[];
  readonly warnings: readonly WordedWarning[];
}

export function summariseReading(file: ImportedFile, wording: Wording): ReadingSummary {
  const { format, columns } = file.reading.describe(wording);
  return {
    file: file.name,
    format,
    columns: describeColumns(file, columns, wording),
    leftOut: file.leftOut,
    unlocated: file.unlocated,
    unknownLabels: file.unknownLabels,
    problems: file.problems.map((problem) => wordProblem(problem, wording)),
    warnings: wordWarnings(file.warnings.found(), wording),
  };
}
