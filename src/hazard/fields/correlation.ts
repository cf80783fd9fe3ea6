// How residuals are correlated in space and between periods.
// Check values: test/fixtures/checks/spatial_correlation.csv and period_correlation.csv

import type { Measure } from '../../domain/measures.js';
import { periodOf } from '../../domain/measures.js';

/** A number is a range in km, which applies at every period. */
export type SpatialCorrelation = 'jayaram_baker_2009' | 'clustered' | 'none' | number;
export const PERIOD_CORRELATIONS = ['baker_jayaram_2008', 'baker_cornell_2006', 'full', 'none'] as const;
export type PeriodCorrelation = (typeof PERIOD_CORRELATIONS)[number];

/**
 * The range b of ρ = exp(−3 h / b), or 0 for no correlation. Jayaram & Baker (2009), Correlation model for spatially
 * distributed ground-motion intensities, Earthq. Eng. Struct. Dyn. 38, 1687–1708, equations 17 to 20. doi:10.1002/eqe.922
 */
export function correlationRangeKm(model: SpatialCorrelation, periodS: number): number {
  if (typeof model === 'number') return model;
  if (model === 'none') return 0;
  if (periodS >= 1) return 22 + 3.7 * periodS;
  return model === 'clustered' ? 40.7 - 15 * periodS : 8.5 + 17.2 * periodS;
}

/** Each published range is shortest at the shortest period, or at 1 s. */
export const shortestRangeKm = (model: SpatialCorrelation): number =>
  Math.min(correlationRangeKm(model, 0), correlationRangeKm(model, 1));

const KNEE_S = 0.109;

/** Baker & Jayaram (2008), Earthq. Spectra 24. doi:10.1193/1.2857544. PGA counts as 0.01 s, its shortest period. */
export function periodCorrelation(aS: number, bS: number, ofPgaS = 0.01): number {
  const shortS = Math.max(ofPgaS, Math.min(aS, bS));
  const longS = Math.max(0.01, aS, bS);
  if (shortS === longS) return 1;
  const c1 = 1 - Math.sin(0.366 * Math.log(longS / Math.max(shortS, KNEE_S)));
  if (shortS > KNEE_S) return c1;
  const c2 = 1 - (0.105 * (1 - 1 / (1 + Math.exp(100 * longS - 5))) * (longS - shortS)) / (longS - 0.0099);
  if (longS < KNEE_S) return c2;
  const c4 = c1 + 0.5 * (Math.sqrt(c1) - c1) * (1 + Math.cos((Math.PI * shortS) / KNEE_S));
  return longS < 0.2 ? Math.min(c2, c4) : c4;
}

/**
 * Baker & Cornell (2006), Bull. Seismol. Soc. Am. 96, equation 9. doi:10.1785/0120050060
 * OpenQuake applies it to ShakeMaps. PGA counts as 0.05 s.
 */
function bakerCornellCorrelation(aS: number, bS: number): number {
  const shortS = Math.max(0.05, Math.min(aS, bS));
  const longS = Math.max(0.05, aS, bS);
  const shortPeriodTerm = shortS < 0.189 ? 0.163 * Math.log(shortS / 0.189) : 0;
  return 1 - Math.sin((0.359 + shortPeriodTerm) * Math.log(longS / shortS));
}

export const CORRELATION_OF_PERIODS: Readonly<Record<PeriodCorrelation, (aS: number, bS: number) => number>> = {
  baker_jayaram_2008: periodCorrelation,
  baker_cornell_2006: bakerCornellCorrelation,
  full: () => 1,
  none: (aS, bS) => Number(aS === bS),
};

/** The period whose correlation a measure takes. PGV, intensity and the others go with 1 s. */
export const correlationPeriodS = (measure: Measure): number => periodOf(measure) ?? 1;
