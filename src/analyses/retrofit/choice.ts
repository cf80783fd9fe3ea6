// The best set of options within a budget.

import { simulationsOf } from '../../calculators/calculate.js';
import { type PortfolioCurves, passThrough, portfolioCurves } from '../../calculators/event-sets/simulation.js';
import type { Hazard } from '../../calculators/hazard.js';
import type { OnProgress } from '../../calculators/progress.js';
import type { Study } from '../../calculators/study.js';
import type { Inventory } from '../../domain/inventory.js';
import type { Plan } from '../../engine/plan.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import type { Warning } from '../../notices/warnings.js';
import { type CoreSolver, frontierOf, type Item, type Packing, pack } from '../../numerics/knapsack.js';
import type { Assessment } from '../analysis.js';
import { Strengthened } from './effects.js';
import { asAssessed, asEvaluated, type Harm, outcomeOf, type StockOutcome, stateSlotsOf, sumHarm } from './harm.js';
import {
  annuityOf,
  checkOptions,
  type Harms,
  type Offered,
  type RetrofitTerms,
  type Valued,
  valueOptions,
} from './valuation.js';

export interface Choice extends Packing {
  readonly plan: Plan;
  readonly harm: Harm;
  /** By row. */
  readonly options: readonly (readonly Valued[])[];
}

export interface Retrofit extends RetrofitTerms {
  readonly assessment: Assessment;
  /** What one a year is worth over the life; undefined for a single scenario. */
  readonly annuity?: number;
  readonly weights: Float64Array;
  /** One for each method. The first decides. */
  readonly choices: readonly Choice[];
  readonly frontier: readonly Item[];
  /** The cost of the cheapest option that has a benefit, if one has. */
  readonly cheapest?: number;
  readonly before: StockOutcome;
  readonly after: StockOutcome;
  /** Under seismic sources: the loss curves by the first method, from the same earthquakes and the same fields. */
  readonly curves?: {
    readonly before: PortfolioCurves;
    readonly after: PortfolioCurves;
    readonly returnPeriods: readonly number[];
  };
  readonly warnings: readonly Warning[];
}

/** Stops where a hazard gives nothing to judge a retrofit by. */
export function checkHazard(hazard: Hazard): void {
  if (hazard.kind !== 'scenarios' || hazard.scenarios.length === 1) return;
  const names = hazard.scenarios.map(({ name }) => name);
  throw new InputError({ ...say('retrofit.unrated-scenarios', { count: names.length }), value: names.join(', ') });
}

function harmAfter(
  { portfolio, hazard }: Study,
  strengthened: Strengthened,
  plan: Plan,
  stateSlots?: readonly string[],
): Harm {
  const evaluations = asEvaluated(hazard, (excitation) => strengthened.evaluate(plan, excitation));
  return sumHarm(portfolio.exposure, evaluations, stateSlots);
}

/** Every row's first option is evaluated in one pass, then every row's second, and so on. */
function evaluateOffers(
  study: Study,
  { results }: Assessment,
  { offers }: Offered,
  life: number,
  onProgress?: OnProgress,
): Harms[] {
  const { portfolio, hazard, plans } = study;
  const passCount = offers.reduce((most, own) => Math.max(most, own.length), 0);
  const passes = Array.from({ length: passCount }, (_, k) => {
    const programme = offers.map((own) => own[k]?.works);
    return new Strengthened(study, programme);
  });
  for (const pass of passes) pass.check(plans[0]);
  return plans.map((plan, m) => {
    onProgress?.(say('progress.choosing'), m / plans.length);
    // Only the first method's states are shown.
    const stateSlots = m === 0 ? stateSlotsOf(hazard, plan, life) : [];
    return {
      method: plan.method.name,
      before: sumHarm(portfolio.exposure, asAssessed(hazard, results, plan), stateSlots),
      after: passes.map((pass) => harmAfter(study, pass, plan)),
    };
  });
}

/** Ties go by id, so that the order of the rows does not decide them. */
function rowsById(inventory: Inventory): number[] {
  const ids = Array.from({ length: inventory.size }, (_, row) => inventory.id(row));
  return [...ids.keys()].sort((a, b) => Number(ids[a] > ids[b]) - Number(ids[a] < ids[b]));
}

async function packInOrder(
  options: Choice['options'],
  order: readonly number[],
  budget: number,
  solve: CoreSolver,
): Promise<Packing> {
  const ordered = order.map((row) => options[row]);
  const packing = await pack(ordered, budget, solve);
  const picks = new Int32Array(order.length);
  for (const [i, row] of order.entries()) picks[row] = packing.picks[i];
  return { ...packing, picks };
}

function cheapestHelpful({ options }: Choice): number | undefined {
  let cheapest = Infinity;
  for (const own of options) for (const { cost, benefit } of own) if (benefit > 0) cheapest = Math.min(cheapest, cost);
  return cheapest < Infinity ? cheapest : undefined;
}

function nothingBought({ options }: Choice, budget: number, cheapest: number | undefined): Warning {
  if (cheapest !== undefined) return say('budget-buys-nothing.too-small', { budget, cheapest });
  const isAnyDeadlier = options.some((own) => own.some(({ deadlierUnder }) => deadlierUnder));
  return say('budget-buys-nothing.no-benefit', { isAnyDeadlier });
}

async function curvesOf(
  { hazard, portfolio, plans: [plan] }: Study,
  assessment: Assessment,
  strengthened: Strengthened,
  onProgress?: OnProgress,
): Promise<Retrofit['curves']> {
  if (hazard.kind !== 'curves' || !hazard.catalogue) return undefined;
  const workload = strengthened.workloadOf(plan, hazard.curves.excite().excitation);
  const pass = await passThrough(workload, portfolio, hazard.catalogue, 0, { onProgress });
  const after = portfolioCurves(plan.method.name, pass, assessment.results[0].totals);
  return { before: simulationsOf(assessment)[0], after, returnPeriods: hazard.returnPeriods };
}

export async function chooseRetrofit(
  study: Study,
  assessment: Assessment,
  offered: Offered,
  terms: RetrofitTerms,
  solve: CoreSolver,
  onProgress?: OnProgress,
): Promise<Retrofit> {
  const { portfolio, hazard, plans, warnings } = study;
  const { exposure } = portfolio;
  const { budget, life } = terms;
  const annuity = hazard.kind === 'scenarios' ? undefined : annuityOf(terms);
  const harms = evaluateOffers(study, assessment, offered, life, onProgress);
  const order = rowsById(portfolio.inventory);
  const choices: Choice[] = [];
  for (const [m, plan] of plans.entries()) {
    const options = valueOptions(offered, harms[m], harms, terms, annuity);
    checkOptions(options, { method: plan.method.name, decides: m === 0 }, terms, warnings);
    choices.push({ plan, harm: harms[m].before, options, ...(await packInOrder(options, order, budget, solve)) });
  }

  const [choice] = choices;
  const { plan, harm, options, picks } = choice;
  const chosen = options.map((own, row) => own[picks[row]]?.works);
  const groups = chosen.filter((works, row) => works && exposure.count[row] > 1).length;
  if (groups > 0) warnings.add(say('whole-rows'), groups);
  const withWorks = new Strengthened(study, chosen);
  const strengthened = harmAfter(study, withWorks, plan, stateSlotsOf(hazard, plan, life));
  const cheapest = cheapestHelpful(choice);
  if (!chosen.some(Boolean)) warnings.add(nothingBought(choice, budget, cheapest));
  return {
    ...terms,
    assessment,
    annuity,
    weights: offered.weights,
    choices,
    frontier: frontierOf(options),
    cheapest,
    before: outcomeOf(hazard, exposure, life, [harm]),
    after: outcomeOf(hazard, exposure, life, [strengthened, harm]),
    curves: await curvesOf(study, assessment, withWorks, onProgress),
    warnings: warnings.found(),
  };
}
