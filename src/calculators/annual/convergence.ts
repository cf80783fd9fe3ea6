// Whether the annual risk depends on where the hazard curves end.

import type { HazardCurve } from '../../domain/hazard-curve.js';
import type { Exposure } from '../../domain/quantities.js';
import { figure, inPercent } from '../../domain/view/numerals.js';
import { term } from '../../domain/view/terms.js';
import { type Evaluation, evaluateCells } from '../../engine/cells.js';
import { planOfLossAndDeaths } from '../../engine/narrowed-plan.js';
import { type Totals, totalsBy } from '../../engine/totals.js';
import { withCurves } from '../../hazard/inputs/curves/annual.js';
import { EXTENDED_TO_YEARS } from '../../hazard/inputs/curves/extended-curve.js';
import type { RateCurve } from '../../hazard/rate-curve.js';
import type { Text } from '../../notices/notice.js';
import { type Code, say } from '../../notices/say.js';
import type { Warnings } from '../../notices/warnings.js';
import type { HazardCurves } from '../hazard.js';

/** A risk has converged if it grows by less when the curves go on. */
const NOTABLE_GROWTH = 0.02;
/** For that test the curves go on by a factor of 20 down and of 4 up in motion. These are the logarithms. */
const LOWER_REACH = 3;
const UPPER_REACH = 1.4;
/** No curve goes on to shaking that is more frequent than this. */
const SHORTEST_YEARS = 0.1;

type CurveChange = (curve: RateCurve) => HazardCurve;

function continued(...ends: ('lower' | 'upper')[]): CurveChange {
  return (curve) =>
    curve.extended((end, lnYears, slope) => {
      if (!ends.includes(end)) return 0;
      return end === 'upper' ? UPPER_REACH : Math.min(LOWER_REACH, (lnYears - Math.log(SHORTEST_YEARS)) / slope);
    });
}

const HEADLINES = [
  { code: 'annual.headline.loss', of: ({ lossRatio }) => lossRatio },
  { code: 'annual.headline.deaths', of: ({ amounts }) => amounts.deaths },
  { code: 'annual.headline.worst-state', of: ({ damage }) => damage?.at(-1) },
] as const satisfies readonly { code: Code; of(totals: Totals): number | null | undefined }[];

interface Change {
  readonly headline: Text;
  readonly share: Text;
}

/** The first headline that differs notably between two totals. */
function notableChange(before: Totals, after: Totals): Change | undefined {
  for (const { code, of } of HEADLINES) {
    const share = Math.abs((of(after) ?? 0) / (of(before) ?? 0) - 1);
    if (share > NOTABLE_GROWTH)
      return {
        headline: say(code),
        share: share < 10 ? inPercent(figure(100 * share, 2)) : say('annual.over-tenfold'),
      };
  }
  return undefined;
}

export function warnOfCurveEnds(
  { isExtended }: HazardCurves,
  { plan, excitation, cells }: Evaluation,
  totals: Totals,
  exposure: Exposure,
  warnings: Warnings,
): void {
  const method = plan.method.name;
  const lean = planOfLossAndDeaths(plan);
  const changeUnder = (change: CurveChange): Change | undefined => {
    const shaking = withCurves(excitation.shaking, change);
    const [other] = totalsBy(evaluateCells(lean, { ...excitation, shaking }, cells), exposure);
    return notableChange(totals, other);
  };

  const ofExtension = isExtended && changeUnder((curve) => curve.without(EXTENDED_TO_YEARS));
  if (ofExtension) warnings.add(say('not-converged.extension', { method: term(method), ...ofExtension }));
  // Both ends only add, so one look clears most curves.
  if (!ofExtension && !changeUnder(continued('lower', 'upper'))) return;
  // A power law says nothing of shaking that is yet more frequent.
  const ofLower = !ofExtension && changeUnder(continued('lower'));
  if (ofLower) warnings.add(say('not-converged.lower-end', { method: term(method), ...ofLower }));
  const ofUpper = changeUnder(continued('upper'));
  if (ofUpper) warnings.add(say('not-converged.upper-end', { method: term(method), ...ofUpper }));
}
