import type { Measure } from '../domain/measures.js';
import { INTENSITY } from '../domain/measures.js';
import type { Earthquake, Response } from '../domain/method.js';
import type { Demand } from '../hazard/demand.js';
import { betweenRatioOf, medianOf, sampleOf, sigmaOf } from '../hazard/demand.js';
import { RESIDUAL_REACH } from '../numerics/residual-nodes.js';
import { alongDistance } from './along-distance.js';
import { meanOverNodes, nodesFor } from './averagers.js';
import { aboveResidual, reshaperOf } from './held-scatter.js';
import { isOfOneLevel, overOneMeasure } from './one-measure.js';
import type { Onset } from './onset.js';
import { isBelow, residualAt, withCutBetweenNodes } from './onset.js';
import { overHazard } from './over-hazard.js';
import type { Expectation, Reading, ReadingBranch } from './readings.js';
import { readingBranches, underBranch } from './readings.js';
import { leadDemandIndex, residualCurves } from './residual-curves.js';

/** An `Expectation` under one branch of the source. */
type OfBranch = (branch: ReadingBranch, site: number, shift: number, out: Float64Array) => void;

function overBranches(reading: Reading, ofBranch: OfBranch): Expectation {
  const branches = readingBranches(reading);
  if (branches.length === 1) return (site, shift, out) => ofBranch(branches[0], site, shift, out);
  const values = new Float64Array(reading.response.outputs.length);
  return (site, shift, out) => {
    out.fill(0, 0, values.length);
    for (const branch of branches) {
      ofBranch(branch, site, shift, values);
      for (let k = 0; k < values.length; k++) out[k] += branch.weight * values[k];
    }
  };
}

const shifted = (measure: Measure, level: number, shift: number): number => {
  if (shift === 0) return level;
  return measure === INTENSITY ? level + shift : level * Math.exp(shift);
};

function writeMedians(demands: readonly Demand[], site: number, shift: number, levels: Float64Array): void {
  for (let m = 0; m < demands.length; m++) levels[m] = shifted(demands[m].measure, medianOf(demands[m], site), shift);
}

export function atMedian(reading: Reading, earthquake: Earthquake): Expectation {
  const { response, onset } = reading;
  const levels = new Float64Array(reading.demands.length);
  return overBranches(reading, ({ demands, ofOnset }, site, shift, out) => {
    writeMedians(demands, site, shift, levels);
    response.evaluate(levels, out, earthquake);
    if (onset && ofOnset && isBelow(onset, medianOf(ofOnset, site))) onset.keep(0, out);
  });
}

/** Curves that hold the scatter give their mean at the median. The part of it that lies below the onset is taken off. */
function heldAboveOnset(reading: Reading, onset: Onset, earthquake: Earthquake): Expectation {
  const { response } = reading;
  const lead = leadDemandIndex(response, reading.demands);
  const evaluateReshaped = reshaperOf(response);
  const levels = new Float64Array(reading.demands.length);
  return overBranches(reading, ({ demands, ofOnset = onset.demand }, site, shift, out) => {
    writeMedians(demands, site, shift, levels);
    const from = residualAt(onset, ofOnset, site);
    if (from < -RESIDUAL_REACH) response.evaluate(levels, out, earthquake);
    else evaluateReshaped(levels, out, earthquake, aboveResidual(from, sigmaOf(demands[lead], site)));
  });
}

/** The outputs in one of the given fields. */
export function atSample(
  { response, demands, onset }: Reading,
  earthquake: Earthquake,
): (site: number, field: number, shift: number, out: Float64Array) => void {
  const levels = new Float64Array(demands.length);
  return (site, field, shift, out) => {
    for (let m = 0; m < demands.length; m++)
      levels[m] = shifted(demands[m].measure, sampleOf(demands[m], site, field), shift);
    response.evaluate(levels, out, earthquake);
    if (onset && isBelow(onset, sampleOf(onset.demand, site, field))) onset.keep(0, out);
  };
}

function overSamples(
  reading: Reading,
  earthquake: Earthquake,
  { count, weights }: NonNullable<Demand['field']['samples']>,
): Expectation {
  const inField = atSample(reading, earthquake);
  const values = new Float64Array(reading.response.outputs.length);
  return (site, shift, out) => {
    out.fill(0, 0, values.length);
    for (let field = 0; field < count; field++) {
      inField(site, field, shift, values);
      const weight = weights?.[field] ?? 1 / count;
      for (let k = 0; k < values.length; k++) out[k] += weight * values[k];
    }
  };
}

function overSeveralMeasures({ response, demands: all, onset }: Reading, earthquake: Earthquake): OfBranch {
  const curveAt = residualCurves(response, earthquake);
  const nodesAt = nodesFor(all[0].scatter.truncation);
  const lead = leadDemandIndex(response, all);
  const values = new Float64Array(response.outputs.length);
  return ({ demands, ofOnset }, site, shift, out) => {
    const nodes = nodesAt(betweenRatioOf(demands[lead], site));
    const cut = onset && ofOnset && { keep: onset.keep, at: residualAt(onset, ofOnset, site) };
    const curve = withCutBetweenNodes(curveAt(demands, site, shift), cut, nodes.z[1] - nodes.z[0]);
    meanOverNodes(nodes, curve, values, out);
  };
}

const hasScatter = (demands: readonly Demand[]): boolean =>
  demands.some((demand) => demand.field.sigma || demand.relationSigma > 0);

/** Whether a response is integrated over the scatter of its demands. Scatter that its curves hold is not added again. */
export function isIntegrated(response: Response, demands: readonly Demand[]): boolean {
  return !response.holdsDemandScatter && hasScatter(demands);
}

function overScatter(reading: Reading, earthquake: Earthquake): Expectation {
  const { response, demands, onset } = reading;
  if (!hasScatter(demands)) return atMedian(reading, earthquake);
  if (response.holdsDemandScatter && onset) return heldAboveOnset(reading, onset, earthquake);
  if (response.holdsDemandScatter) return atMedian(reading, earthquake);
  const { samples } = demands[0].field;
  if (samples) return overSamples(reading, earthquake, samples);
  if (!isOfOneLevel(reading) || response.along) return overBranches(reading, overSeveralMeasures(reading, earthquake));
  const meanAt = overOneMeasure(reading, earthquake);
  return overBranches(reading, (branch, site, shift, out) => meanAt(branch.demands[0], site, shift, out));
}

const NEGLIGIBLE_CHANCE = 1e-9;

/** The measures of a site are independent here, so the others decide only how often the floor counts. */
function aboveFloor(reading: Reading, earthquake: Earthquake): Expectation {
  const { response, demands: all } = reading;
  const floored: Response = {
    ...response,
    evaluate: (levels, out) =>
      response.evaluate(levels[0] < (all[0].field.floor?.level ?? 0) ? [0] : levels, out, earthquake),
  };
  const branches = readingBranches(reading).map((branch) => {
    const own = underBranch(reading, branch);
    const forms = [response, floored].map((form) => overScatter({ ...own, response: form }, earthquake));
    return { weight: branch.weight, floor: branch.demands[0].field.floor, forms };
  });
  const values = new Float64Array(response.outputs.length);
  return (site, shift, out) => {
    out.fill(0, 0, values.length);
    for (const { weight, floor, forms } of branches) {
      const chance = floor?.othersBelow(site) ?? 0;
      for (let form = 0; form < 2; form++) {
        const share = form === 0 ? 1 - chance : chance;
        if (share < NEGLIGIBLE_CHANCE) continue;
        forms[form](site, shift, values);
        for (let k = 0; k < values.length; k++) out[k] += weight * share * values[k];
      }
    }
  };
}

export function expectationOf(reading: Reading, earthquake: Earthquake): Expectation {
  const { demands } = reading;
  if (demands[0]?.field.curve) return overHazard(reading, earthquake);
  const hasFloor = demands.length === 1 && demands[0].field.floor && !demands[0].relation;
  if (hasFloor) return aboveFloor(reading, earthquake);
  return alongDistance(reading, (own) => overScatter(own, earthquake));
}
