// The distances from a site to a rupture. Sites lie on the plane about the epicentre, and depths are measured at right
// angles to it. The curve of the Earth would shorten the distance to a point 100 km deep by less than 1 %.

import type { PlanePoint } from '../../domain/geometry.js';
import { planeAbout } from '../../domain/geometry.js';
import { convexHull, projectedCorners } from './projection.js';
import type { Rupture } from './rupture.js';

export type DistanceFrom = (site: PlanePoint) => number;

function clampToUnit(value: number): number {
  if (value < 0) return 0;
  if (value > 1) return 1;
  return value;
}

/** An edge has its start, its run east and north, and one over the square of its length. */
const EDGE_SIZE = 5;

function edgesOf(polygon: readonly PlanePoint[]): Float64Array {
  const edges = new Float64Array(EDGE_SIZE * polygon.length);
  polygon.forEach(([x, y], i) => {
    const [nextX, nextY] = polygon[(i + 1) % polygon.length];
    const square = (nextX - x) ** 2 + (nextY - y) ** 2;
    edges.set([x, y, nextX - x, nextY - y, square > 0 ? 1 / square : 0], EDGE_SIZE * i);
  });
  return edges;
}

/** The polygon is convex, and runs anticlockwise. Its nearest point lies on an edge that faces the site. */
function squareToPolygon(edges: Float64Array, eastKm: number, northKm: number): number {
  const hasInside = edges.length > 2 * EDGE_SIZE;
  let leastSquare = Infinity;
  for (let at = 0; at < edges.length; at += EDGE_SIZE) {
    const x = eastKm - edges[at];
    const y = northKm - edges[at + 1];
    const runX = edges[at + 2];
    const runY = edges[at + 3];
    if (hasInside && runX * y - runY * x >= 0) continue;
    const share = clampToUnit((x * runX + y * runY) * edges[at + 4]);
    const gapX = x - share * runX;
    const gapY = y - share * runY;
    const square = gapX * gapX + gapY * gapY;
    if (square < leastSquare) leastSquare = square;
  }
  return leastSquare < Infinity ? leastSquare : 0;
}

/** Corners that lie nearer than this to those of a rectangle are taken for one. */
const RECTANGLE_TOLERANCE_KM = 1e-3;

interface Rectangle {
  readonly centreX: number;
  readonly centreY: number;
  /** Of the direction of its length. */
  readonly cos: number;
  readonly sin: number;
  readonly halfLength: number;
  readonly halfWidth: number;
}

const apartKm = (a: PlanePoint, b: PlanePoint): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** Most patches project as a rectangle, a line or a point, whose distance is far quicker to find. Undefined for any other. */
function rectangleOf([first, second = first, third = first, fourth = first]: readonly PlanePoint[]):
  | Rectangle
  | undefined {
  const middlesApartKm = apartKm(
    [first[0] + third[0], first[1] + third[1]],
    [second[0] + fourth[0], second[1] + fourth[1]],
  );
  const skewKm = Math.abs(apartKm(first, third) - apartKm(second, fourth));
  if (middlesApartKm + skewKm > RECTANGLE_TOLERANCE_KM) return undefined;
  const length = apartKm(first, second);
  const width = apartKm(second, third);
  // The longer side tells the direction best.
  const [from, to] = length > width ? [first, second] : [second, third];
  const longer = Math.max(length, width);
  return {
    centreX: (first[0] + third[0]) / 2,
    centreY: (first[1] + third[1]) / 2,
    cos: longer > 0 ? (to[0] - from[0]) / longer : 1,
    sin: longer > 0 ? (to[1] - from[1]) / longer : 0,
    halfLength: longer / 2,
    halfWidth: Math.min(length, width) / 2,
  };
}

/** It has no branch that the processor could guess wrongly. */
const positivePart = (value: number): number => (value + Math.abs(value)) / 2;

function squareToRectangle(rectangle: Rectangle, eastKm: number, northKm: number): number {
  const x = eastKm - rectangle.centreX;
  const y = northKm - rectangle.centreY;
  const along = positivePart(Math.abs(x * rectangle.cos + y * rectangle.sin) - rectangle.halfLength);
  const across = positivePart(Math.abs(y * rectangle.cos - x * rectangle.sin) - rectangle.halfWidth);
  return along * along + across * across;
}

/** Sites on the plane about the epicentre. */
export interface PlaneSites {
  readonly eastKm: Float64Array;
  readonly northKm: Float64Array;
}

/** The projection of a rupture: its rectangles, and the edges of its other polygons. */
function shapesOf(rupture: Rupture): { rectangles: Rectangle[]; polygons: Float64Array[] } {
  const rectangles: Rectangle[] = [];
  const polygons: Float64Array[] = [];
  for (const corners of projectedCorners(rupture)) {
    const rectangle = rectangleOf(corners);
    if (rectangle) rectangles.push(rectangle);
    else polygons.push(edgesOf(convexHull(corners)));
  }
  return { rectangles, polygons };
}

function kmToShapes({ rectangles, polygons }: ReturnType<typeof shapesOf>, eastKm: number, northKm: number): number {
  let leastSquare = Infinity;
  for (let i = 0; i < rectangles.length; i++)
    leastSquare = Math.min(leastSquare, squareToRectangle(rectangles[i], eastKm, northKm));
  for (let i = 0; i < polygons.length; i++)
    leastSquare = Math.min(leastSquare, squareToPolygon(polygons[i], eastKm, northKm));
  return Math.sqrt(leastSquare);
}

/** Rjb: along the surface, to the projection of the rupture. */
export function joynerBooreKm(rupture: Rupture): DistanceFrom {
  const shapes = shapesOf(rupture);
  return (site) => kmToShapes(shapes, site[0], site[1]);
}

/** Rhypo: in a straight line to the hypocentre. */
export function hypocentralKm({ depthKm }: Rupture): DistanceFrom {
  return (site) => Math.sqrt(site[0] ** 2 + site[1] ** 2 + depthKm ** 2);
}

type Vector = readonly [eastKm: number, northKm: number, downKm: number];

const minus = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

interface Edge {
  readonly from: Vector;
  readonly along: Vector;
  /** It lies in the plane of the triangle, at right angles to the edge. */
  readonly inward: Vector;
}

interface Triangle {
  readonly edges: readonly Edge[];
  readonly normal: Vector;
}

function triangleOf(...corners: [Vector, Vector, Vector]): Triangle {
  const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  const edges = corners.map((from, i) => {
    const along = minus(corners[(i + 1) % 3], from);
    return { from, along, inward: cross(normal, along) };
  });
  return { edges, normal };
}

/** The nearest point lies on an edge, unless the site faces the inside. A triangle without area has no inside. */
function squareToTriangle({ edges, normal }: Triangle, site: Vector): number {
  let leastSquare = Infinity;
  let facesInside = true;
  for (const { from, along, inward } of edges) {
    const x = site[0] - from[0];
    const y = site[1] - from[1];
    const z = site[2] - from[2];
    if (x * inward[0] + y * inward[1] + z * inward[2] <= 0) facesInside = false;
    const share = clampToUnit((x * along[0] + y * along[1] + z * along[2]) / dot(along, along) || 0);
    const square = (x - share * along[0]) ** 2 + (y - share * along[1]) ** 2 + (z - share * along[2]) ** 2;
    leastSquare = Math.min(leastSquare, square);
  }
  if (!facesInside) return leastSquare;
  return dot(minus(site, edges[0].from), normal) ** 2 / dot(normal, normal);
}

/** Rrup: in a straight line to the nearest point of the rupture. */
export function ruptureKm(rupture: Rupture): DistanceFrom {
  if (rupture.patches.length === 0) return hypocentralKm(rupture);
  const { toPlane } = planeAbout(rupture.epicentre);
  // The four corners of a patch need not lie in one plane, so each patch is cut in two.
  const triangles = rupture.patches.flatMap((patch) => {
    const [a, b, c, d] = patch.map(([lon, lat, depthKm]): Vector => [...toPlane(lon, lat), depthKm]);
    return [triangleOf(a, b, c), triangleOf(a, c, d)];
  });
  return ([eastKm, northKm]) => {
    const site: Vector = [eastKm, northKm, 0];
    let leastSquare = Infinity;
    for (const triangle of triangles) leastSquare = Math.min(leastSquare, squareToTriangle(triangle, site));
    return Math.sqrt(leastSquare);
  };
}

/** Each distance, by the name under which a ground-motion model requires it. */
export const DISTANCES = { rjbKm: joynerBooreKm, rrupKm: ruptureKm, rhypoKm: hypocentralKm };

export type DistanceName = keyof typeof DISTANCES;

export const DISTANCE_NAMES = Object.keys(DISTANCES) as DistanceName[];

/** Fills `out` with one distance of as many sites. Rjb to one rectangle is the commonest case by far, and has a loop of its own. */
export function writeDistances(name: DistanceName, rupture: Rupture, sites: PlaneSites, out: Float64Array): void {
  const { eastKm, northKm } = sites;
  const rectangle = name === 'rjbKm' && rupture.patches.length <= 1 && rectangleOf(projectedCorners(rupture)[0]);
  if (rectangle) {
    for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(squareToRectangle(rectangle, eastKm[i], northKm[i]));
    return;
  }
  const distanceFrom = DISTANCES[name](rupture);
  for (let i = 0; i < out.length; i++) out[i] = distanceFrom([eastKm[i], northKm[i]]);
}
