import { numberAt } from '../../domain/inventory.js';
import { figure } from '../../domain/view/numerals.js';
import type { Workload } from '../../engine/cells.js';
import { FieldTotals } from '../../engine/sampling/field-totals.js';
import { isDrawn, unitsOfRows } from '../../engine/sampling/units.js';
import { shortestRangeKm } from '../../hazard/fields/correlation.js';
import { BLOCK } from '../../hazard/fields/kernel.js';
import { findLocations } from '../../hazard/fields/locations.js';
import { FieldSpace, type SamplingSettings } from '../../hazard/fields/sampler.js';
import type { Shaking } from '../../hazard/shaking.js';
import { joined, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Study } from '../study.js';
import { type Series, seriesOf } from './series.js';
import { sharedSites } from './shared-sites.js';

export const MIN_FIELDS = 50;

function describeCorrelation({ locations, isExact }: FieldSpace, { spatial }: SamplingSettings): Text {
  if (spatial === 'none') return say('sampling.independent');
  const range =
    typeof spatial === 'number'
      ? say('sampling.stated-range', { km: spatial })
      : say('sampling.published-range', { spatial });
  const { count: places, gridM } = locations;
  return say('sampling.correlated', { range, places, isOnGrid: gridM > 1, gridM, isExact });
}

function describe({ excitation, demands }: Workload, space: FieldSpace, settings: SamplingSettings): Text {
  const { fields, hypercube, periods } = settings;
  const { truncation, betweenShare } = excitation.scatter;
  const statesSplit = demands.some(({ field }) =>
    (field.branches ?? [{ field }]).every((branch) => branch.field.between),
  );
  return joined('space', [
    say('sampling.drawn', { fields, hypercube }),
    !statesSplit && say('sampling.assumed-split', { percent: figure(100 * betweenShare) }),
    describeCorrelation(space, settings),
    say('sampling.periods', { periods }),
    truncation < Infinity && say('sampling.truncated', { truncation }),
  ]);
}

/** Blocks that can be worked out anywhere and in any order. */
export interface BlockWork {
  readonly blockCount: number;
  /** Equal wherever the same buildings were read. */
  readonly fingerprint: string;
  block(index: number): Float64Array;
}

/** The fields of one method under one scenario. */
export interface SampledWork extends Series, BlockWork {
  readonly fields: number;
  /** Of given fields, unless they are equally likely. */
  readonly fieldWeights?: Float64Array;
  readonly seed: number;
  /** How the fields are drawn. */
  readonly description: Text;
}

/** Where residuals are drawn. */
interface Places {
  readonly space: FieldSpace;
  readonly locationOfRow: Int32Array;
}

/** Samples the results of one study. Those that share their places share the costly factors of the correlation. */
export class Sampling {
  private atBuildings?: FieldSpace;
  /** Only the latest is kept, since the results of one shaking come together. */
  private atSites?: { readonly shaking: Shaking; readonly space: FieldSpace };

  constructor(private readonly study: Pick<Study, 'portfolio' | 'sampling' | 'warnings'>) {}

  /** Residuals are drawn at any stations too, since the fields are conditioned on them. */
  private spaceOf(lon: Float64Array, lat: Float64Array, { stations }: Shaking): FieldSpace {
    const withStations = (degrees: Float64Array, axis: number): Float64Array =>
      stations ? Float64Array.from([...degrees, ...stations.positions.map((position) => position[axis])]) : degrees;
    // The shaking beside a station changes from metre to metre, so no residuals are shared there.
    const rangeKm = stations ? 0 : shortestRangeKm(this.study.sampling.spatial);
    const locations = findLocations(withStations(lon, 0), withStations(lat, 1), rangeKm);
    return new FieldSpace(locations, this.study.sampling.exactUpTo, locations.locationOf.subarray(lon.length));
  }

  /** Residuals are drawn at the points of the source if it has some, and else at the buildings. */
  private placesOf({ excitation: { shaking }, assessedCell }: Workload): Places | undefined {
    const { positionOf, siteCount, siteOfRow } = shaking;
    if (positionOf) {
      const axis = (k: number): Float64Array =>
        Float64Array.from({ length: siteCount }, (_, site) => positionOf(site)[k]);
      if (this.atSites?.shaking !== shaking) this.atSites = { shaking, space: this.spaceOf(axis(0), axis(1), shaking) };
      const { space } = this.atSites;
      return { space, locationOfRow: siteOfRow.map((site) => space.locations.locationOf[site] ?? -1) };
    }
    const { lon, lat } = this.study.portfolio.inventory.numbers;
    const unplaced = siteOfRow.filter((_, row) => assessedCell(row) >= 0 && numberAt(lon, row) === undefined).length;
    if (!lon || !lat || unplaced > 0) {
      this.study.warnings.add(say('no-percentiles'), unplaced);
      return undefined;
    }
    if (shaking.stations) {
      if (this.atSites?.shaking !== shaking) this.atSites = { shaking, space: this.spaceOf(lon, lat, shaking) };
      return { space: this.atSites.space, locationOfRow: this.atSites.space.locations.locationOf };
    }
    this.atBuildings ??= this.spaceOf(lon, lat, shaking);
    return { space: this.atBuildings, locationOfRow: this.atBuildings.locations.locationOf };
  }

  /** Undefined where nothing is left to chance, or the fields cannot be placed. */
  workOf(workload: Workload): SampledWork | undefined {
    const { portfolio, sampling, warnings } = this.study;
    const { exposure, zones, inventory } = portfolio;
    const varies = workload.demands.some(({ field }) => field.sigma) || isDrawn(workload);
    const places = sampling.fields > 0 && varies && this.placesOf(workload);
    if (!places) return undefined;

    const samples = workload.demands[0]?.field.samples;
    const fields = samples?.count ?? sampling.fields;
    const settings = { ...sampling, fields };
    if (fields < MIN_FIELDS) warnings.add(say('model-limit.few-fields', { fields }));
    const followed = seriesOf(workload, exposure);
    const { terms } = followed;
    const exposed = terms.map(({ base }) => exposure[base]?.reduce((total, held) => total + (held || 0)));
    const prepareTotals = (): FieldTotals => {
      const { locationOfRow } = places;
      const siteOfRow = sharedSites(workload, locationOfRow, inventory.numbers);
      const placing = { locationOfRow, siteOfRow, zoneOfRow: zones.groupOfRow };
      const units = unitsOfRows(workload, exposure, inventory.id, placing, terms);
      return new FieldTotals(workload, units, terms, zones.count, places.space, settings);
    };
    let totals: FieldTotals | undefined;
    return {
      ...followed,
      fields,
      fieldWeights: samples?.weights,
      seed: sampling.seed,
      description: samples ? say('sampling.given', { fields }) : describe(workload, places.space, settings),
      blockCount: Math.ceil(fields / BLOCK),
      fingerprint: [zones.count, workload.cells.siteOfCell.length, ...exposed].join(),
      block(index) {
        totals ??= prepareTotals();
        return totals.block(index);
      },
    };
  }
}
