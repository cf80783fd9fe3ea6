// Turns an inventory into the rows that the database holds.

import builtInTables from '#built/tables';
import type { Inventory, TextColumn, WordField } from '../../domain/inventory.js';
import { numberAt } from '../../domain/inventory.js';
import { once } from '../../domain/once.js';
import type { Answers } from '../../domain/survey-form.js';
import { QUESTIONS } from '../../domain/survey-form.js';
import { ModelTables } from '../../domain/tables.js';
import { isMissing, nameKey } from '../../domain/text.js';
import { wound } from '../../formats/geo/shapes.js';
import { matchInventoryHeader, WORD_FIELDS } from '../../formats/inventory/fields.js';
import { matchQuestion } from '../../formats/inventory/questions.js';
import type { InventoryReading } from '../../formats/inventory/read-inventory.js';
import { parseNumber } from '../../formats/numbers/numbers.js';
import type { ReaderSettings } from '../../formats/table/reader.js';
import type { Shape } from '../../formats/table/table.js';
import { labelsUnderGround } from '../../hazard/sites/site-classes.js';
import { throwIfAny } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import type { Mapping } from '../../taxonomy/mapping.js';
import { translate } from '../../taxonomy/mapping.js';
import { AS_WRITTEN, foldCase } from './column-names.js';

/** A row of a file, as the database would hold it: fields under their own names and in their own units. */
export interface StoredRow {
  readonly row: number;
  /** The row as an option names it: `5`, or `North:5` with its sheet. */
  readonly name: string;
  readonly values: Answers;
  readonly shape?: Shape;
}

interface StoredColumn {
  readonly name: string;
  /** Undefined for an empty cell. */
  cell(row: number): string | number | undefined;
}

/** The column for the id that a file gives to a building that has another. */
export const OTHER_ID = 'other_id';

/** A GIS numbers the rows of a layer afresh at each export. */
export const isRowNumberHeader = (header: string): boolean =>
  /^(objectid|object_id|ogc_fid|ogr_fid|orig_fid|fid|gid|oid|rowid|feature[ _]id)_?\d*(_input)*$/i.test(header);

/** A sheet's running number changes whenever it is sorted. The list is model-written. */
export const isRunningNumberHeader = (header: string): boolean =>
  isRowNumberHeader(header) || /^(rb|rbr|redbr|rednibroj|sirano|lfdnr|rowno|rownumber)$/.test(nameKey(header));

/** The column that the reader took for the ids, if it only numbers the rows. The user may still choose it as the id. */
export function rowNumberColumn(inventory: Inventory, choices: ReaderSettings['column'] = {}): TextColumn | undefined {
  const column = inventory.hasIds ? inventory.column('id') : undefined;
  const isChosen = Object.keys(choices).some((name) => matchInventoryHeader(name)?.field === 'id');
  if (!column || isChosen || !isRowNumberHeader(column.header)) return undefined;
  for (let row = 0; row < inventory.size; row++) if (!/^\d*$/.test(column.cell(row))) return undefined;
  return column;
}

/** The question of the form that each header answers, of those that are no field of an inventory. */
export function questionsByHeader(inventory: Inventory, choices: ReaderSettings['column'] = {}): Map<string, string> {
  const questions = new Map<string, string>();
  const settled = new Set<string>();
  for (const [name, header] of Object.entries(choices)) {
    const question = matchQuestion(name)?.field;
    if (!question) continue;
    settled.add(question);
    const tag = inventory.tags.find((each) => header !== '' && nameKey(each.header) === nameKey(header));
    if (tag) questions.set(tag.header, question);
  }
  for (const { header } of inventory.tags) {
    const question = matchQuestion(header)?.field;
    if (!question || settled.has(question) || questions.has(header)) continue;
    settled.add(question);
    questions.set(header, question);
  }
  return questions;
}

/** Names that the GeoPackage or the API uses for itself. */
const RESERVED = /^(fid|geom|geometry|rowid|_.*)$/i;

/** `1.100` may be a thousand and more, unless another cell shows that the point is a decimal mark. */
const TWO_READINGS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** Text that is a number, and would be written the same way again, is kept as one. */
function isNumeric(column: TextColumn, size: number): boolean {
  let isInDoubt = false;
  let showsDecimals = false;
  for (let row = 0; row < size; row++) {
    const cell = column.cell(row);
    if (cell === '') continue;
    const number = Number(cell);
    if (!Number.isFinite(number) || String(number) !== cell) return false;
    if (TWO_READINGS.test(cell)) isInDoubt = true;
    else showsDecimals ||= cell.includes('.');
  }
  return showsDecimals || !isInDoubt;
}

/** The name of one of the user's own columns, made to differ from the others and from every field. */
function freeName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  while (taken.has(name.toLowerCase()) || RESERVED.test(name) || matchInventoryHeader(name)?.rank === 0)
    name = `${name.replace(/^_+/, '')}_input`;
  return name;
}

/** An export in a grid has each point both as a shape and in two columns, which are empty beside a footprint. */
function repeatsPoints(tag: TextColumn, { footprints }: Inventory): boolean {
  if (!footprints || !['easting', 'northing'].includes(tag.header)) return false;
  return footprints.every((footprint, row) => !footprint || tag.cell(row) === '');
}

/** The columns that are no field: answers to the form's other questions, and the user's own. */
function tagColumns({ inventory, tagNumbers }: InventoryReading, choices: ReaderSettings['column']): StoredColumn[] {
  const questions = questionsByHeader(inventory, choices);
  const taken = new Set(questions.values());
  const rowNumbers = rowNumberColumn(inventory, choices);
  const tags = inventory.tags.filter((tag) => !repeatsPoints(tag, inventory));
  return [...tags, ...(rowNumbers ? [rowNumbers] : [])].map((tag) => {
    const question = QUESTIONS.find(({ name }) => name === questions.get(tag.header));
    const name = question?.name ?? freeName(tag.header, taken);
    taken.add(name.toLowerCase());
    const answers = question?.range && tagNumbers?.(tag);
    const holdsNumbers = !question && !name.endsWith(AS_WRITTEN) && isNumeric(tag, inventory.size);
    return {
      name,
      cell(row) {
        const text = tag.cell(row);
        if (text === '') return undefined;
        return holdsNumbers ? Number(text) : (numberAt(answers, row) ?? text);
      },
    };
  });
}

/** A range of years or a notation of storeys says more than the number that it is read as. */
function notationColumn(inventory: Inventory, field: string): StoredColumn {
  const column = inventory.column(field);
  return {
    name: field + AS_WRITTEN,
    cell(row) {
      const text = column?.cell(row) ?? '';
      return Number.isNaN(parseNumber(text)) && !isMissing(text) ? text : undefined;
    },
  };
}

/** A field of labels, and beside it the original of each label that a mapping has translated. */
function labelColumns(
  inventory: Inventory,
  field: WordField,
  mappings: readonly Mapping[],
  columnChoices: ReaderSettings['column'],
): StoredColumn[] {
  const translated = translate(inventory, field, mappings, new ModelTables(builtInTables));
  if (!translated) return [];
  const { readings, codes } = translated;
  const mixed = readings.filter(({ choices }) => choices.length > 1);
  throwIfAny(
    mixed.map(({ mappedBy, written }) => ({ ...say('database.mixed-class'), file: mappedBy, value: written })),
  );

  // The header that implied a scheme is not stored, so each class code must bear it.
  const scheme = field === 'typology' ? inventory.scheme : undefined;
  const withSchemes = readings.map(({ choices: [{ label }], mappedBy }) =>
    label && scheme && !mappedBy && !label.includes(':') ? `${scheme}:${label}` : label,
  );
  const labels = field === 'ground' ? labelsUnderGround(inventory, translated, columnChoices) : withSchemes;
  const source = inventory.column(field);
  const labelAt = (row: number): string | undefined => {
    const label = labels[codes[row]];
    if (!label || label !== readings[codes[row]].written) return label;
    // Labels that differ only in case are one to the readers, but each row keeps its own.
    return source?.cell(row) || label;
  };
  const originalAt = (row: number): string | undefined => {
    const { mappedBy, written } = readings[codes[row]];
    return mappedBy ? written : undefined;
  };
  return [
    { name: field, cell: labelAt },
    { name: field + AS_WRITTEN, cell: originalAt },
  ];
}

function shapeAt({ footprints, numbers: { lon, lat } }: Inventory, row: number): Shape | undefined {
  const polygons = footprints?.[row];
  if (polygons) return { polygons: polygons.map(wound) };
  if (!lon || !lat || Number.isNaN(lon[row])) return undefined;
  return { point: [lon[row], lat[row]] };
}

/** The rows of an inventory, but for those in `leftOut`. */
export function storedRows(
  reading: InventoryReading,
  mappings: readonly Mapping[],
  leftOut: ReadonlySet<number>,
  columnChoices?: ReaderSettings['column'],
): StoredRow[] {
  const { inventory, given } = reading;
  const ids = inventory.hasIds && !rowNumberColumn(inventory, columnChoices) ? inventory.column('id') : undefined;
  const wordFields = Object.keys(WORD_FIELDS) as WordField[];
  // Of two columns with one name, the later one wins.
  const columns: StoredColumn[] = [
    ...tagColumns(reading, columnChoices),
    { name: 'id', cell: (row) => ids?.cell(row) || undefined },
    { name: 'currency', cell: () => inventory.currency },
    ...Object.entries(given).map(([name, values]) => ({ name, cell: (row: number) => numberAt(values, row) })),
    ...['year', 'storeys'].filter((field) => given[field]).map((field) => notationColumn(inventory, field)),
    ...wordFields.flatMap((field) => labelColumns(inventory, field, mappings, columnChoices)),
  ];
  const rows: StoredRow[] = [];
  for (let row = 0; row < inventory.size; row++) {
    if (leftOut.has(row)) continue;
    const values: Record<string, string | number> = {};
    for (const { name, cell } of columns) {
      const value = cell(row);
      if (value !== undefined) values[name] = value;
    }
    const number = inventory.rowNumbers[row];
    const name = inventory.sheetOf ? `${inventory.sheetOf(row)}:${number}` : String(number);
    rows.push({ row: number, name, values, shape: shapeAt(inventory, row) });
  }
  return rows;
}

/** The rows with their columns spelled as the database has them, since SQLite ignores the case of a name. */
export function spelledAs(rows: readonly StoredRow[], columnNames: readonly string[]): readonly StoredRow[] {
  const stored = new Map(columnNames.map((name) => [foldCase(name), name]));
  const spellings = new Map<string, string>();
  const spell = (name: string): string => once(spellings, name, () => stored.get(foldCase(name)) ?? name);
  return rows.map((row) => {
    if (Object.keys(row.values).every((name) => spell(name) === name)) return row;
    const cells = Object.entries(row.values).map(([name, value]) => [spell(name), value]);
    return { ...row, values: Object.fromEntries(cells) };
  });
}
