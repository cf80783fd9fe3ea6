// The calculator of annual risk under hazard curves.

import { overYears } from '../../domain/hazard-curve.js';
import type { DamageMethod } from '../../domain/method.js';
import { lazily } from '../../domain/once.js';
import type { Quantity } from '../../domain/quantities.js';
import { term } from '../../domain/view/terms.js';
import { type Evaluation, evaluateCells, type Workload, workloadOf } from '../../engine/cells.js';
import { narrowedPlan } from '../../engine/narrowed-plan.js';
import type { Totals } from '../../engine/totals.js';
import { catalogueOf } from '../../hazard/events/catalogue.js';
import { passesOf } from '../../hazard/events/shaking-counts.js';
import { atReturnPeriod } from '../../hazard/inputs/curves/annual.js';
import { RateCurve } from '../../hazard/rate-curve.js';
import { say } from '../../notices/say.js';
import type { Warnings } from '../../notices/warnings.js';
import { type Pass, passThrough, type Simulation, simulationOf, warnOfUnshakenRows } from '../event-sets/simulation.js';
import type { CurveHazard } from '../hazard.js';
import { type Calculating, type InputInUse, MeanCalculator } from '../means.js';
import type { AnnualResult } from '../result.js';
import type { Study } from '../study.js';
import { warnOfCurveEnds } from './convergence.js';

export interface AnnualCalculation {
  readonly kind: 'curves';
  /** One for each method. */
  readonly results: readonly AnnualResult[];
  /** Under seismic sources, one for each method. */
  readonly simulations: readonly Simulation[];
}

/** The quantities that count buildings by their worst state within a span of years. There are none without a span. */
export function statesOverYears({ scale }: DamageMethod, spanYears: number | undefined): Quantity[] {
  if (!scale || spanYears === undefined) return [];
  return scale.states.map((_, k) => {
    const name = overYears(`ds${k}`, spanYears);
    return { name, rate: name, base: 'count', label: name };
  });
}

/** Buildings by their worst state in the span of years; null without states. */
export function damageOverYears({ damage, amounts, rows }: Totals, spanYears: number): number[] | null {
  if (!damage || rows === 0) return null;
  return damage.map((_, k) => amounts[overYears(`ds${k}`, spanYears)] ?? 0);
}

type Setting = Pick<Workload, 'plan' | 'excitation'>;

/** A plan and its hazard curves, as a single scenario in which each site has the shaking of one return period. */
export function underReturnPeriod({ plan, excitation }: Setting, years: number): Setting {
  return {
    plan: { ...plan, spanYears: undefined },
    excitation: { ...excitation, shaking: atReturnPeriod(excitation.shaking, years) },
  };
}

function lossRatiosAt(evaluation: Evaluation, years: number): Float64Array {
  const { cells, demands } = evaluation;
  const { plan, excitation } = underReturnPeriod({ ...evaluation, plan: narrowedPlan(evaluation.plan, []) }, years);
  const { values } = evaluateCells(plan, excitation, cells);
  const loss = plan.slots.indexOf('loss');
  const isReached: boolean[] = [];
  return Float64Array.from(cells.siteOfCell, (site, cell) => {
    if (site < 0) return Number.NaN;
    // A catalogue knows every site at every period, even one that is hardly shaken.
    isReached[site] ??=
      catalogueOf(excitation.shaking) !== undefined ||
      demands.every(({ field }) => field.curve && new RateCurve(field.measure, field.curve(site)).reaches(years));
    return isReached[site] ? values[cell * plan.slots.length + loss] : Number.NaN;
  });
}

function warnOfSpectrum({ plan, readings }: Evaluation, warnings: Warnings): void {
  const readsSpectrum = [...readings.values()].some(({ response }) => response.measures.length > 1);
  if (readsSpectrum) warnings.add(say('assumed-spectrum.uniform-hazard', { method: term(plan.method.name) }));
}

/** The pass leaves its counts with the catalogue, where every evaluation of the method finds them. */
async function passOf(
  study: Study,
  { excitations, cells }: InputInUse,
  method: number,
  calculating: Calculating,
): Promise<Pass | undefined> {
  const { excitation } = excitations;
  const catalogue = catalogueOf(excitation.shaking);
  if (!catalogue) return undefined;
  const plan = study.plans[method];
  const workload = workloadOf(plan, excitation, cells);
  const pass = await passThrough(workload, study.portfolio, catalogue, method, calculating);
  passesOf(catalogue).push({ method: plan.method.name, counts: pass.counts });
  warnOfUnshakenRows(workload, pass, study.warnings);
  return pass;
}

export async function calculateAnnualRisk(
  study: Study,
  hazard: CurveHazard,
  calculating: Calculating,
): Promise<AnnualCalculation> {
  const { portfolio, plans, warnings } = study;
  const calculator = new MeanCalculator(study, 1, calculating);
  const inUse = calculator.open(hazard.curves, 0);
  const results: AnnualResult[] = [];
  const simulations: Simulation[] = [];
  for (const method of plans.keys()) {
    const pass = await passOf(study, inUse, method, calculating);
    const { means, evaluation } = calculator.calculate(inUse, method);
    if (!pass) {
      warnOfSpectrum(evaluation, warnings);
      warnOfCurveEnds(hazard.curves, evaluation, means.totals, portfolio.exposure, warnings);
    }
    const returnPeriods = hazard.returnPeriods.map((years) => ({
      years,
      lossRatioOfCell: lazily(() => lossRatiosAt(evaluation, years)),
    }));
    if (pass) simulations.push(simulationOf(means.method, pass, means.totals));
    results.push({ ...means, kind: 'annual', spanYears: hazard.spanYears, returnPeriods });
  }
  return { kind: 'curves', results, simulations };
}
