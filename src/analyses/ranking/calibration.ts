// The lognormals and the weights against which RAPID measures a place. ranking.ts gives the formulas and their source.

import { type ModelTables, rowOf } from '../../domain/tables.js';
import { InputError } from '../../notices/input-error.js';
import { allOf, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Warnings } from '../../notices/warnings.js';
import { normalCdf } from '../../numerics/normal.js';
import { sum } from '../../numerics/sums.js';
import { type AgeBand, bandsStartingIn, isNested, nestBands } from './age-bands.js';
import { bandTitle } from './band-title.js';
import type { Census, Place } from './census/census.js';
import { adaptedWeights, publishedWeights, type Weights } from './weights.js';

/** The mean and the standard deviation of a natural logarithm. */
export interface LogFit {
  readonly lnMean: number;
  readonly lnSd: number;
}

export interface Calibration {
  readonly source: Text;
  /** The fit to the PGA in g. */
  readonly hazard: LogFit;
  /** Each has the fit to its number of dwellings. */
  readonly bands: readonly (AgeBand & LogFit)[];
  readonly weights: Weights;
}

export const PUBLISHED_CALIBRATION = 'croatia-2011';

/** A fit needs the first number of places, and is unstable below the second. */
const MIN_PLACES = 3;
const ENOUGH_PLACES = 30;
/** Logarithms that differ by less than these amounts differ only by rounding. */
const MIN_LN_SD = 1e-9;
const MIN_LN_DIFFERENCE = 1e-8;

/** The share of places with a lower value: Φ((ln x − μ) / σ). It is 0 for 0, and one half for a value that never varies. */
export function factorOf({ lnMean, lnSd }: LogFit, value: number): number {
  if (value <= 0) return 0;
  const lnDifference = Math.log(value) - lnMean;
  if (lnSd > 0) return normalCdf(lnDifference / lnSd);
  if (Math.abs(lnDifference) < MIN_LN_DIFFERENCE) return 0.5;
  return lnDifference > 0 ? 1 : 0;
}

/** The paper leaves two things open. Here zeros, which have no logarithm, are left out, and the variance divides by n − 1. */
function fitLogarithms(values: readonly number[]): LogFit {
  const logs = values.filter((value) => value > 0).map(Math.log);
  const lnMean = sum(logs) / logs.length || 0;
  const variance = sum(logs.map((log) => (log - lnMean) ** 2)) / Math.max(1, logs.length - 1);
  const lnSd = Math.sqrt(variance);
  return { lnMean, lnSd: lnSd > MIN_LN_SD ? lnSd : 0 };
}

export function publishedCalibration(tables: ModelTables): Calibration {
  const rows = tables.rows('rapid_bands').toSorted((a, b) => Number(a.from_year) - Number(b.from_year));
  const bands = bandsStartingIn(rows.map((row) => Number(row.from_year)));
  const ofHazard = (parameter: string): number => Number(rowOf(tables, 'rapid_hazard', { parameter }).value);
  return {
    source: PUBLISHED_CALIBRATION,
    hazard: { lnMean: ofHazard('ln_mean'), lnSd: ofHazard('ln_sd') },
    bands: bands.map((band, k) => ({ ...band, lnMean: Number(rows[k].ln_mean), lnSd: Number(rows[k].ln_sd) })),
    weights: publishedWeights(tables),
  };
}

/** Returns a function that adds up a place's counts by other bands, which must hold those of the census. */
export function bandMerger({ file, bands }: Census, targets: readonly AgeBand[]): (place: Place) => number[] {
  if (!isNested(bands, targets)) {
    const names = { bands: allOf(bands.map(bandTitle)), targets: allOf(targets.map(bandTitle)) };
    throw new InputError({ ...say('rapid.bands-not-nested', names), file });
  }
  const targetOfBand = nestBands(bands, targets);
  return ({ counts }) => {
    const merged = targets.map(() => 0);
    for (let i = 0; i < counts.length; i++) merged[targetOfBand[i]] += counts[i];
    return merged;
  };
}

/** Fits the census's own lognormals. Its bands are merged into the published ones, unless `weights` are for its own. */
export function fitCalibration(
  census: Census,
  published: Calibration,
  weights: Weights | undefined,
  warnings: Warnings,
): Calibration {
  const { file, places } = census;
  const isMerged = weights?.values.length !== census.bands.length && isNested(census.bands, published.bands);
  const targets = isMerged ? published.bands : census.bands;
  const countsOfPlace = places.map(bandMerger(census, targets));
  const bands = targets.map(({ name, years }, k) => {
    const fit = fitLogarithms(countsOfPlace.map((counts) => counts[k]));
    return { name, years, ...fit };
  });
  const flatBands = bands.filter(({ lnSd }) => lnSd === 0);
  if (places.length < MIN_PLACES || flatBands.length === bands.length)
    throw new InputError({ ...say('rapid.cannot-fit', { min: MIN_PLACES, published: PUBLISHED_CALIBRATION }), file });

  const hazard = fitLogarithms(places.flatMap(({ pgaG }) => pgaG ?? []));
  const placesWithZero = countsOfPlace.filter((counts) => counts.includes(0)).length;
  if (hazard.lnSd === 0) warnings.add(say('published-hazard', { published: PUBLISHED_CALIBRATION }));
  if (places.length < ENOUGH_PLACES) warnings.add(say('model-limit.few-places', { count: places.length }));
  if (flatBands.length > 0) warnings.add(say('flat-band', { bands: allOf(flatBands.map(bandTitle)) }));
  if (placesWithZero > 0) warnings.add(say('zero-counts', { count: placesWithZero }));
  if (!weights && !isMerged) warnings.add(say('assumed-weights.age-bands'));

  const defaultWeights = isMerged ? published.weights : adaptedWeights(targets, published.bands, published.weights);
  return {
    source: say('rapid.source.fitted', { file }),
    hazard: hazard.lnSd > 0 ? hazard : published.hazard,
    bands,
    weights: weights ?? defaultWeights,
  };
}
