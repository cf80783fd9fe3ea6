// The totals at return periods, by the order statistics of the earthquakes or of the years.

import { groupRows } from '../../numerics/grouping.js';
import { lastAtOrBelow } from '../../numerics/interpolation.js';

/** What is ranked: each earthquake, the largest of each year, or the sum of each year. */
export const CURVE_KINDS = ['event', 'year_max', 'year_sum'] as const;
export type CurveKind = (typeof CURVE_KINDS)[number];

/** A curve keeps every rank up to this one, and from there ranks that grow by as small a share. */
const FULL_RANKS = 100;

export interface CurvePoint {
  readonly total: number;
  readonly returnPeriod: number;
  readonly standardError: number;
}

/** The k-th largest of the totals of T years has the return period T / k. */
export class LossCurve {
  private constructor(
    private readonly falling: Float64Array,
    readonly years: number,
    private readonly factor: number,
  ) {}

  static of(totals: Float64Array, years: number): LossCurve {
    const rising = totals.slice().sort();
    return new LossCurve(rising.subarray(lastAtOrBelow(rising, 0) + 1).reverse(), years, 1);
  }

  /** The same ranks in another unit. */
  times(factor: number): LossCurve {
    return new LossCurve(this.falling, this.years, this.factor * factor);
  }

  /** Straight between two ranks in the logarithm of the period, as in OpenQuake. Beyond the last rank it is 0. */
  private atRank(rank: number): number {
    const { falling, factor } = this;
    if (rank > falling.length) return 0;
    const above = Math.floor(rank);
    if (above === rank) return factor * falling[above - 1];
    const share = Math.log(rank / above) / Math.log((above + 1) / above);
    return factor * (falling[above - 1] + share * (falling[above] - falling[above - 1]));
  }

  /** The number of totals above the true one is a Poisson count, so the rank k errs by √k. */
  private pointAt(rank: number): CurvePoint {
    const spread = Math.sqrt(rank);
    const higher = Math.max(1, rank - spread);
    const slope = (this.atRank(higher) - this.atRank(rank + spread)) / (rank + spread - higher);
    return { total: this.atRank(rank), returnPeriod: this.years / rank, standardError: slope * spread };
  }

  /** The period must not exceed the years. */
  at(returnPeriod: number): CurvePoint {
    return this.pointAt(this.years / returnPeriod);
  }

  /** From the rarest total to the most frequent. */
  points(): CurvePoint[] {
    const points: CurvePoint[] = [];
    for (let rank = 1; rank <= this.falling.length; rank += Math.ceil(rank / FULL_RANKS))
      points.push(this.pointAt(rank));
    return points;
  }
}

export type CurvesOfTotal = Readonly<Record<CurveKind, LossCurve>>;

export function curvesOf(totals: Float64Array, yearOfEvent: Float64Array, years: number): CurvesOfTotal {
  const { groupOfRow: indexOfEvent, firstRow } = groupRows(totals.length, [new Int32Array(yearOfEvent)]);
  const largest = new Float64Array(firstRow.length);
  const sums = new Float64Array(firstRow.length);
  for (let event = 0; event < totals.length; event++) {
    const index = indexOfEvent[event];
    largest[index] = Math.max(largest[index], totals[event]);
    sums[index] += totals[event];
  }
  return {
    event: LossCurve.of(totals, years),
    year_max: LossCurve.of(largest, years),
    year_sum: LossCurve.of(sums, years),
  };
}

export const curvesTimes = ({ event, year_max, year_sum }: CurvesOfTotal, factor: number): CurvesOfTotal => ({
  event: event.times(factor),
  year_max: year_max.times(factor),
  year_sum: year_sum.times(factor),
});

/** The standard error of an annual average over that average. For Poisson events, the variance of a sum is Σ x². */
export function relativeErrorOfSum(totals: Float64Array): number {
  let sum = 0;
  let squares = 0;
  for (const total of totals) {
    sum += total;
    squares += total * total;
  }
  return sum > 0 ? Math.sqrt(squares) / sum : 0;
}
