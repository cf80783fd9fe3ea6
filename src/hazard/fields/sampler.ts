import { once } from '../../domain/once.js';
import { factorise, rowStart } from '../../numerics/cholesky.js';
import { normalCdf, normalQuantile, tabulatedOverNormal } from '../../numerics/normal.js';
import type { Anchor } from '../shaking.js';
import type { Combiner } from './combine.js';
import { combineQuickly } from './combine.js';
import { type Conditioner, conditionerOf } from './conditioner.js';
import type { PeriodCorrelation, SpatialCorrelation } from './correlation.js';
import { CORRELATION_OF_PERIODS, correlationRangeKm } from './correlation.js';
import { exactFactor, vecchiaFactor } from './factors.js';
import { BLOCK } from './kernel.js';
import type { Locations } from './locations.js';
import { findNeighbours, type Neighbours } from './neighbours.js';
import type { Normals, SamplingDesign } from './normals.js';
import { normalsQuickly } from './normals.js';

export interface SamplingSettings extends SamplingDesign {
  readonly spatial: SpatialCorrelation;
  readonly periods: PeriodCorrelation;
  /** The most locations for which the correlation is exact. */
  readonly exactUpTo: number;
}

/** Locations with their factors, which are costly and so are kept for every scenario and method. */
export class FieldSpace {
  readonly isExact: boolean;
  private neighbours?: Neighbours;
  private readonly combiners = new Map<number, Combiner>();

  constructor(
    readonly locations: Locations,
    exactUpTo: number,
    /** Of the stations on which the shaking is conditioned. */
    readonly locationOfStation: Int32Array = new Int32Array(0),
  ) {
    this.isExact = locations.count <= exactUpTo;
  }

  combinerFor(rangeKm: number): Combiner {
    return once(this.combiners, rangeKm, () => {
      if (this.isExact) return combineQuickly(exactFactor(this.locations, rangeKm));
      this.neighbours ??= findNeighbours(this.locations);
      return combineQuickly(vecchiaFactor(this.locations, this.neighbours, rangeKm));
    });
  }
}

/** The standard normal residuals of one period for a block of fields. */
export interface Residuals {
  readonly between: Float32Array;
  /** `BLOCK` numbers for each location. */
  readonly within: Float32Array;
}

/** The residuals of one distinct period. */
interface Channel extends Residuals {
  /** `between` and then `within`, in one array. */
  readonly all: Float32Array;
  readonly rangeKm: number;
  readonly condition?: Conditioner;
}

/** The errors of the stations take their normals from the channels that start here. */
const FIRST_ERROR_CHANNEL = 1024;

/** The packed Cholesky factor of the correlation between periods. */
function periodFactor(periodsS: readonly number[], model: PeriodCorrelation): Float64Array {
  const correlation = CORRELATION_OF_PERIODS[model];
  const lowerTriangle = periodsS.flatMap((aS, i) => periodsS.slice(0, i + 1).map((bS) => correlation(aS, bS)));
  const packed = Float64Array.from(lowerTriangle);
  factorise(packed, periodsS.length);
  return packed;
}

/** Whether the residuals of some periods are correlated neither in space nor with each other. */
export const areIndependent = ({ spatial, periods }: SamplingSettings, periodCount: number): boolean =>
  spatial === 'none' && (periods === 'none' || periodCount === 1);

/** Draws residuals that are correlated in space and between periods. A block follows from the seed and its number alone. */
export class ResidualSampler {
  /** One for each of the periods, filled anew by `draw`. */
  readonly residuals: readonly Residuals[];
  private readonly channels: readonly Channel[];
  private readonly mixing: Float64Array;
  private readonly normals: Normals;
  private readonly bounded?: (z: number) => number;

  /** `periodsS` are in rising order. `anchors` has those of each period whose shaking is conditioned on stations. */
  constructor(
    private readonly space: FieldSpace,
    periodsS: readonly number[],
    settings: SamplingSettings,
    truncation: number,
    normals?: Normals,
    anchors: readonly (readonly Anchor[] | undefined)[] = [],
  ) {
    const { count } = space.locations;
    const distinct = settings.periods === 'full' ? [periodsS[periodsS.length >> 1]] : periodsS;
    this.channels = distinct.map((periodS) => {
      const all = new Float32Array((count + 1) * BLOCK);
      const rangeKm = correlationRangeKm(settings.spatial, periodS);
      const held = rangeKm > 0 ? anchors[periodsS.indexOf(periodS)] : undefined;
      return {
        all,
        between: all.subarray(0, BLOCK),
        within: all.subarray(BLOCK),
        rangeKm,
        condition: held && conditionerOf(space.locations, space.locationOfStation, held, rangeKm),
      };
    });
    this.residuals = periodsS.map((_, c) => this.channels[Math.min(c, distinct.length - 1)]);
    this.mixing = periodFactor(distinct, settings.periods);
    // Cutting off after correlating keeps every residual within its bounds. Independent ones can be drawn within them.
    const isDrawnWithin = !normals && areIndependent(settings, distinct.length);
    this.normals = normals ?? normalsQuickly(settings, isDrawnWithin ? truncation : Infinity);
    const tail = isDrawnWithin ? 0 : normalCdf(-truncation);
    if (tail > 0) this.bounded = tabulatedOverNormal((z) => normalQuantile(tail + (1 - 2 * tail) * normalCdf(z)));
  }

  draw(block: number): void {
    const { channels, mixing, bounded } = this;
    for (let c = 0; c < channels.length; c++) this.normals(c, block, channels[c].all);
    // Each channel is mixed in place with those before it, so the last comes first.
    for (let c = channels.length - 1; c >= 0; c--) {
      const { all, within, rangeKm, condition } = channels[c];
      const own = mixing[rowStart(c) + c];
      if (own !== 1) for (let i = 0; i < all.length; i++) all[i] *= own;
      for (let k = 0; k < c; k++) {
        const weight = mixing[rowStart(c) + k];
        const other = channels[k].all;
        if (weight !== 0) for (let i = 0; i < all.length; i++) all[i] += weight * other[i];
      }
      if (rangeKm > 0) this.space.combinerFor(rangeKm)(within);
      condition?.(within, (errors) => this.normals(FIRST_ERROR_CHANNEL + c, block, errors));
      if (bounded) for (let i = 0; i < all.length; i++) all[i] = bounded(all[i]);
    }
  }
}
