// What the maps show of a result, for groups of rows.

import { deathRiskOf } from '../../../../calculators/annual/death-risk.js';
import type { Portfolio } from '../../../../calculators/portfolio/portfolio.js';
import type { LossAtPeriod, Result } from '../../../../calculators/result.js';
import { isOverYears, REFERENCE_YEARS } from '../../../../domain/hazard-curve.js';
import type { FeatureValues, MapQuantityName } from '../../../../domain/view/interactive-map.js';
import type { Evaluation } from '../../../../engine/cells.js';
import { type Groups, totalsBy } from '../../../../engine/totals.js';
import { medianOf } from '../../../../hazard/demand.js';
import { toDecimals } from '../../../../numerics/rounding.js';
import type { Assessment, MapValues } from '../../../analysis.js';
import { shownDamage } from '../columns.js';

const SHOWN_AMOUNTS = ['loss', 'deaths', 'unusable'];
/** Lets a row without buildings have a position. */
const MIN_WEIGHT = 1e-9;

/** Few digits keep a report small. */
export function shortened(value: number | null | undefined, digits = 3): number | null {
  if (typeof value !== 'number' || !Number.isFinite(value)) return null;
  return value && toDecimals(value, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
}

/** The return period whose loss a map shows: that of the code, or else the longest. */
export function shownPeriod(result: Result): LossAtPeriod | undefined {
  if (result.kind !== 'annual') return undefined;
  return result.returnPeriods.find(({ years }) => years === REFERENCE_YEARS) ?? result.returnPeriods.at(-1);
}

/** The mean of something over the buildings of each group; NaN where no row has it. */
export function meansBy(
  { exposure: { count } }: Portfolio,
  groups: Groups,
  valueAt: (row: number) => number,
): Float64Array {
  const sums = new Float64Array(groups.count);
  const weights = new Float64Array(groups.count);
  for (let row = 0; row < count.length; row++) {
    const group = groups.groupOfRow[row];
    const value = group < 0 ? Number.NaN : valueAt(row);
    if (Number.isNaN(value)) continue;
    const weight = count[row] || MIN_WEIGHT;
    sums[group] += value * weight;
    weights[group] += weight;
  }
  return sums.map((total, group) => total / weights[group]);
}

/** The values of a quantity that only an analysis gives. */
export function foundValues(
  { findings }: Assessment,
  quantity: MapQuantityName,
  result: Result,
): MapValues | undefined {
  return findings.flatMap(({ view }) => view?.mapValues?.(quantity, result) ?? [])[0];
}

/** A map shows the first measure that the models take. */
function medianShaking({ demands: [demand], excitation, assessedCell }: Evaluation): (row: number) => number {
  return (row) => (demand && assessedCell(row) >= 0 ? medianOf(demand, excitation.shaking.siteOfRow[row]) : Number.NaN);
}

export function featureValues(assessment: Assessment, result: Result, groups: Groups): (FeatureValues | null)[] {
  const { portfolio } = assessment;
  const evaluation = result.evaluation.keep();
  const meansOf = (valueAt: (row: number) => number): Float64Array => meansBy(portfolio, groups, valueAt);
  const compared = foundValues(assessment, 'disagreement', result);
  const period = shownPeriod(result);
  const shaking = meansOf(medianShaking(evaluation));
  const disagreement = compared && meansOf(compared.valueAt);
  const deathRisk = result.kind === 'annual' ? meansOf(deathRiskOf(evaluation)) : undefined;
  const atPeriod = period && meansOf((row) => period.lossRatioOfCell()[evaluation.assessedCell(row)] ?? Number.NaN);
  const quantities = result.plan.quantities.filter(({ name }) => SHOWN_AMOUNTS.includes(name) || isOverYears(name));
  const totalsOfGroups = totalsBy(
    { ...evaluation, plan: { ...evaluation.plan, quantities } },
    portfolio.exposure,
    groups,
  );
  return totalsOfGroups.map((totals, group) => {
    const { buildings, lossRatio, amounts } = totals;
    if (!(buildings > 0)) return null;
    const shares = (shownDamage(result, totals) ?? []).map((count) => toDecimals(count / buildings, 4));
    return [
      shortened(buildings, 6) as number,
      shortened(lossRatio),
      shortened(amounts.loss),
      shortened(amounts.deaths),
      shortened(amounts.unusable),
      shortened(shaking[group]),
      shortened(disagreement?.[group]),
      shortened(deathRisk?.[group]),
      shortened(atPeriod?.[group]),
      ...shares,
    ];
  });
}
