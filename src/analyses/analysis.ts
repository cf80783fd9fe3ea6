// What an analysis receives from a run, and what it gives back. These types refer to each other, so they share a file.

import type { Calculation } from '../calculators/calculate.js';
import type { Inspections } from '../calculators/inspections/inspections.js';
import type { OnProgress } from '../calculators/progress.js';
import type { Result } from '../calculators/result.js';
import type { Study } from '../calculators/study.js';
import type { Step } from '../domain/method.js';
import type { Cell, ResultTable } from '../domain/result-table.js';
import type { Blocks } from '../domain/view/blocks.js';
import type { MapQuantityName } from '../domain/view/interactive-map.js';
import type { RowLayer } from '../domain/view/row-layers.js';
import type { Section } from '../domain/view/view.js';
import type { Plan } from '../engine/plan.js';
import type { Groups } from '../engine/totals.js';
import type { MapShape } from '../formats/results/write-geojson.js';
import type { Text } from '../notices/notice.js';
import type { Warning } from '../notices/warnings.js';
import type { Imported } from './importer.js';

/** A study under other options. */
export interface Variant {
  readonly name: string;
  /** The options that it changes, with their values. */
  readonly changes: Text;
  /** The same options by their names in a study file. */
  readonly changedOptions: readonly string[];
  readonly study: LoadedStudy;
}

/** A study with its variants and analyses, of which the calculators know nothing. */
export interface LoadedStudy extends Study {
  readonly analyses: readonly Analysis[];
  readonly variants: readonly Variant[];
  readonly imported?: Imported;
}

export interface AssessedVariant extends Variant {
  readonly assessment: Assessment;
}

/** A study with its results. Only an analysis that spans the variants finds any here. */
export type Calculated = Omit<LoadedStudy, 'variants'> &
  Calculation & { readonly variants: readonly AssessedVariant[] };

/** A finished run. */
export type Assessment = Omit<LoadedStudy, 'variants' | 'warnings'> &
  Calculation & {
    readonly variants: readonly AssessedVariant[];
    readonly findings: readonly Finding[];
    readonly warnings: readonly Warning[];
  };

/** A section of `explain`. */
export interface Explained {
  readonly title: Text;
  readonly steps: readonly Step[];
}

/** What one method gives one row in one scenario. */
export interface RowOutcome {
  readonly plan: Plan;
  readonly slots: Float64Array;
}

/**
 * An analysis with its inputs read. `E` are its entries in summary.json, and `R` those in each result there.
 * `explain` runs no calculation, so its steps come from here and not from the finding.
 */
export interface Analysis<E = object, R = object> {
  /** The loader copies this from the part. */
  readonly spansVariants?: boolean;
  /** The rows over which the calculation also totals its alternatives. Only one analysis of a run can have them. */
  readonly subset?: Groups;
  /** What was seen after the earthquake, by which the calculation corrects its estimate. */
  readonly inspections?: Inspections;
  /** The names of its finding's `tables`. The folder of results is checked before the calculation starts. */
  readonly tableNames?: readonly string[];
  /** The names of its finding's `maps`. */
  readonly mapNames?: readonly string[];
  /** Refuses a study that it does not suit, before anything is calculated. */
  check?(study: Study): void;
  analyse(run: Calculated, onProgress?: OnProgress): Finding<E, R>;
  /** Steps that join what is known of a row. */
  describeRow?(row: number): Step[];
  /** Sections that follow the methods of one scenario. */
  explainScenario?(scenario: string, outcomes: readonly RowOutcome[]): Explained[];
  /** Sections that follow all the scenarios. */
  explainRow?(study: Omit<Study, 'warnings'>, row: number): Explained[];
}

/** A column that an analysis adds to buildings.csv or zones.csv. */
export interface AddedColumn {
  readonly name: string;
  /** The cell of each row of the inventory, or of each zone. Undefined leaves the column empty for this result. */
  cellsOf(result: Result): ((index: number) => Cell) | undefined;
}

/** The earthquakes for which insurers pay, with that as their one total. */
export interface EventPayments {
  column(name: 'place' | 'year'): Float64Array;
  total(index: 0): Float64Array;
}

/** What insurers pay under one result. */
export interface InsuredLoss {
  /** NaN where it is unknown. */
  readonly ofRow: Float64Array;
  /** Under seismic sources. */
  readonly ofEvents?: EventPayments;
  /** The same for some of the rows. It may take another pass through the earthquakes. */
  ofEventsAmong?(isCounted: (row: number) => boolean): EventPayments;
  /** Its parts, where an imported study has covers. */
  readonly byCover?: ReadonlyMap<string, InsuredLoss>;
}

/** A table whose rows have shapes. */
export interface MapTable {
  readonly table: ResultTable;
  shapeOf(subject: number): MapShape | undefined;
}

/** What an analysis found, in each form in which a run gives it out. */
export interface Finding<E = object, R = object> {
  readonly view?: FindingView;
  /** CSV files, by name. */
  readonly tables?: Readonly<Record<string, () => ResultTable>>;
  /** GeoJSON files, by name. */
  readonly maps?: Readonly<Record<string, () => MapTable>>;
  readonly buildingColumns?: readonly AddedColumn[];
  readonly zoneColumns?: readonly AddedColumn[];
  /** For the writers of other programs' tables. */
  insuredLoss?(result: Result): InsuredLoss;
  summary?(): E;
  resultSummary?(result: Result): R;
}

/** The results that a report dwells on. */
export interface Focus {
  readonly lead: Result;
  /** Those that are shown one by one. The lead is among them. */
  readonly detailed: readonly Result[];
}

/** One subject in the view of a run. It gives nothing where it has nothing to show. */
export interface AnalysisView {
  /** Sentences that stand with the answer. */
  answer?(assessment: Assessment, lead: Result): Text[];
  /** What every interface shows after the main table. */
  body?(assessment: Assessment, lead: Result): Blocks;
  /** Its part of the report. */
  section?(assessment: Assessment, focus: Focus): Section | undefined;
  /** Layers of the app's map. */
  layers?(assessment: Assessment): RowLayer[];
}

/** The values of a quantity of the report's maps. */
export interface MapValues {
  readonly title: Text;
  /** NaN where a row has none. */
  valueAt(row: number): number;
}

/** A published number of buildings in one zone and one state. */
export interface PublishedCount {
  readonly zone: string;
  readonly state: string;
  readonly isMedian: boolean;
  readonly published: number;
  readonly computed: number | null;
}

/** What a finding adds to the first page, which has little room: each is one short sentence, without jargon. */
export interface BriefingLines {
  /** Stands under "What happens". */
  readonly happens?: Text;
  /** Stands under "What to do first", in the imperative. */
  readonly action?: Text;
}

/** A finding's own subject, and what it adds to those that every run has. */
export interface FindingView extends AnalysisView {
  /** Where it stands among the subjects that `assessment/view/view.ts` lists. */
  readonly position: number;
  briefing?(assessment: Assessment, lead: Result): BriefingLines;
  /** The buildings of each period, where the finding knows more of that than the inventory does. */
  readonly ages?: readonly { readonly name: Text; readonly buildings: number }[];
  /** A sentence for the report, on how far to trust the result. */
  certainty?(lead: Result): Text | undefined;
  mapValues?(quantity: MapQuantityName, result: Result): MapValues | undefined;
  /** They are shown in the result's table of zones by state. */
  publishedCounts?(assessment: Assessment, result: Result): PublishedCount[];
}
