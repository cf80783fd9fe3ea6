// The warnings of the models that a result rests on.

import { INTENSITY } from '../domain/measures.js';
import type { Response } from '../domain/method.js';
import { once } from '../domain/once.js';
import type { Exposure } from '../domain/quantities.js';
import { demandWarnings, type Excitation, medianOf } from '../hazard/demand.js';
import { InputError } from '../notices/input-error.js';
import { say } from '../notices/say.js';
import { byWarningKey, type Warning, type Warnings, warningKey } from '../notices/warnings.js';
import type { Evaluation } from './cells.js';
import type { Branch } from './plan.js';
import type { Reading } from './readings.js';

interface RangeCheck {
  readonly warning: Warning;
  fails(site: number): boolean;
}

/** A level that has passed through a conversion must still lie within the conversion's range. */
const ROUNDING = 1e-9;

/** The limits of a response, and those of a conversion by pairs. */
function rangeChecks({ response, demands: [demand] }: Reading, { conversion }: Excitation): RangeCheck[] {
  const checks = (response.limits ?? []).map(
    ({ below = 0, above = Infinity, warning, isRefused }): RangeCheck => ({
      warning,
      fails(site) {
        const level = medianOf(demand, site);
        const isOutside = (level > 0 && level < below) || level > above;
        if (isOutside && isRefused) throw new InputError(warning);
        return isOutside;
      },
    }),
  );
  if (!conversion.range || !demand.relation) return checks;
  const [lowest, highest] = conversion.range;
  const ofConversion: RangeCheck = {
    warning: say('outside-range.beyond-conversion-pairs', { conversion: conversion.name }),
    fails(site) {
      const intensity = demand.measure === INTENSITY ? medianOf(demand, site) : demand.field.median(site);
      return intensity < lowest - ROUNDING || intensity > highest + ROUNDING;
    },
  };
  return [...checks, ofConversion];
}

/** Counts the rows that each warning concerns. */
class Tally {
  readonly byKey = new Map<string, { warning: Warning; rows: number }>();

  /** A warning that stands twice in `found` counts once. */
  count(found: readonly Warning[], rows: number): void {
    const distinct = found.length > 1 ? new Map(found.map((each) => [warningKey(each), each])).values() : found;
    for (const warning of distinct) {
      const key = warningKey(warning);
      this.byKey.set(key, { warning, rows: rows + (this.byKey.get(key)?.rows ?? 0) });
    }
  }
}

function rowsByCell({ cells, assessedCell }: Evaluation): Int32Array {
  const rowsOfCell = new Int32Array(cells.siteOfCell.length);
  for (let row = 0; row < cells.cellOfRow.length; row++) {
    const cell = assessedCell(row);
    if (cell >= 0) rowsOfCell[cell]++;
  }
  return rowsOfCell;
}

function countOutOfRange(
  { plan, excitation, cells, readings }: Evaluation,
  rowsOfCell: Int32Array,
  tally: Tally,
): void {
  const checksOfResponse = new Map<Response, RangeCheck[]>();
  for (const [listed, reading] of readings) checksOfResponse.set(listed, rangeChecks(reading, excitation));
  const checksOf = (branches: readonly Branch[]): readonly RangeCheck[] => {
    const responses = new Set(branches.flatMap(({ model }) => model.responses));
    const lists = [...responses].map((response) => checksOfResponse.get(response) ?? []);
    // There may be a million mixes, so those with one response share its list.
    return lists.length === 1 ? lists[0] : lists.flat();
  };
  const checksOfMix: (readonly RangeCheck[])[] = [];
  rowsOfCell.forEach((rows, cell) => {
    if (rows === 0) return;
    const mix = cells.mixOfCell[cell];
    checksOfMix[mix] ??= checksOf(plan.mixes[mix] as Branch[]);
    let found: Warning[] | undefined;
    for (const check of checksOfMix[mix])
      if (check.fails(cells.siteOfCell[cell])) found = [...(found ?? []), check.warning];
    if (found) tally.count(found, rows);
  });
}

function countModelWarnings(
  { plan, cells, readings }: Evaluation,
  exposure: Exposure,
  rowsOfCell: Int32Array,
  tally: Tally,
): void {
  const rowsOfMix = new Int32Array(plan.mixes.length);
  for (let cell = 0; cell < rowsOfCell.length; cell++) rowsOfMix[cells.mixOfCell[cell]] += rowsOfCell[cell];
  // A rate's warnings matter only if the inventory has something to apply it to.
  const isApplied = plan.slots
    .slice(plan.stateCount)
    .map((slot) => slot === 'loss' || plan.quantities.some(({ rate, base }) => rate === slot && exposure[base]));
  const ofRates = new Map<Branch['rates'], Warning[]>();
  const warningsOf = ({ model, rates }: Branch): Warning[] => [
    ...(model.warnings ?? []),
    ...model.responses.flatMap((response) => readings.get(response)?.response.warnings ?? []),
    ...once(ofRates, rates, () => rates.flatMap((rate, r) => (isApplied[r] && rate?.warnings) || [])),
  ];
  rowsOfMix.forEach((rows, mix) => {
    if (rows > 0) tally.count((plan.mixes[mix] as Branch[]).flatMap(warningsOf), rows);
  });
}

/** Adds the warnings of the models that the assessed rows rest on, each with the number of those rows. */
export function addCaveats(evaluation: Evaluation, exposure: Exposure, warnings: Warnings): void {
  const rowsOfCell = rowsByCell(evaluation);
  const tally = new Tally();
  countOutOfRange(evaluation, rowsOfCell, tally);
  countModelWarnings(evaluation, exposure, rowsOfCell, tally);
  const ofDemands = evaluation.demands.flatMap((demand) => demandWarnings(demand, evaluation.excitation));
  for (const warning of ofDemands.sort(byWarningKey)) warnings.add(warning);
  const counted = [...tally.byKey.values()].sort((a, b) => byWarningKey(a.warning, b.warning));
  for (const { warning, rows } of counted) warnings.add(warning, rows);
}
