import type { Calibration, ShakingEstimate } from '../domain/calibration.js';
import type { HorizontalComponent, Measure } from '../domain/measures.js';
import { fromAxis, INTENSITY, measureLabel, measureUnit, PGA, PGV, toAxis } from '../domain/measures.js';
import type { ShakingSource, Step } from '../domain/method.js';
import { digits } from '../domain/text.js';
import { figure } from '../domain/view/numerals.js';
import { term as termOf } from '../domain/view/terms.js';
import { joined } from '../notices/notice.js';
import { say } from '../notices/say.js';
import type { Warning } from '../notices/warnings.js';
import { type ComponentConverter, componentStep } from './components.js';
import { type Conversion, publishedForm, type Relation } from './conversion.js';
import type { Shaking, ShakingField } from './shaking.js';

/** How the sigma of a source is made up. */
export interface Scatter {
  /** The residuals between and within events are each cut off at so many standard deviations. */
  readonly truncation: number;
  /** The share of the variance that lies between events, for a source that does not say. */
  readonly betweenShare: number;
  /** On a measure's axis, for a source that holds a scatter and does not state it, as hazard curves do. */
  typicalSigma(measure: Measure): number;
}

/** Where a model gets one measure from: a field of the shaking, through a conversion if it is another measure. */
export interface Demand {
  readonly measure: Measure;
  readonly field: ShakingField;
  readonly relation?: Relation;
  /** Where the relation goes on from its own component to that of the model. */
  readonly onward?: { readonly from: HorizontalComponent; readonly to: HorizontalComponent; readonly lnRatio: number };
  /** What a calibration has added to the relation. */
  readonly term?: Calibration['intensityTerm'];
  /** The scatter that the conversion adds; 0 for a stated level. */
  readonly relationSigma: number;
  readonly scatter: Scatter;
}

/** The shaking as the models receive it. */
export interface Excitation {
  readonly shaking: Shaking;
  readonly conversion: Conversion;
  readonly components: ComponentConverter;
  readonly scatter: Scatter;
  /** The intensity below which the built-in models give no damage. */
  readonly fromIntensity: number;
  /** The measure to convert from, even where the shaking has the one that a model needs. */
  readonly preferred?: Measure;
  /** Present where the shaking is an estimate, and the study allows a calibration. */
  readonly estimate?: ShakingEstimate;
}

const MOTIONS_BY_PREFERENCE = [PGA, PGV, 'sa_0.3_g', 'sa_1_g', 'sa_3_g'];

function convertedDemand(
  { shaking, conversion, components, scatter }: Excitation,
  field: ShakingField,
  measure: Measure,
  component: HorizontalComponent | undefined,
): Demand | undefined {
  const relation = measure === INTENSITY ? conversion.toIntensity(field.measure) : conversion.fromIntensity(measure);
  if (!relation) return undefined;
  const relationSigma = shaking.isEstimate && !field.samples ? relation.sigma : 0;
  const demand = { measure, field, relation, relationSigma, scatter };
  if (measure === INTENSITY) {
    const source = components.convert(field.forIntensity?.(conversion, 0) ?? field, conversion.component);
    // The last segment of a relation is the one on which damage is done.
    const { slope } = relation.segments[relation.segments.length - 1];
    const ofComponent = relationSigma > 0 ? slope * (source.componentSigma ?? 0) : 0;
    return { ...demand, field: source, relationSigma: Math.hypot(relationSigma, ofComponent) };
  }

  // An intensity that the user states has no component, and gives the textbook motion.
  const from = shaking.component && conversion.component;
  if (!from || !component || from === component) return demand;
  const { lnRatio } = components.ratio(measure, from, component);
  return { ...demand, relation: relation.raised(lnRatio), onward: { from, to: component, lnRatio } };
}

/** Only intensity and motion are converted into each other. `component` is the one that the model was made for. */
export function demandFor(
  excitation: Excitation,
  measure: Measure,
  component?: HorizontalComponent,
): Demand | undefined {
  const { shaking, components, preferred, scatter } = excitation;
  const motions = shaking.intensityFrom ? [shaking.intensityFrom, ...MOTIONS_BY_PREFERENCE] : MOTIONS_BY_PREFERENCE;
  const convertible = measure === INTENSITY ? motions : [INTENSITY];
  const sources = preferred && convertible.includes(preferred) ? [preferred] : [measure, ...convertible];
  for (const source of sources) {
    const field = shaking.field(source);
    if (!field) continue;
    if (source === measure) return { measure, field: components.convert(field, component), relationSigma: 0, scatter };
    const demand = convertedDemand(excitation, field, measure, component);
    if (demand) return demand;
  }
  return undefined;
}

/** The term was fitted on the PGA, and to a published conversion. The user's own pairs are taken as given. */
export function withIntensityTerm(
  demand: Demand,
  term: Demand['term'],
  { conversion, components, shaking }: Excitation,
): Demand {
  const { measure, field, relation } = demand;
  if (!term || (term.degrees === 0 && term.sigma === 0)) return demand;
  if (!relation || measure !== INTENSITY || field.measure !== PGA || conversion.range) return demand;
  // A felt report is an intensity already, so the term is taken off it before it is added here.
  const felt = shaking.field(PGA)?.forIntensity?.(conversion, term.degrees);
  const source = felt ? components.convert(felt, conversion.component) : field;
  const relationSigma = shaking.isEstimate ? Math.hypot(demand.relationSigma, term.sigma) : demand.relationSigma;
  return { ...demand, field: source, relation: relation.raised(term.degrees), relationSigma, term };
}

export function sourceOf(excitation: Excitation): ShakingSource {
  const { measures, periodsS, nearestKm } = excitation.shaking;
  return {
    stated: excitation.preferred ? [excitation.preferred] : measures,
    periodsS: excitation.preferred ? undefined : periodsS,
    nearestKm,
    estimate: excitation.estimate,
    gives: (measure) => demandFor(excitation, measure) !== undefined,
  };
}

export function medianOf({ measure, field, relation }: Demand, site: number): number {
  return relation ? fromAxis(measure, relation.apply(toAxis(field.measure, field.median(site)))) : field.median(site);
}

/** The level in one of the given fields. */
export function sampleOf({ measure, field, relation }: Demand, site: number, index: number): number {
  const level = field.samples?.at(site, index) ?? field.median(site);
  return relation ? fromAxis(measure, relation.apply(toAxis(field.measure, level))) : level;
}

/** The whole scatter of a demand on its axis, by the conversion's slope at the median. */
export function sigmaOf({ field, relation, relationSigma }: Demand, site: number): number {
  const own = field.sigma?.(site) ?? 0;
  if (!relation) return own;
  const carried = own * relation.segmentAt(toAxis(field.measure, field.median(site))).slope;
  return Math.sqrt(carried * carried + relationSigma * relationSigma);
}

/** The sigma between events over the whole sigma of the source. */
export function betweenRatioOf({ field, scatter }: Demand, site: number): number {
  return field.between && field.sigma ? field.between(site) / field.sigma(site) : Math.sqrt(scatter.betweenShare);
}

/** The same demands under each branch of their source. */
export function branchesOf(demands: readonly Demand[]): { weight: number; demands: readonly Demand[] }[] {
  const { branches } = demands[0].field;
  if (!branches) return [{ weight: 1, demands }];
  return branches.map(({ weight }, b) => ({
    weight,
    demands: demands.map((demand) => ({ ...demand, field: demand.field.branches?.[b].field ?? demand.field })),
  }));
}

export function explainDemand(demand: Demand, site: number, conversion: Conversion): Step[] {
  const { measure, field, relation, onward, term } = demand;
  const steps = field.explain(site);
  if (!relation) return steps;
  const level = medianOf(demand, site) / Math.exp(onward?.lnRatio ?? 0) - (term?.degrees ?? 0);
  const isToIntensity = measure === INTENSITY;
  const motion = isToIntensity ? field.measure : measure;
  const motionLevel = isToIntensity ? field.median(site) : level;
  const converted: Step = {
    label: say('demand.step.converted', { measure: termOf(measureLabel(measure)) }),
    equation: publishedForm(conversion.toIntensity(motion) as Relation, motion, Math.log(motionLevel)),
    value: `${digits(level)} ${isToIntensity ? `(${conversion.scale})` : measureUnit(measure)}`,
    source: conversion.name,
  };
  if (term) {
    const equation = `${digits(level)} ${term.degrees < 0 ? '−' : '+'} ${digits(Math.abs(term.degrees), 3)}`;
    return [...steps, converted, { label: term.label, equation, value: figure(medianOf(demand, site)) }];
  }
  if (!onward) return [...steps, converted];
  const onwardValue = joined('space', [measureLabel(measure), digits(medianOf(demand, site)), measureUnit(measure)]);
  return [...steps, converted, { ...componentStep(onward.from, onward.to, onward.lnRatio), value: onwardValue }];
}

/** What a reader should know about the way that a demand was arrived at. */
export function demandWarnings({ measure, field, relation }: Demand, { shaking, conversion }: Excitation): Warning[] {
  const warnings: Warning[] = [];
  if (relation) {
    const converted = say('converted-shaking', {
      isFromIntensity: field.measure === INTENSITY,
      from: termOf(measureLabel(field.measure)),
      to: termOf(measureLabel(measure)),
      conversion: conversion.name,
    });
    warnings.push(converted, ...(conversion.warnings ?? []));
  }
  const given = measure === INTENSITY && relation ? conversion.scale : shaking.intensityScale;
  const wanted = measure === INTENSITY ? 'EMS-98' : relation && conversion.scale;
  if (given && wanted && given !== wanted) warnings.push(say('intensity-scale.taken-as', { given, wanted }));
  return warnings;
}
