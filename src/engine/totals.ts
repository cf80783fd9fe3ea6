import type { Base, Exposure } from '../domain/quantities.js';
import { Sums } from '../numerics/sums.js';
import type { Evaluation } from './cells.js';
import { headlineQuantities } from './narrowed-plan.js';

/** What a group of assessed rows adds up to. Null is unknown. */
export interface Totals {
  readonly rows: number;
  readonly buildings: number;
  /** Expected buildings in each state. */
  readonly damage: readonly number[] | null;
  readonly meanGrade: number | null;
  /** Weighted by value, failing that by area, failing that by count. */
  readonly lossRatio: number | null;
  /** Which of those it is, and its total. */
  readonly lossWeight?: { readonly base: Base; readonly total: number };
  /** By the name of the quantity, over the rows that have what it needs. */
  readonly amounts: Readonly<Record<string, number | null>>;
  /** What the rate of each amount applies to, over the same rows. */
  readonly exposed: Readonly<Record<string, number>>;
  /** The rows that each amount leaves out for want of a rate or of something to apply it to. */
  readonly lacking: Readonly<Record<string, number>>;
}

export interface Groups {
  /** -1 leaves a row out. */
  readonly groupOfRow: Int32Array;
  readonly count: number;
}

/** The rows that pass a test, as one group. */
export function rowsWhere(size: number, holds: (row: number) => boolean): Groups {
  return { count: 1, groupOfRow: new Int32Array(size).map((_, row) => (holds(row) ? 0 : -1)) };
}

/** Where only a headline is shown, the other quantities need no totals. */
export function forHeadline(evaluation: Evaluation): Evaluation {
  const { plan } = evaluation;
  return { ...evaluation, plan: { ...plan, quantities: headlineQuantities(plan) } };
}

export const LOSS_WEIGHTS: readonly Base[] = ['value', 'area_m2', 'count'];

function isKnown(values: Float64Array, width: number, slot: number): boolean {
  for (let at = slot; at < values.length; at += width) if (!Number.isNaN(values[at])) return true;
  return false;
}

export function totalsBy({ plan, values, assessedCell }: Evaluation, exposure: Exposure, groups?: Groups): Totals[] {
  const { stateCount, slots, quantities } = plan;
  const { count } = exposure;
  // Each term is one slot of the cells times one base of the rows. Terms that are asked for twice are summed once.
  const terms: { slot: number; base: Float64Array }[] = [];
  const termOf = (rate: string, name: Base): number => {
    const slot = slots.indexOf(rate);
    const base = isKnown(values, slots.length, slot) ? exposure[name] : undefined;
    if (!base) return -1;
    const known = terms.findIndex((term) => term.slot === slot && term.base === base);
    return known >= 0 ? known : terms.push({ slot, base }) - 1;
  };
  const ofQuantity = quantities.map(({ rate, base }) => termOf(rate, base));
  const ofWeight = LOSS_WEIGHTS.map((base) => termOf('loss', base));

  const groupCount = groups?.count ?? 1;
  const rows = new Int32Array(groupCount);
  const buildings = new Sums(groupCount);
  const states = new Sums(groupCount * stateCount);
  const amounts = new Sums(groupCount * terms.length);
  const exposed = new Sums(groupCount * terms.length);
  const known = new Int32Array(groupCount * terms.length);
  for (let row = 0; row < count.length; row++) {
    const group = groups ? groups.groupOfRow[row] : 0;
    const cell = group < 0 ? -1 : assessedCell(row);
    if (cell < 0) continue;
    const offset = cell * slots.length;
    rows[group]++;
    buildings.add(group, count[row]);
    for (let k = 0; k < stateCount; k++) states.add(group * stateCount + k, values[offset + k] * count[row]);
    for (let t = 0, at = group * terms.length; t < terms.length; t++, at++) {
      const held = terms[t].base[row];
      const term = values[offset + terms[t].slot] * held;
      if (Number.isNaN(term)) continue;
      amounts.add(at, term);
      exposed.add(at, held);
      known[at]++;
    }
  }

  return Array.from(rows, (rowCount, group): Totals => {
    const first = group * terms.length;
    const total = buildings.total(group);
    const damage =
      stateCount > 0 ? Array.from({ length: stateCount }, (_, k) => states.total(group * stateCount + k)) : null;
    const weight = ofWeight.find((term) => term >= 0 && exposed.total(first + term) > 0);
    const amountOf: Record<string, number | null> = {};
    const exposedOf: Record<string, number> = {};
    const lacking: Record<string, number> = {};
    quantities.forEach(({ name }, q) => {
      const counted = ofQuantity[q] < 0 ? 0 : known[first + ofQuantity[q]];
      amountOf[name] = counted > 0 ? amounts.total(first + ofQuantity[q]) : null;
      exposedOf[name] = counted > 0 ? exposed.total(first + ofQuantity[q]) : 0;
      lacking[name] = rowCount - counted;
    });
    return {
      rows: rowCount,
      buildings: total,
      damage,
      meanGrade: damage && total > 0 ? damage.reduce((sum, each, k) => sum + k * each, 0) / total : null,
      lossRatio: weight === undefined ? null : amounts.total(first + weight) / exposed.total(first + weight),
      lossWeight:
        weight === undefined
          ? undefined
          : { base: LOSS_WEIGHTS[ofWeight.indexOf(weight)], total: exposed.total(first + weight) },
      amounts: amountOf,
      exposed: exposedOf,
      lacking,
    };
  });
}
