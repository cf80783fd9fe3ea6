// The outlines of districts as GeoJSON.

import type { ZoneOutlines } from '../../calculators/portfolio/zones.js';
import { measurePolygons, type Polygon, type Position } from '../../domain/geometry.js';
import { withinBudget } from '../../domain/view/outlines.js';

export interface Outlines<P> {
  readonly type: 'FeatureCollection';
  readonly features: readonly {
    readonly type: 'Feature';
    readonly properties: P;
    readonly geometry: { readonly type: 'MultiPolygon'; readonly coordinates: readonly Polygon[] };
  }[];
}

/** For the map. `at` is where the name stands. */
export type DistrictOutlines = Outlines<{ readonly name: string; readonly at: Position }>;

const MAX_MAP_VERTICES = 50_000;

export function collectionOf<P>(shapes: readonly (readonly Polygon[])[], properties: readonly P[]): Outlines<P> {
  const features = shapes.map((coordinates, k) => ({
    type: 'Feature' as const,
    properties: properties[k],
    geometry: { type: 'MultiPolygon' as const, coordinates },
  }));
  return { type: 'FeatureCollection', features };
}

export function outlinesForMap(zones: ZoneOutlines['zones']): DistrictOutlines {
  const shapes = zones.map(({ polygons }) => polygons);
  const properties = zones.map(({ name, polygons }) => ({ name, at: measurePolygons(polygons).centre }));
  return collectionOf(withinBudget(shapes, MAX_MAP_VERTICES), properties);
}
