// The consequences of each state of damage, whatever the shaking was.

import { INTENSITY } from '../../domain/measures.js';
import { once } from '../../domain/once.js';
import { BranchEvaluator } from '../../engine/branch-evaluator.js';
import type { Evaluation } from '../../engine/cells.js';
import type { Branch } from '../../engine/plan.js';
import type { Reading } from '../../engine/readings.js';
import { medianOf } from '../../hazard/demand.js';

/** For each rate of the plan, its value in each state. */
export type StateRates = readonly (readonly number[])[];

const LADDER_STEPS = 60;
/** The ladder reaches from so far below the shaking of a site to so far above it, in degrees or in the logarithm. */
const LADDER_REACH = 6;
const SWEEPS = 2000;

/** The rising rates by state that best give a slot from the chances of the states, by non-negative least squares. */
function ratesByFit(ladder: readonly Float64Array[], slot: number, stateCount: number): number[] {
  const highest = Math.max(...ladder.map((slots) => slots[slot]));
  if (!(highest > 0)) return new Array(stateCount).fill(highest);
  // Errors count in proportion, down to a thousandth of the highest rate.
  const scales = ladder.map((slots) => 1 / (slots[slot] + highest / 1000));
  const rest = ladder.map((slots, i) => slots[slot] * scales[i]);
  const reached = Array.from({ length: stateCount - 1 }, (_, k) =>
    ladder.map((slots, i) => scales[i] * slots.subarray(k + 1, stateCount).reduce((total, chance) => total + chance)),
  );
  const dot = (a: number[], b: number[]): number => a.reduce((total, each, i) => total + each * b[i], 0);
  const products = reached.map((a) => reached.map((b) => dot(a, b)));
  const targets = reached.map((a) => dot(a, rest));
  const rises = targets.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (let k = 0; k < rises.length; k++)
      rises[k] = Math.max(0, rises[k] + (targets[k] - dot(products[k], rises)) / products[k][k]) || 0;
  const rates = [0];
  for (const [k, rise] of rises.entries()) rates.push(Math.min(highest, rates[k] + rise));
  return rates;
}

/** Keeps a state that no branch can reach from having no rates. */
const LEAST_WEIGHT = 1e-30;

export class RatesByState {
  private readonly rateCount: number;
  private readonly evaluator: BranchEvaluator;
  private readonly known = new Map<Branch['rates'], Map<object, StateRates>>();

  constructor(private readonly prior: Evaluation) {
    const { plan, excitation, readings } = prior;
    this.rateCount = plan.slots.length - plan.stateCount - plan.outputColumns.length;
    this.evaluator = new BranchEvaluator(plan, excitation, readings);
  }

  /** The outputs of a model from the weakest shaking to the strongest. */
  private ladderOf({ model }: Branch, site: number): Float64Array[] {
    const { plan, readings, excitation } = this.prior;
    return Array.from({ length: LADDER_STEPS + 1 }, (_, step) => {
      const shift = LADDER_REACH * ((2 * step) / LADDER_STEPS - 1);
      const slots = new Float64Array(plan.slots.length).fill(Number.NaN);
      for (const listed of model.responses) {
        const { response, demands } = readings.get(listed) as Reading;
        const levels = demands.map((demand) =>
          demand.measure === INTENSITY ? 7 + shift : (medianOf(demand, site) || 0.1) * Math.exp(shift),
        );
        const outputs = new Float64Array(response.outputs.length);
        response.evaluate(levels, outputs, excitation.shaking.earthquake);
        for (const [k, name] of response.outputs.entries())
          if (plan.slots.includes(name)) slots[plan.slots.indexOf(name)] = outputs[k];
      }
      return slots;
    });
  }

  /** A model that gives a rate directly, as Hazus does, has no table of it by state. */
  private ofBranch(branch: Branch, site: number): StateRates {
    const { stateCount, slots } = this.prior.plan;
    const { rates, model } = branch;
    const byResponse = once(this.known, rates, () => new Map<object, StateRates>());
    return once(byResponse, model.responses[0], () => {
      let ladder: Float64Array[] | undefined;
      return rates.map((chosen, r) => {
        if (chosen) return [0, ...chosen.perState];
        const isGiven = model.responses.some(({ outputs }) => outputs.includes(slots[stateCount + r]));
        if (!isGiven) return new Array(stateCount).fill(Number.NaN);
        ladder ??= this.ladderOf(branch, site);
        return ratesByFit(ladder, stateCount + r, stateCount);
      });
    });
  }

  /** In a mixture, each class counts by its part in the state: a ruin is more likely of the weaker class. */
  ofCell(cell: number): StateRates {
    const { plan, cells } = this.prior;
    const site = cells.siteOfCell[cell];
    const branches = plan.mixes[cells.mixOfCell[cell]] as readonly Branch[];
    if (branches.length === 1) return this.ofBranch(branches[0], site);
    const slots = new Float64Array(plan.slots.length);
    const parts = new Float64Array(plan.stateCount);
    const sums = Array.from({ length: this.rateCount }, () => new Array<number>(plan.stateCount).fill(0));
    for (const branch of branches) {
      this.evaluator.evaluate(branch, site, slots);
      const rates = this.ofBranch(branch, site);
      for (let k = 0; k < parts.length; k++) {
        const part = branch.weight * (slots[k] + LEAST_WEIGHT);
        parts[k] += part;
        for (let r = 0; r < sums.length; r++) sums[r][k] += part * rates[r][k];
      }
    }
    return sums.map((ofRate) => ofRate.map((sum, k) => sum / parts[k]));
  }
}
