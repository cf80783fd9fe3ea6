// Takes the earthquakes of a catalogue through a plan, and keeps only their totals and the counts of their shaking.

import type { Excitation } from '../../hazard/demand.js';
import { type EventFields, eventFields } from '../../hazard/events/event-fields.js';
import { type MotionTable, MotionTables } from '../../hazard/events/motion-tables.js';
import { NearbySites } from '../../hazard/events/nearby-sites.js';
import {
  axisStart,
  BINS,
  enlarged,
  PAGE_BINS,
  PAGE_BITS,
  PAGES,
  ShakingCounts,
} from '../../hazard/events/shaking-counts.js';
import { type SourceEvent, SPAN_YEARS } from '../../hazard/events/source-model.js';
import type { Strata } from '../../hazard/events/strata.js';
import type { Plan } from '../plan.js';
import { DrawnRows } from './drawn-rows.js';
import { HEADER_SIZE } from './event-block.js';
import { EventShaking } from './event-shaking.js';
import { PlanTables } from './plan-tables.js';
import { Reach } from './reach.js';
import { SiteTotals } from './site-totals.js';
import type { Totalled } from './totalled.js';

const NOTHING_TOTALLED: Totalled = { totalCount: 0, terms: [], rowCount: 0, branchesOf: () => [], siteOf: () => -1 };

/** The nodes of the trapezoid rule over a standard normal residual. */
const EVEN_RESIDUALS = [-3, -2, -1, 0, 1, 2, 3, 4];

export const spanCountOf = ({ catalogue }: Strata): number => Math.ceil(catalogue.years / SPAN_YEARS);

export class EventStream {
  readonly counts: ShakingCounts;
  private readonly reach: Reach;
  private readonly motions: MotionTables;
  private readonly nearby: NearbySites;
  private readonly fields: EventFields;
  private readonly siteTotals: SiteTotals;
  private readonly drawnRows?: DrawnRows;
  private readonly axisStarts: Float64Array;
  private readonly shaking: EventShaking;
  /** The given totals of each bin, in the order of the counts. */
  private totalsOfBins = new Float32Array(0);
  /** The bins that the earthquake in hand reaches, by their places among the counts, each with the distance of its site. */
  private readonly hits: Int32Array;
  private readonly hitsKm: Float64Array;
  /** Its totals, and then the first of them times the distance. */
  private readonly totals: Float64Array;
  /** The others have no terms, and stay 0. */
  private readonly givenTotals: readonly number[];

  constructor(
    plan: Plan,
    excitation: Excitation,
    private readonly strata: Strata,
    private readonly totalled = NOTHING_TOTALLED,
  ) {
    const { catalogue, layout } = strata;
    const { count } = catalogue.sites;
    const tables = new PlanTables(plan, excitation, strata);
    this.counts = new ShakingCounts(strata);
    this.reach = new Reach(tables, excitation);
    this.motions = new MotionTables(catalogue, layout.measures);
    this.nearby = new NearbySites(catalogue.sites);
    this.fields = eventFields(catalogue, layout.measures, excitation.scatter.truncation);
    this.givenTotals = [...new Set(totalled.terms.map(({ total }) => total))];
    const terms = totalled.terms.map((term) => ({ ...term, total: this.givenTotals.indexOf(term.total) }));
    this.siteTotals = new SiteTotals(tables, { ...totalled, terms, totalCount: this.givenTotals.length });
    if (totalled.drawnRows?.length) this.drawnRows = new DrawnRows(tables, this.reach, totalled);
    this.axisStarts = Float64Array.from(layout.measures, axisStart);
    this.shaking = new EventShaking(strata, this.nearby, this.fields);
    this.hits = new Int32Array(count * layout.measures.length);
    this.hitsKm = new Float64Array(this.hits.length);
    this.totals = new Float64Array(totalled.totalCount + 1);
  }

  private tableOf(event: SourceEvent): MotionTable & { harmfulKm: number } {
    const table = this.motions.tableOf(event);
    table.harmfulKm ??= this.reach.harmfulKm(table, this.strata.firstOf(table.prepared.model, event.magnitude));
    return table as MotionTable & { harmfulKm: number };
  }

  private locate(event: SourceEvent): void {
    const table = this.tableOf(event);
    this.shaking.locate(event, table, table.harmfulKm);
  }

  private addPage(stratum: number, site: number, channel: number, onAxis: number): number {
    const page = this.counts.addPage(stratum, this.counts.rowOf(site, channel) + onAxis);
    const size = PAGE_BINS * this.givenTotals.length;
    if (this.totalsOfBins.length < (page + 1) * size)
      this.totalsOfBins = enlarged(this.totalsOfBins, (page + 1) * size);
    this.siteTotals.writePage(stratum, site, channel, onAxis, this.totalsOfBins, page * size);
    return page;
  }

  private firstStratumOf({ region, model, magnitude }: SourceEvent): number {
    const { strata } = this;
    return strata.firstOf(strata.catalogue.sources.regions[region].models[model].model, magnitude);
  }

  /** Counts the levels of the earthquake in hand, and totals its harm to the rows that are not drawn. */
  private strike(event: SourceEvent): void {
    const { strata, counts, axisStarts, hits, hitsKm } = this;
    const { count: siteCount, sites, distancesKm, levels } = this.shaking;
    const first = this.firstStratumOf(event);
    if (this.reach.countsBelowLeast(first)) this.shaking.dropUnshaken();
    const { isByDistance } = strata.layout;
    const channelCount = axisStarts.length;
    let hitCount = 0;
    for (let channel = 0; channel < channelCount; channel++) {
      const start = axisStarts[channel];
      let stratum = -1;
      let floor = 0;
      let directory: Int32Array = sites;
      for (let i = 0; i < siteCount; i++) {
        const own = isByDistance ? first + strata.offsetAt(distancesKm[i]) : first;
        if (stratum !== own) {
          stratum = own;
          floor = this.reach.floorsOf(stratum)[channel];
          directory = counts.directoryOf(stratum);
        }
        const site = sites[i];
        const position = (levels[i * channelCount + channel] - start) * PAGE_BINS;
        if (position < floor) continue;
        const bin = Math.min(BINS - 1, position | 0);
        const onAxis = bin >> PAGE_BITS;
        const entry = (site * channelCount + channel) * PAGES + onAxis;
        const page = directory[entry] || this.addPage(stratum, site, channel, onAxis);
        hits[hitCount] = (page << PAGE_BITS) + (bin & (PAGE_BINS - 1));
        hitsKm[hitCount++] = distancesKm[i];
      }
    }
    this.addHits(hitCount);
  }

  /** The bins lie far apart in memory. Loops without branches let the processor fetch many at once. */
  private addHits(hitCount: number): void {
    const { hits, hitsKm, totals, totalsOfBins, givenTotals } = this;
    const { counts } = this.counts;
    const width = givenTotals.length;
    for (let i = 0; i < hitCount; i++) counts[hits[i]]++;
    for (let k = 0; k < width; k++) {
      let total = 0;
      let timesKm = 0;
      for (let i = 0; i < hitCount; i++) {
        const value = totalsOfBins[hits[i] * width + k];
        total += value;
        timesKm += value * hitsKm[i];
      }
      totals[givenTotals[k]] = total;
      if (givenTotals[k] === 0) totals[this.totalled.totalCount] = timesKm;
    }
  }

  /** Adds the row of an earthquake that has just struck, if it did harm. */
  private addRow(event: SourceEvent, place: number, rows: number[]): void {
    const { totals } = this;
    const { totalCount } = this.totalled;
    if (!totals.some((total) => total > 0)) return;
    const { year, source, branch, region, model, magnitude, epicentre, depthKm, rake } = event;
    const { strike = Number.NaN, dip = Number.NaN } = event;
    const distanceKm =
      totals[0] > 0
        ? totals[totalCount] / totals[0]
        : this.shaking.distancesKm.subarray(0, this.shaking.count).reduce((a, b) => Math.min(a, b));
    rows.push(place, year, source, branch, region, model, magnitude, epicentre[0], epicentre[1], depthKm);
    rows.push(rake, strike, dip, distanceKm);
    for (let t = 0; t < totalCount; t++) rows.push(totals[t]);
  }

  /** Returns the number of the span's earthquakes. `before` is the number of those before it in its block. */
  addSpan(span: number, before = 0, rows: number[] = []): number {
    const { sources, seed, years, isMedian } = this.strata.catalogue;
    const batch: SourceEvent[] = [];
    const places: number[] = [];
    const numbers: number[] = [];
    const strikeBatch = (): void => {
      if (!isMedian) this.fields.draw(span, places);
      batch.forEach((event, lane) => {
        this.locate(event);
        this.shaking.draw(lane);
        this.strike(event);
        const number = before + numbers[lane];
        this.drawnRows?.addTo(this.totals, this.shaking, this.firstStratumOf(event), {
          span,
          place: places[lane],
          number,
          year: event.year,
        });
        this.addRow(event, number, rows);
      });
      for (const list of [batch, places, numbers]) list.length = 0;
    };
    let place = -1;
    let count = 0;
    for (const event of sources.eventsIn(span, seed)) {
      place++;
      if (event.year >= years) continue;
      count++;
      const { harmfulKm } = this.tableOf(event);
      if (harmfulKm === 0 || this.nearby.find(event.epicentre, harmfulKm + event.radiusKm, 1) === 0) continue;
      places.push(place);
      numbers.push(count - 1);
      if (batch.push(event) === this.fields.stride) strikeBatch();
    }
    if (batch.length > 0) strikeBatch();
    return count;
  }

  /** The spans from `from` up to `to`, as `unpackBlock` reads them. */
  block(from: number, to: number): Float64Array {
    const rows: number[] = [];
    let eventCount = 0;
    for (let span = from; span < to; span++) eventCount += this.addSpan(span, eventCount, rows);
    const block = this.counts.drain(HEADER_SIZE + rows.length);
    block.set([eventCount, rows.length]);
    block.set(rows, HEADER_SIZE);
    return block;
  }

  /** The mean of the first total over the scatter of an earthquake's shaking, which no correlation changes. */
  expectedTotal(event: SourceEvent): number {
    this.locate(event);
    let total = 0;
    let weights = 0;
    for (const z of EVEN_RESIDUALS) {
      this.shaking.raise(z);
      this.strike(event);
      this.drawnRows?.addTo(this.totals, this.shaking, this.firstStratumOf(event));
      total += Math.exp((-z * z) / 2) * this.totals[0];
      weights += Math.exp((-z * z) / 2);
    }
    return total / weights;
  }
}
