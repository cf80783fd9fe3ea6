// A result at another time of day. The damage is the same, so only the people are counted again.

import type { TimeOfDay } from '../domain/quantities.js';
import type { Plan } from '../engine/plan.js';
import type { Totals } from '../engine/totals.js';
import { Sums } from '../numerics/sums.js';
import type { Portfolio } from './portfolio/portfolio.js';
import type { Result } from './result.js';

/** Each casualty, with the rate whose dependence on the hour it shares. */
const CASUALTIES: Readonly<Record<string, string>> = {
  deaths: 'deaths',
  trapped: 'deaths',
  injured: 'injured',
  injured_light: 'injured',
  injured_hospital: 'injured',
  injured_critical: 'injured',
};

/** Where the classes of a mixture have different factors, each counts by its rate in the highest state. */
function factorsOfMixes({ mixes, slots, stateCount }: Plan, rate: string, when: TimeOfDay): number[] {
  const r = slots.indexOf(rate) - stateCount;
  return mixes.map((branches) => {
    if ('reason' in branches) return 1;
    let before = 0;
    let after = 0;
    for (const { weight, rates } of branches) {
      const part = weight * (rates[r]?.perState.at(-1) ?? 0);
      before += part;
      after += part * (rates[r]?.timeFactors?.[when] ?? 1);
    }
    return before > 0 ? after / before : 1;
  });
}

/** The totals of the casualties alone. The cells' values are not copied, as they are the largest part of a run. */
export function totalsAt(result: Result, portfolio: Portfolio, when: TimeOfDay): Pick<Totals, 'amounts' | 'lacking'> {
  const { plan, cells, values, assessedCell } = result.evaluation.borrow();
  const exposure = portfolio.exposureAt(when);
  const casualties = plan.quantities
    .filter(({ name }) => name in CASUALTIES)
    .map(({ name, rate, base }) => ({
      name,
      slot: plan.slots.indexOf(rate),
      factorOfMix: factorsOfMixes(plan, CASUALTIES[name], when),
      people: exposure[base],
    }));
  const sums = new Sums(casualties.length);
  const counted = new Int32Array(casualties.length);
  let assessed = 0;
  for (let row = 0; row < exposure.count.length; row++) {
    const cell = assessedCell(row);
    if (cell < 0) continue;
    assessed++;
    for (let k = 0; k < casualties.length; k++) {
      const { slot, factorOfMix, people } = casualties[k];
      if (!people) continue;
      const amount = values[cell * plan.slots.length + slot] * factorOfMix[cells.mixOfCell[cell]] * people[row];
      if (Number.isNaN(amount)) continue;
      sums.add(k, amount);
      counted[k]++;
    }
  }
  return {
    amounts: Object.fromEntries(casualties.map(({ name }, k) => [name, counted[k] > 0 ? sums.total(k) : null])),
    lacking: Object.fromEntries(casualties.map(({ name }, k) => [name, assessed - counted[k]])),
  };
}
