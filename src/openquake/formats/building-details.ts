// What tells buildings of one class apart. OpenQuake ignores these columns of an exposure, and quakeloss reads its own back.

import { ATTRIBUTE_NAMES, type Attribute } from '../../domain/building.js';
import { categorise, type Inventory, type NumberField } from '../../domain/inventory.js';
import { labelKey } from '../../domain/text.js';
import { NUMBER_FIELDS } from '../../formats/inventory/fields.js';
import type { AssetTables } from './asset-tables.js';

/** The `taxonomySource` of an exposure that quakeloss wrote. */
export const OWN_TAXONOMY_SOURCE = 'quakeloss';

export const DETAIL_NUMBERS = [
  'storeys',
  'height_m',
  'year',
  'vulnerability_index',
  'vulnerability_modifier',
] as const satisfies readonly NumberField[];

/** The class stands for these. */
const STRUCTURE: readonly Attribute[] = ['material', 'system', 'floors'];

export const DETAIL_ATTRIBUTES = ATTRIBUTE_NAMES.filter((name) => !STRUCTURE.includes(name));

export type Detail = (typeof DETAIL_NUMBERS)[number] | Attribute;

export function readDetails(assets: AssetTables): Pick<Inventory, 'numbers' | 'words'> {
  const numbers = DETAIL_NUMBERS.flatMap((name) => {
    const values = assets.readNumbers(name, NUMBER_FIELDS[name]);
    return values ? [[name, values]] : [];
  });
  const words = DETAIL_ATTRIBUTES.flatMap((name) => {
    const column = assets.column(name);
    return column ? [[name, categorise(column, assets.size, (cell) => labelKey(cell) || undefined)]] : [];
  });
  return { numbers: Object.fromEntries(numbers), words: Object.fromEntries(words) };
}
