// Sorts rows by their words alone, and reads each distinct set of words once.

import type { Scheme } from '../domain/building.js';
import { type Inventory, labelAt, type WordField } from '../domain/inventory.js';
import type { ModelTables } from '../domain/tables.js';
import { labelKey } from '../domain/text.js';
import type { Warning } from '../notices/warnings.js';
import { groupRows } from '../numerics/grouping.js';
import { classColumns, combinations } from './class-columns.js';
import type { Contradiction } from './contradictions.js';
import { Describer, type Description, type IsGiven, OTHER_MATERIAL, type UnknownLabel } from './describer.js';
import type { Mapping, Reading } from './mapping.js';

export interface DescribeSettings {
  readonly tables: ModelTables;
  readonly mappings: readonly Mapping[];
  /** `labelKey`s of the classes that the user's own model files define. */
  readonly ownClasses: ReadonlySet<string>;
  readonly scheme?: Scheme;
  /** The fields that the option `set` replaced. They ask "what if", and so contradict no cell. */
  readonly replaced?: readonly (string | undefined)[];
}

/** What the words of a row show, whatever its numbers. */
export interface Findings {
  /** The class label as the inventory has it. */
  readonly written?: string;
  readonly mappedBy?: string;
  readonly mappedRows?: readonly number[];
  readonly unknown: readonly UnknownLabel[];
  readonly contradiction?: Contradiction;
  readonly warnings: readonly Warning[];
}

interface RowDescription extends Findings {
  /** There are several where a mapping gives a label several meanings. */
  readonly parts: readonly (Description & { readonly weight: number })[];
  /** Whether the row's storeys, and its height, can contradict its class. */
  readonly checksStoreys: boolean;
  readonly checksHeight: boolean;
}

/** The classes that are of the building's own material, with their weights in the same proportions. */
function ofOwnMaterial(parts: RowDescription['parts']): RowDescription['parts'] {
  const fitting = parts.filter(({ warnings }) => !warnings.includes(OTHER_MATERIAL));
  const total = fitting.reduce((sum, { weight }) => sum + weight, 0);
  return fitting.map((part) => ({ ...part, weight: part.weight / total }));
}

export function describeRows(
  inventory: Inventory,
  settings: DescribeSettings,
): { descriptions: RowDescription[]; descriptionOfRow: Int32Array } {
  const { size, numbers, assumed = {} } = inventory;
  const { columns, lent } = classColumns(inventory, settings.mappings, settings.tables);
  const describer = new Describer(settings, columns, lent);
  const assumptions = Object.entries(assumed).map(([field, rows]) => ({ field, rows: Int32Array.from(rows) }));
  const indexes = numbers.vulnerability_index;
  const hasIndexInRow = indexes && new Int32Array(size).map((_, row) => Number(!Number.isNaN(indexes[row])));

  const readingAt = (field: string, row: number): Reading | undefined => {
    const column = columns.get(field as WordField);
    return column?.readings[column.codes[row]];
  };

  const describeRow = (row: number, isUnmapped = false): RowDescription => {
    const reading = readingAt('typology', row);
    const { written, mappedBy, mappedRows, conditionFields } = (isUnmapped ? undefined : reading) ?? {};
    // A mapping's targets follow the general rule, whatever scheme the inventory's own codes are in.
    const scheme = mappedBy ? 'ems98' : (settings.scheme ?? inventory.scheme ?? 'ems98');
    const hasIndex = hasIndexInRow?.[row] === 1;
    const assumedFields = assumptions.filter(({ rows }) => rows[row]).map(({ field }) => field);
    const isGiven: IsGiven = (field) => {
      if (field === 'typology' && labelAt(inventory.rebuilt, row) !== undefined) return false;
      return !assumedFields.includes(field) && !settings.replaced?.includes(field) && !readingAt(field, row)?.mappedBy;
    };
    const used = isUnmapped ? new Map([...columns].filter(([field]) => field !== 'typology')) : columns;
    const all = combinations(used, row).map(({ weight, labels }) => ({
      weight,
      ...describer.describe(labels, { scheme, hasIndex, assumedFields, isGiven, conditionFields }),
    }));
    // The shares of a district or a period do not overrule the material that a building is known to have.
    const materialStands =
      conditionFields && !conditionFields.includes('typology') && !assumedFields.includes('material');
    const parts = materialStands ? ofOwnMaterial(all) : all;
    if (parts.length === 0 && materialStands) return describeRow(row, true);
    const isOwn = parts.some(({ label = '' }) => settings.ownClasses.has(labelKey(label)));
    return {
      parts,
      written,
      mappedBy,
      mappedRows,
      unknown: parts.flatMap((part) => part.unknown),
      warnings: parts.flatMap((part) => part.warnings),
      contradiction: parts.find((part) => part.contradiction)?.contradiction,
      checksStoreys: !isOwn && !hasIndex && (['typology', 'material', 'storeys'] as const).every(isGiven),
      checksHeight: isGiven('height_m'),
    };
  };

  const { groupOfRow, firstRow } = groupRows(size, [
    hasIndexInRow,
    ...assumptions.map(({ rows }) => rows),
    ...[...columns.values()].map((column) => column.codes),
  ]);
  return { descriptions: Array.from(firstRow, (row) => describeRow(row)), descriptionOfRow: groupOfRow };
}
