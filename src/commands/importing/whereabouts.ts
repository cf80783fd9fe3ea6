// Where the buildings of a file lie, so that swapped or mistyped coordinates show before they are imported.

import { type Bounds, boundsOf, distanceKm, type Position } from '../../domain/geometry.js';
import { centreOf } from '../../formats/geo/shapes.js';
import { allOf, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { locateCountry } from '../../taxonomy/country/locate.js';
import type { StoredRow } from './stored-rows.js';

/** A row is far from the rest beyond this distance from their middle, and beyond this many times their spread. */
const STRAY_KM = 5;
const STRAY_SPREADS = 5;
const MAX_NAMED = 8;
const MAX_DRAWN = 3000;

export interface Whereabouts {
  readonly sentences: readonly Text[];
  readonly map: {
    /** They hold the file and the stored buildings. Null if nothing has a position. */
    readonly bounds: Bounds | null;
    /** An even sample of each kind. */
    readonly file: readonly Position[];
    readonly strays: readonly Position[];
    readonly stored: readonly Position[];
  };
}

const quantile = (values: readonly number[], share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];

function middleOf(positions: readonly Position[]): Position {
  const medianOf = (axis: 0 | 1): number =>
    quantile(
      positions.map((position) => position[axis]),
      0.5,
    );
  return [medianOf(0), medianOf(1)];
}

/** The distance from the middle within which positions belong to the rest. */
function reachKm(positions: readonly Position[], middle: Position): number {
  const spreadKm = quantile(
    positions.map((position) => distanceKm(...position, ...middle)),
    0.75,
  );
  return Math.max(STRAY_KM, STRAY_SPREADS * spreadKm);
}

function sampled(positions: readonly Position[]): Position[] {
  const step = Math.ceil(positions.length / MAX_DRAWN);
  return positions.filter((_, i) => i % step === 0);
}

function countrySentence(positions: readonly Position[], locale: string): Text {
  const lon = Float64Array.from(positions, (position) => position[0]);
  const lat = Float64Array.from(positions, (position) => position[1]);
  const code = locateCountry({ lon, lat });
  if (!code) return say('import.at-sea');
  return say('import.in-country', { country: new Intl.DisplayNames(locale, { type: 'region' }).of(code) ?? code });
}

export function findWhereabouts(
  rows: readonly StoredRow[],
  buildings: readonly Pick<StoredRow, 'shape'>[],
  locale: string,
): Whereabouts {
  const placed = rows.flatMap(({ name, shape }) => (shape ? { name, at: centreOf(shape) } : []));
  const positions = placed.map(({ at }) => at);
  const stored = buildings.flatMap(({ shape }) => (shape ? [centreOf(shape)] : []));
  if (placed.length === 0)
    return { sentences: [say('import.no-positions')], map: { bounds: null, file: [], strays: [], stored: [] } };

  const middle = middleOf(positions);
  const reach = reachKm(positions, middle);
  const kmOf = (at: Position): number => distanceKm(...at, ...middle);
  const strays = placed.filter(({ at }) => kmOf(at) > reach);
  const sentences = [countrySentence(positions, locale)];
  if (stored.length > 0) {
    const km = stored.reduce((least, at) => Math.min(least, kmOf(at)), Infinity);
    if (km > reach) sentences.push(say('import.far-from-stored', { km: Math.round(km) }));
  }
  if (strays.length > 0) {
    const named = strays.map(({ name, at }) => say('import.stray-row', { row: name, km: Math.round(kmOf(at)) }));
    sentences.push(say('import.strays', { count: strays.length, rows: allOf(named, MAX_NAMED) }));
  }
  const map = {
    bounds: boundsOf([...positions, ...stored]),
    file: sampled(positions.filter((at) => kmOf(at) <= reach)),
    strays: sampled(strays.map(({ at }) => at)),
    stored: sampled(stored),
  };
  return { sentences, map };
}
