// The projection of a rupture on the surface, on the plane about its epicentre.

import type { PlanePoint, Position } from '../../domain/geometry.js';
import { planeAbout } from '../../domain/geometry.js';
import type { Rupture } from './rupture.js';

/** On a grid of binary fractions every turn is exact, even among the collinear corners of a vertical fault. */
const GRID_PER_KM = 2 ** 14;

const onGrid = (km: number): number => Math.round(km * GRID_PER_KM) / GRID_PER_KM;

function turnsLeft(from: PlanePoint, via: PlanePoint, to: PlanePoint): boolean {
  return (via[0] - from[0]) * (to[1] - from[1]) - (via[1] - from[1]) * (to[0] - from[0]) > 0;
}

function halfHull(ordered: readonly PlanePoint[]): PlanePoint[] {
  const chain: PlanePoint[] = [];
  for (const point of ordered) {
    while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], point)) chain.pop();
    chain.push(point);
  }
  return chain.slice(0, -1);
}

/** The convex hull, anticlockwise, by Andrew's monotone chain. */
export function convexHull(points: readonly PlanePoint[]): PlanePoint[] {
  const sorted = points.map(([x, y]): PlanePoint => [onGrid(x), onGrid(y)]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return sorted.length < 3 ? sorted : [...halfHull(sorted), ...halfHull(sorted.toReversed())];
}

/** The corners of each patch. A point has the epicentre alone. */
export function projectedCorners({ epicentre, patches }: Rupture): PlanePoint[][] {
  const { toPlane } = planeAbout(epicentre);
  if (patches.length === 0) return [[[0, 0]]];
  return patches.map((corners) => corners.map((corner) => toPlane(corner[0], corner[1])));
}

/** A convex polygon for each patch. That of a vertical patch is a line. */
export const projectedPatches = (rupture: Rupture): PlanePoint[][] => projectedCorners(rupture).map(convexHull);

/** The outline of each patch, for a map. */
export function outlinesOf(rupture: Rupture): Position[][] {
  const { toPosition } = planeAbout(rupture.epicentre);
  return projectedPatches(rupture).map((polygon) => polygon.map(toPosition));
}
