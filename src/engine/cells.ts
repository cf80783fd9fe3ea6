import type { Demand, Excitation } from '../hazard/demand.js';
import { catalogueOf } from '../hazard/events/catalogue.js';
import type { Shaking } from '../hazard/shaking.js';
import { groupRows } from '../numerics/grouping.js';
import { orderOf } from '../numerics/sorting.js';
import { BranchEvaluator } from './branch-evaluator.js';
import { planUnder } from './calibrated-plan.js';
import { EventEvaluator } from './events/event-evaluator.js';
import type { Branch, Plan } from './plan.js';
import { distinctDemands, findReadings, gapReason, type Readings } from './readings.js';

/** Rows that share a site and a description share a cell, which is evaluated once. */
export interface Cells {
  /** -1 for a row that is invalid or beyond the shaking. */
  readonly cellOfRow: Int32Array;
  readonly siteOfCell: Int32Array;
  readonly mixOfCell: Int32Array;
  /** For a method with `lossParts`: the share of the first in the value. */
  readonly shareOfCell?: Float64Array;
}

export function makeCells(
  shaking: Shaking,
  mixOfRow: Int32Array,
  isValid: (row: number) => boolean,
  shareOfRow?: Float64Array,
): Cells {
  const siteOfRow = shaking.siteOfRow.map((site, row) => (site >= 0 && isValid(row) ? site : -1));
  const { groupOfRow, firstRow } = groupRows(siteOfRow.length, [siteOfRow, mixOfRow, shareOfRow]);
  return {
    cellOfRow: groupOfRow.map((cell, row) => (siteOfRow[row] < 0 ? -1 : cell)),
    siteOfCell: firstRow.map((row) => siteOfRow[row]),
    mixOfCell: firstRow.map((row) => mixOfRow[row]),
    shareOfCell: shareOfRow && Float64Array.from(firstRow, (row) => shareOfRow[row]),
  };
}

/** What one method has to work out under one scenario. */
export interface Workload {
  readonly plan: Plan;
  readonly excitation: Excitation;
  readonly cells: Cells;
  /** The cell of a row that is assessed, or -1. */
  assessedCell(row: number): number;
  readonly readings: Readings;
  /** One for each measure that some cell uses. */
  readonly demands: readonly Demand[];
}

export interface Evaluation extends Workload {
  /** `plan.slots.length` numbers for each cell; NaN where a rate is unknown. */
  readonly values: Float64Array;
}

function isCovered(
  branches: Plan['mixes'][number],
  excitation: Excitation,
  site: number,
): branches is readonly Branch[] {
  return site >= 0 && !('reason' in branches) && !gapReason(branches, excitation, site);
}

export function workloadOf(given: Plan, excitation: Excitation, cells: Cells): Workload {
  const plan = planUnder(given, excitation);
  const { cellOfRow, siteOfCell, mixOfCell } = cells;
  const readings = findReadings(plan, excitation, cells);
  const covered = mixOfCell.map((mix, cell) => Number(isCovered(plan.mixes[mix], excitation, siteOfCell[cell])));
  const assessedCell = (row: number): number => (cellOfRow[row] >= 0 && covered[cellOfRow[row]] ? cellOfRow[row] : -1);
  return { plan, excitation, cells, readings, demands: distinctDemands(readings.values()), assessedCell };
}

/** Where a method gives the loss on two parts of the value, the loss ratio is their mean by value. */
export function joinLossParts({ method, slots }: Plan, share: number, values: Float64Array, offset: number): void {
  const { lossParts } = method;
  const first = lossParts ? slots.indexOf(lossParts[0].rate) : -1;
  if (!lossParts || first < 0) return;
  values[offset + slots.indexOf('loss')] =
    share * values[offset + first] + (1 - share) * values[offset + slots.indexOf(lossParts[1].rate)];
}

/** The mean grade of the cell whose slots start at `offset`. */
export function meanGradeAt({ plan, values }: Evaluation, offset: number): number {
  let grade = 0;
  for (let k = 1; k < plan.stateCount; k++) grade += k * values[offset + k];
  return grade;
}

/** A row's value in a slot; NaN where the row is not assessed or the plan has no such slot. */
export function rateOfRow({ plan, values, assessedCell }: Evaluation, row: number, name: string): number {
  const slot = plan.slots.indexOf(name);
  const cell = assessedCell(row);
  return slot < 0 || cell < 0 ? Number.NaN : values[cell * plan.slots.length + slot];
}

const PROGRESS_CELLS = 4096;

interface Evaluating {
  onProgress?(done: number): void;
  /** An evaluation that is no longer needed, whose memory may serve again. */
  readonly spent?: Evaluation;
}

/** Each branch of a mixture gives its own damage and its own consequences; only then are they weighted. */
export function evaluateCells(
  given: Plan,
  excitation: Excitation,
  cells: Cells,
  { onProgress, spent }: Evaluating = {},
): Evaluation {
  const { siteOfCell, mixOfCell, shareOfCell } = cells;
  const workload = workloadOf(given, excitation, cells);
  const { plan } = workload;
  const catalogue = catalogueOf(excitation.shaking);
  const evaluator = catalogue
    ? new EventEvaluator(plan, excitation, catalogue)
    : new BranchEvaluator(plan, excitation, workload.readings);
  const bySite = catalogue && orderOf(Uint32Array.from(siteOfCell, (site) => site + 1));
  const width = plan.slots.length;
  const size = siteOfCell.length * width;
  const values = spent?.values.length === size ? spent.values.fill(0) : new Float64Array(size);

  const slots = new Float64Array(width);
  for (let i = 0; i < siteOfCell.length; i++) {
    if (i % PROGRESS_CELLS === 0) onProgress?.(i / siteOfCell.length);
    const cell = bySite ? bySite[i] : i;
    const branches = plan.mixes[mixOfCell[cell]];
    if (!isCovered(branches, excitation, siteOfCell[cell])) continue;

    const at = cell * width;
    for (let b = 0; b < branches.length; b++) {
      const { weight } = branches[b];
      evaluator.evaluate(branches[b], siteOfCell[cell], slots);
      // Fresh memory is several times quicker to write than to read and then write.
      if (b === 0) for (let k = 0; k < width; k++) values[at + k] = weight * slots[k];
      else for (let k = 0; k < width; k++) values[at + k] += weight * slots[k];
    }
    if (shareOfCell) joinLossParts(plan, shareOfCell[cell], values, at);
  }
  return { ...workload, values };
}
