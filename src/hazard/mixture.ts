// One field from weighted branches. Its median and its sigma serve only for display: damage is worked out branch by branch.

import { fromAxis, type Measure, toAxis } from '../domain/measures.js';
import { familiesOf, NodeTable } from './node-tables.js';
import type { ShakingField } from './shaking.js';

type Branch = NonNullable<ShakingField['branches']>[number];

/** Adds the mean of a site's shaking on the measure's axis, and its mean square. */
type MomentsAdder = (site: number, moments: Float64Array) => void;

function addMoments({ measure, median, sigma }: ShakingField, site: number, weight: number, out: Float64Array): void {
  const x = toAxis(measure, median(site));
  out[0] += weight * x;
  out[1] += weight * (x * x + (sigma?.(site) ?? 0) ** 2);
}

function addersOf(branches: readonly Branch[]): MomentsAdder[] {
  const profiled = branches.flatMap(({ weight, field }) =>
    field.profile ? { weight, field, profile: field.profile } : [],
  );
  const bySite = branches.filter(({ field }) => !field.profile);
  const alongNodes = familiesOf(profiled).map((family): MomentsAdder => {
    const { field, profile } = family.branch;
    const table = new NodeTable(profile.nodes, 2, (node, out) => addMoments(field, node, 1, out.fill(0)));
    return (site, moments) => table.addTo(moments, family, site);
  });
  const ofOthers: MomentsAdder = (site, moments) => {
    for (const { weight, field } of bySite) addMoments(field, site, weight, moments);
  };
  return [...alongNodes, ofOthers];
}

export function mixture(
  measure: Measure,
  branches: readonly Branch[],
  siteCount: number,
): Omit<ShakingField, 'explain'> {
  const moments = new Float64Array(2);
  let kept: { medians: Float64Array; sigmas: Float64Array; adders: MomentsAdder[] } | undefined;

  /** The sigma holds the differences between the branches too. */
  function pool(site: number): NonNullable<typeof kept> {
    kept ??= { medians: new Float64Array(siteCount), sigmas: new Float64Array(siteCount), adders: addersOf(branches) };
    if (kept.medians[site] !== 0) return kept;
    moments[0] = 0;
    moments[1] = 0;
    for (const add of kept.adders) add(site, moments);
    kept.medians[site] = fromAxis(measure, moments[0]);
    kept.sigmas[site] = Math.sqrt(moments[1] - moments[0] * moments[0]);
    return kept;
  }

  return {
    measure,
    component: branches[0].field.component,
    median: (site) => pool(site).medians[site],
    sigma: (site) => pool(site).sigmas[site],
    branches,
  };
}
