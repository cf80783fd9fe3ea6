// Which buildings are strategic. Only a stated use counts: a name or an address never does.

import { addressesOf } from '../../domain/addresses.js';
import type { Category, Inventory, TextColumn } from '../../domain/inventory.js';
import { once } from '../../domain/once.js';
import type { ModelTables } from '../../domain/tables.js';
import { isMissing, nameKey, plainWords } from '../../domain/text.js';

export interface StrategicBuilding {
  readonly row: number;
  readonly name: string;
  readonly kind: string;
}

const TABLE = 'strategic_uses';
const RULED_OUT = 'none';
const OTHER = 'other';

// The words are model-written. Headers are given by their `nameKey`.
const MARK_HEADER =
  /^(strategic|strategicbuilding|stratesk[aio]|stratejik|strategico|strategique|estrategico|στρατηγικο)$/;
const USE_HEADERS = ['amenity', 'healthcare', 'buildinguse', 'building', 'occupancy'];
const NAME_HEADERS =
  'name buildingname naziv nazivzgrade nazivobjekta binaadi ad adi denominazione nome nom nombre ονομασια ονομα ime'.split(
    ' ',
  );
const NO = /^(no|n|false|f|0|0 0|none|not strategic|non strategic|ne|nije|hayir|yok|non|faux|falso|οχι)$/;

interface KindWords {
  readonly kind: string;
  readonly phrases: RegExp;
  readonly hazus: readonly string[];
  readonly gem: readonly string[];
}

function patternOf(phrase: string): string {
  const words = phrase.split(' ').map((word) => plainWords(word) + (word.endsWith('*') ? '\\S*' : ''));
  return words.join(' ');
}

/** The table is not cited by this, since most inventories have no strategic building. */
function readKindWords(tables: ModelTables): KindWords[] {
  const { columns, cells } = tables.get(TABLE);
  return cells.map((row) => {
    const listIn = (column: string): string[] => row[columns.indexOf(column)].split('|').filter(Boolean);
    const phrases = new RegExp(` (${listIn('words').map(patternOf).join('|')}) `);
    return { kind: row[columns.indexOf('kind')], phrases, hazus: listIn('hazus'), gem: listIn('gem') };
  });
}

function kindOfUse(kinds: readonly KindWords[], label: string): string | undefined {
  const code = label.toUpperCase().replace(/[\s:]/g, '');
  const coded = kinds.find(({ hazus }) => hazus.includes(code));
  if (coded) return coded.kind;
  // Each of several uses stands by itself, as in "school; garage".
  const named = label.split(/[;/+&]|\b(?:and|with)\b/).map((part) => {
    const words = ` ${plainWords(part)} `;
    return kinds.find(({ phrases }) => phrases.test(words))?.kind;
  });
  return named.find((kind) => kind !== undefined && kind !== RULED_OUT);
}

/** The first part of a string of the GEM Building Taxonomy is the material. */
function kindOfGemString(kinds: readonly KindWords[], label: string): string | undefined {
  const tokens = label.toUpperCase().replaceAll(':', '').split(/[/+]/).slice(1);
  return kinds.find(({ gem }) => gem.some((code) => tokens.includes(code)))?.kind;
}

function columnsNamed({ tags }: Inventory, keys: readonly string[]): TextColumn[] {
  return keys.flatMap((key) => tags.filter(({ header }) => nameKey(header) === key));
}

/** Each label is read once, however many rows have it. */
function kindsByLabel(
  category: Category | undefined,
  kindOf: (label: string) => string | undefined,
): (row: number) => string | undefined {
  if (!category) return () => undefined;
  const { labels, codes } = category;
  const kinds = labels.map(kindOf);
  return (row) => (codes[row] < 0 ? undefined : kinds[codes[row]]);
}

function kindFinder(inventory: Inventory, tables: ModelTables): (row: number) => string | undefined {
  const kinds = readKindWords(tables);
  const byUse = new Map<string, string | undefined>();
  const ofUse = (label: string): string | undefined =>
    once(byUse, label, () => kindOfUse(kinds, label) ?? '') || undefined;
  const marks = inventory.tags.find(({ header }) => MARK_HEADER.test(nameKey(header)));
  const uses = columnsNamed(inventory, USE_HEADERS);
  const { words, assumed } = inventory;
  const ofOccupancy = kindsByLabel(words.occupancy, ofUse);
  const ofClass = kindsByLabel(words.typology, (label) => kindOfGemString(kinds, label));
  return (row) => {
    const mark = marks?.cell(row) ?? '';
    const isMarked = marks !== undefined && !isMissing(mark);
    if (isMarked && NO.test(plainWords(mark))) return undefined;
    let kind = marks && ofUse(mark);
    for (const column of uses) kind ??= ofUse(column.cell(row));
    if (!assumed?.occupancy?.[row]) kind ??= ofOccupancy(row);
    if (!assumed?.typology?.[row]) kind ??= ofClass(row);
    return kind ?? (isMarked ? OTHER : undefined);
  };
}

export function findStrategic(inventory: Inventory, tables: ModelTables): StrategicBuilding[] {
  const kindAt = kindFinder(inventory, tables);
  const names = columnsNamed(inventory, NAME_HEADERS);
  const addressAt = addressesOf(inventory);
  const found: StrategicBuilding[] = [];
  for (let row = 0; row < inventory.size; row++) {
    const kind = kindAt(row);
    if (kind === undefined) continue;
    const name = names.map((column) => column.cell(row)).find((cell) => !isMissing(cell));
    found.push({ row, kind, name: name ?? addressAt(row) ?? inventory.id(row) });
  }
  // Reading its rows has the report cite the table.
  if (found.length > 0) tables.rows(TABLE);
  return found;
}
