// The sites at which an earthquake's shaking is worked out, with what its models require to know of them.

import { type PlanePoint, planeAbout } from '../../../domain/geometry.js';
import type { Inventory } from '../../../domain/inventory.js';
import type { Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { Warnings } from '../../../notices/warnings.js';
import { groupRows } from '../../../numerics/grouping.js';
import { type DistanceNodes, distanceNodes } from '../../distance-nodes.js';
import { DISTANCE_NAMES, type DistanceName, joynerBooreKm, writeDistances } from '../../rupture/distances.js';
import { pointRupture, type Rupture, topDepthKm } from '../../rupture/rupture.js';
import { compactSites, missed } from '../../shaking.js';
import { locateRows, NO_POSITION, requirePositions } from '../../sites/locate.js';
import { findRowTraits, type TraitColumns } from '../../sites/site-traits.js';
import type { Vs30s } from '../../sites/vs30.js';
import { isRequired, type ScenarioEarthquake } from './earthquake.js';

/** Below this Vs30 lies Eurocode 8's ground S1, which needs a study of its own. No model has data there. */
export const SOFTEST_VS30 = 100;
/** The third of the `misses`, after the two of `locateRows`. */
const TOO_SOFT = missed(2);

/** One rupture as the sites see it. It has each site's distances, of the kinds that some model requires. */
export interface RuptureAtSites extends Partial<Record<DistanceName, Float64Array>> {
  readonly ztorKm: number;
}

export interface EarthquakeSites {
  readonly count: number;
  readonly siteOfRow: Int32Array;
  readonly misses: readonly Text[];
  readonly ruptures: readonly RuptureAtSites[];
  readonly vs30OfSite: Float64Array;
  readonly traits: TraitColumns;
  /** Where many sites share a soil. */
  readonly nodes?: DistanceNodes;
  vs30Origin(site: number): Text;
}

/** The rows as they lie about the epicentre. */
interface Layout {
  readonly ruptures: readonly Rupture[];
  /** 0 for a row that the earthquake reaches, and else the reason why it does not. */
  readonly missOfRow: Int32Array;
  /** The columns in which the rows of one site agree. */
  readonly coordinates: readonly Float64Array[];
  pointOf(row: number): PlanePoint;
}

function layOut(earthquake: ScenarioEarthquake, inventory: Inventory, reachKm: number, warnings: Warnings): Layout {
  const { place, name, depthKm } = earthquake;
  if ('distanceKm' in place) {
    // One distance says nothing of a fault, so the buildings lie that far from the epicentre of a point.
    const ruptures = [pointRupture([0, 0], depthKm)];
    const missOfRow = new Int32Array(inventory.size);
    return { ruptures, missOfRow, coordinates: [], pointOf: () => [place.distanceKm, 0] };
  }
  const { ruptures } = place;
  const { toPlane } = planeAbout(ruptures[0].epicentre);
  const toRupture = joynerBooreKm(ruptures[0]);
  const source = say('earthquake.reach', { scenario: name });
  const find = (lon: number, lat: number): number => (toRupture(toPlane(lon, lat)) <= reachKm ? 0 : -1);
  const missOfRow = locateRows(inventory, source, find, warnings);
  const { lon, lat } = requirePositions(inventory, source);
  return { ruptures, missOfRow, coordinates: [lon, lat], pointOf: (row) => toPlane(lon[row], lat[row]) };
}

function measureDistances(layout: Layout, names: readonly DistanceName[], rowOfSite: Int32Array): RuptureAtSites[] {
  const sites = { eastKm: new Float64Array(rowOfSite.length), northKm: new Float64Array(rowOfSite.length) };
  for (let site = 0; site < rowOfSite.length; site++) {
    const point = layout.pointOf(rowOfSite[site]);
    sites.eastKm[site] = point[0];
    sites.northKm[site] = point[1];
  }
  const columnOf = (name: DistanceName, rupture: Rupture): Float64Array => {
    const km = new Float64Array(rowOfSite.length);
    writeDistances(name, rupture, sites, km);
    return km;
  };
  return layout.ruptures.map((rupture) => ({
    ztorKm: topDepthKm(rupture),
    ...Object.fromEntries(names.map((name) => [name, columnOf(name, rupture)])),
  }));
}

/** Rows with the same position, Vs30 and traits share a site. */
export function locateSites(
  earthquake: ScenarioEarthquake,
  inventory: Inventory,
  vs30s: Vs30s,
  reachKm: number,
  warnings: Warnings,
): EarthquakeSites {
  const { vs30OfRow, originOf } = vs30s;
  const traitsOfRow = findRowTraits(earthquake.siteTraits, inventory, vs30s);
  const layout = layOut(earthquake, inventory, reachKm, warnings);
  const softestVs30 = earthquake.isTakenAsGiven ? 0 : SOFTEST_VS30;
  const { groupOfRow, firstRow } = groupRows(inventory.size, [
    ...layout.coordinates,
    vs30OfRow,
    traitsOfRow.vs30Measured,
  ]);
  const placeOfRow = layout.missOfRow.map((miss, row) => {
    if (miss < 0) return miss;
    return vs30OfRow[row] < softestVs30 ? TOO_SOFT : groupOfRow[row];
  });
  const { siteOfRow, placeOfSite } = compactSites(placeOfRow, firstRow.length);
  const rowOfSite = placeOfSite.map((group) => firstRow[group]);
  const bySite = (ofRow: Float64Array): Float64Array =>
    new Float64Array(rowOfSite.length).map((_, site) => ofRow[rowOfSite[site]]);
  const required = DISTANCE_NAMES.filter((name) => isRequired(earthquake.models, name));
  const ruptures = measureDistances(layout, required, rowOfSite);
  const vs30OfSite = bySite(vs30OfRow);
  const traits = Object.fromEntries(Object.entries(traitsOfRow).map(([trait, ofRow]) => [trait, bySite(ofRow)]));
  const soils = groupRows(rowOfSite.length, [vs30OfSite, ...Object.values(traits)]);
  const distances = ruptures.flatMap((rupture) => required.map((name) => rupture[name] as Float64Array));
  return {
    count: rowOfSite.length,
    siteOfRow,
    misses: [say('earthquake.too-far', { reachKm }), NO_POSITION, say('earthquake.too-soft', { vs30: SOFTEST_VS30 })],
    ruptures,
    vs30OfSite,
    traits,
    nodes: distanceNodes(soils.groupOfRow, soils.firstRow, distances),
    vs30Origin: (site) => originOf(rowOfSite[site]),
  };
}

/** The least distance of these kinds between any site and any of the ruptures. */
export function leastDistanceKm({ ruptures }: EarthquakeSites, names: readonly DistanceName[]): number {
  let leastKm = Infinity;
  for (const kmOfSite of ruptures.flatMap((rupture) => names.map((name) => rupture[name] ?? [])))
    for (let site = 0; site < kmOfSite.length; site++) leastKm = Math.min(leastKm, kmOfSite[site]);
  return leastKm;
}
