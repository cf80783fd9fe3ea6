// Writes buildings as an OpenQuake exposure: a header in NRML, and a table of assets.

import { type Inventory, unnamedId } from '../../domain/inventory.js';
import type { Exposure } from '../../domain/quantities.js';
import { type Cell, type ResultTable, tableOfRows } from '../../domain/result-table.js';
import { escapeXml, nrmlDocument } from '../../formats/results/write-nrml.js';
import { allOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Warnings } from '../../notices/warnings.js';
import { DETAIL_ATTRIBUTES, DETAIL_NUMBERS, type Detail, OWN_TAXONOMY_SOURCE } from './building-details.js';

/** What OpenQuake accepts as the id of an asset and as the name of a tag. */
const VALID_ID = /^[\w:.-]{1,50}$/;
const VALID_TAG = /^[a-z]\w*$/i;
const RESERVED =
  /^(id|lon|lat|taxonomy|number|(non)?structural|contents|area|residents|day|night|transit|site_id|original_id)$/i;

interface Zones {
  readonly title?: string;
  readonly names: readonly string[];
  readonly groupOfRow: ArrayLike<number>;
}

interface ExposureRows {
  readonly stock: { readonly inventory: Inventory; readonly exposure: Exposure; readonly zones: Zones };
  /** The rows to write. Each must have a class and coordinates. */
  readonly rows: readonly number[];
  taxonomyOf(row: number): string;
  detailOf(row: number, name: Detail): number | string | undefined;
  readonly currency?: string;
}

interface AssetColumn {
  readonly header: string;
  cell(row: number): Cell;
}

/** A column with gaps is left out, since OpenQuake has no unknown. */
function amountColumns(exposure: Exposure, rows: readonly number[], warnings: Warnings): AssetColumn[] {
  const candidates = {
    structural: exposure.value,
    contents: exposure.contents_value,
    area: exposure.area_m2,
    residents: exposure.residents,
    day: exposure.occupants_day,
    night: exposure.occupants_night,
  };
  const columns: AssetColumn[] = [];
  for (const [header, values] of Object.entries(candidates)) {
    if (!values) continue;
    const gaps = rows.filter((row) => Number.isNaN(values[row])).length;
    if (gaps === 0) columns.push({ header, cell: (row) => values[row] });
    else if (gaps < rows.length) warnings.add(say('column-left.exposure', { header }), gaps);
  }
  return columns;
}

function detailColumns({ stock: { inventory }, rows, detailOf }: ExposureRows): AssetColumn[] {
  const numbers = DETAIL_NUMBERS.filter((name) => inventory.numbers[name]);
  const attributes = DETAIL_ATTRIBUTES.filter((name) => inventory.words[name]);
  return [...numbers, ...attributes]
    .map((header): AssetColumn => ({ header, cell: (row) => detailOf(row, header) ?? null }))
    .filter(({ cell }) => rows.some((row) => cell(row) !== null));
}

function zoneColumns({ title, names, groupOfRow }: Zones, details: readonly AssetColumn[]): AssetColumn[] {
  if (!title) return [];
  const isTaken = RESERVED.test(title) || headersOf(details).includes(title.toLowerCase());
  const header = VALID_TAG.test(title) && !isTaken ? title : 'zone';
  return [{ header, cell: (row) => names[groupOfRow[row]] }];
}

const headersOf = (columns: readonly AssetColumn[]): string[] => columns.map(({ header }) => header);

function listLines(element: string, names: readonly string[]): string[] {
  return names.length > 0 ? [`  <${element}>${names.join(' ')}</${element}>`] : [];
}

function exposureHeader(
  { stock, currency = 'units' }: ExposureRows,
  tableName: string,
  amountNames: readonly string[],
  tagNames: readonly string[],
): string {
  const costs = ['structural', 'contents'].filter((name) => amountNames.includes(name));
  const periods = ['day', 'night'].filter((name) => amountNames.includes(name));
  return nrmlDocument([
    `<exposureModel id="exposure" category="buildings" taxonomySource="${OWN_TAXONOMY_SOURCE}">`,
    `  <description>${escapeXml(stock.inventory.file)}</description>`,
    '  <conversions>',
    ...(amountNames.includes('area') ? ['    <area type="aggregated" unit="SQM"/>'] : []),
    '    <costTypes>',
    ...costs.map((name) => `      <costType name="${name}" type="aggregated" unit="${escapeXml(currency)}"/>`),
    '    </costTypes>',
    '  </conversions>',
    ...listLines('occupancyPeriods', periods),
    ...listLines('tagNames', tagNames),
    `  <assets>${escapeXml(tableName)}</assets>`,
    '</exposureModel>',
  ]);
}

/** `tableName` is the name under which the table will lie beside the header. */
export function exposureOf(
  given: ExposureRows,
  tableName: string,
  warnings: Warnings,
): { header: string; table: ResultTable } {
  const { inventory, exposure, zones } = given.stock;
  const { lon, lat } = inventory.numbers as Record<'lon' | 'lat', Float64Array>;
  const amounts = amountColumns(exposure, given.rows, warnings);
  const details = detailColumns(given);
  if (details.length > 0) warnings.add(say('model-limit.exposure-details', { headers: allOf(headersOf(details)) }));
  if (inventory.numbers.vs30 || inventory.words.ground) warnings.add(say('column-left.exposure-soil'));
  const tags = zoneColumns(zones, details);
  const keepsIds = given.rows.every((row) => VALID_ID.test(inventory.id(row)));
  const columns: AssetColumn[] = [
    { header: 'id', cell: (row) => (keepsIds ? inventory.id(row) : unnamedId(inventory.rowNumbers[row])) },
    { header: 'lon', cell: (row) => lon[row] },
    { header: 'lat', cell: (row) => lat[row] },
    { header: 'taxonomy', cell: given.taxonomyOf },
    { header: 'number', cell: (row) => exposure.count[row] },
    ...amounts,
    ...tags,
    ...details,
  ];
  if (!keepsIds) {
    columns.push({ header: 'original_id', cell: (row) => inventory.id(row) });
    warnings.add(say('ids-changed.exposure'));
  }
  const cells = given.rows.map((row) => columns.map(({ cell }) => cell(row)));
  return {
    header: exposureHeader(given, tableName, headersOf(amounts), headersOf(tags)),
    table: tableOfRows(headersOf(columns), cells),
  };
}
