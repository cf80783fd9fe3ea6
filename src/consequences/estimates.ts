import type { Base, Exposure } from '../domain/quantities.js';
import { optionUse, type Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import type { Warning, Warnings } from '../notices/warnings.js';

/** A unit cost or a density: one number, or one for each kind of row. NaN for a row that has none. */
export interface UnitRate {
  readonly description: Text;
  at(row: number): number;
  /** What it has to remark once every row has its rate. */
  warnings?(): readonly Warning[];
}

/** What a unit rate multiplies. */
export type RatedAmount = 'area' | 'dwellings' | 'storeys';

export interface Estimate {
  /** Only a census estimates those that are no base. */
  readonly base: Base | 'dwellings' | 'class' | 'year' | 'storeys';
  readonly rule: Text;
}

function estimateWarning({ base, rule }: Estimate): Warning {
  if (base === 'area_m2') return say('estimated.area', { rule });
  if (base === 'value') return say('estimated.value', { rule });
  if (base === 'residents') return say('estimated.residents', { rule });
  return say('estimated.occupants', { rule });
}

/** Fills the gaps of an exposure rule by rule, and keeps which rule gave which number. */
export class Estimator {
  readonly estimates: Estimate[] = [];
  readonly estimatedInRow: Uint32Array;

  constructor(
    readonly exposure: { -readonly [B in keyof Exposure]: Exposure[B] },
    readonly warnings: Warnings,
  ) {
    this.estimatedInRow = new Uint32Array(exposure.count.length);
  }

  hasGaps(base: Base): boolean {
    return this.exposure[base]?.includes(Number.NaN) ?? true;
  }

  /** Returns the number of rows that the rule fills. */
  fill(base: Exclude<Base, 'count'>, rule: Text, estimate: (row: number) => number): number {
    if (!this.hasGaps(base)) return 0;
    const { exposure, estimates, estimatedInRow } = this;
    const size = estimatedInRow.length;
    const filled = exposure[base]?.slice() ?? new Float64Array(size).fill(Number.NaN);
    let rows = 0;
    for (let row = 0; row < size; row++) {
      if (!Number.isNaN(filled[row])) continue;
      filled[row] = estimate(row);
      if (Number.isNaN(filled[row])) continue;
      estimatedInRow[row] |= 1 << estimates.length;
      rows++;
    }
    if (rows === 0) return 0;
    exposure[base] = filled;
    estimates.push({ base, rule });
    this.warnings.add(estimateWarning({ base, rule }), rows);
    return rows;
  }

  warnOfIdleRate(option: string, amount: RatedAmount): void {
    this.warnings.add(say('unused-option.unit-rate', { given: optionUse(option), amount }));
  }
}
