// The table of buildings takes whatever columns its rows bring.

import { foldCase } from '../../commands/importing/column-names.js';
import type { Answers } from '../../domain/survey-form.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import { type Sqlite, sqlName } from '../geopackage/sqlite.js';
import type { BuildingDatabase } from './database.js';
import { typeOfNewColumn } from './schema.js';

const MAX_COLUMNS = 1000;

/** Returns the name of each given column as the table spells it. */
function addMissingColumns({ db, columnNames }: BuildingDatabase, rows: readonly Answers[]): Map<string, string> {
  const existing = new Map(columnNames.map((name) => [foldCase(name), name]));
  const spellings = new Map<string, string>();
  for (const values of rows) {
    for (const name in values) {
      if (spellings.has(name)) continue;
      const folded = foldCase(name);
      if (!existing.has(folded)) {
        if (existing.size >= MAX_COLUMNS)
          throw new InputError({
            ...say('database.too-many-columns', { max: MAX_COLUMNS }),
            file: db.name,
            column: name,
          });
        db.exec(`ALTER TABLE buildings ADD COLUMN ${sqlName(name)} ${typeOfNewColumn(name, values[name])}`);
        existing.set(folded, name);
      }
      spellings.set(name, existing.get(folded) as string);
    }
  }
  return spellings;
}

/** Whether a column of numbers would alter this text, as it turns 007 into 7. */
function isAlteredAsNumber(value: string | number | undefined): boolean {
  return typeof value === 'string' && !Number.isNaN(Number(value)) && String(Number(value)) !== value;
}

function convertToText(db: Sqlite, name: string): void {
  const column = sqlName(name);
  const whole = `CAST(${column} AS INTEGER)`;
  db.exec(`ALTER TABLE buildings ADD COLUMN quakeloss_text TEXT;
UPDATE buildings SET quakeloss_text = CASE WHEN ${column} = ${whole} THEN ${whole} ELSE ${column} END;
ALTER TABLE buildings DROP COLUMN ${column};
ALTER TABLE buildings RENAME COLUMN quakeloss_text TO ${column}`);
}

interface PreparedColumns {
  /** The columns that the rows fill, as the table spells them. */
  readonly names: readonly string[];
  /** A row under those names, with the values that the table will hold. */
  asStored(values: Answers): Answers;
}

/** Adds and converts columns, so that the table holds these rows unaltered. */
export function prepareColumns(database: BuildingDatabase, rows: readonly Answers[]): PreparedColumns {
  const spellings = addMissingColumns(database, rows);
  const numeric = new Set(database.layer.columns.filter(([, type]) => type === 'REAL').map(([name]) => name));
  for (const [given, name] of spellings) {
    if (numeric.has(name) && rows.some((values) => isAlteredAsNumber(values[given]))) {
      convertToText(database.db, name);
      numeric.delete(name);
    }
  }
  return {
    names: [...new Set(spellings.values())],
    asStored(values) {
      const stored: Record<string, string | number> = {};
      for (const given in values) {
        const name = spellings.get(given) as string;
        // In a column of text, SQLite would add ".0" to a number.
        stored[name] = numeric.has(name) ? values[given] : String(values[given]);
      }
      return stored;
    },
  };
}
