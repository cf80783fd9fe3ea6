import type { Inventory, RowProblem } from '../domain/inventory.js';
import type { DamageScale } from '../domain/scales.js';
import type { Plan } from '../engine/plan.js';
import type { NoOptions, Part, PartContext } from '../options/part.js';
import type { OptionTable } from '../options/spec.js';
import type { Analysis } from './analysis.js';
import type { Imported } from './importer.js';

export interface AnalysisContext extends PartContext {
  readonly inventory: Inventory;
  /** Those of the study's methods. */
  readonly scales: readonly DamageScale[];
  readonly plans: readonly Plan[];
  readonly imported?: Imported;
  addRowProblems(problems: readonly RowProblem[]): void;
}

/**
 * It loads an analysis, or nothing where the study does not ask for one.
 * `E` are its entries in summary.json, and `R` those in each result there.
 */
export interface AnalysisPart<
  O extends OptionTable = OptionTable,
  S extends OptionTable = OptionTable,
  E = object,
  R = object,
> extends Part<O, S, AnalysisContext, Analysis<E, R> | undefined> {
  /** Whether it is loaded and run once, after the variants, and sees them too. It cannot leave rows out then. */
  readonly spansVariants?: boolean;
  /** Its entries where it does not take part. They give the public `Summary` and `ResultSummary` their types. */
  readonly emptySummary?: E;
  readonly emptyResultSummary?: R;
  /** The key of summary.json that its entries follow. The default is `variants`. */
  readonly summaryAfter?: 'results' | 'eventSets' | 'variants';
}

export function analysisPart<O extends OptionTable, S extends OptionTable = NoOptions, E = object, R = object>(
  part: AnalysisPart<O, S, E, R>,
): AnalysisPart<O, S, E, R> {
  return part;
}
