import type { Text } from '../notices/notice.js';
import type { Warning } from '../notices/warnings.js';
import type { BuildingKind } from './building.js';
import type { Calibration, ShakingEstimate } from './calibration.js';
import type { Diagram } from './diagram.js';
import type { HazardCurve } from './hazard-curve.js';
import type { HorizontalComponent, Measure } from './measures.js';
import type { Quantity } from './quantities.js';
import type { DamageScale } from './scales.js';

/** One line of a calculation, as `explain` shows it. */
export interface Step<T = Text> {
  readonly label: T;
  readonly value: T;
  readonly equation?: T;
  readonly source?: T;
}

export type WordedStep = Step<string>;

/** What a record says of the character of the motion. */
export interface MotionTraits {
  /** Its root-mean-square acceleration over its PGA. */
  readonly eaRatio: number;
  readonly durationS: number;
  readonly groundPeriodS: number;
}

/** What is known of the earthquake besides the shaking. */
export interface Earthquake {
  readonly magnitude?: number;
  readonly traits?: MotionTraits;
  readonly epicentre?: readonly [lon: number, lat: number];
}

/** What a source of shaking can tell a model. */
export interface ShakingSource {
  /** The measures that it states itself, or the one that the user prefers. */
  readonly stated: readonly Measure[];
  /** The periods of a source that works out a whole spectrum; it also gives any period between them. */
  readonly periodsS?: readonly number[];
  /** The least distance of a building from the rupture, where that is known. */
  readonly nearestKm?: number;
  /** Present where the shaking is an estimate, and the study allows a calibration. */
  readonly estimate?: ShakingEstimate;
  /** Whether it has a measure, or can be converted to it. */
  gives(measure: Measure): boolean;
}

/** Uniform random numbers for one row in one field of shaking. */
export interface RandomSource {
  ofRow(): number;
  /** The same for all rows that name the same group. */
  ofGroup(name: string): number;
}

/** A change to curves that hold the scatter of the shaking. */
export interface Reshape {
  /** The new chance for a curve that gives Φ(a), where a rises by `slopeLn` with the logarithm of the shaking. */
  chance(a: number, slopeLn: number): number;
  /** Whether it concerns only weak shaking, so that the slope of an elastic building serves. */
  readonly isElastic: boolean;
}

/** How a class of building responds to shaking. Share one object among classes wherever the function is the same. */
export interface Response {
  readonly measures: readonly Measure[];
  /**
   * The names of what `evaluate` writes, in order: `ds0` to `dsN` for the probability of each state, or the name of
   * a quantity (`loss`, `contents_loss`, `deaths`…) for its rate per unit exposed.
   */
  readonly outputs: readonly string[];
  /** `levels` holds the value of each measure. */
  evaluate(levels: ArrayLike<number>, out: Float64Array, earthquake: Earthquake): void;
  /** For a response of one measure with scatter of its own: the outputs of a row of `count` buildings in one field. */
  draw?(level: number, count: number, random: RandomSource, out: Float64Array): void;
  /**
   * @internal Under seismic sources, a row that holds very little keeps its mean, unless this is set. `group` says that `draw`
   * takes only the numbers of groups and ignores the count. `row` asks for each row's own draw all the same.
   */
  readonly drawScope?: 'group' | 'row';
  /** The measures of a site rise and fall together, with the one nearest this period, or else with the first. */
  readonly leadPeriodS?: number;
  /** A quicker way to the outputs along a standardised residual, given the levels at residuals of 0 and 1. */
  along?(medians: ArrayLike<number>, raised: ArrayLike<number>): (z: number, out: Float64Array) => void;
  /** True where the curves already hold the variability of the demand: they are then read at the median. */
  readonly holdsDemandScatter?: boolean;
  /** For such curves: `evaluate`, with the chance that each of them gives passed through `reshape`. */
  evaluateReshaped?(levels: ArrayLike<number>, out: Float64Array, earthquake: Earthquake, reshape: Reshape): void;
  /** For a response of one measure with a rule of its own: the annual rate of each output under a hazard curve. */
  overCurve?(curve: HazardCurve, out: Float64Array): void;
  /** The levels of the first measure outside which the model gives no information, and what is done there or why it is refused. */
  readonly limits?: readonly {
    readonly below?: number;
    readonly above?: number;
    readonly warning: Warning;
    readonly isRefused?: boolean;
  }[];
  /** For a model that can read several kinds of shaking: the response, with the same outputs, that suits a source. */
  under?(source: ShakingSource): Response;
  readonly warnings?: readonly Warning[];
  /** Another way out, for the message about a missing measure. */
  readonly remedy?: Text;
  /** The steps from the given levels to the outputs. */
  explain?(levels: ArrayLike<number>, earthquake: Earthquake): Step[];
  /** Pictures of the response at the given levels, for the report. */
  diagrams?(levels: ArrayLike<number>, earthquake: Earthquake): Diagram[];
}

/** A method's model of one kind of building. */
export interface ClassModel {
  readonly className: string;
  /** The class in everyday words. */
  readonly description?: Text;
  readonly responses: readonly Response[];
  /** Added to the intensity, or to the logarithm of the motion, before the responses are read. */
  readonly shift?: number;
  /** The component for which its curves were made. Shaking that states another is converted; without one, nothing is. */
  readonly component?: HorizontalComponent;
  /** Whether it gives no damage below the option `from-intensity`. The built-in models do; the user's own are taken as given. */
  readonly hasOnset?: boolean;
  /** Values for the method's `detailColumns`. */
  readonly details?: readonly (string | number | null)[];
  /** Rates for each state above none that come with the curves, by quantity. */
  readonly rates?: Readonly<Record<string, readonly number[]>>;
  readonly ratesSource?: Text;
  readonly warnings?: readonly Warning[];
  /** The steps that lead to the outputs at the given levels of the first response's measures. */
  explain?(levels: ArrayLike<number>, earthquake: Earthquake, estimate?: ShakingEstimate): Step[];
}

/** The answer of a method that has no model for a kind of building. */
export interface NoModel {
  readonly reason: Text;
  /** True where the row is sound, but lies outside the systems, code levels or heights that the method covers. It is excluded, and the run goes on. */
  readonly isOutOfRange?: boolean;
}

export interface DamageMethod {
  readonly name: string;
  /** One sentence for the report. */
  readonly description?: Text;
  /** Null for a method that gives loss without damage states. */
  readonly scale: DamageScale | null;
  /** Further columns of buildings.csv. */
  readonly detailColumns?: readonly string[];
  /** Detail columns that check the choice of a class, for a table of their own in the report. */
  readonly check?: {
    readonly title: Text;
    readonly description: Text;
    readonly columns: Readonly<Record<string, Text>>;
  };
  /** Outputs of the responses that buildings.csv shows as they are, such as a displacement. */
  readonly outputColumns?: readonly string[];
  /** Those of them that are chances of damage, and so are 0 below the onset. */
  readonly damageColumns?: readonly string[];
  /** Those of them whose means by class the report shows, with their titles. */
  readonly outputTitles?: Readonly<Record<string, Text>>;
  /** Consequences that only this method gives. */
  readonly quantities?: readonly Quantity[];
  /** The published consequence model that it holds in full, which therefore never replaces its own outputs. */
  readonly embodies?: string;
  /** Published consequence models that come before the defaults of its scale. Null turns those defaults off. */
  readonly defaultConsequences?: readonly string[] | null;
  /** For a method that was made for Europe: its default models elsewhere, and what its user is told there. */
  readonly outsideEurope?: { readonly defaultConsequences?: readonly string[]; readonly warning?: Warning };
  /** Two of its quantities that add up to the loss, on two parts of the value. */
  readonly lossParts?: readonly [Quantity, Quantity];
  /** The years at which the periods of construction start that `modelFor` tells apart. */
  readonly periodStarts?: readonly number[];
  /** Whether lognormal curves can be fitted to its classes, whose names the fragility method then finds. */
  readonly fitsFragility?: boolean;
  /** Whether `modelFor` needs each kind's ground type. */
  readonly usesGround?: boolean;
  /** The classes that the user's own files define for this method. */
  readonly ownClasses?: readonly string[];
  modelFor(kind: BuildingKind): ClassModel | NoModel;
  /** For a method that was fitted to real earthquakes. Its responses adapt through `under`. */
  calibrationFor?(estimate: ShakingEstimate): Calibration;
  /** The same method under other plausible assumptions; their totals are reported beside the result. */
  readonly alternatives?: readonly { readonly topic: string; readonly label: string; readonly method: DamageMethod }[];
}

export function stateOutputs(scale: DamageScale): string[] {
  return scale.states.map((_, k) => `ds${k}`);
}
