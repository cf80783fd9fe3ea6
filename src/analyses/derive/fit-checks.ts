// Says where the data do not support the curves.

import { term } from '../../domain/view/terms.js';
import type { FittedState } from '../../dynamics/fitting.js';
import { InputError } from '../../notices/input-error.js';
import { allOf, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Warning } from '../../notices/warnings.js';
import { sum } from '../../numerics/sums.js';
import { curvesOf, type Derived, type DerivedClass } from './derivation.js';

interface MissingCurve {
  readonly name: string;
  readonly state: string;
  readonly lack: Text;
}

function missingCurves({ name, states }: DerivedClass, stateNames: readonly string[]): MissingCurve[] {
  return states.flatMap(({ lack }, k) => (lack ? { name, state: stateNames[k], lack } : []));
}

/** Stops unless at least one class has a curve for every state. */
export function requireCurves({ classes, scale }: Derived, remedy: Text | undefined): void {
  if (classes.some(curvesOf)) return;
  const missing = classes.flatMap((derived) => missingCurves(derived, scale.states.slice(1)));
  throw new InputError(
    missing.map((curve) => ({ ...say('derive.no-curve', { ...curve, state: term(curve.state) }), remedy })),
  );
}

function isExtrapolated({ curve, outcomes }: FittedState): boolean {
  if (!curve) return false;
  return curve.median < outcomes[0].level || curve.median > outcomes[outcomes.length - 1].level;
}

const lacksConfidenceBand = ({ curve, resampled }: FittedState): boolean => Boolean(curve) && resampled.length === 0;

function warningsOfClass(derived: DerivedClass, stateNames: readonly string[]): Warning[] {
  const { name, states, ida } = derived;
  const extrapolated = stateNames.filter((_, k) => isExtrapolated(states[k]));
  const withoutBand = stateNames.filter((_, k) => lacksConfidenceBand(states[k]));
  const unconverged = sum(ida?.stripes.map((stripe) => stripe.unconverged) ?? []);

  const warnings = missingCurves(derived, stateNames).map((curve) =>
    say('no-curve.derived', { ...curve, state: term(curve.state) }),
  );
  if (extrapolated.length > 0)
    warnings.push(say('outside-range.derived-median', { name, states: allOf(extrapolated.map(term)) }));
  if (withoutBand.length > 0)
    warnings.push(say('no-band.derived', { name, states: allOf(withoutBand.map(term)), isSurvey: !ida }));
  if (unconverged > 0) warnings.push(say('no-convergence.derived', { name, runs: unconverged }));
  return warnings;
}

export function fitWarnings({ classes, scale }: Derived): Warning[] {
  return classes.flatMap((derived) => warningsOfClass(derived, scale.states.slice(1)));
}
