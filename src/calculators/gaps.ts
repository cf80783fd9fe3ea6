import { say } from '../notices/say.js';
import type { Warnings } from '../notices/warnings.js';
import type { Result } from './result.js';

/** Each headline, with the entry of the ledger that its rate applies to. */
const HEADLINES = [
  { name: 'loss', base: 'value' },
  { name: 'deaths', base: 'people' },
] as const;

/** Says what a result's totals leave out. */
export function warnOfGaps({ method, plan, totals, exclusions, ledger }: Result, warnings: Warnings): void {
  for (const { reason, rows, isByMethod } of exclusions) {
    // What all methods leave out alike is one warning.
    const blamed = { isByMethod, method: isByMethod ? method : '' };
    warnings.add(say('excluded.not-assessed', { rows, read: ledger.read.rows, ...blamed, reason }));
  }
  if (totals.rows === 0) return;
  for (const { name, base } of HEADLINES) {
    const isKnown = totals.amounts[name] !== null;
    if (isKnown && totals.lacking[name] > 0) warnings.add(say(`partial-total.${name}`), totals.lacking[name]);
    if (!isKnown && ledger.assessed[base] !== null)
      warnings.add(say('no-rates.of-method', { method, quantity: name, hasStates: Boolean(plan.method.scale) }));
  }
}
