// The nearest earlier locations of each, on which Vecchia's approximation draws it.

import Flatbush from 'flatbush';
import { lastAtOrBelow } from '../../numerics/interpolation.js';
import type { Combination } from './combine.js';
import type { Locations } from './locations.js';

export const NEIGHBOURS = 30;

export type Neighbours = Pick<Combination, 'starts' | 'columns'>;

/** Among so few locations, a sweep from west to east is quicker than an index. */
const MAX_SWEPT = 12_000;
/** An index over a little more than the earlier locations wastes little of each search on later ones. */
const INDEX_GROWTH = 1.3;

/** Keeps the nearest of the locations that it is shown, the nearest first. */
class Nearest {
  readonly squares = new Float64Array(NEIGHBOURS + 1);
  readonly locations = new Uint32Array(NEIGHBOURS + 1);

  /** Returns the squared distance within which the next must lie. */
  add(location: number, square: number): number {
    const { squares, locations } = this;
    let k = NEIGHBOURS;
    for (; k > 0 && square < squares[k - 1]; k--) {
      squares[k] = squares[k - 1];
      locations[k] = locations[k - 1];
    }
    squares[k] = square;
    locations[k] = location;
    return squares[NEIGHBOURS - 1];
  }
}

/** Writes the neighbours of the first `count` locations. Each joins a list in the order of `eastKm` once it has been served. */
function sweepNeighbours({ eastKm, northKm }: Locations, count: number, { starts, columns }: Neighbours): void {
  const byEast = new Uint32Array(count);
  const risingKm = new Float64Array(count);
  const nearest = new Nearest();
  for (let i = 0; i < count; i++) {
    const place = lastAtOrBelow(risingKm.subarray(0, i), eastKm[i]) + 1;
    nearest.squares.fill(Infinity);
    let limit = Infinity;
    // It looks to both sides in turn, until each lies beyond the limit.
    for (let gap = 0, isOpen = true; isOpen; gap++) {
      isOpen = false;
      for (let k = place - 1 - gap; k <= place + gap; k += 2 * gap + 1) {
        if (k < 0 || k >= i) continue;
        const across = (risingKm[k] - eastKm[i]) ** 2;
        const square = across + (northKm[byEast[k]] - northKm[i]) ** 2;
        if (across < limit) isOpen = true;
        if (square < limit) limit = nearest.add(byEast[k], square);
      }
    }
    columns.set(nearest.locations.subarray(0, Math.min(i, NEIGHBOURS)), starts[i]);
    columns[starts[i + 1] - 1] = i;
    byEast.copyWithin(place + 1, place, i)[place] = i;
    risingKm.copyWithin(place + 1, place, i)[place] = eastKm[i];
  }
}

/** For each location, the nearest of those before it, and then itself. */
export function findNeighbours(locations: Locations): Neighbours {
  const { count, eastKm, northKm } = locations;
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) starts[i + 1] = starts[i] + Math.min(i, NEIGHBOURS) + 1;
  const columns = new Uint32Array(starts[count]);
  let from = Math.min(count, MAX_SWEPT);
  sweepNeighbours(locations, from, { starts, columns });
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
