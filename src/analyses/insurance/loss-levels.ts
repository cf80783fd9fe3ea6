// The losses that one building can have, each with its chance. A deductible applies to those, and not to their mean.

import type { ClassModel, RandomSource, Response } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import { type Evaluation, evaluateCells } from '../../engine/cells.js';
import type { Branch, Plan } from '../../engine/plan.js';
import { annualRatesOfStates } from '../../engine/worst-states.js';
import { lastAtOrBelow } from '../../numerics/interpolation.js';
import { RandomStream } from '../../numerics/random.js';

export interface LossLevels {
  /** Its slots from 1 up to `count` are the levels. */
  readonly evaluation: Evaluation;
  readonly count: number;
  /** The loss ratio of each level in a branch. */
  ratiosOf(branch: Branch): readonly number[] | undefined;
  /** The chance of each level in a cell; under hazard curves, its annual rate. */
  chancesOf(cell: number): number[];
}

/** Hazus 6.1, section 11.2: the usual repair costs of its four states. It adds up its loss from parts of a building. */
const USUAL_RATIOS = [0.02, 0.1, 0.5, 1];

function levelsOfStates(evaluation: Evaluation): LossLevels {
  const { plan, values } = evaluation;
  const { slots, stateCount, spanYears } = plan;
  const count = stateCount - 1;
  const loss = slots.indexOf('loss') - stateCount;
  return {
    evaluation,
    count,
    ratiosOf: ({ rates }) => rates[loss]?.perState ?? (count === USUAL_RATIOS.length ? USUAL_RATIOS : undefined),
    chancesOf(cell) {
      const chances = values.subarray(cell * slots.length, cell * slots.length + stateCount);
      return spanYears === undefined ? Array.from(chances.subarray(1)) : annualRatesOfStates(chances);
    },
  };
}

/** Up to so many terms are levels themselves, and are then exact. More lie on a grid with steps of 26 %. */
const MAX_EXACT_TERMS = 30;
const GRID = Array.from({ length: 31 }, (_, step) => 10 ** (step / 10 - 3));
/** A function with a scatter of its own is read at so many quantiles. */
const QUANTILES = 200;

function ratiosAt(response: Response, level: number, mean: number, output: number): number[] {
  if (!response.draw || mean === 0) return [mean];
  const out = new Float64Array(response.outputs.length);
  const stream = new RandomStream(1, 'loss ratios');
  const ratios = Array.from({ length: QUANTILES }, (_, i) => {
    let drawn = 0;
    const uniform = (): number => (drawn++ === 0 ? (i + 0.5) / QUANTILES : stream.uniform());
    const random: RandomSource = { ofRow: uniform, ofGroup: uniform };
    response.draw?.(level, 1, random, out);
    return out[output];
  });
  const drawnMean = ratios.reduce((a, b) => a + b) / QUANTILES;
  return drawnMean > 0 ? ratios.map((ratio) => (ratio * mean) / drawnMean) : [mean];
}

/** Shares a loss ratio between the two levels about it, so that the mean stays. The levels follow the loss in `out`. */
function addToGrid(grid: readonly number[], ratio: number, chance: number, out: Float64Array): void {
  const below = Math.min(lastAtOrBelow(grid, ratio), grid.length - 2);
  const share = Math.min(1, (ratio - grid[below]) / (grid[below + 1] - grid[below]));
  if (below > 0) out[below] += chance * (1 - share);
  out[below + 1] += chance * share;
}

/** `grid` starts at 0. The first output is still the loss, so an earthquake draws the same ratio as in the run. */
function onGrid(response: Response, grid: readonly number[], outputs: readonly string[]): Response {
  const loss = response.outputs.indexOf('loss');
  const own = new Float64Array(response.outputs.length);
  const { measures, holdsDemandScatter, under } = response;
  const draw: Response['draw'] = (level, count, random, out) => {
    response.draw?.(level, count, random, own);
    out.fill(0, 0, outputs.length);
    out[0] = own[loss];
    addToGrid(grid, own[loss], 1, out);
  };
  return {
    measures,
    holdsDemandScatter,
    outputs,
    under: under && ((source) => onGrid(under(source), grid, outputs)),
    evaluate(levels, out, earthquake) {
      response.evaluate(levels, own, earthquake);
      out.fill(0, 0, outputs.length);
      out[0] = own[loss];
      const ratios = ratiosAt(response, levels[0], own[loss], loss);
      for (const ratio of ratios) addToGrid(grid, ratio, 1 / ratios.length, out);
    },
    draw: response.draw && draw,
  };
}

/** A method without damage states is evaluated again, with its loss on a grid. */
function levelsOfGrid({ plan, excitation, cells }: Evaluation, terms: readonly number[]): LossLevels {
  const distinct = [...new Set([...terms.filter((term) => term > 0 && term < 1), 1])].sort((a, b) => a - b);
  const ratios = distinct.length <= MAX_EXACT_TERMS ? distinct : GRID;
  const slots = ['loss', ...ratios.map((ratio) => `loss of ${ratio}`)];
  const responses = new Map<Response, Response>();
  const models = new Map<ClassModel, ClassModel>();
  const modelOnGrid = (model: ClassModel): ClassModel => ({
    ...model,
    responses: model.responses
      .filter((response) => response.outputs.includes('loss'))
      .map((response) => once(responses, response, () => onGrid(response, [0, ...ratios], slots))),
  });
  const branchOnGrid = (branch: Branch): Branch => ({
    ...branch,
    model: once(models, branch.model, () => modelOnGrid(branch.model)),
    rates: [],
  });
  const mixes = plan.mixes.map((branches) => ('reason' in branches ? branches : branches.map(branchOnGrid)));
  const planOnGrid: Plan = { ...plan, quantities: [], outputColumns: [], slots, mixes };
  const evaluation = evaluateCells(planOnGrid, excitation, cells);
  return {
    evaluation,
    count: ratios.length,
    ratiosOf: () => ratios,
    chancesOf: (cell) => Array.from(evaluation.values.subarray(cell * slots.length + 1, (cell + 1) * slots.length)),
  };
}

/** `terms` are all the deductibles and limits, as shares of the value. */
export function lossLevelsOf(evaluation: Evaluation, terms: readonly number[]): LossLevels {
  return evaluation.plan.stateCount > 0 ? levelsOfStates(evaluation) : levelsOfGrid(evaluation, terms);
}
