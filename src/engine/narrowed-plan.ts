// A plan for fewer figures, which is quicker to evaluate.

import { once } from '../domain/once.js';
import { isPlanning, type Quantity } from '../domain/quantities.js';
import type { Branch, Plan } from './plan.js';

/** Without the other casualty models and the figures for civil protection. */
export const headlineQuantities = ({ consequences }: Plan): Quantity[] =>
  consequences.quantities.filter(({ name }) => !isPlanning(name));

/** It keeps the states, the loss and the rates of some quantities, of which none may be for civil protection. */
export function narrowedPlan(plan: Plan, quantities: readonly Quantity[]): Plan {
  const { slots, stateCount, method } = plan;
  const wanted = new Set(['loss', ...[...quantities, ...(method.lossParts ?? [])].map(({ rate }) => rate)]);
  const rateNames = slots.slice(stateCount).filter((name) => wanted.has(name));
  const narrowedRates = new Map<Branch['rates'], Branch['rates']>();
  const narrowed = (branch: Branch): Branch => ({
    ...branch,
    rates: once(narrowedRates, branch.rates, () =>
      rateNames.map((name) => branch.rates[slots.indexOf(name) - stateCount]),
    ),
  });
  return {
    ...plan,
    quantities,
    slots: [...slots.slice(0, stateCount), ...rateNames],
    mixes: plan.mixes.map((branches) => ('reason' in branches ? branches : branches.map(narrowed))),
  };
}

export const headlinePlan = (plan: Plan): Plan => narrowedPlan(plan, headlineQuantities(plan));

export const planOfLossAndDeaths = (plan: Plan): Plan =>
  narrowedPlan(
    plan,
    plan.quantities.filter(({ name }) => name === 'deaths'),
  );
