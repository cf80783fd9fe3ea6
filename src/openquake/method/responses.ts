import type { FragilityClass } from '../../damage/fragility/method.js';
import { chanceOfReaching, fragilityResponse } from '../../damage/fragility/method.js';
import { exceedancesToStates } from '../../damage/states.js';
import type { VulnerabilityFunction } from '../../damage/vulnerability/method.js';
import { vulnerabilityResponse } from '../../damage/vulnerability/method.js';
import { chanceOfRate } from '../../domain/hazard-curve.js';
import type { RandomSource, Response } from '../../domain/method.js';
import type { DamageScale } from '../../domain/scales.js';
import { say } from '../../notices/say.js';
import { interpolate } from '../../numerics/interpolation.js';
import { betaVariate, binomialVariate, lognormalFactor } from '../../numerics/variates.js';
import type { Classical } from './classical.js';
import { averageLoss, reachingRates } from './classical.js';

/** Where curves cross, a negative share becomes 0 and the undamaged take the rest. If none is left, all shrink alike. */
function toStatesKeepingCrossings(out: Float64Array, count: number): void {
  let damaged = 0;
  for (let k = 1; k <= count; k++) {
    out[k] = Math.max(0, out[k] - (k < count ? out[k + 1] : 0));
    damaged += out[k];
  }
  for (let k = 1; damaged > 1 && k <= count; k++) out[k] /= damaged;
  out[0] = Math.max(0, 1 - damaged);
}

export const CROSSING_RULE = say('job-method.crossing-rule');
const NOTABLE_CHANCE = 1e-4;

/** A continuous function as OpenQuake reads it. */
export function clamped(fragility: FragilityClass): FragilityClass {
  return 'median' in fragility.curves[0] ? { ...fragility, lowestLevel: fragility.firstLevel } : fragility;
}

/**
 * The states of one loss type under the names `states`, followed by any `rates` on them.
 * With `wholeBuildings`, each field shares a row's buildings out among the states at random. Under hazard curves, the
 * engine turns the rates of the first loss type into chances; any other `givesChances` over the job's years itself.
 */
export function damageResponse(
  fragility: FragilityClass,
  scale: DamageScale,
  states: readonly string[],
  rates: Readonly<Record<string, readonly number[]>>,
  {
    wholeBuildings,
    classical,
    givesChances,
  }: { wholeBuildings: boolean; classical?: Classical; givesChances: boolean },
): Response {
  const plain = fragilityResponse(fragility, scale, toStatesKeepingCrossings);
  const perStates = Object.values(rates);
  const addRates = (out: Float64Array): void => {
    for (let r = 0; r < perStates.length; r++) {
      out[states.length + r] = 0;
      for (let k = 1; k < states.length; k++) out[states.length + r] += out[k] * perStates[r][k - 1];
    }
  };
  const draw: Response['draw'] = (level, count, random, out) => {
    plain.evaluate([level], out, {});
    let left = count;
    let rest = 1;
    for (let k = states.length - 1; k >= 0 && count > 0; k--) {
      const buildings =
        k === 0 || left === 0 ? left : binomialVariate(left, Math.min(1, out[k] / rest), random.ofRow());
      rest -= out[k];
      left -= buildings;
      out[k] = buildings / count;
    }
    addRates(out);
  };
  const reaching = classical && reachingRates(fragility, classical);
  const overCurve: Response['overCurve'] = (curve, out) => {
    const reached = reaching?.(curve) ?? [];
    let worse = 0;
    for (let k = reached.length; k > 0; k--) {
      out[k] = Math.max(0, reached[k - 1] - worse);
      worse += out[k];
    }
    addRates(out);
    if (!givesChances) return;
    for (let k = 1; k < states.length; k++) out[k] = chanceOfRate(reached[k - 1], classical?.years ?? 1);
    exceedancesToStates(out, reached.length);
  };
  const { lowestLevel = 0, file, curves } = fragility;
  const warning = say('openquake-convention.below-min-iml', { file });
  const harmsAtLowest = chanceOfReaching(fragility, curves[0], lowestLevel) > NOTABLE_CHANCE;
  return {
    ...plain,
    outputs: [...states, ...Object.keys(rates)],
    limits: [...(plain.limits ?? []), ...(harmsAtLowest ? [{ below: lowestLevel, warning }] : [])],
    evaluate(levels, out, earthquake) {
      plain.evaluate(levels, out, earthquake);
      addRates(out);
    },
    draw: wholeBuildings ? draw : undefined,
    overCurve: classical && overCurve,
  };
}

/** Under hazard curves: the average annual loss, and then the output `overYears`. */
export function classicalResponse(
  vulnerability: VulnerabilityFunction,
  overYears: string,
  classical: Classical,
): Response {
  const plain = vulnerabilityResponse(vulnerability);
  const average = averageLoss(vulnerability, classical);
  return {
    ...plain,
    outputs: [...plain.outputs, overYears],
    evaluate(levels, out, earthquake) {
      plain.evaluate(levels, out, earthquake);
      out[1] = Number.NaN;
    },
    overCurve(curve, out) {
      out[0] = average(curve, 1);
      out[1] = average(curve, classical.years);
    },
  };
}

/** As in OpenQuake, one draw of a `PM` function serves all rows, and one of an `LN` function all rows of any `group`. */
export function scatteredResponse(
  vulnerability: VulnerabilityFunction,
  group: string | undefined,
  drawsEveryRow: boolean,
): Response {
  const { levels, ratios, scatter } = vulnerability;
  const ratioAt = (level: number, random: RandomSource): number => {
    if (!scatter || level < levels[0]) return 0;
    if ('masses' in scatter) {
      let left = random.ofGroup('');
      for (const { ratio, chances } of scatter.masses) {
        left -= interpolate(levels, chances, level);
        if (left < 0) return ratio;
      }
      return 0;
    }
    const mean = interpolate(levels, ratios, level);
    const cov = interpolate(levels, scatter.covs, level);
    if (scatter.family === 'BT') return betaVariate(mean, cov, () => random.ofRow());
    return mean * lognormalFactor(cov, group ? random.ofGroup(group) : random.ofRow());
  };
  const draw: Response['draw'] = (level, _, random, out) => {
    out[0] = ratioAt(level, random);
  };
  const plain = vulnerabilityResponse(vulnerability);
  if (!scatter) return plain;
  const isShared = 'masses' in scatter || (group !== undefined && scatter.family !== 'BT');
  if (isShared) return { ...plain, draw, drawScope: 'group' };
  return { ...plain, draw, drawScope: drawsEveryRow ? 'row' : undefined };
}
