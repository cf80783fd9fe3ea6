// The annual rate of each output of a response: ∫ f(level) |dλ(level)| over a site's hazard curve.

import { fromAxis, toAxis } from '../domain/measures.js';
import type { Earthquake, Response } from '../domain/method.js';
import { once } from '../domain/once.js';
import { RateCurve } from '../hazard/rate-curve.js';
import type { ShakingField } from '../hazard/shaking.js';
import { cubicWeights } from '../numerics/interpolation.js';
import { BinMeans, type BinRates, binRatesOf, thinned } from './hazard-bins.js';
import { narrowed } from './held-scatter.js';
import { cutsOf, isOfOneLevel, onSourceAxis } from './one-measure.js';
import type { Onset } from './onset.js';
import { withCut } from './onset.js';
import type { Reading } from './readings.js';

type Rates = (site: number, shift: number, out: Float64Array) => void;

const SHIFT_STEP = 1 / 8;
/** These limit what is kept, so that memory does not grow with the sites and the shifts. */
const MAX_KEPT_SITES = 20_000;
const MAX_KEPT_SHIFTS = 5000;

/** The rates in the bins of each site, which every response that reads the field shares. */
const KEPT_RATES = new WeakMap<ShakingField, (BinRates | undefined)[]>();
const KEPT_THINNED = new WeakMap<ShakingField, (BinRates | undefined)[]>();

const curveAt = (field: ShakingField, site: number): RateCurve =>
  new RateCurve(field.measure, (field.curve as NonNullable<ShakingField['curve']>)(site));

/** The integrals at one shift of the grid. */
interface Step {
  readonly table: BinMeans;
  /** For each slot, 1 if it is filled, and then the rates. */
  bySlot: Float64Array;
}

function withRoomFor(values: Float64Array, length: number): Float64Array {
  const larger = new Float64Array(2 * length);
  larger.set(values);
  return larger;
}

type Stencil = readonly { readonly weight: number; readonly step: Step }[];

/** One table of bin means serves all sites. Every building may have another shift, so a cubic joins those of a grid. */
function tabulated(reading: Reading, earthquake: Earthquake): Rates {
  const { response } = reading;
  const { field, relationSigma } = reading.demands[0];
  const size = response.outputs.length;
  const sigma = response.holdsDemandScatter ? 0 : relationSigma;
  const isSmooth = sigma > 0.1 && !cutsOf(reading).ofSource;
  const store = isSmooth ? KEPT_THINNED : KEPT_RATES;
  const kept = store.get(field) ?? new Array<BinRates | undefined>(MAX_KEPT_SITES).fill(undefined);
  store.set(field, kept);
  const binRatesAt = (site: number): BinRates => {
    const rates = binRatesOf(curveAt(field, site));
    return isSmooth ? thinned(rates) : rates;
  };
  const steps = new Map<number, Step>();
  const atStep = (step: number): Step =>
    once(steps, step, () => {
      const { f, cut } = onSourceAxis(reading, earthquake, step * SHIFT_STEP, sigma);
      return { table: new BinMeans(withCut(f, cut), size, isSmooth), bySlot: new Float64Array(0) };
    });
  const stencils = new Map<number, Stencil>();
  const stencilOf = (shift: number): Stencil => {
    const below = Math.floor(shift / SHIFT_STEP);
    const stencil = cubicWeights(shift / SHIFT_STEP - below).flatMap((weight, i) =>
      weight === 0 ? [] : { weight, step: atStep(below + i - 1) },
    );
    if (stencils.size < MAX_KEPT_SHIFTS) stencils.set(shift, stencil);
    return stencil;
  };
  // Each site that is kept has a slot; the others take turns in slot 0.
  const slotOfSite = new Map<number, number>();
  return (site, shift, out) => {
    const isKept = site < MAX_KEPT_SITES;
    if (isKept && !slotOfSite.has(site)) slotOfSite.set(site, slotOfSite.size + 1);
    const at = (slotOfSite.get(site) ?? 0) * (size + 1);
    let binRates: BinRates | undefined;
    for (let k = 0; k < size; k++) out[k] = 0;
    for (const { weight, step } of stencils.get(shift) ?? stencilOf(shift)) {
      if (at + size >= step.bySlot.length) step.bySlot = withRoomFor(step.bySlot, at + size + 1);
      const { bySlot } = step;
      if (!bySlot[at]) {
        binRates ??= kept[site] ?? binRatesAt(site);
        step.table.integrate(binRates, bySlot, at + 1);
        bySlot[at] = Number(isKept);
        if (isKept) kept[site] = binRates;
      }
      for (let k = 0; k < size; k++) out[k] += weight * bySlot[at + 1 + k];
    }
    for (let k = 0; k < size; k++) out[k] = Math.max(0, out[k]);
  };
}

const LATEST_TABLES = new WeakMap<ShakingField, WeakMap<Response, { key: string; rates: Rates }>>();

/** The integrals also serve the next evaluation that reads a response in the same way, such as each answer of a survey. */
function tabulatedOnce(reading: Reading, earthquake: Earthquake): Rates {
  const { response, demands, onset } = reading;
  const { field, relation, relationSigma } = demands[0];
  const key = JSON.stringify([relation, relationSigma, onset?.at, Object.keys(cutsOf(reading)), earthquake]);
  const byResponse = LATEST_TABLES.get(field) ?? new WeakMap<Response, { key: string; rates: Rates }>();
  const latest = byResponse.get(response);
  if (latest?.key === key) return latest.rates;
  const rates = tabulated(reading, earthquake);
  LATEST_TABLES.set(field, byResponse.set(response, { key, rates }));
  return rates;
}

const LN_YEARS_STEP = 1 / 4;
const LONGEST_YEARS = 1e8;

/**
 * Several measures rise and fall together: at each return period they make the uniform hazard spectrum. The midpoint rule
 * runs over the logarithm of the return periods that all their curves have. It leaves out the scatter of a conversion.
 */
function alongReturnPeriods({ response, demands, onset }: Reading, earthquake: Earthquake): Rates {
  const size = response.outputs.length;
  const levels = new Float64Array(demands.length);
  const values = new Float64Array(size);
  const unshifted: Float64Array[] = [];
  const integrate = (site: number, shift: number): Float64Array => {
    const totals = new Float64Array(size);
    const curves = demands.map(({ field }) => curveAt(field, site));
    if (curves.some(({ xs }) => xs.length === 0)) return totals;
    const ofOnset = onset ? lnYearsOfOnset(onset, site) : -Infinity;
    const from = Math.max(ofOnset, ...curves.map(({ lnYears }) => lnYears[0]));
    const last = Math.min(Math.log(LONGEST_YEARS), ...curves.map(({ lnYears }) => lnYears.at(-1) ?? 0));
    if (ofOnset > last) return totals;
    const to = Math.max(from, last);
    const add = (lnYears: number, rate: number): void => {
      for (let m = 0; m < demands.length; m++) {
        const { measure, field, relation } = demands[m];
        const x = toAxis(field.measure, curves[m].levelAt(Math.exp(lnYears)));
        levels[m] = fromAxis(measure, (relation ? relation.apply(x) : x) + shift);
      }
      response.evaluate(levels, values, earthquake);
      for (let k = 0; k < size; k++) totals[k] += rate * values[k];
    };
    const count = Math.ceil((to - from) / LN_YEARS_STEP);
    const width = (to - from) / count;
    for (let i = 0; i < count; i++) add(from + (i + 0.5) * width, width * Math.exp(-from - (i + 0.5) * width));
    add(to, Math.exp(-to));
    return totals;
  };
  return (site, shift, out) => {
    const rates = (shift === 0 && unshifted[site]) || integrate(site, shift);
    if (shift === 0 && site < MAX_KEPT_SITES) unshifted[site] = rates;
    out.set(rates);
  };
}

/** The logarithm of the return period at which a site reaches the onset. */
function lnYearsOfOnset({ demand: { field, relation }, at }: Onset, site: number): number {
  const curve = curveAt(field, site);
  const x = relation ? relation.inverse(0).apply(at) : at;
  return x > (curve.xs.at(-1) ?? -Infinity) ? Infinity : -Math.log(curve.rateAt(x));
}

export function overHazard(given: Reading, earthquake: Earthquake): Rates {
  const { response, demands } = given;
  const [{ field, relation, measure, scatter }] = demands;
  // Hazard curves hold the scatter of the shaking, so curves that hold it too must give theirs up.
  const reading = response.holdsDemandScatter
    ? { ...given, response: narrowed(response, scatter.typicalSigma(measure)) }
    : given;
  const { overCurve } = response;
  if (!isOfOneLevel(reading)) return alongReturnPeriods(reading, earthquake);
  if (!overCurve || !field.curve) return tabulatedOnce(reading, earthquake);
  const { curve } = field;
  return (site, shift, out) => {
    const own = curve(site);
    const converted = (x: number): number => fromAxis(measure, (relation ? relation.apply(x) : x) + shift);
    const levels = relation || shift ? own.levels.map((level) => converted(toAxis(field.measure, level))) : own.levels;
    overCurve({ ...own, levels }, out);
  };
}
