// Two ways from independent normals to a field with the correlation exp(−3 h / range).

import { factorise, rowStart } from '../../numerics/cholesky.js';
import type { Combination } from './combine.js';
import type { Locations } from './locations.js';
import { NEIGHBOURS, type Neighbours } from './neighbours.js';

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
