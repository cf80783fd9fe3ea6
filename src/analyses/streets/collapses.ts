// Each building's chance of collapse, and how it rises with the shaking that the buildings of a street share.

import { underReturnPeriod } from '../../calculators/annual/annual.js';
import { REFERENCE_YEARS } from '../../domain/hazard-curve.js';
import { once } from '../../domain/once.js';
import { BranchEvaluator } from '../../engine/branch-evaluator.js';
import { type Evaluation, evaluateCells, rateOfRow } from '../../engine/cells.js';
import type { Branch } from '../../engine/plan.js';
import { residualCurves } from '../../engine/residual-curves.js';
import { sigmaOf } from '../../hazard/demand.js';
import { normalQuantile } from '../../numerics/normal.js';

/**
 * Given the standardised residual z of the shaking, the chance is Φ((Φ⁻¹(chance) + slope z) / √(1 − slope²)).
 * Its mean over z is `chance`, whatever the slope.
 */
export interface Collapse {
  /** NaN where it is not known. */
  readonly chance: number;
  /** From 0, under exact shaking, to nearly 1. */
  readonly slope: number;
  /** The share of the variance of z that all places have in common. */
  readonly betweenShare: number;
}

const MAX_SLOPE = 0.98;
/** The slope is taken between two residuals, this far from the one at which most collapses happen. */
const PROBE = 0.75;
const MAX_RESIDUAL = 3;
const USUAL_SLOPE = 0.7;
const TINY_CHANCE = 1e-12;

const probit = (chance: number): number => normalQuantile(Math.min(1 - TINY_CHANCE, Math.max(TINY_CHANCE, chance)));

/** Hazard curves do not tell which buildings fall together, so their streets are assessed at one return period. */
function inOneEarthquake(evaluation: Evaluation): Evaluation {
  if (evaluation.plan.spanYears === undefined) return evaluation;
  const { plan, excitation } = underReturnPeriod(evaluation, REFERENCE_YEARS);
  return evaluateCells(plan, excitation, evaluation.cells);
}

/** Reads the slope from the method's own curves. */
function slopeFinder({
  plan,
  excitation,
  readings,
  cells,
}: Evaluation): (cell: number, slot: number, chance: number) => number {
  let residual = 0;
  const evaluator = new BranchEvaluator(plan, excitation, readings, ({ response, demands }, earthquake) => {
    const curveAt = residualCurves(response, earthquake);
    return (site, shift, out) => curveAt(demands, site, shift)(residual, out);
  });
  const slots = new Float64Array(plan.slots.length);
  return (cell, slot, chance) => {
    const site = cells.siteOfCell[cell];
    const branches = plan.mixes[cells.mixOfCell[cell]] as readonly Branch[];
    const reading = readings.get(branches[0].model.responses[0]);
    if (!reading?.demands.some((demand) => sigmaOf(demand, site) > 0)) return 0;
    const probitAt = (z: number): number => {
      residual = z;
      let given = 0;
      for (const branch of branches) {
        evaluator.evaluate(branch, site, slots);
        given += branch.weight * slots[slot];
      }
      return probit(given);
    };
    const centre = Math.max(-MAX_RESIDUAL, Math.min(MAX_RESIDUAL, -USUAL_SLOPE * probit(chance)));
    const rise = Math.max(0, probitAt(centre + PROBE) - probitAt(centre - PROBE)) / (2 * PROBE);
    // Curves that hold the scatter of the shaking are already means over it.
    return Math.min(MAX_SLOPE, reading.response.holdsDemandScatter ? rise : rise / Math.hypot(1, rise));
  };
}

/** The run's own `collapsed`, or else the highest state of damage. */
export function collapsesOf(given: Evaluation): (row: number) => Collapse {
  const evaluation = inOneEarthquake(given);
  const { slots, stateCount } = evaluation.plan;
  const { betweenShare } = evaluation.excitation.scatter;
  const slopeAt = slopeFinder(evaluation);
  const byCell = new Map<number, Collapse>();
  return (row) => {
    const cell = evaluation.assessedCell(row);
    return once(byCell, cell, () => {
      const name = Number.isNaN(rateOfRow(evaluation, row, 'collapsed')) ? `ds${stateCount - 1}` : 'collapsed';
      const chance = rateOfRow(evaluation, row, name);
      return { chance, betweenShare, slope: chance > 0 && chance < 1 ? slopeAt(cell, slots.indexOf(name), chance) : 0 };
    });
  };
}
