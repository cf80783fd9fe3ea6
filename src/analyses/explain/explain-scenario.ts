// The steps from one shaking to the numbers of one row.

import { exclusionOf } from '../../calculators/exclusions.js';
import { type Portfolio, valueShares } from '../../calculators/portfolio/portfolio.js';
import { numberAt } from '../../domain/inventory.js';
import { fromAxis, INTENSITY, measureLabel } from '../../domain/measures.js';
import type { Step } from '../../domain/method.js';
import { PLANNING_QUANTITIES, type Quantity } from '../../domain/quantities.js';
import { digits } from '../../domain/text.js';
import { figure, significant } from '../../domain/view/numerals.js';
import { term } from '../../domain/view/terms.js';
import { BranchEvaluator } from '../../engine/branch-evaluator.js';
import { planUnder } from '../../engine/calibrated-plan.js';
import { joinLossParts, type Workload } from '../../engine/cells.js';
import { atMedian, isIntegrated } from '../../engine/expectation.js';
import type { Onset } from '../../engine/onset.js';
import type { Branch, Plan } from '../../engine/plan.js';
import { distinctDemands, findReadings, type Reading, type Readings } from '../../engine/readings.js';
import { type Demand, type Excitation, explainDemand, medianOf, sigmaOf } from '../../hazard/demand.js';
import { levelText } from '../../hazard/inputs/curves/annual.js';
import { joined, keyOf, optionUse, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { warningText } from '../../notices/warnings.js';
import { amountText, spaced, weighted } from './describe-row.js';

/** One method under one shaking, at the site of one row. */
interface AtSite extends Pick<Workload, 'plan' | 'excitation'> {
  readonly readings: Readings;
  readonly site: number;
}

/** Steps that lead to a number for each slot of a plan. */
export interface Worked {
  readonly steps: Step[];
  readonly slots: Float64Array;
}

const distinctSteps = (steps: readonly Step[]): Step[] => [
  ...new Map(steps.map((step) => [keyOf(step), step])).values(),
];

function byState({ method }: Plan, slots: Float64Array, factor = 1): string {
  return (method.scale?.states ?? []).map((state, k) => `${state} ${digits(slots[k] * factor)}`).join(', ');
}

function onsetStep({ demand, at }: Onset, { fromIntensity }: Excitation, site: number): Step {
  const { measure } = demand;
  const named = (level: number): Text => joined('space', [measureLabel(measure), levelText(measure, level)]);
  return {
    label: say('explain.onset'),
    value: say('explain.onset-level', {
      intensity: fromIntensity,
      isIntensity: measure === INTENSITY,
      motion: named(fromAxis(measure, at)),
      median: named(medianOf(demand, site)),
    }),
    source: optionUse('from-intensity'),
  };
}

function sigmaStep(demand: Demand, site: number): Step {
  const { measure, relation } = demand;
  return {
    label: say('explain.sigma', { isIntensity: measure === INTENSITY, measure: measureLabel(measure) }),
    equation: relation && say('explain.sigma-converted'),
    value: figure(sigmaOf(demand, site), 3),
  };
}

/** The shaking at the site, and what the model makes of its median. */
function modelSteps({ excitation, site }: AtSite, { model }: Branch, used: readonly Reading[]): Step[] {
  const [{ response, demands, onset }] = used;
  const levels = demands.map((demand) => medianOf(demand, site));
  const { earthquake } = excitation.shaking;
  return [
    // Several measures may start from the same step.
    ...distinctSteps(distinctDemands(used).flatMap((demand) => explainDemand(demand, site, excitation.conversion))),
    ...(model.explain?.(levels, earthquake, excitation.estimate) ?? []),
    ...(response.explain?.(levels, earthquake) ?? []),
    ...(onset ? [onsetStep(onset, excitation, site)] : []),
  ];
}

/** What a mean is taken over. */
type Averaging = 'fields' | 'sigma' | 'nothing';

function averagingOf(used: readonly Reading[]): Averaging {
  if (!used.some(({ response, demands }) => isIntegrated(response, demands))) return 'nothing';
  return distinctDemands(used)[0].field.samples ? 'fields' : 'sigma';
}

function scatterSteps({ plan, excitation, readings, site }: AtSite, branch: Branch, used: readonly Reading[]): Step[] {
  if (averagingOf(used) === 'nothing') {
    const isHeld = excitation.shaking.isEstimate && branch.model.responses.some((each) => each.holdsDemandScatter);
    return isHeld ? [{ label: say('explain.uncertainty'), value: say('explain.uncertainty-held') }] : [];
  }
  const slots = new Float64Array(plan.slots.length);
  new BranchEvaluator(plan, excitation, readings, atMedian).evaluate(branch, site, slots);
  return [
    ...(plan.stateCount > 0 ? [{ label: say('explain.states-at-median'), value: byState(plan, slots) }] : []),
    ...distinctDemands(used).map((demand) => sigmaStep(demand, site)),
  ];
}

function rateLabel(rate: string): Text {
  if (rate === 'loss') return say('explain.loss-ratio');
  const planning = PLANNING_QUANTITIES.find(({ name }) => name === rate);
  if (planning) return say('explain.planning-rate', { quantity: planning.label, base: planning.base });
  return say('explain.rate', { rate: term(spaced(rate)) });
}

function rateSteps(plan: Plan, branch: Branch, rates: readonly string[], slots: Float64Array, over: Averaging): Step[] {
  return rates.flatMap((rate) => {
    const slot = plan.slots.indexOf(rate);
    if (Number.isNaN(slots[slot])) return [];
    const chosen = branch.rates[slot - plan.stateCount];
    const terms = (chosen?.perState ?? []).flatMap((value, k) =>
      value > 0 ? `${digits(value)} P(${plan.method.scale?.states[k + 1]})` : [],
    );
    const name = rateLabel(rate);
    return {
      label: chosen ? name : say('explain.averaged', { name, over }),
      equation: terms.join(' + ') || undefined,
      value: figure(slots[slot]),
      source: chosen?.model,
    };
  });
}

function explainBranch(atSite: AtSite, branch: Branch, rates: readonly string[]): Worked {
  const { plan, excitation, readings, site } = atSite;
  const used = branch.model.responses.map((response) => readings.get(response) as Reading);
  const over = averagingOf(used);
  const slots = new Float64Array(plan.slots.length);
  new BranchEvaluator(plan, excitation, readings).evaluate(branch, site, slots);
  const steps = [...modelSteps(atSite, branch, used), ...scatterSteps(atSite, branch, used)];
  if (plan.stateCount > 0)
    steps.push({ label: say('explain.averaged', { name: say('explain.states'), over }), value: byState(plan, slots) });
  steps.push(...rateSteps(plan, branch, rates, slots, over));
  return { steps, slots };
}

function amountStep({ label, base }: Quantity, ratio: number, held: number, isWeighted: boolean): Step {
  const equation = say('explain.rate-times-held', {
    ratio: figure(ratio, 6),
    isWeighted,
    base,
    name: spaced(base),
    held: amountText(held),
  });
  return { label, equation, value: significant(ratio * held, 7) };
}

function noteSteps(branches: readonly Branch[], readings: Readings): Step[] {
  const warnings = branches.flatMap(({ model }) => [
    ...(model.warnings ?? []),
    ...(readings.get(model.responses[0])?.response.warnings ?? []),
  ]);
  return distinctSteps(warnings.map((warning) => ({ label: say('explain.note'), value: warningText(warning) })));
}

/** A row that is not assessed has one step and no slots. */
export function explainScenario(
  portfolio: Portfolio,
  { plan: given, excitation }: Pick<Workload, 'plan' | 'excitation'>,
  row: number,
): Pick<Worked, 'steps'> & Partial<Worked> {
  const plan = planUnder(given, excitation);
  const reason = exclusionOf(portfolio, { plan, excitation }, row);
  if (reason) return { steps: [{ label: say('explain.not-assessed'), value: reason }] };
  const { exposure, classification } = portfolio;
  const site = excitation.shaking.siteOfRow[row];
  const mix = classification.mixOfRow[row];
  const readings = findReadings(plan, excitation, { siteOfCell: Int32Array.of(site), mixOfCell: Int32Array.of(mix) });
  const quantities = plan.consequences.quantities.filter(
    ({ rate, base }) => rate === 'loss' || numberAt(exposure[base], row) !== undefined,
  );
  const rates = [...new Set(quantities.map(({ rate }) => rate))];
  const branches = plan.mixes[mix] as Branch[];
  const isMixed = branches.length > 1;

  const steps: Step[] = [];
  const slots = new Float64Array(plan.slots.length);
  for (const branch of branches) {
    const own = explainBranch({ plan, excitation, readings, site }, branch, rates);
    steps.push({ label: say('explain.class'), value: weighted(branch.model.className, branch.weight, isMixed) });
    steps.push(...own.steps);
    for (let k = 0; k < slots.length; k++) slots[k] += branch.weight * own.slots[k];
  }

  const share = valueShares(portfolio, [plan])?.[row];
  if (share !== undefined) joinLossParts(plan, share, slots, 0);
  if (plan.stateCount > 0)
    steps.push({ label: say('explain.expected-buildings'), value: byState(plan, slots, exposure.count[row]) });
  for (const quantity of quantities) {
    const ratio = slots[plan.slots.indexOf(quantity.rate)];
    const held = exposure[quantity.base]?.[row] ?? Number.NaN;
    if (!Number.isNaN(ratio * held)) steps.push(amountStep(quantity, ratio, held, isMixed));
  }
  return { steps: [...steps, ...noteSteps(branches, readings)], slots };
}
