// One measure at every site, given the stations. Each branch of the model is conditioned by itself, and keeps its weight.

import type { PlanePoint } from '../../domain/geometry.js';
import { INTENSITY } from '../../domain/measures.js';
import { once } from '../../domain/once.js';
import type { Conversion } from '../conversion.js';
import { mixture } from '../mixture.js';
import type { ShakingField } from '../shaking.js';
import { explainStations } from './explain-stations.js';
import { branchFields, type IntensityRoute, type Network, sigmasAt } from './network.js';
import { type Solution, solve } from './solution.js';

export interface Sites {
  readonly count: number;
  /** About the epicentre. */
  pointOf(site: number): PlanePoint;
}

/** At an instrument nothing is left to chance, but a sigma is divided by. */
const LEAST_SIGMA = 1e-6;

interface BranchValues {
  readonly medians: Float64Array;
  readonly sigmas: Float32Array;
  readonly taus: Float32Array;
}

/** Gives the values of every branch, once it has worked out those of one site. */
function siteSolver(
  prior: ShakingField,
  network: Network,
  sites: Sites,
  { groups }: Solution,
): (site: number) => BranchValues[] {
  const branches = branchFields(prior);
  const values = branches.map(() => ({
    medians: new Float64Array(sites.count),
    sigmas: new Float32Array(sites.count),
    taus: new Float32Array(sites.count),
  }));
  const isIntensity = prior.measure === INTENSITY;
  const update = { shift: 0, tau: 0 };
  return (site) => {
    if (values[0].sigmas[site] > 0) return values;
    const point = sites.pointOf(site);
    for (const { kriging, branches: members } of groups) {
      const share = kriging.solve(point[0], point[1]);
      for (const { index, posterior } of members) {
        const { field } = branches[index];
        const { tau, phi } = sigmasAt(field, site, network.betweenShare);
        posterior.update(kriging, tau, phi, update);
        const median = field.median(site);
        const { medians, sigmas, taus } = values[index];
        medians[site] = isIntensity ? median + update.shift : median * Math.exp(update.shift);
        sigmas[site] = Math.max(LEAST_SIGMA, Math.sqrt(update.tau * update.tau + share * phi * phi));
        taus[site] = update.tau;
      }
    }
    return values;
  };
}

export interface ConditionedField extends ShakingField {
  solution(): Solution;
}

/** Nothing is worked out until it is read. */
export function conditionedField(
  prior: ShakingField,
  network: Network,
  sites: Sites,
  route?: IntensityRoute,
): ConditionedField {
  const { measure } = prior;
  let solved: Solution | undefined;
  let solver: ReturnType<typeof siteSolver> | undefined;
  const solution = (): Solution => {
    solved ??= solve(network, measure, route);
    return solved;
  };
  const valuesAt = (site: number): BranchValues[] => {
    solver ??= siteSolver(prior, network, sites, solution());
    return solver(site);
  };
  const anchors = (): Solution['anchors'] => solution().anchors;
  const branches = branchFields(prior).map(({ weight, field: { component } }, b) => {
    const field: ShakingField = {
      measure,
      component,
      anchors,
      median: (site) => valuesAt(site)[b].medians[site],
      sigma: (site) => valuesAt(site)[b].sigmas[site],
      between: (site) => valuesAt(site)[b].taus[site],
      explain: () => [],
    };
    return { weight, field };
  });
  const whole = prior.branches ? mixture(measure, branches, sites.count) : branches[0].field;

  const routes = new Map<Conversion, Map<number, ShakingField>>();
  const forIntensity = (conversion: Conversion, degrees: number): ShakingField => {
    const known = once(routes, conversion, () => new Map<number, ShakingField>());
    return once(known, degrees, () => conditionedField(prior, network, sites, { conversion, degrees }));
  };
  const hasIntensities = network.stations.some(({ readings }) => readings[0].measure === INTENSITY);
  return {
    ...whole,
    anchors,
    solution,
    forIntensity: hasIntensities && !route && measure !== INTENSITY ? forIntensity : undefined,
    explain: (site) => [
      ...prior.explain(site),
      ...explainStations(network, solution(), whole, site, sites.pointOf(site)),
    ],
  };
}
