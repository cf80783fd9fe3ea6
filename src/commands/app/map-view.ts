// The buildings in the window of the app's map, as GeoJSON.

import type { Bounds, Position } from '../../domain/geometry.js';
import { boundsOf } from '../../domain/geometry.js';
import { once } from '../../domain/once.js';
import { geometryOf } from '../../formats/geo/shapes.js';
import type { Shape } from '../../formats/table/table.js';
import type { Colouring } from './colouring.js';

interface MapFeature {
  readonly type: 'Feature';
  readonly geometry: object | null;
  readonly properties: {
    readonly colour: string;
    readonly key?: string;
    readonly revision?: string;
    readonly at: Position;
  };
}

export interface MapView extends Pick<Colouring, 'title' | 'legend'> {
  readonly type: 'FeatureCollection';
  readonly features: readonly MapFeature[];
  /** Whether each dot stands for the buildings of a square, in their commonest colour. */
  readonly isGrouped: boolean;
}

export interface MapEntry {
  readonly key: string;
  readonly at?: Position;
  readonly shape?: Shape;
}

type Placed<E> = E & { readonly at: Position };

const MAX_BUILDINGS = 4000;
const SQUARES_ACROSS = 60;

export function entriesWithin<E extends MapEntry>(
  entries: readonly E[],
  [west, south, east, north]: Bounds,
): Placed<E>[] {
  return entries.filter((entry): entry is Placed<E> => {
    if (!entry.at) return false;
    const [lon, lat] = entry.at;
    return lon >= west && lon <= east && lat >= south && lat <= north;
  });
}

function buildingFeatures<E extends MapEntry>(
  entries: readonly Placed<E>[],
  { legend, classOf }: Colouring<E>,
  revisionOf?: (entry: E) => string,
): MapFeature[] {
  return entries.map((entry) => {
    const [, colour] = legend[classOf(entry)];
    const properties = { colour, key: entry.key, revision: revisionOf?.(entry), at: entry.at };
    return { type: 'Feature', geometry: geometryOf(entry.shape), properties };
  });
}

function squareFeatures<E extends MapEntry>(
  entries: readonly Placed<E>[],
  { legend, classOf }: Colouring<E>,
): MapFeature[] {
  const [west, south, east, north] = boundsOf(entries.map(({ at }) => at));
  const width = (east - west) / SQUARES_ACROSS || 1;
  const height = (north - south) / SQUARES_ACROSS || 1;
  const squares = new Map<number, { at: Position; counts: number[] }>();
  for (const entry of entries) {
    const { at } = entry;
    const column = Math.floor((at[0] - west) / width);
    const row = Math.floor((at[1] - south) / height);
    const square = once(squares, column * (SQUARES_ACROSS + 1) + row, () => ({ at, counts: legend.map(() => 0) }));
    square.counts[classOf(entry)]++;
  }
  return [...squares.values()].map(({ at, counts }) => {
    const [, colour] = legend[counts.indexOf(Math.max(...counts))];
    return { type: 'Feature', geometry: geometryOf({ point: at }), properties: { colour, at } };
  });
}

export function mapViewOf<E extends MapEntry>(
  entries: readonly E[],
  bounds: Bounds,
  colouring: Colouring<E>,
  revisionOf?: (entry: E) => string,
): MapView {
  const seen = entriesWithin(entries, bounds);
  const isGrouped = seen.length > MAX_BUILDINGS;
  const features = isGrouped ? squareFeatures(seen, colouring) : buildingFeatures(seen, colouring, revisionOf);
  return { type: 'FeatureCollection', title: colouring.title, legend: colouring.legend, isGrouped, features };
}
