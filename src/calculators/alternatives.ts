import { INTENSITY, measureLabel, PGA } from '../domain/measures.js';
import type { Evaluation } from '../engine/cells.js';
import { headlinePlan } from '../engine/narrowed-plan.js';
import type { Plan } from '../engine/plan.js';
import { tryReadings } from '../engine/readings.js';
import type { Conversion } from '../hazard/conversion.js';
import type { Excitation } from '../hazard/demand.js';
import type { Excitations } from './hazard.js';

/** The same result under one other assumption. */
export interface Variation {
  readonly topic: string;
  readonly label: string;
  readonly plan: Plan;
  readonly excitation: Excitation;
}

export const CONVERSION_TOPIC = 'conversion';

/**
 * A result that rests on a conversion is worked out under the other published ones too. So is one that rests on a
 * ShakeMap's intensity, which is itself converted from the map's motions.
 */
export function otherConversions(
  { plan: whole, excitation, demands }: Evaluation,
  excitations: Excitations,
  published: readonly Conversion[],
): Variation[] {
  const isConverted = demands.some(({ relation }) => relation);
  const { shaking } = excitation;
  const isConvertedByMap =
    shaking.intensityFromMotion &&
    shaking.measures.includes(PGA) &&
    demands.some(({ measure }) => measure === INTENSITY);
  if (!isConverted && !isConvertedByMap) return [];

  const plan = headlinePlan(whole);
  return published
    .filter(({ name }) => !isConverted || name !== excitation.conversion.name)
    .map((conversion) => ({
      topic: CONVERSION_TOPIC,
      label: isConverted ? conversion.name : `${conversion.name} on ${measureLabel(PGA)}`,
      plan,
      excitation: { ...excitations.under(conversion), ...(!isConverted && { preferred: PGA }) },
    }))
    .filter((variation) => tryReadings(plan, variation.excitation).missing.length === 0);
}
