// What the map of a run shows and explains: the buildings of a town, or the places of a census.

import { type Explanation, explainBuilding, wordSections } from '../../../src/analyses/explain/explanation.js';
import { explainPlace } from '../../../src/analyses/ranking/explain-place.js';
import { findPlaces, type Ranking } from '../../../src/analyses/ranking/ranking.js';
import { explainRetrofit } from '../../../src/analyses/retrofit/explain.js';
import { type Calculated, keyedValues, layerValuesOf } from '../../../src/commands/app/calculate.js';
import type { MapEntry } from '../../../src/commands/app/map-view.js';
import { type DistrictOutlines, outlinesForMap } from '../../../src/commands/app/outlines.js';
import type { LayerValues } from '../../../src/commands/app/run-state.js';
import { shapeOfRow } from '../../../src/commands/outputs.js';
import { shapeOfPlace } from '../../../src/commands/rank.js';
import type { RowLayer } from '../../../src/domain/view/row-layers.js';
import { centreOf } from '../../../src/formats/geo/shapes.js';
import type { Shape } from '../../../src/formats/table/table.js';
import type { Wording } from '../../../src/notices/wording.js';

export interface Mapped {
  entries(): readonly MapEntry[];
  districts(): DistrictOutlines;
  layerValues(): LayerValues;
  explain(id: string, wording: Wording): Explanation;
}

const entryOf = (key: string, shape: Shape | undefined): MapEntry => ({ key, shape, at: shape && centreOf(shape) });

export function mappedBuildings(calculated: Calculated): Mapped {
  const { assessment, retrofit } = calculated;
  const { inventory, zones } = assessment.portfolio;
  const { names, polygons = [] } = zones;
  return {
    entries: () =>
      Array.from({ length: inventory.size }, (_, row) => entryOf(inventory.id(row), shapeOfRow(assessment, row))),
    districts: () => outlinesForMap(polygons.flatMap((own, zone) => (own ? { name: names[zone], polygons: own } : []))),
    layerValues: () => layerValuesOf(calculated),
    explain: (id, wording) =>
      retrofit ? explainRetrofit(retrofit, id, wording) : explainBuilding(assessment, id, wording),
  };
}

/** Places may share a name, and then their rows tell them apart. */
function keysOf({ places }: Ranking): string[] {
  const counts = new Map<string, number>();
  for (const { place } of places) counts.set(place.name, (counts.get(place.name) ?? 0) + 1);
  return places.map(({ place: { name, row } }) => (counts.get(name) === 1 ? name : `${name} (${row})`));
}

export function mappedPlaces(ranking: Ranking, layers: readonly RowLayer[]): Mapped {
  const { places, census } = ranking;
  const keys = keysOf(ranking);
  return {
    entries: () => places.map(({ place }, index) => entryOf(keys[index], shapeOfPlace(place))),
    districts: () => outlinesForMap([]),
    layerValues: () => keyedValues(keys, layers),
    explain(id, wording) {
      const found = keys.includes(id) ? [places[keys.indexOf(id)]] : findPlaces(places, id, census.file);
      const sections = found.flatMap((own) => explainPlace({ ...ranking, places: [own] }, own.place.name));
      return { id: keys[places.indexOf(found[0])], sections: wordSections(sections, wording) };
    },
  };
}
