// The slots of one branch at one site: the means of its responses, and the consequences of its states.

import { overYears } from '../domain/hazard-curve.js';
import type { ClassModel, Response } from '../domain/method.js';
import type { Excitation } from '../hazard/demand.js';
import { InputError } from '../notices/input-error.js';
import { say } from '../notices/say.js';
import { isOwn } from '../options/own-models.js';
import { withCheckedOutputs } from './checked-outputs.js';
import { expectationOf } from './expectation.js';
import type { Branch, Plan } from './plan.js';
import type { Expectation, Readings } from './readings.js';
import { worstStates } from './worst-states.js';

/** A response that is bound to one source of shaking. */
interface Bound {
  readonly expectation: Expectation;
  /** The slot of each output, or -1 for one that no quantity uses. */
  readonly targets: readonly number[];
}

/** The rates that a branch has, by rate and then by each state of damage. */
interface RateTable {
  readonly slotOfRate: Int32Array;
  readonly perState: Float64Array;
}

/** Evaluates one branch at a time into the slots of a plan. */
export class BranchEvaluator {
  private readonly bound = new Map<Response, Bound>();
  private readonly rateTables = new Map<Branch['rates'], RateTable>();
  private readonly outputs: Float64Array;
  /** Under hazard curves: a span of years, and the first slot of the states over it. */
  private readonly span?: { readonly years: number; readonly slot: number };

  constructor(
    private readonly plan: Plan,
    excitation: Excitation,
    readings: Readings,
    expectation = expectationOf,
  ) {
    let widest = 0;
    for (const [listed, reading] of readings) {
      const targets = reading.response.outputs.map((output) => plan.slots.indexOf(output));
      // A built-in method may leave an output unknown on purpose.
      const response = isOwn(plan.method) ? withCheckedOutputs(reading.response, listed, plan) : reading.response;
      this.bound.set(listed, {
        expectation: expectation({ ...reading, response }, excitation.shaking.earthquake),
        targets,
      });
      widest = Math.max(widest, targets.length);
    }
    this.outputs = new Float64Array(widest);
    const years = plan.spanYears;
    if (years && plan.stateCount > 0) this.span = { years, slot: plan.slots.indexOf(overYears('ds0', years)) };
  }

  private tabulate(rates: Branch['rates']): RateTable {
    const given = rates.flatMap((rate, r) => (rate?.perState ? { slot: this.plan.stateCount + r, ...rate } : []));
    const table = {
      slotOfRate: Int32Array.from(given, ({ slot }) => slot),
      perState: Float64Array.from(given.flatMap(({ perState }) => perState.slice(0, this.plan.stateCount - 1))),
    };
    this.rateTables.set(rates, table);
    return table;
  }

  evaluate({ model, rates }: Branch, site: number, slots: Float64Array): void {
    const { outputs } = this;
    const { stateCount } = this.plan;
    for (let k = 0; k < slots.length; k++) slots[k] = Number.NaN;
    for (const response of model.responses) {
      const { expectation, targets } = this.bound.get(response) as Bound;
      expectation(site, model.shift ?? 0, outputs);
      for (let k = 0; k < targets.length; k++) if (targets[k] >= 0) slots[targets[k]] = outputs[k];
    }
    const { slotOfRate, perState } = this.rateTables.get(rates) ?? this.tabulate(rates);
    for (let r = 0, at = 0; r < slotOfRate.length; r++) {
      let rate = 0;
      for (let k = 1; k < stateCount; k++) rate += slots[k] * perState[at++];
      slots[slotOfRate[r]] = rate;
    }
    if (this.span) {
      // Every earthquake has its consequences, but a building has only one worst state.
      if (this.span.slot >= 0) worstStates(slots, stateCount, this.span.years, slots, this.span.slot);
      worstStates(slots, stateCount, 1, slots);
    }
    if (stateCount > 0) this.checkStates(model, slots);
  }

  /** A supplied method or table could lose buildings; that must stop the run, not unbalance the ledger. */
  private checkStates(model: ClassModel, slots: Float64Array): void {
    let total = 0;
    for (let k = 0; k < this.plan.stateCount; k++) total += slots[k] >= 0 ? slots[k] : Number.NaN;
    if (Math.abs(total - 1) <= 1e-5) return;
    throw new InputError(
      say('engine.chances-unbalanced', { method: this.plan.method.name, className: model.className }),
    );
  }
}
