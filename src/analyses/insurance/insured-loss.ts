// What insurers pay for each building and, under seismic sources, in each earthquake.

import type { EventLosses } from '../../calculators/event-sets/event-losses.js';
import { totalsInEvents } from '../../calculators/event-sets/event-work.js';
import type { Stock } from '../../calculators/event-sets/rows-to-draw.js';
import { type Evaluation, rateOfRow } from '../../engine/cells.js';
import type { Branch } from '../../engine/plan.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { sum } from '../../numerics/sums.js';
import { type LossLevels, lossLevelsOf } from './loss-levels.js';
import { type Policy, type PolicyOf, payment } from './policies.js';

export interface InsuredRows {
  /** NaN where a row is not assessed, or its loss is unknown. It is 0 for a row that is not insured. */
  readonly ofRow: Float64Array;
  /** For each level of loss: what each row is paid at it. */
  readonly paidAtLevel: readonly Float64Array[];
  readonly levels: LossLevels;
  /** That of the run. */
  readonly evaluation: Evaluation;
}

/** At each level: the loss ratio of a row's classes together, and the share of the value that is paid. */
function blend(branches: readonly Branch[], levels: LossLevels, policy: Policy): { lost: number[]; paid: number[] } {
  const lost = new Array<number>(levels.count).fill(0);
  const paid = [...lost];
  for (const branch of branches) {
    const ratios = levels.ratiosOf(branch);
    for (let level = 0; level < levels.count; level++) {
      const ratio = ratios?.[level] ?? Number.NaN;
      lost[level] += branch.weight * ratio;
      paid[level] += branch.weight * payment(policy, ratio);
    }
  }
  return { lost, paid };
}

export function insuredRows(evaluation: Evaluation, values: Float64Array, policyOf: PolicyOf): InsuredRows {
  const policies = Array.from(values, (value, row) => policyOf(row, value));
  const terms = policies.flatMap((policy) => (policy ? [policy.deductible, policy.limit] : []));
  const levels = lossLevelsOf(evaluation, terms);
  const { plan, cells, assessedCell } = levels.evaluation;
  const paidAtLevel = Array.from({ length: levels.count }, () => new Float64Array(values.length));
  const ofRow = values.map((value, row) => {
    const lossRatio = rateOfRow(evaluation, row, 'loss');
    const policy = policies[row];
    if (Number.isNaN(lossRatio * value)) return Number.NaN;
    if (!policy) return 0;
    const cell = assessedCell(row);
    const chances = levels.chancesOf(cell);
    const { lost, paid } = blend(plan.mixes[cells.mixOfCell[cell]] as readonly Branch[], levels, policy);
    const meanOf = (ratios: readonly number[]): number => sum(ratios.map((ratio, level) => ratio * chances[level]));
    // The states tell which share of the loss is paid, also where a method works its loss out by other means.
    const scale = plan.stateCount > 0 && meanOf(lost) > 0 ? lossRatio / meanOf(lost) : 1;
    const mostPaid = payment(policy, 1);
    const held = plan.spanYears === undefined ? Math.min(scale, mostPaid / meanOf(paid) || 0) : scale;
    for (let level = 0; level < levels.count; level++) paidAtLevel[level][row] = value * held * paid[level];
    return value * held * meanOf(paid);
  });
  return { ofRow, paidAtLevel, levels, evaluation };
}

/** The same earthquakes, fields and draws as the run's. Their first total is what is paid. */
export function insuredInEvents(
  { evaluation, levels, paidAtLevel }: InsuredRows,
  stock: Stock,
  catalogue: Catalogue,
  isCounted: (row: number) => boolean,
): EventLosses {
  const terms = paidAtLevel.map((paid, level) => ({
    total: 0,
    slot: level + 1,
    held: paid.map((amount, row) => (isCounted(row) ? amount : 0)),
  }));
  return totalsInEvents(evaluation, stock, catalogue, terms, levels.evaluation.plan);
}
