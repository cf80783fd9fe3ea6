// The outputs of a response in the bins of its drawn measure, under one stratum of earthquakes.

import { fromAxis, type Measure, toAxis } from '../../domain/measures.js';
import type { RandomSource, Response } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import type { Excitation } from '../../hazard/demand.js';
import { axisStart, PAGE_BINS } from '../../hazard/events/shaking-counts.js';
import type { ShakingField } from '../../hazard/shaking.js';
import { cubicWeights } from '../../numerics/interpolation.js';
import { normalQuantile } from '../../numerics/normal.js';
import { type Averager, tabulatedAverager } from '../averagers.js';
import { narrowed } from '../held-scatter.js';
import { cutsOf, isOfOneLevel, normalAverager } from '../one-measure.js';
import { residualAt } from '../onset.js';
import type { Reading } from '../readings.js';
import { residualCurves } from '../residual-curves.js';
import { signatureOf } from './layout.js';

/** Gives the outputs of each bin of a page, one bin after another. */
export type PageMaker = (page: number, soilClass: number) => Float32Array;

/** The means over the scatter of a conversion are costly, so all strata in which a response is the same share them. */
export type SharedAveragers = Map<string, Averager>;

/** Draws the outputs of a row at a level on the axis of the drawn measure. */
export type Drawer = (level: number, buildings: number, random: RandomSource, out: Float64Array) => void;

export interface Setting {
  readonly reading: Reading;
  readonly excitation: Excitation;
  readonly drawn: Measure;
  readonly shift: number;
}

/** A function that may have a step is read at so many points of each bin. */
const POINTS_IF_ROUGH = 4;
const SMOOTH_FROM_SIGMA = 0.1;

/** The fields hold the scatter of the shaking, so curves that hold it too give theirs up, as under hazard curves. */
function withoutHeldScatter({ response, demands: [{ measure, scatter }] }: Reading, { shaking }: Excitation): Response {
  const isNarrowed = response.holdsDemandScatter && shaking.isEstimate;
  return isNarrowed ? narrowed(response, scatter.typicalSigma(measure)) : response;
}

/** From the axis of the drawn measure to the level that a response of one measure reads. */
interface Conversion {
  readonly lnRatio: number;
  readonly scatters: boolean;
  /** Both take the drawn level plus `lnRatio`. */
  centreAt(x: number): number;
  sigmaAt(x: number): number;
}

function conversionOf({ reading, excitation, drawn }: Setting): Conversion {
  const { field, relation, relationSigma } = reading.demands[0];
  // The model may read another component than the one that is drawn, which is a little larger and scatters about it.
  const stated = (field.asStated ?? field) as Required<ShakingField>;
  const addedVariance = Number(((field.sigma?.(0) ?? 0) ** 2 - stated.sigma(0) ** 2).toFixed(9));
  const scatters = excitation.shaking.isEstimate && !reading.response.holdsDemandScatter;
  return {
    lnRatio: toAxis(drawn, field.median(0)) - toAxis(drawn, stated.median(0)),
    scatters,
    centreAt: (x) => (relation ? relation.apply(x) : x),
    sigmaAt(x) {
      const slope = relation?.segmentAt(x).slope ?? 1;
      return scatters ? Math.sqrt(relationSigma ** 2 + addedVariance * slope ** 2) : 0;
    },
  };
}

/** Undefined for a response without scatter of its own, or with more to it than its one level. */
export function drawerOf(setting: Setting): Drawer | undefined {
  const { response, demands, onset } = setting.reading;
  if (!response.draw || demands.length > 1 || onset || response.holdsDemandScatter) return undefined;
  const { lnRatio, centreAt, sigmaAt } = conversionOf(setting);
  const [measure] = response.measures;
  return (level, buildings, random, out) => {
    const x = level + lnRatio;
    const sigma = sigmaAt(x);
    const residual = sigma > 0 ? sigma * normalQuantile(random.ofRow()) : 0;
    response.draw?.(fromAxis(measure, centreAt(x) + residual + setting.shift), buildings, random, out);
  };
}

function ofOneLevel(setting: Setting, shared: SharedAveragers): PageMaker {
  const { reading, excitation, drawn, shift } = setting;
  const { earthquake } = excitation.shaking;
  const { relationSigma } = reading.demands[0];
  const { ofResponse, ofSource } = cutsOf(reading);
  const response = withoutHeldScatter(reading, excitation);
  const size = response.outputs.length;
  const mean = once(shared, `${shift} ${ofResponse?.at} ${signatureOf(response, earthquake)}`, () =>
    tabulatedAverager(normalAverager(response, earthquake, shift, ofResponse), size),
  );
  const { lnRatio, scatters, centreAt, sigmaAt } = conversionOf(setting);
  const points = scatters && relationSigma > SMOOTH_FROM_SIGMA && !ofSource ? 1 : POINTS_IF_ROUGH;
  const outputs = new Float64Array(size);
  return (page) => {
    const values = new Float32Array(PAGE_BINS * size);
    for (let i = 0; i < PAGE_BINS * points; i++) {
      const x = axisStart(drawn) + page + (i + 0.5) / (PAGE_BINS * points) + lnRatio;
      mean(centreAt(x), sigmaAt(x), 0, outputs);
      if (ofSource && x < ofSource.at) ofSource.keep(0, outputs);
      for (let k = 0, at = Math.floor(i / points) * size; k < size; k++) values[at + k] += outputs[k] / points;
    }
    return values;
  };
}

/** A spectrum is costly to read, so that is done once in so many bins, and a cubic joins the results. */
const BINS_PER_NODE = 4;
const NODE_WEIGHTS = Array.from({ length: BINS_PER_NODE }, (_, i) => cubicWeights((i + 0.5) / BINS_PER_NODE));

/** The measures rise and fall with the drawn one, in the shape that the stratum's own earthquake has on the soil. */
function ofSpectrum({ reading, excitation, drawn, shift }: Setting): PageMaker {
  const { demands, onset } = reading;
  const { shaking } = excitation;
  const response = withoutHeldScatter(reading, excitation);
  const size = response.outputs.length;
  const lead = shaking.field(drawn) as Required<ShakingField>;
  const curveAt = residualCurves(response, shaking.earthquake);
  const curves = new Map<number, ReturnType<typeof curveAt>>();
  const outputs = new Float64Array(size);
  return (page, soil) => {
    const zPerBin = 1 / PAGE_BINS / lead.sigma(soil);
    const firstZ = (axisStart(drawn) + page - toAxis(drawn, lead.median(soil))) / lead.sigma(soil);
    const onsetBin = onset ? (residualAt(onset, onset.demand, soil) - firstZ) / zPerBin : -Infinity;
    const nodes = Array.from({ length: PAGE_BINS / BINS_PER_NODE + 3 }, (_, node) => {
      const values = new Float64Array(size);
      const bin = (node - 1) * BINS_PER_NODE;
      if (bin + 2 * BINS_PER_NODE > onsetBin)
        once(curves, soil, () => curveAt(demands, soil, shift))(firstZ + bin * zPerBin, values);
      return values;
    });
    const values = new Float32Array(PAGE_BINS * size);
    for (let bin = 0; bin < PAGE_BINS; bin++) {
      const weights = NODE_WEIGHTS[bin % BINS_PER_NODE];
      const first = Math.floor(bin / BINS_PER_NODE);
      for (let k = 0; k < size; k++) {
        let output = 0;
        for (let i = 0; i < weights.length; i++) output += weights[i] * nodes[first + i][k];
        outputs[k] = Math.max(0, output);
      }
      if (bin < onsetBin) onset?.keep(Math.max(0, bin + 1 - onsetBin), outputs);
      values.set(outputs, bin * size);
    }
    return values;
  };
}

export function pageMaker(setting: Setting, shared: SharedAveragers): PageMaker {
  return isOfOneLevel(setting.reading) ? ofOneLevel(setting, shared) : ofSpectrum(setting);
}
