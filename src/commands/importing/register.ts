// An address register, as the preview of an import shows it.

import type { Inventory } from '../../domain/inventory.js';
import { PLACE_FIELDS } from '../../formats/geo/places.js';
import { ownKeyColumn } from '../../formats/geo/read-locations.js';
import { matchQuestion } from '../../formats/inventory/questions.js';
import { TableReader } from '../../formats/table/reader.js';
import type { SourceFile } from '../../formats/table/table.js';
import { Warnings } from '../../notices/warnings.js';
import type { StoredRow } from './stored-rows.js';

const MAX_LISTED = 200;

/** The rows for which a register has no position: how many, and the first of them. */
export interface Unlocated {
  readonly count: number;
  readonly rows: readonly { readonly row: string; readonly key: string }[];
}

export interface RegisterColumns {
  readonly columns: readonly string[];
  /** The one that is named like an address. */
  readonly address?: string;
}

export function findUnlocated(
  inventory: Inventory,
  on: string,
  stored: readonly StoredRow[],
  leftOut: ReadonlySet<number>,
): Unlocated {
  const keys = ownKeyColumn(inventory, on);
  const indexes = [...inventory.rowNumbers.keys()].filter((index) => !leftOut.has(index));
  const rows = stored.flatMap(({ name, shape }, k) => (shape ? [] : { row: name, key: keys?.cell(indexes[k]) ?? '' }));
  return { count: rows.length, rows: rows.slice(0, MAX_LISTED) };
}

/** The columns by which a register could be joined. */
export async function listRegisterColumns(file: SourceFile): Promise<RegisterColumns> {
  const fields = await new TableReader({}, new Warnings()).open({ ...file, use: { role: 'locations' } }, PLACE_FIELDS);
  const columns = fields.others().map(({ header }) => header);
  return { columns, address: columns.find((header) => matchQuestion(header)?.field === 'address') };
}
