// What real earthquakes add to the published method, where the shaking is an estimate. docs/calibration.md has the fit.

import { pagerFatalityRate } from '../../consequences/pager.js';
import type { ShakingEstimate } from '../../domain/calibration.js';
import { isOutsideEurope } from '../../domain/europe.js';
import { type ModelTables, rowOf } from '../../domain/tables.js';
import { CALIBRATED, readModelError } from '../model-error.js';

/** The earthquakes behind some shaking. Those that kill are the larger ones among them. */
export interface Magnitudes {
  readonly mean: number;
  readonly sigma: number;
  readonly lethal: number;
}

/** The fitted constants of the table calibration. */
export interface CalibrationConstants {
  readonly gradeCorrelation: number;
  readonly magnitudeTerm: number;
  readonly lethality: number;
  readonly lethalityPerMagnitude: number;
  readonly countryExponent: number;
  readonly lethalityOutsideEurope: number;
  readonly ofHazard: Magnitudes;
}

export function readConstants(tables: ModelTables): CalibrationConstants {
  const value = (constant: string): number => Number(rowOf(tables, 'calibration', { constant }).value);
  return {
    gradeCorrelation: value('grade_correlation'),
    magnitudeTerm: value('magnitude_term'),
    lethality: value('lethality'),
    lethalityPerMagnitude: value('lethality_per_magnitude'),
    countryExponent: value('country_exponent'),
    lethalityOutsideEurope: value('lethality_outside_europe'),
    ofHazard: {
      mean: value('hazard_magnitude'),
      sigma: value('hazard_magnitude_sigma'),
      lethal: value('hazard_lethal_magnitude'),
    },
  };
}

/** The median of the European earthquakes of the fit. An earthquake that comes without a magnitude takes it. */
const TYPICAL_MAGNITUDE = 6.3;

/** A hazard curve sums earthquakes of all sizes, of which most are small. */
export function magnitudesOf(
  { ofHazard }: CalibrationConstants,
  { magnitude, isAverage }: ShakingEstimate,
): Magnitudes {
  if (magnitude === undefined && isAverage) return ofHazard;
  const only = magnitude ?? TYPICAL_MAGNITUDE;
  return { mean: only, sigma: 0, lethal: only };
}

/** The magnitude scaling of Akkar et al. 2014 is a parabola about this magnitude, and so is their ratio of PGV to PGA. */
const SATURATION_MAGNITUDE = 8.5;

/** The degrees to add to an intensity that was converted from a PGA. */
export function magnitudeTerm(constants: CalibrationConstants, magnitude: number): number {
  const shortfall = (each: number): number => Math.max(0, SATURATION_MAGNITUDE - each) ** 2;
  return constants.magnitudeTerm * (shortfall(TYPICAL_MAGNITUDE) - shortfall(magnitude));
}

/** The scatter of that term, by its slope at the mean magnitude. */
export function magnitudeTermSigma(constants: CalibrationConstants, { mean, sigma }: Magnitudes): number {
  return 2 * constants.magnitudeTerm * Math.max(0, SATURATION_MAGNITUDE - mean) * sigma;
}

/** Class B (V = 0.74) has its first damage at intensity V of EMS-98, and its first heavy damage at VII. */
const CLASS_B_INDEX = 0.74;
const FIRST_DAMAGE = 5;
const FIRST_HEAVY_DAMAGE = 7;

/** The share of the published mean grade that holds: none at a class's first damage, and all from its first heavy damage. */
export function onsetShare(shiftedIntensity: number, indexCoefficient: number): number {
  const intensityOfClassB = shiftedIntensity - indexCoefficient * CLASS_B_INDEX;
  const share = (intensityOfClassB - FIRST_DAMAGE) / (FIRST_HEAVY_DAMAGE - FIRST_DAMAGE);
  return Math.min(1, Math.max(0, share));
}

/** Buildings differ most where half the damage is done, and not at all where none or all of it is. */
export function correlationAt({ gradeCorrelation }: CalibrationConstants, meanGrade: number): number {
  const p = meanGrade / 5;
  return gradeCorrelation * 4 * p * (1 - p);
}

/** The earthquakes of the fit lie between these. Lethality is not extrapolated beyond them. */
const SMALLEST_MAGNITUDE = 5;
const LARGEST_MAGNITUDE = 7.8;

/** A country's rate in PAGER is read at intensity VIII, and compared with one death in a thousand. */
const PAGER_INTENSITY = 8;
const PAGER_REFERENCE_RATE = 0.001;

/** The factors whose product scales the published rates of death. */
export interface Lethality {
  readonly base: number;
  readonly ofMagnitude: number;
  readonly ofCountry: number;
  readonly ofRegion: number;
}

export function lethalityOf(
  constants: CalibrationConstants,
  magnitude: number,
  country: string | undefined,
  tables: ModelTables,
): Lethality {
  const withinFit = Math.min(LARGEST_MAGNITUDE, Math.max(SMALLEST_MAGNITUDE, magnitude));
  const rateAt = country === undefined ? undefined : pagerFatalityRate(tables, country);
  const countryRatio = rateAt ? rateAt(PAGER_INTENSITY) / PAGER_REFERENCE_RATE : 1;
  return {
    base: constants.lethality,
    ofMagnitude: constants.lethalityPerMagnitude ** (withinFit - TYPICAL_MAGNITUDE),
    ofCountry: countryRatio ** constants.countryExponent,
    ofRegion: isOutsideEurope(country) ? constants.lethalityOutsideEurope : 1,
  };
}

/** The fit gives the median toll. The mean of a lognormal variable is larger by exp(σ² / 2), with the σ of Europe's tolls. */
export function averageOverTypical(tables: ModelTables): number {
  const { sigmas } = readModelError(tables, CALIBRATED, 'europe', 'estimated');
  return Math.exp(sigmas.deaths ** 2 / 2);
}
