// What a pass through the earthquakes is asked to total.

import type { Branch } from '../plan.js';

export interface DrawnRow {
  readonly row: number;
  readonly id: string;
  readonly buildings: number;
  /** Whether it draws the same as every row of its description at its site. */
  readonly isShared: boolean;
}

/** Which earthquake of the catalogue is in hand. */
export interface Occurrence {
  readonly span: number;
  /** In its span. With that, it keys the random numbers. */
  readonly place: number;
  /** Among the earthquakes of its block. */
  readonly number: number;
  readonly year: number;
}

/** It is given the rate of a row in each slot of the plan. */
export type RowVisitor = (row: number, rates: Float64Array, occurrence: Occurrence) => void;

/** A slot of the plan times something that the rows hold. It is added to one of the totals. */
export interface EventTerm {
  readonly total: number;
  readonly slot: number;
  readonly held: Float64Array;
}

/** What is totalled in each earthquake. The first total weighs its distance. */
export interface Totalled {
  readonly totalCount: number;
  readonly terms: readonly EventTerm[];
  readonly rowCount: number;
  /** Undefined for a row that is not assessed. */
  branchesOf(row: number): readonly Branch[] | undefined;
  siteOf(row: number): number;
  /** These are left to `DrawnRows`. */
  readonly drawnRows?: readonly DrawnRow[];
  /** It sees each of those in each earthquake that shakes it. */
  readonly visit?: RowVisitor;
}
