import type { ModelError } from '../damage/model-error.js';
import type { Measure } from '../domain/measures.js';
import { once } from '../domain/once.js';
import type { Evaluation } from '../engine/cells.js';
import type { Plan } from '../engine/plan.js';
import type { Totals } from '../engine/totals.js';
import type { Shaking } from '../hazard/shaking.js';
import type { Text } from '../notices/notice.js';
import type { Coverage, ExcludedRows } from './exclusions.js';
import type { Ledger } from './ledger.js';
import type { PagerToll } from './pager-toll.js';
import type { NamedGroups } from './portfolio/named-groups.js';
import type { Range } from './ranges/range.js';
import type { Recomputable } from './recomputable.js';
import type { Spread } from './sampling/spread.js';

/** A result under one other assumption. */
export interface Alternative {
  readonly topic: string;
  readonly label: string;
  readonly totals: Totals;
  /** The buildings in each state, among the rows of the calculation's `subset`. */
  readonly damageInSubset?: readonly number[] | null;
  /** For a method's own alternatives: the mean grade and the loss ratio of each cell. */
  readonly perCell?: Recomputable<Float64Array>;
}

export interface Classes extends NamedGroups {
  readonly descriptions: ReadonlyMap<string, Text>;
}

/** What inspections have made of a result. */
export interface Update {
  /** The estimate without them. */
  readonly before: Totals;
  /** By the result's totals or those of one of its zones, then by the name of the total. */
  readonly ranges: ReadonlyMap<Totals, Readonly<Partial<Record<string, Range>>>>;
}

/** The expected values of one method under one input of the hazard. */
export interface Means {
  readonly scenario: string;
  readonly method: string;
  readonly plan: Plan;
  readonly shaking: Pick<
    Shaking,
    'title' | 'description' | 'level' | 'earthquake' | 'isEstimate' | 'isShakeMap' | 'faultOutlines'
  > & { readonly stationCount?: number };
  /** Each measure that the models read, with the measure of the source that it comes from. */
  readonly measures: readonly { readonly read: Measure; readonly source: Measure }[];
  readonly evaluation: Recomputable<Evaluation>;
  readonly totals: Totals;
  readonly modelError: ModelError;
  readonly ledger: Ledger;
  readonly coverage: Coverage;
  readonly exclusions: readonly ExcludedRows[];
  readonly classes: Classes;
  readonly byClass: readonly Totals[];
  readonly byZone: readonly Totals[];
  readonly alternatives: readonly Alternative[];
  readonly update?: Update;
}

/** What one earthquake does. */
export interface ScenarioResult extends Means {
  readonly kind: 'scenario';
  readonly spread?: Spread;
  readonly pager?: PagerToll;
}

export interface LossAtPeriod {
  readonly years: number;
  /** The expected loss ratio of each cell under the shaking of that return period; NaN where its curve ends before. It is worked out on first use. */
  lossRatioOfCell(): Float64Array;
}

/** The risk under hazard curves. Amounts are annual averages, and a state is the worst in one year. */
export interface AnnualResult extends Means {
  readonly kind: 'annual';
  readonly spanYears: number;
  readonly returnPeriods: readonly LossAtPeriod[];
  readonly spread?: undefined;
}

export type Result = ScenarioResult | AnnualResult;

/** The first method under its most damaging scenario. Of equal ones it takes the last, since levels are listed as they rise. */
export function leadOf<R extends Pick<Result, 'method' | 'totals'>>(results: readonly R[]): R {
  const assessed = results.filter(({ totals }) => totals.rows > 0);
  const harm = ({ totals }: R): number => totals.buildings * (totals.meanGrade ?? totals.lossRatio ?? 0);
  return assessed
    .filter(({ method }) => method === assessed[0].method)
    .reduce((worst, result) => (harm(result) >= harm(worst) ? result : worst));
}

/** The results of each scenario, with one for each method. */
export function byScenario(results: readonly Result[]): Result[][] {
  const groups = new Map<string, Result[]>();
  for (const result of results) once(groups, result.scenario, () => []).push(result);
  return [...groups.values()];
}
