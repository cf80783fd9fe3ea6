// The mean of a response at many sites, from its mean at a few distances.

import { once } from '../domain/once.js';
import { familiesOf, NodeTable } from '../hazard/node-tables.js';
import { type Expectation, FEW_SHIFTS, type Reading, readingBranches, underBranch } from './readings.js';

/** A cubic that falls further below 0 has met a kink. */
const ROUNDING = 1e-9;

/** `exactly` gives the mean of a reading site by site, and serves wherever no table can. */
export function alongDistance(reading: Reading, exactly: (reading: Reading) => Expectation): Expectation {
  const { response, demands, shifts } = reading;
  const exact = exactly(reading);
  // It is the scatter that smooths the kinks of a response. Curves that hold it already are read at the median, kinks and all.
  // Scatter that is cut off has kinks of its own.
  const isAveraged = demands[0]?.field.sigma && !response.holdsDemandScatter;
  if (!isAveraged || demands[0].scatter.truncation < Infinity || shifts.size > FEW_SHIFTS) return exact;
  const all = readingBranches(reading);
  const branches = all.flatMap((branch) => {
    const { profile } = branch.demands[0].field;
    const read = [...branch.demands, branch.ofOnset ?? branch.demands[0]];
    return profile && read.every(({ field }) => field.profile) ? { ...branch, profile } : [];
  });
  if (branches.length < all.length) return exact;

  const size = response.outputs.length;
  const families = familiesOf(branches).map((family) => {
    const { branch } = family;
    const atNode = exactly(underBranch(reading, branch));
    const tables = new Map<number, NodeTable>();
    const makeTable = (shift: number): NodeTable =>
      once(tables, shift, () => new NodeTable(branch.profile.nodes, size, (node, out) => atNode(node, shift, out)));
    return { family, tables, makeTable };
  });
  return (site, shift, out) => {
    for (let k = 0; k < size; k++) out[k] = 0;
    for (const { family, tables, makeTable } of families)
      (tables.get(shift) ?? makeTable(shift)).addTo(out, family, site);
    for (let k = 0; k < size; k++) {
      if (out[k] < -ROUNDING) return exact(site, shift, out);
      if (out[k] < 0) out[k] = 0;
    }
  };
}
