// From the sources of shaking that were read to the hazard of a study. Its kind is decided here.

import type { Excitations, Hazard, HazardCurves } from '../../calculators/hazard.js';
import { ALWAYS_KEPT } from '../../calculators/recomputable.js';
import type { ShakingEstimate } from '../../domain/calibration.js';
import { measureLabel } from '../../domain/measures.js';
import { statedMeasure } from '../../formats/measures/held-measure.js';
import { withPeriodsBetween } from '../../hazard/between-periods.js';
import { ComponentConverter } from '../../hazard/components.js';
import type { Conversion } from '../../hazard/conversion.js';
import { type CodeSpectra, codeSpectra } from '../../hazard/eurocode8.js';
import { catalogueOf } from '../../hazard/events/catalogue.js';
import type { SamplingSettings } from '../../hazard/fields/sampler.js';
import type { ReadShaking } from '../../hazard/inputs/part.js';
import { medianOnly, type Shaking } from '../../hazard/shaking.js';
import { amplified } from '../../hazard/sites/ground.js';
import { type Grounds, studyGround } from '../../hazard/sites/ground-types.js';
import { typicalSigma } from '../../hazard/typical-sigma.js';
import { InputError } from '../../notices/input-error.js';
import { allOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { isAnnual, magnitudeOfShaking, type Settings } from '../options/option-table.js';
import type { Loading } from './loading.js';

/** What is known of a source without its shaking, which may be large. */
export interface Source extends Omit<ReadShaking, 'shaking'> {
  readonly name: string;
  readonly isEstimate: boolean;
  /** Whether a ground-motion model gives it. */
  readonly isModelled: boolean;
  /** It has either this or `remake`. */
  readonly kept?: Shaking;
}

/** Lets go of the shaking of any source after the first few, if it can be made again. */
export function sourceOf({ shaking, remake, ...facts }: ReadShaking, index: number): Source {
  const source = {
    ...facts,
    name: shaking.scenario,
    isEstimate: shaking.isEstimate,
    isModelled: shaking.nearestKm !== undefined,
  };
  return remake && index >= ALWAYS_KEPT ? { ...source, remake } : { ...source, kept: shaking };
}

export function studySpectra({ settings, tables }: Loading): CodeSpectra {
  const { spectrumType, soilFactor, tb, tc, td } = settings;
  return codeSpectra(tables, spectrumType, studyGround(settings, tables), { soilFactor, tbS: tb, tcS: tc, tdS: td });
}

export const takesMedian = ({ median, truncation }: Settings): boolean => median || truncation === 0;

const shakingOf = ({ kept, remake }: Source): Shaking => kept ?? (remake as () => Shaking)();

function withMagnitude(shaking: Shaking, magnitude: number | undefined): Shaking {
  return magnitude === undefined ? shaking : { ...shaking, earthquake: { magnitude, ...shaking.earthquake } };
}

/** The curves that are counted from a catalogue have the component of its first ground-motion model. */
function withCatalogueComponent(shaking: Shaking): Shaking {
  const component = catalogueOf(shaking)?.sources.regions[0]?.models[0].model.component;
  return component ? { ...shaking, component } : shaking;
}

/** The median of an estimate is an estimate still, so this asks the shaking as its source gives it. */
function estimateOf(
  { settings, conventions }: Loading,
  { isEstimate, earthquake }: Shaking,
  country: string | undefined,
): ShakingEstimate | undefined {
  if (settings.calibration === 'none' || conventions.isTakenAsGiven) return undefined;
  const isAverage = isAnnual(settings);
  return isEstimate || isAverage ? { magnitude: earthquake.magnitude, country, isAverage } : undefined;
}

/** Brings a source to the surface, and pairs it with the conversion. */
function excite(
  loading: Loading,
  source: Source,
  grounds: Grounds | undefined,
  conversion: Conversion,
  country: string | undefined,
): Excitations {
  const { settings, tables, conventions } = loading;
  const preferred = statedMeasure(settings.measure);
  const { truncation = Infinity, betweenShare, fromIntensity } = settings;
  const given = withMagnitude(withCatalogueComponent(shakingOf(source)), magnitudeOfShaking(settings));
  const stated = takesMedian(settings) ? medianOnly(given) : given;
  const shaking = conventions.interpolatesPeriods ? withPeriodsBetween(stated) : stated;
  const components = new ComponentConverter(tables, shaking);
  const estimate = estimateOf(loading, given, country);
  const under: Excitations['under'] = (other) => ({
    shaking: source.onRock && grounds ? amplified(shaking, grounds.groundOfRow, studySpectra(loading), other) : shaking,
    conversion: other,
    preferred,
    estimate,
    components,
    fromIntensity,
    scatter: { truncation, betweenShare, typicalSigma: (measure) => typicalSigma(tables, measure) },
  });
  return { excitation: under(conversion), under };
}

function checkSources(settings: Settings, sources: readonly Source[]): void {
  const measure = statedMeasure(settings.measure);
  const names = sources.map(({ name }) => name);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw new InputError({ ...say('study.repeated-scenario'), value: twice });
  if (!measure) return;
  for (const source of sources) {
    const shaking = shakingOf(source);
    if (shaking.field(measure)) continue;
    const choices = allOf(shaking.measures);
    throw new InputError(
      say('study.measure-not-given', { measure: measureLabel(measure), scenario: source.name, choices }),
    );
  }
}

/** Each can serve any kind of hazard. */
export type Inputs = readonly HazardCurves[];

export function inputsOfSources(
  loading: Loading,
  sources: readonly Source[],
  grounds: Grounds | undefined,
  conversion: Conversion,
  country: string | undefined,
): Inputs {
  const { settings, warnings } = loading;
  checkSources(settings, sources);
  const isExact = !isAnnual(settings) && !sources.some(({ isEstimate }) => isEstimate);
  if (isExact && magnitudeOfShaking(settings) !== undefined) warnings.add(say('unused-option.magnitude'));
  return sources.map((source) => {
    const kept = source.kept && excite(loading, source, grounds, conversion, country);
    return {
      name: source.name,
      isEstimate: source.isEstimate && !takesMedian(settings),
      assumed: source.assumed,
      isExtended: source.isExtended ?? false,
      excite: () => kept ?? excite(loading, source, grounds, conversion, country),
    };
  });
}

/** The annual rate of each scenario: its own, or the next of the study's list. Undefined where none has one. */
function ratesOf({ annualRate = [], scenario = [] }: Settings, names: readonly string[]): number[] | undefined {
  const own = new Map(scenario.map((set) => [set.name, set.annualRate]));
  if (annualRate.length === 0 && ![...own.values()].some(Boolean)) return undefined;
  const others = names.filter((name) => own.get(name)?.length !== 1);
  if (others.length !== annualRate.length) {
    const counts = { rates: annualRate.length, scenarios: others.length };
    throw new InputError({ ...say('study.rates-do-not-match', counts), value: others.join(', ') });
  }
  return names.map((name) => annualRate[others.indexOf(name)] ?? own.get(name)?.[0]);
}

/** Only a study under hazard curves has one. Its plans need it even where the curves cannot be read. */
export const spanYearsOf = (settings: Settings): number | undefined => (isAnnual(settings) ? settings.life : undefined);

export function hazardOf(settings: Settings, inputs: Inputs): Hazard {
  const returnPeriods = settings.returnPeriods.toSorted((a, b) => a - b);
  const spanYears = spanYearsOf(settings);
  if (spanYears !== undefined) {
    const catalogue = inputs[0] && catalogueOf(inputs[0].excite().excitation.shaking);
    return { kind: 'curves', curves: inputs[0], catalogue, spanYears, returnPeriods };
  }
  const names = inputs.map(({ name }) => name);
  const rates = ratesOf(settings, names);
  if (!rates) return { kind: 'scenarios', scenarios: inputs };
  const events = inputs.map((input, i) => ({ ...input, annualRate: rates[i] }));
  return { kind: 'events', count: events.length, events: () => events, returnPeriods };
}

export function samplingOf(settings: Settings): SamplingSettings {
  return {
    fields: settings.fields,
    seed: settings.seed,
    exactUpTo: settings.exactUpTo,
    hypercube: settings.sampling === 'latin_hypercube',
    spatial: settings.spatialCorrelation,
    periods: settings.periodCorrelation,
  };
}
