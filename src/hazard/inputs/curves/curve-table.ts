// Reads a table of hazard, and joins its points into a curve for each place.

import type { HazardCurve } from '../../../domain/hazard-curve.js';
import type { Inventory } from '../../../domain/inventory.js';
import { categorise } from '../../../domain/inventory.js';
import type { Measure } from '../../../domain/measures.js';
import { PGA } from '../../../domain/measures.js';
import { labelKey } from '../../../domain/text.js';
import { readPlaces } from '../../../formats/geo/places.js';
import { parseMeasure } from '../../../formats/measures/measure-names.js';
import type { TableReader } from '../../../formats/table/reader.js';
import type { Column, SourceFile } from '../../../formats/table/table.js';
import { InputError } from '../../../notices/input-error.js';
import { say } from '../../../notices/say.js';
import { groupRows } from '../../../numerics/grouping.js';
import type { KeyedTable } from '../table/shaking-table.js';
import { findTableKey } from '../table/table-key.js';
import type { HazardTable } from './annual.js';
import type { CurvePoint, HazardSettings } from './curve-checks.js';
import { curveOfPoints } from './curve-checks.js';
import {
  CURVE_FIELDS,
  type CurveFields,
  findPointColumns,
  readPointsInColumns,
  readPointsInRows,
} from './curve-points.js';
import { parsePointHeader } from './point-headers.js';
import { TableNotes } from './table-notes.js';

// A PGA so strong and so frequent points to a wrong unit.
const EXTREME_PGA_G = 1.5;
const EXTREME_WITHIN_YEARS = 500;

const isExtreme = ([pgaG, rate]: CurvePoint): boolean => pgaG > EXTREME_PGA_G && rate >= 1 / EXTREME_WITHIN_YEARS;
const namesShaking = (header: string): boolean => Boolean(parsePointHeader(header) ?? parseMeasure(header));

/** Whether a column splits the rows into groups that could each be a curve. */
function namesPlaces(column: Column, size: number): boolean {
  const { labels, codes } = categorise(column, size, (cell) => labelKey(cell) || undefined);
  const counts = labels.map(() => 0);
  for (const code of codes) counts[code]++;
  return labels.length > 1 && !codes.includes(-1) && counts.every((count) => count > 1);
}

/** The columns in which the rows of one place agree. */
function placeColumns(key: KeyedTable['key'], size: number): (Float64Array | Int32Array)[] {
  if (!key || 'placeOfRow' in key) return [new Int32Array(size)];
  return 'lon' in key ? [key.lon, key.lat] : [categorise(key, size, labelKey).codes];
}

export function openCurveTable(file: SourceFile, reader: TableReader): Promise<CurveFields> {
  return reader.open(file, CURVE_FIELDS, (cell) => /\p{L}/u.test(cell) && namesShaking(cell));
}

export async function readCurveTable(
  fields: CurveFields,
  reader: TableReader,
  inventory: Inventory,
  settings: HazardSettings,
): Promise<HazardTable> {
  const { file, size, rowNumbers } = fields.table;
  const notes = new TableNotes(fields.table, settings);
  const pointColumns = findPointColumns(fields, reader);
  const isWide = pointColumns.length > 0;
  const points = isWide
    ? readPointsInColumns(fields, reader, pointColumns, notes)
    : readPointsInRows(fields, reader, notes);
  const places = await readPlaces(fields, reader.settings.crs);
  fields.stopOnProblems();

  const rest = fields.others().filter(({ header }) => !namesShaking(header));
  const agree = (a: number, b: number): boolean =>
    a === b || !isWide || [...points.values()].every((pointsAt) => String(pointsAt(a)) === String(pointsAt(b)));
  const key = findTableKey(fields, { places, rest, agree, isOnePlace: !isWide || size === 1 }, inventory);
  const unjoined = key || isWide ? undefined : rest.find((column) => namesPlaces(column, size));
  if (unjoined)
    throw new InputError({
      ...say('hazard-file.unjoined-places', { inventory: inventory.file }),
      file,
      column: unjoined.header,
    });

  function joinPoints(measure: Measure, given: readonly CurvePoint[], firstRow: number): HazardCurve {
    const curve = curveOfPoints(measure, given, notes.spanYears);
    if (fields.column('return_period') && new Set(given.map(([, rate]) => rate)).size < given.length)
      fields.add(firstRow, say('hazard-file.return-period-twice'));
    if (measure === PGA && given.some(isExtreme))
      reader.warnings.add(say('extreme-shaking.hazard', { file, pgaG: EXTREME_PGA_G, years: EXTREME_WITHIN_YEARS }));
    if (!('levels' in curve)) fields.add(firstRow, curve);
    // A problem stops the reading before any curve is used.
    return curve as HazardCurve;
  }

  const { groupOfRow, firstRow } = groupRows(size, isWide ? [rowNumbers] : placeColumns(key, size));
  const rowsOfPlace = Array.from(firstRow, (): number[] => []);
  for (let row = 0; row < size; row++) rowsOfPlace[groupOfRow[row]].push(row);
  const curves = new Map<Measure, HazardCurve[]>();
  for (const [measure, pointsAt] of points) {
    const curveOfPlace = rowsOfPlace.map((rows) => joinPoints(measure, rows.flatMap(pointsAt), rows[0]));
    const curveOfRow = Array.from(groupOfRow, (place) => curveOfPlace[place]);
    curves.set(measure, curveOfRow);
  }
  fields.stopOnProblems();
  const { on, component, intensityScale } = notes;
  return { file, rowNumbers, key, curves, on, component, intensityScale };
}
