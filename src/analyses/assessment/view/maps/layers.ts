// The features of a map: single buildings, squares of buildings, or zones.

import type { Portfolio } from '../../../../calculators/portfolio/portfolio.js';
import type { Result } from '../../../../calculators/result.js';
import { KM_PER_DEGREE, measurePolygons, type Position, RADIANS } from '../../../../domain/geometry.js';
import { labelAt, numberAt } from '../../../../domain/inventory.js';
import { clipped } from '../../../../domain/view/clipped.js';
import type { FeatureFacts, FeatureLayer, MapFeature } from '../../../../domain/view/interactive-map.js';
import { plain, withUnit } from '../../../../domain/view/numerals.js';
import { coarsened, snapped, vertexCount, withinBudget } from '../../../../domain/view/outlines.js';
import type { Groups } from '../../../../engine/totals.js';
import { say } from '../../../../notices/say.js';
import { groupRows } from '../../../../numerics/grouping.js';
import { sum } from '../../../../numerics/sums.js';
import type { Assessment } from '../../../analysis.js';
import { BUILDINGS } from '../titles.js';
import { featureValues, foundValues, meansBy, shortened } from './values.js';

/** How much a layer may hold. */
export interface MapBudget {
  readonly features: number;
  readonly vertices: number;
}

const MAX_NAME_LENGTH = 48;
const MAX_ZONE_NAMES = 3;
const BUILDING_SIZE_M = 12;
/** The outlines of zones are drawn at every zoom. */
const ZONE_SIZE_M = 1e7;
const SQUARE_SIZES_M = [50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4, 5e4, 1e5, 2e5, 5e5, 1e6, 5e6, 5e7];
const MAX_SQUARES = 12_000;
const SQUARE_CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
  [0, 0],
];

/** Which rows make up each feature, and what to say of it. */
interface LayerPlan extends Pick<FeatureLayer, 'title' | 'featureName' | 'sizeM'> {
  readonly groups: Groups;
  describe(group: number): FeatureFacts & Pick<MapFeature, 'outline'>;
}

const short = (name: string | undefined): string | undefined => (name ? clipped(name, MAX_NAME_LENGTH) : undefined);

function featuresOf(
  assessment: Assessment,
  result: Result,
  { groups, describe }: LayerPlan,
): (MapFeature | undefined)[] {
  const { portfolio } = assessment;
  const { inventory, exposure } = portfolio;
  const lon = meansBy(portfolio, groups, (row) => inventory.numbers.lon?.[row] ?? Number.NaN);
  const lat = meansBy(portfolio, groups, (row) => inventory.numbers.lat?.[row] ?? Number.NaN);
  // What was observed is the same under every result.
  const grades = foundValues(assessment, 'observed', result);
  const observed = grades && meansBy(portfolio, groups, grades.valueAt);
  const buildings = new Float64Array(groups.count);
  for (let row = 0; row < inventory.size; row++) {
    const group = groups.groupOfRow[row];
    if (group >= 0) buildings[group] += exposure.count[row];
  }
  return Array.from(buildings, (count, group) => {
    const facts = describe(group);
    const outline = facts.outline?.length ? facts.outline : undefined;
    const at: Position | undefined = Number.isNaN(lon[group])
      ? outline && measurePolygons(outline).centre
      : [lon[group], lat[group]];
    if (!at) return undefined;
    const observedGrade = shortened(observed?.[group]) ?? undefined;
    return Object.assign(facts, { at: snapped(at), outline, buildings: shortened(count, 6) as number, observedGrade });
  });
}

function makeLayer(assessment: Assessment, results: readonly Result[], plan: LayerPlan): FeatureLayer {
  const { title, featureName, sizeM, groups } = plan;
  const features = featuresOf(assessment, results[0], plan);
  const values = results.map((result) =>
    featureValues(assessment, result, groups).filter((_, group) => features[group]),
  );
  return { title, featureName, sizeM, features: features.filter((feature) => feature !== undefined), values };
}

function describeBuilding({ inventory, zones }: Portfolio, results: readonly Result[], row: number): FeatureFacts {
  const { classes } = results.find((result) => result.classes.groupOfRow[row] >= 0) ?? results[0];
  const tags = [labelAt(inventory.words.occupancy, row), zones.title && zones.names[zones.groupOfRow[row]]];
  return {
    id: clipped(inventory.id(row), MAX_NAME_LENGTH),
    className: short(classes.names[classes.groupOfRow[row]]),
    storeys: numberAt(inventory.numbers.storeys, row),
    year: numberAt(inventory.numbers.year, row),
    tags: short(tags.filter(Boolean).join(', ')),
  };
}

function describePlace({ zones }: Portfolio, rows: readonly number[]): FeatureFacts {
  const names = zones.title ? [...new Set(rows.map((row) => zones.names[zones.groupOfRow[row]]))] : [];
  const shown = names.length > MAX_ZONE_NAMES ? [...names.slice(0, MAX_ZONE_NAMES), '…'] : names;
  return { rows: rows.length, tags: short(shown.join(', ')) };
}

/** Groups the rows that lie at one position, leaving out those without any. */
function groupByPosition(lon: Float64Array, lat: Float64Array): Groups {
  const { groupOfRow, firstRow } = groupRows(lon.length, [lon, lat]);
  let count = 0;
  const kept = firstRow.map((row) => (Number.isNaN(lon[row]) ? -1 : count++));
  return { groupOfRow: groupOfRow.map((group) => kept[group]), count };
}

/** Groups rows by a key, which is NaN for a row that is left out. It gives up early at more than `max` keys. */
function groupByKey(
  size: number,
  max: number,
  keyAt: (row: number) => number,
): (Groups & { firstRows: number[] }) | undefined {
  const groupOfKey = new Map<number, number>();
  const groupOfRow = new Int32Array(size);
  const firstRows: number[] = [];
  for (let row = 0; row < size; row++) {
    const key = keyAt(row);
    let group = groupOfKey.get(key);
    if (group === undefined) {
      group = Number.isNaN(key) ? -1 : firstRows.push(row) - 1;
      groupOfKey.set(key, group);
      if (groupOfKey.size > max) return undefined;
    }
    groupOfRow[row] = group;
  }
  return { groupOfRow, count: firstRows.length, firstRows };
}

function middleOf(values: Float64Array): number {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return (least + most) / 2;
}

/** The smallest squares of which there are not too many. */
function planSquares(lon: Float64Array, lat: Float64Array, max: number): LayerPlan {
  const middle = middleOf(lat);
  for (const sizeM of SQUARE_SIZES_M) {
    const height = sizeM / 1000 / KM_PER_DEGREE;
    const width = height / Math.max(0.1, Math.cos(middle * RADIANS));
    const squareAt = (row: number): number => Math.floor(lon[row] / width) * 2 ** 24 + Math.floor(lat[row] / height);
    const groups = groupByKey(lon.length, max, squareAt);
    if (!groups) continue;
    const size = sizeM < 1000 ? withUnit(plain(sizeM), 'm') : withUnit(plain(sizeM / 1000), 'km');
    return {
      title: say('maps-view.squares', { size }),
      featureName: say('maps-view.square', { size }),
      sizeM,
      groups,
      describe(group) {
        const row = groups.firstRows[group];
        const x = Math.floor(lon[row] / width);
        const y = Math.floor(lat[row] / height);
        const ring = SQUARE_CORNERS.map(([dx, dy]) =>
          snapped([(x + dx) * width, Math.max(-89, Math.min(89, (y + dy) * height))]),
        );
        return { outline: [[ring]] };
      },
    };
  }
  throw new Error('The largest squares hold the whole Earth');
}

/** Rows at one position are one feature. */
function planBuildings(
  portfolio: Portfolio,
  results: readonly Result[],
  groups: Groups,
  maxVertices: number,
): LayerPlan {
  const { footprints } = portfolio.inventory;
  const rowsOfGroup = Array.from({ length: groups.count }, (): number[] => []);
  groups.groupOfRow.forEach((group, row) => {
    rowsOfGroup[group]?.push(row);
  });
  const footprintsFit = sum(rowsOfGroup.map(([row]) => vertexCount(footprints?.[row]))) <= maxVertices;
  return {
    title: BUILDINGS,
    sizeM: BUILDING_SIZE_M,
    groups,
    describe(group) {
      const rows = rowsOfGroup[group];
      const footprint = footprintsFit ? footprints?.[rows[0]] : undefined;
      const facts = rows.length === 1 ? describeBuilding(portfolio, results, rows[0]) : describePlace(portfolio, rows);
      return Object.assign(facts, { outline: footprint && coarsened(footprint) });
    },
  };
}

/** Each building, or squares of buildings where there are too many to draw. */
export function placesLayer(assessment: Assessment, results: readonly Result[], budget: MapBudget): FeatureLayer {
  const { portfolio } = assessment;
  const { size, numbers } = portfolio.inventory;
  const lon = numbers.lon ?? new Float64Array(size).fill(Number.NaN);
  const lat = numbers.lat ?? lon;
  // The first rows of a city show that it has too many positions. One key is that of the rows without any.
  const mayFit = groupByKey(size, budget.features + 1, (row) => lon[row] + 360 * lat[row]);
  const places = mayFit && groupByPosition(lon, lat);
  const plan =
    places && places.count <= budget.features
      ? planBuildings(portfolio, results, places, budget.vertices)
      : planSquares(lon, lat, Math.min(budget.features, MAX_SQUARES));
  return makeLayer(assessment, results, plan);
}

/** Zones by their outlines, or else at the centre of their buildings. Undefined where there are none or too many. */
export function zonesLayer(
  assessment: Assessment,
  results: readonly Result[],
  budget: MapBudget,
): FeatureLayer | undefined {
  const { zones } = assessment.portfolio;
  if (!zones.title || zones.count > budget.features) return undefined;
  const outlines = withinBudget(zones.polygons ?? [], budget.vertices);
  const layer = makeLayer(assessment, results, {
    title: say('maps-view.zones'),
    sizeM: ZONE_SIZE_M,
    groups: zones,
    describe: (zone) => ({ name: short(zones.names[zone]), outline: outlines[zone] }),
  });
  return layer.features.length > 0 ? layer : undefined;
}
