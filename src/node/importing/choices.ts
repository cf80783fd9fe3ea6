// A database remembers how a file was read, and reads the next file with such headers in the same way.

import { isUtf8 } from 'node:buffer';
import {
  type Choices,
  hasChoices,
  type ReadingChoices,
  type RememberedChoices,
  readingChoicesOf,
} from '../../commands/importing/choices.js';
import { nameKey } from '../../domain/text.js';
import { matchInventoryHeader } from '../../formats/inventory/fields.js';
import { loadTable } from '../../formats/inventory/read-inventory.js';
import { findColumn } from '../../formats/table/fields.js';
import { TableReader } from '../../formats/table/reader.js';
import type { SourceFile, Table } from '../../formats/table/table.js';
import { collecting } from '../../notices/input-error.js';
import { Warnings } from '../../notices/warnings.js';
import { fieldOfKey } from '../../taxonomy/conditions/facts.js';
import type { Mapping } from '../../taxonomy/mapping.js';
import type { BuildingDatabase } from '../database/database.js';

/** Two files are of one kind if they have this share of all their headers in common. */
const SAME_KIND = 0.6;
const MAX_REMEMBERED = 30;

function shareInCommon(a: readonly string[], b: readonly string[]): number {
  const own = new Set(a.map(nameKey));
  const all = new Set([...own, ...b.map(nameKey)]);
  const common = new Set(b.map(nameKey).filter((key) => own.has(key)));
  return common.size / all.size;
}

/** An export has the columns of its database in their order, and then the position. It needs no correction. */
function isExport(headers: readonly string[], { columnNames }: BuildingDatabase): boolean {
  const own = headers.join().replace(/,(lon,lat|easting,northing)(,wkt)?$/, '');
  return own === columnNames.filter((name) => headers.includes(name)).join();
}

/** The choices that the table has the columns for. The half of a cell is named after its column, with a digit. */
function fitting({ reading, mappings }: Choices, { columns }: Table): Choices {
  const has = (header: string): boolean =>
    header === '' || Boolean(findColumn(columns, header) ?? findColumn(columns, header.replace(/ [12]$/, '')));
  const column = Object.fromEntries(Object.entries(reading.column ?? {}).filter(([, header]) => has(header)));
  const isUsable = ({ from, keys }: Mapping): boolean =>
    keys
      ? keys.every((key) => has(key) || has(fieldOfKey(key) ?? key))
      : !from || has(from) || matchInventoryHeader(from) !== undefined;
  return { reading: readingChoicesOf({ ...reading, column }), mappings: mappings.filter(isUsable) };
}

/** The choices that were made for the file that is most like this one. */
export async function recallChoices(
  database: BuildingDatabase,
  source: SourceFile,
  given: ReadingChoices,
): Promise<RememberedChoices | undefined> {
  if (!database.db.has('quakeloss_choices')) return undefined;
  const entries = database.db.rows<[number, string, string, string]>(
    'SELECT id, file, headers, choices FROM quakeloss_choices ORDER BY id DESC',
  );
  const tables = new Map<string, Table | undefined>();
  const readWith = async ({ column, encoding, sheet }: ReadingChoices): Promise<Table | undefined> => {
    const settings = { column, encoding, sheet, ...given };
    const key = JSON.stringify(settings);
    const reader = new TableReader(settings, new Warnings());
    if (!tables.has(key)) tables.set(key, await collecting([], () => loadTable(source, reader, source.name)));
    return tables.get(key);
  };

  let best: { share: number; choices: RememberedChoices } | undefined;
  for (const [id, file, headersJson, choicesJson] of entries) {
    const stored: Choices = JSON.parse(choicesJson);
    const reading = { ...stored.reading };
    // A spreadsheet may have saved the copy as UTF-8, or under another name of its sheet.
    if (isUtf8(source.bytes) && !source.bytes.includes(0)) reading.encoding = undefined;
    if (reading.sheet && !(await readWith(reading))?.sheets?.length) reading.sheet = undefined;
    const table = await readWith(reading);
    if (!table || table.isDatabase) continue;
    const headers = table.columns.map(({ header }) => header);
    const share = shareInCommon(headers, JSON.parse(headersJson));
    if (share < SAME_KIND || share <= (best?.share ?? 0) || (share < 1 && isExport(headers, database))) continue;
    best = { share, choices: { id, file, ...fitting({ reading, mappings: stored.mappings }, table) } };
    if (share === 1) break;
  }
  return best?.choices;
}

/** Call it inside the transaction of the import. */
export function rememberChoices(
  { db }: BuildingDatabase,
  file: { readonly name: string; readonly headers: readonly string[]; readonly choices: Choices },
  replaced: RememberedChoices | undefined,
): void {
  if (replaced) db.run('DELETE FROM quakeloss_choices WHERE id = ?', replaced.id);
  if (!hasChoices(file.choices)) return;
  db.run(
    'INSERT INTO quakeloss_choices (file, headers, choices) VALUES (?, ?, ?)',
    file.name,
    JSON.stringify(file.headers),
    JSON.stringify(file.choices),
  );
  db.run(
    'DELETE FROM quakeloss_choices WHERE id NOT IN (SELECT id FROM quakeloss_choices ORDER BY id DESC LIMIT ?)',
    MAX_REMEMBERED,
  );
}
