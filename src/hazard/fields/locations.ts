import type { Position } from '../../domain/geometry.js';
import { boundsOf, KM_PER_DEGREE, planeAbout } from '../../domain/geometry.js';
import { type Grouping, groupRows } from '../../numerics/grouping.js';

/** The places at which residuals are drawn, from the coarse to the fine, in an order that their coordinates alone decide. */
export interface Locations {
  readonly count: number;
  readonly eastKm: Float64Array;
  readonly northKm: Float64Array;
  /** For each position that was given; -1 where it is NaN. */
  readonly locationOf: Int32Array;
  /** Positions nearer than about this share a location. */
  readonly gridM: number;
}

/** Up to so many positions have a location each. */
const FEW_LOCATIONS = 2000;
/** Two points in one cell of such a grid have a correlation of 0.96 on average. */
const GRID_STEPS_PER_RANGE = 40;
/** The buildings of a location may also share a median, which changes faster than the residual does. */
const MAX_SHARED_M = 200;
/** More would need gigabytes, and add nothing: residuals 100 m apart are almost equal. */
const MAX_LOCATIONS = 200_000;

/** Grids finer than a metre part no more locations. */
const FINEST_CELL_KM = 1e-3;
const CELLS_PER_COLUMN = 2 ** 26;

/** Fibonacci hashing: neighbouring indices land far apart. */
const scattered = (index: number): number => Math.imul(index, 0x9e3779b1);

/** Each round halves a grid, and every cell that holds no location yet takes the one nearest its centre. */
function coarseToFine(eastKm: Float64Array, northKm: Float64Array): number[] {
  const [west, south, east, north] = boundsOf(Array.from(eastKm, (km, i): Position => [km, northKm[i]]));
  const extentKm = Math.max(east - west, north - south, FINEST_CELL_KM);
  const order: number[] = [];
  let remaining = [...eastKm.keys()];
  for (let cellKm = 1.001 * extentKm; remaining.length > 0; cellKm /= 2) {
    const column = (i: number): number => (eastKm[i] - west) / cellKm;
    const row = (i: number): number => (northKm[i] - south) / cellKm;
    const cellOf = (i: number): number => Math.floor(column(i)) * CELLS_PER_COLUMN + Math.floor(row(i));
    const offCentre = (i: number): number => ((column(i) % 1) - 0.5) ** 2 + ((row(i) % 1) - 0.5) ** 2;
    const taken = new Set(order.map(cellOf));
    const best = new Map<number, number>();
    for (const i of remaining) {
      // In the last round, each location has a cell to itself.
      const cell = cellKm < FINEST_CELL_KM ? -1 - i : cellOf(i);
      const rival = best.get(cell);
      if (!taken.has(cell) && (rival === undefined || offCentre(i) < offCentre(rival))) best.set(cell, i);
    }
    const chosen = new Set(best.values());
    // Within a round the order is scattered, so that no direction is favoured.
    for (const i of [...chosen].sort((a, b) => scattered(a) - scattered(b))) order.push(i);
    remaining = remaining.filter((i) => !chosen.has(i));
  }
  return order;
}

const DEGREES_PER_M = 1e-3 / KM_PER_DEGREE;

/** Positions in whole metres of arc. Their sums are exact, so the order of the rows has no part in a mean. */
interface Metres {
  readonly east: Float64Array;
  readonly north: Float64Array;
}

// Adding 0 turns −0 into 0, so that the two fall into one group.
const inSteps = (values: Float64Array, step: number): Float64Array =>
  values.map((value) => Math.round(value / step) + 0);

const groupOnGrid = ({ east, north }: Metres, gridM: number): Grouping =>
  groupRows(east.length, [inSteps(east, gridM), inSteps(north, gridM)]);

function meansOf(values: Float64Array, { groupOfRow, firstRow }: Grouping): Float64Array {
  const totals = new Float64Array(firstRow.length);
  const counts = new Int32Array(firstRow.length);
  for (let row = 0; row < values.length; row++) {
    totals[groupOfRow[row]] += values[row];
    counts[groupOfRow[row]]++;
  }
  return totals.map((total, group) => total / counts[group]);
}

/** A location lies in the middle of the positions that share it. */
function locationsOf(metres: Metres, grouping: Grouping, gridM: number): Locations {
  const east = meansOf(metres.east, grouping);
  const north = meansOf(metres.north, grouping);
  const distinct = [...east.keys()]
    .filter((group) => !Number.isNaN(east[group]))
    .sort((a, b) => east[a] - east[b] || north[a] - north[b]);
  const middle = distinct[distinct.length >> 1];
  const { toPlane } = planeAbout([east[middle] * DEGREES_PER_M, north[middle] * DEGREES_PER_M]);
  const points = distinct.map((group) => toPlane(east[group] * DEGREES_PER_M, north[group] * DEGREES_PER_M));
  const eastKm = Float64Array.from(points, (point) => point[0]);
  const northKm = Float64Array.from(points, (point) => point[1]);
  const order = coarseToFine(eastKm, northKm);
  const locationOfGroup = new Int32Array(east.length).fill(-1);
  order.forEach((i, location) => {
    locationOfGroup[distinct[i]] = location;
  });
  return {
    count: order.length,
    eastKm: Float64Array.from(order, (i) => eastKm[i]),
    northKm: Float64Array.from(order, (i) => northKm[i]),
    locationOf: grouping.groupOfRow.map((group) => locationOfGroup[group]),
    gridM,
  };
}

/**
 * Many positions share their locations on a grid that is fine beside `rangeKm`, the shortest range of the correlation.
 * Where that leaves too many locations, the grid is doubled until it does not.
 */
export function findLocations(lon: Float64Array, lat: Float64Array, rangeKm = 0): Locations {
  const metres = { east: inSteps(lon, DEGREES_PER_M), north: inSteps(lat, DEGREES_PER_M) };
  const sharedM = Math.min(MAX_SHARED_M, Math.floor((1000 * rangeKm) / GRID_STEPS_PER_RANGE));
  let gridM = lon.length > FEW_LOCATIONS ? Math.max(1, sharedM) : 1;
  let grouping = groupOnGrid(metres, gridM);
  while (grouping.firstRow.length > MAX_LOCATIONS) {
    gridM = Math.max(25, 2 * gridM);
    grouping = groupOnGrid(metres, gridM);
  }
  return locationsOf(metres, grouping, grouping.firstRow.length < lon.length ? gridM : 1);
}
