import { once } from '../domain/once.js';
import type { VectorFunction } from '../numerics/gaussian-mean.js';
import { GaussianMean } from '../numerics/gaussian-mean.js';
import { cubicWeights } from '../numerics/interpolation.js';
import type { ResidualNodes } from '../numerics/residual-nodes.js';
import { residualNodes } from '../numerics/residual-nodes.js';
import type { Cut } from './onset.js';
import { withCut, withCutBetweenNodes } from './onset.js';

/** Writes the mean of a function about a centre. `betweenRatio` is the sigma between events over the whole sigma. */
export type Averager = (centre: number, sigma: number, betweenRatio: number, out: Float64Array) => void;

/** The nodes for a truncation, kept while the split of the sigma stays the same. */
export function nodesFor(truncation: number): (betweenRatio: number) => ResidualNodes {
  let ratio = 0;
  let nodes = residualNodes(truncation);
  return (betweenRatio) => {
    if (truncation < Infinity && betweenRatio !== ratio) {
      ratio = betweenRatio;
      nodes = residualNodes(truncation, betweenRatio);
    }
    return nodes;
  };
}

export function meanOverNodes(
  { z, weights }: ResidualNodes,
  f: VectorFunction,
  values: Float64Array,
  out: Float64Array,
): void {
  out.fill(0, 0, values.length);
  for (let i = 0; i < z.length; i++) {
    f(z[i], values);
    for (let k = 0; k < values.length; k++) out[k] += weights[i] * values[k];
  }
}

/** `kinkAt` only spares the search for a kink. */
export function averagerOf(f: VectorFunction, size: number, truncation: number, cut?: Cut, kinkAt?: number): Averager {
  if (truncation === Infinity) {
    const mean = new GaussianMean(withCut(f, cut), size, cut?.at ?? kinkAt);
    return (centre, sigma, _, out) => mean.evaluate(centre, sigma, out);
  }
  const nodesAt = nodesFor(truncation);
  const values = new Float64Array(size);
  return (centre, sigma, betweenRatio, out) => {
    const nodes = nodesAt(betweenRatio);
    const atLevel = withCutBetweenNodes(f, cut, (nodes.z[1] - nodes.z[0]) * sigma);
    meanOverNodes(nodes, (z, at) => atLevel(centre + z * sigma, at), values, out);
  };
}

/** Fine enough for an error below 1e-6. */
const STEPS_PER_SIGMA = 16;

/** Fine enough for an error below 1e-4 in the share of a state. */
const SIGMAS_PER_OCTAVE = 32;
const SMALLEST_TABULATED_SIGMA = 1 / 16;

/** Serves sources whose sigma differs from site to site. It joins the means at two sigmas of a grid, linearly in the variance. */
export function betweenSigmas(exact: Averager, tabulated: Averager, size: number): Averager {
  const above = new Float64Array(size);
  const sigmas: number[] = [];
  const sigmaAt = (step: number): number => {
    sigmas[step] ??= SMALLEST_TABULATED_SIGMA * 2 ** (step / SIGMAS_PER_OCTAVE);
    return sigmas[step];
  };
  return (centre, sigma, betweenRatio, out) => {
    if (!(sigma >= SMALLEST_TABULATED_SIGMA)) return exact(centre, sigma, betweenRatio, out);
    const step = Math.floor(SIGMAS_PER_OCTAVE * Math.log2(sigma / SMALLEST_TABULATED_SIGMA));
    const low = sigmaAt(step);
    const high = sigmaAt(step + 1);
    const share = (sigma * sigma - low * low) / (high * high - low * low);
    tabulated(centre, low, betweenRatio, out);
    tabulated(centre, high, betweenRatio, above);
    for (let k = 0; k < size; k++) out[k] += share * (above[k] - out[k]);
  };
}

/** Serves sources with few distinct sigmas. It works out the means on a grid of centres as needed, and joins them by a cubic. */
export function tabulatedAverager(exact: Averager, size: number): Averager {
  const grids = new Map<number, Map<number, Float64Array>>();
  const stencils = new Map<number, Map<number, Float64Array>>();
  /** The four nodes about a step, one after another. */
  const stencilAt = (below: number, sigma: number, betweenRatio: number): Float64Array => {
    const grid = once(grids, sigma, () => new Map<number, Float64Array>());
    const stencil = new Float64Array(4 * size);
    for (let i = 0; i < 4; i++) {
      const node = once(grid, below + i - 1, () => {
        const values = new Float64Array(size);
        exact(((below + i - 1) * sigma) / STEPS_PER_SIGMA, sigma, betweenRatio, values);
        return values;
      });
      stencil.set(node, i * size);
    }
    once(stencils, sigma, () => new Map()).set(below, stencil);
    return stencil;
  };
  return (centre, sigma, betweenRatio, out) => {
    const position = (centre * STEPS_PER_SIGMA) / sigma;
    if (!Number.isFinite(position)) return exact(centre, sigma, betweenRatio, out);
    const below = Math.floor(position);
    const nodes = stencils.get(sigma)?.get(below) ?? stencilAt(below, sigma, betweenRatio);
    const w = cubicWeights(position - below);
    for (let k = 0; k < size; k++)
      out[k] = Math.max(
        0,
        w[0] * nodes[k] + w[1] * nodes[size + k] + w[2] * nodes[2 * size + k] + w[3] * nodes[3 * size + k],
      );
  };
}
