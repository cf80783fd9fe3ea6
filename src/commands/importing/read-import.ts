// The first half of an import: a file becomes rows, without a look at the database.

import { uncountedRows } from '../../calculators/portfolio/uncounted-rows.js';
import type { LabelToMap } from '../../calculators/portfolio/validity.js';
import { answersOf } from '../../calculators/portfolio/validity.js';
import { withUsersAsOccupants } from '../../consequences/people/head-counts.js';
import { usesOf } from '../../consequences/uses.js';
import type { Inventory, RowProblem, WordField } from '../../domain/inventory.js';
import { NOT_SURVEYED, problemAt } from '../../domain/inventory.js';
import { once } from '../../domain/once.js';
import { labelKey } from '../../domain/text.js';
import { joinLocations } from '../../formats/geo/read-locations.js';
import { matchInventoryHeader } from '../../formats/inventory/fields.js';
import { matchQuestion } from '../../formats/inventory/questions.js';
import { type ColumnUse, type InventoryReading, readInventory } from '../../formats/inventory/read-inventory.js';
import { InputError, throwIfAny } from '../../notices/input-error.js';
import { keyOf, type Text } from '../../notices/notice.js';
import type { Problem } from '../../notices/problem.js';
import { say } from '../../notices/say.js';
import type { Warnings } from '../../notices/warnings.js';
import type { Wording } from '../../notices/wording.js';
import type { ImportSettings } from '../../study/options/command-options.js';
import type { StudyDefinition } from '../../study/study.js';
import { type Classification, classify } from '../../taxonomy/classify.js';
import type { Mapping } from '../../taxonomy/mapping.js';
import { readMapping } from '../../taxonomy/read-mapping.js';
import { STANDARD_CLASSES } from '../check.js';
import type { Host } from '../host.js';
import { finishLoading, startSmallStudy } from '../small-study.js';
import {
  type Choices,
  hasChoices,
  overlaid,
  type RememberedChoices,
  readingChoicesOf,
  remainingMappings,
} from './choices.js';
import { findUnlocated, type Unlocated } from './register.js';
import { questionsByHeader, rowNumberColumn, type StoredRow, storedRows } from './stored-rows.js';

type ImportStudy = StudyDefinition<ImportSettings> & { readonly host?: Host };

export interface ImportedFile {
  readonly name: string;
  readonly reading: InventoryReading;
  readonly headers: readonly string[];
  /** All that it was read with. */
  readonly choices: Choices;
  /** What the database has for such a file, and the same again if it was used. */
  readonly recalled?: RememberedChoices;
  readonly remembered?: RememberedChoices;
  /** In a preview, the one coordinate that has a column while the other has none yet. */
  readonly loneCoordinate?: 'lon' | 'lat';
  readonly rows: readonly StoredRow[];
  readonly leftOut: number;
  readonly unlocated?: Unlocated;
  readonly unknownLabels: readonly (LabelToMap & { readonly choices: readonly string[] })[];
  readonly problems: readonly Problem[];
  readonly warnings: Warnings;
}

export function choicesFor(field: WordField): readonly string[] {
  return field === 'typology' ? STANDARD_CLASSES.filter((name) => !name.includes(':')) : answersOf(field);
}

/** The commonest first. */
function findUnknownLabels(
  { mixes, mixOfRow }: Classification,
  notBuildings: ReadonlyMap<number, Text>,
): ImportedFile['unknownLabels'] {
  const found = new Map<string, { field: WordField; label: string; rows: number }>();
  for (const mix of mixOfRow.filter((_, row) => !notBuildings.has(row))) {
    for (const { field, label } of mixes[mix].unknown)
      once(found, `${field} ${labelKey(label)}`, () => ({ field, label, rows: 0 })).rows++;
  }
  const sorted = [...found.values()].sort((a, b) => b.rows - a.rows);
  return sorted.map((entry) => ({ ...entry, choices: choicesFor(entry.field) }));
}

/** An unknown label is stored, to be corrected in the app. A number of storeys that the class rules out is refused. */
function findImpossibleStoreys(inventory: Inventory, { mixes, mixOfRow }: Classification): RowProblem[] {
  const column = inventory.column('storeys')?.header;
  const problemOfMix = mixes.map(({ contradiction }): Problem | undefined => {
    if (contradiction?.field !== 'storeys') return undefined;
    const { code, params, value } = contradiction;
    return { ...say('import.impossible-storeys', { contradiction: { code, params } }), column, value };
  });
  return [...mixOfRow].flatMap((mix, row) => {
    const problem = problemOfMix[mix];
    return problem ? problemAt(inventory, row, problem) : [];
  });
}

/** An import assumes no values, so the remedy of a run does not apply. */
function findUncountedRows({ inventory, rowProblems }: InventoryReading, warnings: Warnings): RowProblem[] {
  const remedy = say('import.correct-count');
  const uncounted = uncountedRows(inventory, rowProblems, warnings);
  return uncounted.map(({ index, problem }) => ({ index, problem: { ...problem, remedy } }));
}

function warnOfNotBuildings(notBuildings: ReadonlyMap<number, Text>, warnings: Warnings): void {
  const byReason = new Map<string, { reason: Text; rows: number }>();
  for (const reason of notBuildings.values()) once(byReason, keyOf(reason), () => ({ reason, rows: 0 })).rows++;
  for (const { reason, rows } of byReason.values()) warnings.add(say('excluded.from-import', { reason }), rows);
}

/** The reader knows neither the questions of the form nor row numbers. */
export function describeColumns(file: ImportedFile, columns: readonly ColumnUse[], wording: Wording): ColumnUse[] {
  const { inventory } = file.reading;
  const { column: choices = {} } = file.choices.reading;
  const fields = questionsByHeader(inventory, choices);
  const { loneCoordinate } = file;
  if (loneCoordinate) {
    const named = inventory.headers.find((header) => matchInventoryHeader(header)?.field === loneCoordinate);
    fields.set(choices[loneCoordinate] ?? named ?? '', loneCoordinate);
  }
  const rowNumbers = rowNumberColumn(inventory, choices)?.header;
  return columns.map((column) => {
    if (column.header === rowNumbers)
      return { ...column, field: null, remarks: [wording.text(say('import.row-number'))] };
    return { ...column, field: column.field ?? fields.get(column.header) ?? null };
  });
}

async function readWith(
  study: ImportStudy,
  file: string,
  rememberedMappings: readonly Mapping[],
): Promise<ImportedFile> {
  const loading = await startSmallStudy({ ...study, settings: { ...study.settings, table: undefined } });
  const { settings, read, reader, tables, warnings } = loading;
  const { preview, skipInvalid, mapping: mappingFiles = [], locations, on } = settings;
  if (Boolean(locations) !== Boolean(on)) throw new InputError(say('import.locations-without-on'));

  const source = read(file);
  const fileProblems: Problem[] = [];
  let reading = await readInventory(source, reader, source.name, fileProblems);
  study.host?.checkRows?.(reading.inventory.size);
  const columnChoices = reader.settings.column;
  const answered = [...questionsByHeader(reading.inventory, columnChoices).values()];
  let choosesQuestion = false;
  for (const [name, header] of Object.entries(columnChoices ?? {})) {
    const question = matchQuestion(name)?.field;
    if (!question || (header !== '' && !answered.includes(question))) continue;
    reader.markUsed(name);
    choosesQuestion ||= header !== '';
  }
  // A join or a mapping may still make the table one of buildings.
  const noInventory =
    on || mappingFiles.length > 0 || rememberedMappings.length > 0 || choosesQuestion ? undefined : reading.noInventory;
  if (noInventory) fileProblems.push(noInventory);
  if (!preview) throwIfAny(fileProblems);
  if (locations && on)
    reading = { ...reading, inventory: await joinLocations(reading.inventory, read(locations), on, reader) };
  const mappings: Mapping[] = [];
  for (const path of mappingFiles) mappings.push(...(await readMapping(read(path), reader)));
  mappings.push(...remainingMappings(rememberedMappings, mappings));
  finishLoading(study, loading);

  const { inventory } = reading;
  const { vulnerability_index, storeys } = inventory.numbers;
  const classification = classify(
    { ...inventory, numbers: { vulnerability_index, storeys } },
    { tables, mappings, ownClasses: new Set() },
  );
  // A building that is not yet surveyed is left out of a run, but belongs in a database.
  const notBuildings = new Map([...inventory.notBuildings].filter(([, reason]) => reason !== NOT_SURVEYED));
  const hasRowNumbers = rowNumberColumn(inventory, columnChoices) !== undefined;
  const rowProblems = [
    ...reading.rowProblems.filter(({ problem }) => !hasRowNumbers || problem.code !== 'inventory.repeated-id'),
    ...findImpossibleStoreys(inventory, classification),
    ...findUncountedRows(reading, warnings),
  ].filter(({ index }) => !notBuildings.has(index));
  const problems = [...fileProblems, ...rowProblems.map(({ problem }) => ({ ...problem, skippable: true }))];
  if (!preview && !skipInvalid) throwIfAny(problems);
  warnOfNotBuildings(notBuildings, warnings);

  const leftOut = new Set([...rowProblems.map(({ index }) => index), ...notBuildings.keys()]);
  const given = columnChoices?.residents
    ? reading.given
    : withUsersAsOccupants(reading.given, inventory, () => usesOf(inventory, classification, tables));
  const rows = noInventory ? [] : storedRows({ ...reading, given }, mappings, leftOut, columnChoices);
  return {
    name: source.name,
    reading,
    headers: inventory.headers,
    choices: { reading: readingChoicesOf(settings), mappings },
    rows,
    leftOut: inventory.size - rows.length,
    unlocated: on ? findUnlocated(inventory, on, rows, leftOut) : undefined,
    unknownLabels: findUnknownLabels(classification, notBuildings),
    problems,
    warnings,
  };
}

/** A preview returns its problems and does not throw them, so that the user can see the columns and choose among them. */
export async function readImport(
  study: ImportStudy,
  path: string,
  recalled: RememberedChoices | undefined,
): Promise<ImportedFile> {
  const remembered = recalled && hasChoices(recalled) && !study.settings.forget ? recalled : undefined;
  const reading = overlaid(remembered?.reading ?? {}, readingChoicesOf(study.settings));
  const read = async (column: ImportSettings['column']): Promise<ImportedFile> => {
    const settings = { ...study.settings, ...reading, column };
    return { ...(await readWith({ ...study, settings }, path, remembered?.mappings ?? [])), recalled, remembered };
  };
  try {
    return await read(reading.column);
  } catch (error) {
    const problem = error instanceof InputError ? error.found[0] : undefined;
    if (!study.settings.preview || problem?.code !== 'position.one-column') throw error;
    // The columns are chosen one at a time, so one coordinate is a step on the way.
    const file = await read(overlaid(reading, { column: { lon: '', lat: '' } }).column);
    const loneCoordinate = 'params' in problem && problem.params?.absent === 'lat' ? 'lon' : 'lat';
    return { ...file, choices: { ...file.choices, reading }, loneCoordinate, problems: [problem, ...file.problems] };
  }
}
