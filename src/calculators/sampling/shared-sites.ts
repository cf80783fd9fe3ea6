// Buildings that share a residual and a soil also share the median of one of them. Only the fields take it so.

import type { Workload } from '../../engine/cells.js';
import { groupRows } from '../../numerics/grouping.js';

/** A number from 0 to 1 that follows from a position, and is unrelated to those of its neighbours. */
function lotOf(lon: number, lat: number): number {
  const turns = 754_877.666 * lon + 569_840.291 * lat;
  return turns - Math.floor(turns);
}

/** The site of each row in the fields. It is drawn by lot, so that it is as often nearer the fault as farther. */
export function sharedSites(
  { excitation, demands }: Workload,
  locationOfRow: Int32Array,
  { lon, lat }: { readonly lon?: Float64Array; readonly lat?: Float64Array },
): Int32Array {
  const { siteOfRow } = excitation.shaking;
  const [{ field }] = demands;
  const nodes = (field.branches?.[0].field ?? field).profile?.nodes;
  if (!nodes || !lon || !lat) return siteOfRow;
  const soilOfRow = siteOfRow.map((site) => (site < 0 ? -1 : nodes.soilOfSite[site]));
  const { groupOfRow, firstRow: chosenRow } = groupRows(siteOfRow.length, [locationOfRow, soilOfRow]);
  for (let row = 0; row < groupOfRow.length; row++) {
    const rival = chosenRow[groupOfRow[row]];
    if (lotOf(lon[row], lat[row]) < lotOf(lon[rival], lat[rival])) chosenRow[groupOfRow[row]] = row;
  }
  return groupOfRow.map((group) => siteOfRow[chosenRow[group]]);
}
