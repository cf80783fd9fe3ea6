// The user's own fragility curves: the chance of reaching each damage state against one measure of shaking.

import { type HorizontalComponent, type Measure, measureLabel, SD } from '../../domain/measures.js';
import { type ClassModel, type DamageMethod, type Response, type Step, stateOutputs } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import type { DamageScale } from '../../domain/scales.js';
import type { ModelTables } from '../../domain/tables.js';
import { digits, labelKey } from '../../domain/text.js';
import { figure } from '../../domain/view/numerals.js';
import { allOf, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Warning } from '../../notices/warnings.js';
import { interpolate } from '../../numerics/interpolation.js';
import { normalCdf } from '../../numerics/normal.js';
import { sum } from '../../numerics/sums.js';
import { findOwnClass, impliedName } from '../../taxonomy/own-classes.js';
import { refusedBeyondEnd } from '../curve-end.js';
import { exceedancesToStates } from '../states.js';
import { citeClass, levelText } from '../steps.js';

/** The chance of reaching one state: lognormal, or straight lines through points. */
export type FragilityCurve =
  | { readonly median: number; readonly beta: number }
  | { readonly levels: readonly number[]; readonly chances: readonly number[] };

export interface FragilityClass {
  readonly name: string;
  readonly file: string;
  /** Where the curves come from, if a rule gave them and no file. */
  readonly source?: Text;
  readonly measure: Measure;
  /** One for each state above none. */
  readonly curves: readonly FragilityCurve[];
  /** There is no damage at or below this level. */
  readonly noDamageLimit?: number;
  /** The curves are held at their value here for any higher level. */
  readonly highestLevel?: number;
  /** Where its levels start in NRML. */
  readonly firstLevel?: number;
  /** Under OpenQuake's conventions, any lower shaking counts as this level. */
  readonly lowestLevel?: number;
  /** For each state above none, by the name of the rate. */
  readonly rates?: Readonly<Record<string, readonly number[]>>;
  /** A remark that its author asks to show beside any result. */
  readonly caution?: string;
  readonly holdsDemandScatter?: boolean;
  readonly component?: HorizontalComponent;
}

export interface FragilityModel {
  readonly scale: DamageScale;
  readonly classes: readonly FragilityClass[];
  /** The states above none as the file spells them. */
  readonly limitStates?: readonly string[];
}

/** The columns of a table of curves that hold rates, with the name of each rate. */
export const RATE_COLUMNS = [
  ['loss_ratio', 'loss'],
  ['death_ratio', 'deaths'],
  ['injury_ratio', 'injured'],
  ['collapse_ratio', 'collapsed'],
] as const;

/** The median of a lognormal curve, or the middle one of the levels of any other. */
export const centralLevel = (curve: FragilityCurve): number =>
  'median' in curve ? curve.median : curve.levels[curve.levels.length >> 1];

export function chanceOfReaching(
  { noDamageLimit = 0, lowestLevel = 0, highestLevel = Infinity }: FragilityClass,
  curve: FragilityCurve,
  level: number,
): number {
  if (level <= 0 || Math.max(level, lowestLevel) <= noDamageLimit) return 0;
  const held = Math.min(Math.max(level, lowestLevel), highestLevel);
  return 'median' in curve
    ? normalCdf(Math.log(held / curve.median) / curve.beta)
    : interpolate(curve.levels, curve.chances, held);
}

const NOTABLE_CROSSING = 0.01;

/** The levels at which a curve is compared with others. For a lognormal one, they span three betas on either side. */
function probeLevels(curve: FragilityCurve): readonly number[] {
  if (!('median' in curve)) return curve.levels;
  return Array.from({ length: 25 }, (_, i) => curve.median * Math.exp((curve.beta * (i - 12)) / 4));
}

function curvesCross(fragility: FragilityClass): boolean {
  const { curves } = fragility;
  const levels = curves.flatMap(probeLevels);
  const excess = (k: number, level: number): number =>
    chanceOfReaching(fragility, curves[k], level) - chanceOfReaching(fragility, curves[k - 1], level);
  return curves.some((_, k) => k > 0 && levels.some((level) => excess(k, level) > NOTABLE_CROSSING));
}

/** `rule` says what is done where the curves cross. */
export function curveWarnings(fragility: FragilityClass, rule: Text = say('fragility.crossing-rule')): Warning[] {
  const { file, caution } = fragility;
  const warnings: Warning[] = [];
  if (caution) warnings.push(say('model-limit.curve-caution', { file, caution }));
  if (curvesCross(fragility)) warnings.push(say('crossing-curves', { file, rule }));
  return warnings;
}

export function fragilityResponse(
  fragility: FragilityClass,
  scale: DamageScale,
  toStates = exceedancesToStates,
): Response {
  const { measure, curves, highestLevel, file } = fragility;
  const warning = say('outside-range.fragility-above', { file });
  return {
    measures: [measure],
    outputs: stateOutputs(scale),
    holdsDemandScatter: fragility.holdsDemandScatter,
    remedy: measure === SD ? say('fragility.remedy.displacement-curves') : undefined,
    limits: highestLevel === undefined ? undefined : [{ above: highestLevel, warning }],
    evaluate(levels, out) {
      for (let k = 0; k < curves.length; k++) out[k + 1] = chanceOfReaching(fragility, curves[k], levels[0]);
      toStates(out, curves.length);
    },
  };
}

function equationAt(level: number, curve: FragilityCurve, fragility: FragilityClass): Text {
  const { measure, noDamageLimit = 0, lowestLevel = 0 } = fragility;
  if (Math.max(level, lowestLevel) <= noDamageLimit) return say('fragility.step.no-damage', { limit: noDamageLimit });
  if (!('median' in curve)) return say('fragility.step.interpolated');
  return `Φ(ln(${measureLabel(measure)} / ${digits(curve.median)}) / ${digits(curve.beta)})`;
}

export function explainFragility(fragility: FragilityClass, scale: DamageScale, level: number): Step[] {
  return fragility.curves.map((curve, k) => ({
    label: say('fragility.step.chance', { state: scale.states[k + 1], level: levelText(fragility.measure, level) }),
    equation: equationAt(level, curve, fragility),
    value: figure(chanceOfReaching(fragility, curve, level)),
    source: citeClass(fragility.source ?? fragility.file, fragility.name),
  }));
}

function ownResponse(fragility: FragilityClass, scale: DamageScale): Response {
  const { curves, highestLevel } = fragility;
  const meanChanceAt = (level: number): number =>
    sum(curves.map((curve) => chanceOfReaching(fragility, curve, level))) / curves.length;
  return refusedBeyondEnd(fragilityResponse(fragility, scale), fragility, highestLevel, meanChanceAt);
}

function classModel(fragility: FragilityClass, scale: DamageScale): ClassModel {
  return {
    className: fragility.name,
    responses: [ownResponse(fragility, scale)],
    component: fragility.component,
    rates: fragility.rates,
    warnings: curveWarnings(fragility),
    explain: (levels) => explainFragility(fragility, scale, levels[0]),
  };
}

/** A class of the scheme dbela may end in the first year of its period of construction, as in /Y:1981. */
function periodStartIn({ name }: FragilityClass): number[] {
  const year = Number(/^dbela:.*\/Y:(\d+)$/i.exec(name)?.[1]);
  return year ? [year] : [];
}

export function fragilityMethod({ scale, classes }: FragilityModel, tables: ModelTables): DamageMethod {
  const byLabel = new Map(classes.map((fragility) => [labelKey(fragility.name), fragility]));
  const files = allOf([...new Set(classes.map((fragility) => fragility.file))]);
  const models = new Map<FragilityClass, ClassModel>();
  return {
    name: 'fragility',
    description: say('fragility.description', { files }),
    scale,
    ownClasses: classes.map((fragility) => fragility.name),
    periodStarts: classes.flatMap(periodStartIn),
    modelFor(kind) {
      const found = findOwnClass(byLabel, kind, tables);
      if (!found) return { reason: say('fragility.no-curve', { impliedName: impliedName(kind, tables), files }) };
      const model = once(models, found.entry, () => classModel(found.entry, scale));
      if (found.warnings.length === 0) return model;
      return { ...model, warnings: [...found.warnings, ...(model.warnings ?? [])] };
    },
  };
}
