import { once } from '../../domain/once.js';
import { branchesOf, type Demand } from '../../hazard/demand.js';
import { correlationPeriodS } from '../../hazard/fields/correlation.js';
import { BLOCK } from '../../hazard/fields/kernel.js';
import type { FieldSpace, SamplingSettings } from '../../hazard/fields/sampler.js';
import { ResidualSampler } from '../../hazard/fields/sampler.js';
import type { Anchor } from '../../hazard/shaking.js';
import type { Workload } from '../cells.js';
import { cutsOf, isOfOneLevel } from '../one-measure.js';
import { leadDemandIndex } from '../residual-curves.js';
import { Accumulator, paddedWidth } from './accumulator.js';
import type { BranchRange } from './driver.js';
import { Driver, levelsName } from './driver.js';
import { termTable } from './parts.js';
import type { Part, Term, Units } from './units.js';
import { type Adder, UntabulatedParts } from './untabulated-parts.js';

/** With more periods than these, each takes the residuals of the nearest of them. */
const ANCHOR_PERIODS_S = [0, 0.15, 0.3, 0.6, 1.2, 2.5];

function nearestAnchorS(periodS: number): number {
  const gaps = ANCHOR_PERIODS_S.map((anchorS) => Math.abs(Math.log((anchorS + 0.05) / (periodS + 0.05))));
  return ANCHOR_PERIODS_S[gaps.indexOf(Math.min(...gaps))];
}

/** For each demand, the period whose residuals it takes. */
function sampledPeriodsS(demands: readonly Demand[]): number[] {
  const periodsS = demands.map(({ field }) => correlationPeriodS(field.measure));
  return new Set(periodsS).size > ANCHOR_PERIODS_S.length ? periodsS.map(nearestAnchorS) : periodsS;
}

/** Demands that share a period take the stations of the first by name, which the order of the rows does not change. */
function anchorsAt(
  periodS: number,
  demands: readonly Demand[],
  periodOfDemand: readonly number[],
): readonly Anchor[] | undefined {
  const nameOf = ({ field, measure }: Demand): string => `${field.measure} ${measure}`;
  const [first] = demands
    .filter((_, d) => periodOfDemand[d] === periodS)
    .sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  return first.field.anchors?.();
}

function cumulativeWeightsOf(demand: Demand): number[] {
  let total = 0;
  return branchesOf([demand]).map(({ weight }) => {
    total += weight;
    return total;
  });
}

function isTabulated({ reading }: Part): boolean {
  const { holdsDemandScatter, along, draw } = reading.response;
  return isOfOneLevel(reading) && !holdsDemandScatter && !along && !draw && !reading.demands[0].field.samples;
}

/** Where each run of units starts, and where the last one ends. A run shares its levels, and so its places in the tables. */
function runsOf({ count, location, site, zone, part, shift }: Units, tabulatedOn: (string | undefined)[]): Int32Array {
  const starts = new Int32Array(count + 1);
  let runs = 0;
  for (let unit = 0, first = -1; unit < count; unit++) {
    const measure = tabulatedOn[part[unit]];
    const isAlike =
      first >= 0 &&
      measure !== undefined &&
      measure === tabulatedOn[part[first]] &&
      location[unit] === location[first] &&
      site[unit] === site[first] &&
      zone[unit] === zone[first] &&
      shift[unit] === shift[first];
    if (isAlike) continue;
    first = unit;
    starts[runs++] = unit;
  }
  starts[runs] = count;
  return starts.slice(0, runs + 1);
}

/** The totals of each zone in each sampled field, a block at a time. */
export class FieldTotals {
  private readonly sampler: ResidualSampler;
  private readonly isDrawing: boolean;
  private readonly accumulator: Accumulator;
  private readonly drivers: readonly Driver[];
  private readonly adders: readonly Adder[];
  private readonly runs: Int32Array;
  private readonly cumulativeWeights: readonly number[];

  constructor(
    workload: Workload,
    private readonly units: Units,
    terms: readonly Term[],
    zoneCount: number,
    space: FieldSpace,
    private readonly settings: SamplingSettings,
  ) {
    const { plan, excitation } = workload;
    const leads = units.parts.map(({ reading: { response, demands } }) => demands[leadDemandIndex(response, demands)]);
    const periodOfPart = sampledPeriodsS(leads);
    const periodsS = [...new Set(periodOfPart)].sort((a, b) => a - b);
    const anchors = periodsS.map((periodS) => anchorsAt(periodS, leads, periodOfPart));
    this.sampler = new ResidualSampler(space, periodsS, settings, excitation.scatter.truncation, undefined, anchors);
    this.isDrawing = leads.some(({ field }) => field.sigma && !field.samples);
    this.cumulativeWeights = cumulativeWeightsOf(leads[0]);
    const tables = units.parts.map((part) =>
      isTabulated(part) ? termTable(part, plan, terms, excitation.shaking.earthquake) : undefined,
    );
    const accumulator = new Accumulator(
      paddedWidth(terms.length),
      zoneCount,
      units.held,
      tables.map((table) => BLOCK + (table?.values.length ?? 0)),
    );
    this.accumulator = accumulator;
    const placedAt = tables.map((table) => (table ? accumulator.place(table.values).byteOffset : 0));
    accumulator.tableOfUnit.set(Uint32Array.from(units.part).map((p) => placedAt[p]));
    const names = units.parts.map(({ reading }, p) => levelsName(reading, leads[p]));
    this.runs = runsOf(
      units,
      tables.map((table, p) => table && names[p]),
    );
    const untabulated = new UntabulatedParts(workload, units, terms, settings, accumulator.totals);
    const drivers = new Map<string, Driver>();
    const { location, site, zone, shift } = units;
    this.adders = units.parts.map((part, p): Adder => {
      const driver = once(
        drivers,
        names[p],
        () =>
          new Driver(
            leads[p],
            this.sampler.residuals[periodsS.indexOf(periodOfPart[p])],
            accumulator.place(new Float32Array(BLOCK)),
            cutsOf(part.reading).ofSource?.at,
          ),
      );
      const table = tables[p];
      if (!table) return untabulated.adderOf(p, driver);
      const add = accumulator.adder(driver.levels, table);
      return (unit, count, ranges) => {
        driver.moveTo(location[unit], site[unit], ranges);
        add(unit, count, zone[unit], shift[unit], ranges[ranges.length - 1].to);
      };
    });
    this.drivers = [...drivers.values()];
  }

  /** The fields are shared out among the branches in proportion to their weights. */
  private branchRangesOf(block: number): BranchRange[] {
    const { fields } = this.settings;
    const ends = this.cumulativeWeights.map((weight) =>
      Math.max(0, Math.min(BLOCK, Math.round(weight * fields) - block * BLOCK)),
    );
    return ends.map((to, branch) => ({ branch, from: ends[branch - 1] ?? 0, to })).filter(({ from, to }) => to > from);
  }

  /** By zone, then by field, then by term, of which there are `paddedWidth`. */
  block(index: number): Float64Array {
    const { totals } = this.accumulator;
    totals.fill(0);
    if (this.isDrawing) this.sampler.draw(index);
    for (const driver of this.drivers) driver.startBlock(index);
    this.addRuns(this.branchRangesOf(index), index);
    return totals.slice();
  }

  private addRuns(ranges: readonly BranchRange[], block: number): void {
    const { units, adders, runs } = this;
    for (let r = 1; r < runs.length; r++)
      adders[units.part[runs[r - 1]]](runs[r - 1], runs[r] - runs[r - 1], ranges, block);
  }
}
