// Where the buildings lie from an epicentre, and whether one of the two has its coordinates swapped.

import type { Position } from '../../domain/geometry.js';
import { distanceKm, planeAbout } from '../../domain/geometry.js';
import type { Inventory } from '../../domain/inventory.js';
import { once } from '../../domain/once.js';
import { InputError } from '../../notices/input-error.js';
import type { Text } from '../../notices/notice.js';
import { inQuotes, joined } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Shaking } from '../shaking.js';
import { requirePositions, swapRemedy } from '../sites/locate.js';
import { joynerBooreKm } from './distances.js';
import type { Rupture } from './rupture.js';
import { pointRupture } from './rupture.js';

// Near the line lon = lat, a town and its mirror image can both be real neighbours of an earthquake: Gaziantep lies
// 39 km from Pazarcık, and would lie 10 km from it if swapped. The limits are judgements that let such towns pass.
const NEARER_BY = 4;
/** The towns that a study is about lie so near to an earthquake in active crust. */
const NEAR_KM = 100;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
const roundedKm = (km: number): number => rounded(km, km < 10 ? 1 : 0);

export function positionText([lon, lat]: Position, decimals = 4): Text {
  return say('epicentre.position', { lon: rounded(lon, decimals), lat: rounded(lat, decimals) });
}

function describeAround(lon: Float64Array, lat: Float64Array, epicentre: Position): Text {
  const { toPlane, toPosition } = planeAbout(epicentre);
  let count = 0;
  let eastSumKm = 0;
  let northSumKm = 0;
  let nearestKm = Infinity;
  let farthestKm = 0;
  for (let row = 0; row < lon.length; row++) {
    if (Number.isNaN(lon[row])) continue;
    const point = toPlane(lon[row], lat[row]);
    const km = Math.sqrt(point[0] ** 2 + point[1] ** 2);
    count++;
    eastSumKm += point[0];
    northSumKm += point[1];
    nearestKm = Math.min(nearestKm, km);
    farthestKm = Math.max(farthestKm, km);
  }
  return say('epicentre.buildings-around', {
    centre: positionText(toPosition([eastSumKm / count, northSumKm / count]), 2),
    nearestKm: roundedKm(nearestKm),
    farthestKm: roundedKm(farthestKm),
    isOneDistance: roundedKm(nearestKm) === roundedKm(farthestKm),
  });
}

/** By the buildings' longitudes, and then by the epicentre. The scenario, the report and the terminal all ask. */
const DESCRIBED = new WeakMap<Float64Array, Map<string, Text>>();

/** Where the buildings lie and how far from the epicentre, to follow "the buildings lie". */
export function whereBuildingsLie(inventory: Inventory, epicentre: Position): Text {
  const { lon, lat } = requirePositions(inventory, say('epicentre.as-source'));
  const described = DESCRIBED.get(lon) ?? new Map<string, Text>();
  DESCRIBED.set(lon, described);
  return once(described, String(epicentre), () => describeAround(lon, lat, epicentre));
}

/** The description of some shaking, followed by where the buildings lie from its epicentre. */
export function withWhereBuildingsLie(description: Text, inventory: Inventory, epicentre: Position): Text {
  return say('epicentre.with-buildings', { description, where: whereBuildingsLie(inventory, epicentre) });
}

/** The farthest building's distance from the rupture, if most buildings would lie far nearer to it when swapped. */
function farthestIfSwapped(
  lons: Float64Array,
  lats: Float64Array,
  rupture: Rupture,
  nearKm: number,
): number | undefined {
  const { epicentre } = rupture;
  const { toPlane } = planeAbout(epicentre);
  const toRupture = joynerBooreKm(rupture);
  const isNear = (swappedKm: number, givenKm: number): boolean => swappedKm <= Math.min(nearKm, givenKm / NEARER_BY);
  const looksSwapped = (lon: number, lat: number, givenKm: number): boolean => {
    if (givenKm < nearKm / 2 || Math.abs(lon) > 90) return false;
    if (isNear(distanceKm(lat, lon, ...epicentre), givenKm)) return true;
    // A long rupture offers many places for a mirror image to fall on by chance.
    return givenKm >= nearKm && isNear(toRupture(toPlane(lat, lon)), givenKm);
  };
  const half = lons.filter(Number.isFinite).length / 2;
  let plausible = 0;
  let farthestKm = 0;
  for (let row = 0; row < lons.length && plausible < half; row++) {
    if (Number.isNaN(lons[row])) continue;
    const givenKm = toRupture(toPlane(lons[row], lats[row]));
    farthestKm = Math.max(farthestKm, givenKm);
    if (!looksSwapped(lons[row], lats[row], givenKm)) plausible++;
  }
  return plausible < half ? farthestKm : undefined;
}

interface EpicentreCheck {
  readonly scenario: string;
  /** What to do if it is the earthquake whose coordinates are swapped. */
  readonly ifSwapped?: Text;
  /** The option `max-distance`. One that reaches every building confirms that they do lie so far. */
  readonly reachKm?: number;
  /** How near the towns of a study lie, for an earthquake that does damage farther out than one in active crust. */
  readonly nearKm?: number;
}

/** Stops where the buildings lie far from an earthquake, and would lie at it with longitude and latitude swapped. */
export function refuseIfSwapped(inventory: Inventory, rupture: Rupture, check: EpicentreCheck): void {
  const { scenario, ifSwapped, reachKm = 0, nearKm = NEAR_KM } = check;
  const { lon, lat } = requirePositions(inventory, inQuotes(scenario));
  const farthestKm = farthestIfSwapped(lon, lat, rupture, nearKm);
  if (farthestKm === undefined || farthestKm <= reachKm) return;
  const { epicentre } = rupture;
  const ifBothRight = say('epicentre.if-both-right', { reachKm: 100 * Math.ceil(farthestKm / 100) });
  throw new InputError({
    ...say('epicentre.swapped', {
      scenario,
      epicentre: positionText(epicentre),
      asGiven: whereBuildingsLie(inventory, epicentre),
      swapped: whereBuildingsLie({ ...inventory, numbers: { lon: lat, lat: lon } }, epicentre),
    }),
    file: inventory.file,
    remedy: joined('line', [swapRemedy(inventory), ifSwapped, ifBothRight]),
  });
}

/** Checks the buildings against the epicentre of a map, and adds where they lie to its description. */
export function checkedAgainstEpicentre(shaking: Shaking, inventory: Inventory, reachKm: number | undefined): Shaking {
  const { epicentre } = shaking.earthquake;
  if (!epicentre) return shaking;
  refuseIfSwapped(inventory, pointRupture(epicentre), { scenario: shaking.scenario, reachKm });
  return { ...shaking, description: withWhereBuildingsLie(shaking.description, inventory, epicentre) };
}
