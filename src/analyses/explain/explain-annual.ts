// The steps from the hazard curve of one row to its annual risk.

import { underReturnPeriod } from '../../calculators/annual/annual.js';
import type { CurveHazard } from '../../calculators/hazard.js';
import { type Portfolio, valueShares } from '../../calculators/portfolio/portfolio.js';
import { isOverYears, overYears, rateOfChance } from '../../domain/hazard-curve.js';
import { type Measure, measureLabel } from '../../domain/measures.js';
import type { Step } from '../../domain/method.js';
import { digits } from '../../domain/text.js';
import { figure } from '../../domain/view/numerals.js';
import { type Cells, type Evaluation, evaluateCells, type Workload } from '../../engine/cells.js';
import type { Branch } from '../../engine/plan.js';
import { levelText } from '../../hazard/inputs/curves/annual.js';
import { RateCurve } from '../../hazard/rate-curve.js';
import { joined } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { sum } from '../../numerics/sums.js';

type Setting = Pick<Workload, 'plan' | 'excitation'>;

function cellOfRow(portfolio: Portfolio, { plan, excitation }: Setting, row: number): Cells {
  const share = valueShares(portfolio, [plan])?.[row];
  return {
    cellOfRow: Int32Array.of(0),
    siteOfCell: Int32Array.of(excitation.shaking.siteOfRow[row]),
    mixOfCell: Int32Array.of(portfolio.classification.mixOfRow[row]),
    shareOfCell: share === undefined ? undefined : Float64Array.of(share),
  };
}

function levelsStep(measure: Measure, curve: RateCurve, returnPeriods: readonly number[]): Step {
  const levels = returnPeriods
    .filter((years) => curve.reaches(years))
    .map((years) => say('explain.annual.level', { years, level: levelText(measure, curve.levelAt(years)) }));
  return {
    label: say('explain.annual.by-period', { measure: measureLabel(measure) }),
    value: levels.length > 0 ? joined('comma', levels) : say('explain.annual.beyond-curve'),
  };
}

function scatterSteps({ excitation, readings, demands }: Evaluation): Step[] {
  const [{ response }] = readings.values();
  if (response.holdsDemandScatter)
    return [
      {
        label: say('explain.annual.scatter-removed'),
        equation: say('explain.annual.narrowing'),
        value: figure(excitation.scatter.typicalSigma(response.measures[0])),
        source: say('explain.annual.typical-sigmas'),
      },
    ];
  const [{ relationSigma }] = demands;
  if (relationSigma === 0 || demands.length > 1) return [];
  return [{ label: say('explain.annual.conversion-sigma'), value: figure(relationSigma, 3) }];
}

function stateSteps({ plan, values, cells }: Evaluation, years: number): Step[] {
  const { method, stateCount, slots, mixes } = plan;
  if (!method.scale) return [];
  const { states } = method.scale;
  const byState = (valueAt: (k: number) => number): string[] =>
    states.map((state, k) => `${state} ${digits(valueAt(k))}`);
  const isMixed = (mixes[cells.mixOfCell[0]] as Branch[]).length > 1;
  const rates = byState((k) => rateOfChance(sum(values.subarray(k, stateCount)), 1));
  const firstOverYears = slots.indexOf(overYears('ds0', years));
  return [
    {
      label: say('explain.annual.state-rates'),
      equation: say('explain.annual.integral', { of: 'state' }),
      value: rates.slice(1).join(', '),
    },
    {
      label: say('explain.annual.worst-in-year'),
      equation: say('explain.annual.differences', { exponent: '−Λ', isMixed }),
      value: byState((k) => values[k]).join(', '),
    },
    {
      label: say('explain.annual.worst-in-span', { years }),
      equation: say('explain.annual.differences', { exponent: `−${years} Λ`, isMixed }),
      value: byState((k) => values[firstOverYears + k]).join(', '),
    },
  ];
}

function amountSteps({ plan, values }: Evaluation, { exposure }: Portfolio, row: number): Step[] {
  const steps: Step[] = [];
  for (const rate of ['loss', 'deaths'] as const) {
    const value = values[plan.slots.indexOf(rate)];
    const equation = say('explain.annual.integral', { of: rate });
    if (!Number.isNaN(value)) steps.push({ label: say(`explain.annual.${rate}`), equation, value: figure(value) });
  }
  for (const { label, rate, base } of plan.consequences.quantities) {
    const ratio = values[plan.slots.indexOf(rate)];
    const held = exposure[base]?.[row] ?? Number.NaN;
    if (Number.isNaN(ratio * held) || isOverYears(rate)) continue;
    steps.push({
      label: say('explain.annual.yearly', { label }),
      equation: `${digits(ratio, 6)} × ${digits(held, 7)}`,
      value: figure(ratio * held, 7),
    });
  }
  return steps;
}

function lossAtPeriodSteps(evaluation: Evaluation, years: number): Step[] {
  const { plan, excitation } = underReturnPeriod(evaluation, years);
  const ratio = evaluateCells(plan, excitation, evaluation.cells).values[plan.slots.indexOf('loss')];
  return Number.isNaN(ratio) ? [] : [{ label: say('explain.annual.loss-at-period', { years }), value: figure(ratio) }];
}

/** The row must be one that is assessed. */
export function explainAnnual(
  portfolio: Portfolio,
  setting: Setting,
  { spanYears, returnPeriods }: CurveHazard,
  row: number,
): Step[] {
  const cells = cellOfRow(portfolio, setting, row);
  const evaluation = evaluateCells(setting.plan, setting.excitation, cells);
  const fields = evaluation.demands.map(({ field }) => field.asStated ?? field);
  const curves = fields.map(
    ({ measure, curve }) => new RateCurve(measure, curve?.(cells.siteOfCell[0]) ?? { levels: [], rates: [] }),
  );
  const reached = returnPeriods.filter((years) => curves.every((curve) => curve.reaches(years)));
  return [
    ...fields.map(({ measure }, m) => levelsStep(measure, curves[m], returnPeriods)),
    ...scatterSteps(evaluation),
    ...stateSteps(evaluation, spanYears),
    ...amountSteps(evaluation, portfolio, row),
    ...reached.flatMap((years) => lossAtPeriodSteps(evaluation, years)),
  ];
}
