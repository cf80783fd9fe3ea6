// Two ways from independent normals to a field with the correlation exp(−3 h / range).

import Flatbush from 'flatbush';
import { factorise, rowStart } from '../../numerics/cholesky.js';
import type { Combination } from './combine.js';
import type { Locations } from './locations.js';

const STEPS_PER_UNIT = 64;
/** Beyond this exponent, the correlation counts as 0. */
const FARTHEST = 40;
const DECAYED = new Float64Array(STEPS_PER_UNIT * FARTHEST + 1).map((_, k) => Math.exp(-k / STEPS_PER_UNIT));

/** exp(−x) within 1e-13, from a table and Taylor's series. Math.exp would take half of the time of a factor. */
export function decayed(x: number): number {
  if (x >= FARTHEST) return 0;
  const k = (x * STEPS_PER_UNIT) | 0;
  const r = k / STEPS_PER_UNIT - x;
  return DECAYED[k] * (1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120))))));
}

/** Fills the packed correlation matrix of the first `size` of some locations. */
function fillCorrelations(
  { eastKm, northKm }: Locations,
  members: ArrayLike<number>,
  size: number,
  rangeKm: number,
  packed: Float64Array,
): void {
  const decay = 3 / rangeKm;
  for (let i = 0, at = 0; i < size; i++) {
    const x = eastKm[members[i]];
    const y = northKm[members[i]];
    for (let j = 0; j < i; j++) {
      const east = x - eastKm[members[j]];
      const north = y - northKm[members[j]];
      packed[at++] = decayed(decay * Math.sqrt(east * east + north * north));
    }
    packed[at++] = 1;
  }
}

/** The Cholesky factor of the whole matrix. Its cost grows with the cube of the number of locations. */
export function exactFactor(locations: Locations, rangeKm: number): Combination {
  const { count } = locations;
  const all = Uint32Array.from({ length: count }, (_, i) => i);
  const packed = new Float64Array(rowStart(count));
  fillCorrelations(locations, all, count, rangeKm, packed);
  factorise(packed, count);
  const columns = new Uint32Array(packed.length);
  for (let i = 0; i < count; i++) columns.set(all.subarray(0, i + 1), rowStart(i));
  return {
    starts: Uint32Array.from({ length: count + 1 }, (_, i) => rowStart(i)),
    columns,
    weights: Float32Array.from(packed),
    descending: true,
  };
}

const NEIGHBOURS = 30;

export type Neighbours = Pick<Combination, 'starts' | 'columns'>;

/** Among so few locations, comparing all is quicker than an index. */
const MAX_COMPARED = 6000;
/** An index over a little more than the earlier locations wastes little of each search on later ones. */
const INDEX_GROWTH = 1.3;
/** The squared distances of the nearest so far, which every search reuses. */
const squares = new Float64Array(NEIGHBOURS + 1);

/**
 * Fills `out` with the locations before `i`, the nearest first, and then `i`. It looks only within the square root of
 * `limit`, and returns the squared distance of the farthest. That is `limit` where too few lie within it.
 */
function findNearestEarlier(x: Float64Array, y: Float64Array, i: number, limit: number, out: Uint32Array): number {
  const last = out.length - 1;
  squares.fill(limit);
  let farthest = limit;
  const east = x[i];
  const north = y[i];
  for (let other = 0; other < i; other++) {
    const square = (x[other] - east) * (x[other] - east) + (y[other] - north) * (y[other] - north);
    if (square >= farthest) continue;
    let k = last;
    for (; k > 0 && square < squares[k - 1]; k--) {
      squares[k] = squares[k - 1];
      out[k] = out[k - 1];
    }
    squares[k] = square;
    out[k] = other;
    farthest = squares[last - 1];
  }
  out[last] = i;
  return farthest;
}

/** For each location, the nearest of those before it, and then itself. */
export function findNeighbours({ count, eastKm, northKm }: Locations): Neighbours {
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) starts[i + 1] = starts[i] + Math.min(i, NEIGHBOURS) + 1;
  const columns = new Uint32Array(starts[count]);
  const compared = Math.min(count, MAX_COMPARED);
  for (let i = 0, limit = Infinity; i < compared; i++) {
    const own = columns.subarray(starts[i], starts[i + 1]);
    // The neighbours of the location before are a good guess at how far to look, which spares most of the sorting.
    const farthest = findNearestEarlier(eastKm, northKm, i, limit, own);
    limit = 2 * (farthest < limit ? farthest : findNearestEarlier(eastKm, northKm, i, Infinity, own));
  }
  let from = compared;
  while (from < count) {
    const to = Math.min(count, Math.ceil(INDEX_GROWTH * from));
    const index = new Flatbush(to, 8);
    for (let i = 0; i < to; i++) index.add(eastKm[i], northKm[i]);
    index.finish();
    for (let i = from; i < to; i++) {
      const earlier = index.neighbors(eastKm[i], northKm[i], NEIGHBOURS, Infinity, (other) => other < i);
      columns.set(earlier, starts[i]);
      columns[starts[i + 1] - 1] = i;
    }
    from = to;
  }
  return { starts, columns };
}

/** The last row of a factor weighs the neighbours' own normals. This turns it into weights of their values. */
function substituteBack(packed: Float64Array, last: number, weights: Float32Array): void {
  const own = rowStart(last);
  weights[last] = packed[own + last];
  for (let j = last - 1; j >= 0; j--) {
    const row = rowStart(j);
    const weight = packed[own + j] / packed[row + j];
    weights[j] = weight;
    for (let k = 0; k < j; k++) packed[own + k] -= weight * packed[row + k];
  }
}

/** Vecchia's approximation (1988): each location is drawn given its nearest earlier ones alone. */
export function vecchiaFactor(locations: Locations, { starts, columns }: Neighbours, rangeKm: number): Combination {
  const weights = new Float32Array(columns.length);
  const packed = new Float64Array(rowStart(NEIGHBOURS + 1));
  for (let i = 0; i < locations.count; i++) {
    const last = starts[i + 1] - starts[i] - 1;
    fillCorrelations(locations, columns.subarray(starts[i]), last + 1, rangeKm, packed);
    factorise(packed, last + 1);
    substituteBack(packed, last, weights.subarray(starts[i]));
  }
  return { starts, columns, weights, descending: false };
}
