import { INTENSITY } from '../../domain/measures.js';
import type { Earthquake } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import type { VectorFunction } from '../../numerics/gaussian-mean.js';
import { cutsOf, normalAverager } from '../one-measure.js';
import { residualAt, withCut } from '../onset.js';
import type { Plan } from '../plan.js';
import { readingBranches } from '../readings.js';
import { narrowedCurves, residualCurves } from '../residual-curves.js';
import { paddedWidth, type TableAxis } from './accumulator.js';
import type { Part, Term } from './units.js';

/** Turns a response's outputs into the rate of each term; 0 where the part has none. */
export function termWriter(
  { reading, rates }: Part,
  { slots, stateCount }: Plan,
  terms: readonly Term[],
): (outputs: Float64Array, out: Float64Array) => void {
  const { outputs: names } = reading.response;
  const states = Array.from({ length: stateCount }, (_, k) => names.indexOf(`ds${k}`));
  const recipes = terms.map(({ slot }) => {
    const perState = rates[slot - stateCount]?.perState;
    const pieces = perState
      ? perState.map((weight, k) => ({ from: states[k + 1], weight }))
      : [{ from: names.indexOf(slots[slot]), weight: 1 }];
    return pieces.filter(({ from, weight }) => from >= 0 && weight !== 0);
  });
  return (outputs, out) => {
    for (let t = 0; t < recipes.length; t++) {
      out[t] = 0;
      for (const { from, weight } of recipes[t]) out[t] += weight * outputs[from];
    }
  };
}

/** The terms of a part against its one measure, for straight interpolation. */
interface TermTable extends TableAxis {
  readonly values: Float32Array;
}

// Wide enough for any shaking, with the shift of a vulnerability index on top. A lognormal curve errs by at most
// 7.4e-6 / β² between the steps, which is below 1e-4 from a β of 0.3.
const INTENSITY_AXIS = { from: -4, to: 26, perUnit: 32 };
const MOTION_AXIS = { from: -11, to: 8, perUnit: 64 };

/** The scatter of a conversion differs from building to building, so it is averaged here and not drawn. */
export function termTable(part: Part, plan: Plan, terms: readonly Term[], earthquake: Earthquake): TermTable {
  const { response, demands } = part.reading;
  const { measure, relationSigma, field } = demands[0];
  const { from, to, perUnit } = measure === INTENSITY ? INTENSITY_AXIS : MOTION_AXIS;
  const last = (to - from) * perUnit;
  const width = paddedWidth(terms.length);
  const outputs = new Float64Array(response.outputs.length);
  const row = new Float64Array(terms.length);
  const values = new Float32Array((last + 2) * width);
  const { ofResponse, ofSource } = cutsOf(part.reading);
  const cut = ofResponse && { ...ofResponse, at: ofResponse.at + part.shift };
  const mean = normalAverager(response, earthquake, 0, cut);
  const write = termWriter(part, plan, terms);
  for (let i = 0; i <= last + 1; i++) {
    mean(i === 0 && field.floor ? -Infinity : from + i / perUnit, relationSigma, 0, outputs);
    if (i === 0) ofSource?.keep(0, outputs);
    write(outputs, row);
    // Single floats below about 1e-38 are slow to compute with.
    for (let t = 0; t < row.length; t++) values[i * width + t] = row[t] > 1e-20 ? row[t] : 0;
  }
  return { from, perUnit, last, values };
}

const MAX_KEPT_CURVES = 256;

/** The curves of a part that no table can hold. A whole population is costly, so the curves of shared sites are kept. */
export function partCurves(
  part: Part,
  { slots, stateCount }: Plan,
  terms: readonly Term[],
  earthquake: Earthquake,
): (branch: number, site: number, shift: number) => VectorFunction {
  const { response, onset } = part.reading;
  const states = response.outputs.includes('ds0') ? stateCount : 0;
  const ratios = [...new Set(terms.map(({ slot }) => response.outputs.indexOf(slots[slot])))].filter(
    (k) => k >= states,
  );
  const curveAt = response.holdsDemandScatter
    ? narrowedCurves(response, earthquake, states, ratios)
    : residualCurves(response, earthquake);
  const branches = readingBranches(part.reading);
  const curveOf = (branch: number, site: number, shift: number): VectorFunction => {
    const { demands, ofOnset } = branches[branch];
    const cut = onset && ofOnset && { keep: onset.keep, at: residualAt(onset, ofOnset, site) };
    return withCut(curveAt(demands, site, shift), cut);
  };
  const kept = new Map<number, VectorFunction>();
  return (branch, site, shift) => {
    if (shift !== 0) return curveOf(branch, site, shift);
    if (kept.size > MAX_KEPT_CURVES) kept.clear();
    return once(kept, site * branches.length + branch, () => curveOf(branch, site, 0));
  };
}
