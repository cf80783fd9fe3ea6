// The mean of a response of one measure over the scatter of its shaking.

import { fromAxis, toAxis } from '../domain/measures.js';
import type { Earthquake, Response } from '../domain/method.js';
import { once } from '../domain/once.js';
import type { Demand } from '../hazard/demand.js';
import { betweenRatioOf, medianOf, sigmaOf } from '../hazard/demand.js';
import { GaussianMean, type VectorFunction } from '../numerics/gaussian-mean.js';
import { cubicWeights } from '../numerics/interpolation.js';
import type { Averager } from './averagers.js';
import { averagerOf, betweenSigmas, tabulatedAverager } from './averagers.js';
import { type Cut, withCut } from './onset.js';
import type { Reading } from './readings.js';
import { FEW_SHIFTS } from './readings.js';

/** A response of one measure, on that measure's axis. */
export function onAxis(response: Response, earthquake: Earthquake, shift = 0): VectorFunction {
  const level = new Float64Array(1);
  return (x, out) => {
    level[0] = fromAxis(response.measures[0], x + shift);
    response.evaluate(level, out, earthquake);
  };
}

const UNCUT_MEANS = new WeakMap<Response, WeakMap<Earthquake, GaussianMean>>();

/**
 * The mean of a response under normal scatter. The `cut` lies on the axis before the shift.
 * Above their cuts all shifts read the same function, so its costly integrals are shared.
 */
export function normalAverager(response: Response, earthquake: Earthquake, shift: number, cut?: Cut): Averager {
  const f = onAxis(response, earthquake);
  const size = response.outputs.length;
  const byEarthquake = UNCUT_MEANS.get(response) ?? new WeakMap<Earthquake, GaussianMean>();
  const uncut = byEarthquake.get(earthquake) ?? new GaussianMean(f, size);
  UNCUT_MEANS.set(response, byEarthquake.set(earthquake, uncut));
  const moved = cut && { ...cut, at: cut.at + shift };
  const mean = moved ? new GaussianMean(withCut(f, moved), size, moved.at, uncut) : uncut;
  return (centre, sigma, _, out) => mean.evaluate(centre + shift, sigma, out);
}

/** The onset lies on the axis of the response, or before a conversion on that of the source's intensity. */
export function cutsOf({ demands: [demand], onset }: Reading): { ofResponse?: Cut; ofSource?: Cut } {
  if (onset?.demand === demand) return { ofResponse: onset };
  return onset?.demand.field === demand.field && !onset.demand.relation ? { ofSource: onset } : {};
}

/** Whether the outputs, with the onset, follow from one level. They can then be tabulated. */
export function isOfOneLevel(reading: Reading): boolean {
  const { ofResponse, ofSource } = cutsOf(reading);
  return reading.demands.length === 1 && reading.onset === (ofResponse ?? ofSource);
}

/** The outputs on the axis of the source, averaged over the scatter of any conversion. The cut is still to be made. */
export function onSourceAxis(
  reading: Reading,
  earthquake: Earthquake,
  shift: number,
  relationSigma: number,
): { f: VectorFunction; cut?: Cut } {
  const { response, demands } = reading;
  const { relation } = demands[0];
  const { ofResponse, ofSource } = cutsOf(reading);
  if (!relation) return { f: onAxis(response, earthquake, shift), cut: ofResponse };
  const mean = normalAverager(response, earthquake, shift, ofResponse);
  return { f: (x, out) => mean(relation.apply(x), relationSigma, 0, out), cut: ofSource };
}

/** Fine enough for an error below 1e-6 in the share of a state. */
const SHIFT_STEP = 1 / 16;

/** Writes the mean at a site, for a demand of one branch of the source. */
type MeanAt = (demand: Demand, site: number, shift: number, out: Float64Array) => void;

interface Averagers {
  readonly exact: Averager;
  readonly tabulated: Averager;
  readonly joined: Averager;
}

function withTable(exact: Averager, size: number): Averagers {
  const tabulated = tabulatedAverager(exact, size);
  return { exact, tabulated, joined: betweenSigmas(exact, tabulated, size) };
}

/** Stations give every site a sigma of its own. A truncated mean also depends on how that is split, which no table holds. */
function formFor({ field, scatter }: Demand): keyof Averagers {
  if (field.steadySigma) return 'tabulated';
  return field.anchors && scatter.truncation === Infinity ? 'joined' : 'exact';
}

export function overOneMeasure(reading: Reading, earthquake: Earthquake): MeanAt {
  const { response, demands, onset, shifts } = reading;
  const { measure, relation, relationSigma, scatter } = demands[0];
  const size = response.outputs.length;
  const { ofResponse, ofSource } = cutsOf(reading);
  // A straight conversion keeps a normal distribution normal, so that one integral covers both scatters.
  const isNormal = scatter.truncation === Infinity && (relation?.segments.length ?? 1) === 1 && !ofSource;

  const averagerAt = (shift: number): Averager => {
    if (isNormal) return normalAverager(response, earthquake, shift, ofResponse);
    const { f, cut } = onSourceAxis(reading, earthquake, shift, relationSigma);
    return averagerOf(f, size, scatter.truncation, cut, relation?.segments[1]?.from);
  };
  const byShift = new Map<number, Averagers>();
  const atShift = (shift: number): Averagers =>
    byShift.get(shift) ?? once(byShift, shift, () => withTable(averagerAt(shift), size));

  const part = new Float64Array(size);
  return (demand, site, shift, out) => {
    const { field } = demand;
    const form = formFor(demand);
    const centre = isNormal ? toAxis(measure, medianOf(demand, site)) : toAxis(field.measure, field.median(site));
    const sigma = isNormal ? sigmaOf(demand, site) : (field.sigma?.(site) ?? 0);
    const betweenRatio = isNormal ? 0 : betweenRatioOf(demand, site);
    if (isNormal && !onset) return atShift(0)[form](centre + shift, sigma, betweenRatio, out);
    if (shifts.size <= FEW_SHIFTS) return atShift(shift)[form](centre, sigma, betweenRatio, out);

    // Each shift needs an integral of its own. Where every building has another, a cubic joins those of a grid.
    const below = Math.floor(shift / SHIFT_STEP);
    const weights = cubicWeights(shift / SHIFT_STEP - below);
    for (let k = 0; k < size; k++) out[k] = 0;
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      atShift((below + i - 1) * SHIFT_STEP)[form](centre, sigma, betweenRatio, part);
      for (let k = 0; k < size; k++) out[k] += weights[i] * part[k];
    }
    for (let k = 0; k < size; k++) out[k] = Math.max(0, out[k]);
  };
}
