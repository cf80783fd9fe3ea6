import type { Notice } from '../notices/notice.js';

/** Shaking that is an estimate, as opposed to a stated level. */
export interface ShakingEstimate {
  readonly magnitude?: number;
  /** That of the buildings, as an ISO code of two letters. */
  readonly country?: string;
  /** Whether the result is an average over many earthquakes, as under hazard curves. */
  readonly isAverage: boolean;
}

/** What a method that was fitted to real earthquakes changes around its responses. */
export interface Calibration {
  /** Degrees that are added to an intensity that is converted from a PGA, and their scatter over many earthquakes. */
  readonly intensityTerm: { readonly degrees: number; readonly sigma: number; readonly label: Notice };
  /** Factors on the rates of the published casualty models. The user's own rates are taken as given. */
  readonly casualtyFactors: { readonly deaths: number; readonly injured: number };
  /** The average toll of many earthquakes over the sum of their typical tolls. */
  readonly averageOverTypical: number;
}
