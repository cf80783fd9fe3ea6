// How often the earthquakes of each stratum shake each site to each level. Every annual average follows from these
// counts. They are whole numbers, so the order in which they are added changes nothing.

import { INTENSITY, type Measure } from '../../domain/measures.js';
import type { Catalogue } from './catalogue.js';
import type { Strata } from './strata.js';

/** A bin spans 3 % of a motion, or 1/32 of a degree. A page holds the bins of one unit of the measure's axis. */
export const PAGE_BITS = 5;
export const PAGE_BINS = 1 << PAGE_BITS;
export const PAGES = 16;
export const BINS = PAGES * PAGE_BINS;

/** Where the first bin starts, on the measure's axis. */
export const axisStart = (measure: Measure): number => (measure === INTENSITY ? -1 : -9);

/** The place of a bin and its count share one double. */
const COUNTS_PER_PLACE = 2 ** 16;
const MAX_COUNT = COUNTS_PER_PLACE - 1;

export function enlarged<A extends Uint32Array | Float32Array | Float64Array>(values: A, length: number): A {
  const larger = new (values.constructor as new (length: number) => A)(
    Math.max(length, Math.ceil(1.5 * values.length)),
  );
  larger.set(values);
  return larger;
}

/** A page takes memory only once something is counted in it. A channel is an index into the layout's measures. */
export class ShakingCounts {
  /** `PAGE_BINS` for each page. Page 0 stays empty. */
  counts = new Uint32Array(1024 * PAGE_BINS);
  pageCount = 1;
  /** The place of each page among all that there could be. */
  private placeOfPage = new Float64Array(1024);
  private readonly directories: (Int32Array | undefined)[];
  private readonly channelCount: number;
  private readonly directorySize: number;

  constructor(readonly strata: Strata) {
    this.channelCount = strata.layout.measures.length;
    this.directorySize = strata.catalogue.sites.count * this.channelCount * PAGES;
    this.directories = strata.list.map(() => undefined);
  }

  /** Where the `PAGES` entries of a site's channel start in a directory. */
  rowOf(site: number, channel: number): number {
    return (site * this.channelCount + channel) * PAGES;
  }

  /** The page of each entry, or 0. */
  directoryOf(stratum: number): Int32Array {
    this.directories[stratum] ??= new Int32Array(this.directorySize);
    return this.directories[stratum];
  }

  addPage(stratum: number, entry: number): number {
    const page = this.pageCount++;
    if (page === this.placeOfPage.length) {
      this.placeOfPage = enlarged(this.placeOfPage, page + 1);
      this.counts = enlarged(this.counts, this.placeOfPage.length * PAGE_BINS);
    }
    this.placeOfPage[page] = stratum * this.directorySize + entry;
    this.directoryOf(stratum)[entry] = page;
    return page;
  }

  /** `visit` is given the number of a page on the axis, and where its counts start. */
  forEachPage(site: number, channel: number, visit: (stratum: number, onAxis: number, first: number) => void): void {
    const row = this.rowOf(site, channel);
    for (let stratum = 0; stratum < this.directories.length; stratum++) {
      const directory = this.directories[stratum];
      if (!directory) continue;
      for (let p = 0; p < PAGES; p++) if (directory[row + p] > 0) visit(stratum, p, directory[row + p] * PAGE_BINS);
    }
  }

  private packedSize(): number {
    const { counts } = this;
    const end = this.pageCount * PAGE_BINS;
    let size = 0;
    for (let i = 0; i < end; i++)
      size += counts[i] > MAX_COUNT ? Math.ceil(counts[i] / MAX_COUNT) : Number(counts[i] > 0);
    return size;
  }

  /** Returns where the page ends in the list. */
  private packPage(place: number, packed: Float64Array, from: number): number {
    const { counts, directorySize } = this;
    const stratum = Math.floor(place / directorySize);
    const first = this.directoryOf(stratum)[place - stratum * directorySize] * PAGE_BINS;
    let at = from;
    for (let bin = 0; bin < PAGE_BINS; bin++) {
      for (let left = counts[first + bin]; left > 0; left -= MAX_COUNT)
        packed[at++] = (place * PAGE_BINS + bin) * COUNTS_PER_PLACE + Math.min(left, MAX_COUNT);
    }
    return at;
  }

  /** Empties the counts into a list, after `reserved` numbers. Its order follows from the counts alone. */
  drain(reserved: number): Float64Array {
    const packed = new Float64Array(reserved + this.packedSize());
    const places = this.placeOfPage.slice(1, this.pageCount).sort();
    places.reduce((at, place) => this.packPage(place, packed, at), reserved);
    this.counts.fill(0, 0, this.pageCount * PAGE_BINS);
    return packed;
  }

  /** Adds a list that `drain` has made. */
  add(packed: Float64Array): void {
    const { directorySize } = this;
    let latest = -1;
    let first = 0;
    for (let i = 0; i < packed.length; i++) {
      const ofBin = Math.floor(packed[i] / COUNTS_PER_PLACE);
      const place = Math.floor(ofBin / PAGE_BINS);
      if (place !== latest) {
        const stratum = Math.floor(place / directorySize);
        const entry = place - stratum * directorySize;
        first = (this.directoryOf(stratum)[entry] || this.addPage(stratum, entry)) * PAGE_BINS;
        latest = place;
      }
      this.counts[first + ofBin - place * PAGE_BINS] += packed[i] - ofBin * COUNTS_PER_PLACE;
    }
  }

  /** The counts of a site's channel by bin, over all strata. */
  byBin(site: number, channel: number): Float64Array {
    const totals = new Float64Array(BINS);
    this.forEachPage(site, channel, (_, onAxis, first) => {
      for (let bin = 0; bin < PAGE_BINS; bin++) totals[onAxis * PAGE_BINS + bin] += this.counts[first + bin];
    });
    return totals;
  }

  /** The bin that is reached once in so many years, and the counts of each stratum from there up. */
  atReturnPeriod(site: number, channel: number, years: number): { bin: number; byStratum: Map<number, number> } {
    const totals = this.byBin(site, channel);
    let bin = BINS - 1;
    for (let above = totals[bin]; bin > 0 && above < this.strata.catalogue.years / years; above += totals[bin]) bin--;
    const byStratum = new Map<number, number>();
    this.forEachPage(site, channel, (stratum, onAxis, first) => {
      let count = 0;
      for (let b = Math.max(0, bin - onAxis * PAGE_BINS); b < PAGE_BINS; b++) count += this.counts[first + b];
      if (count > 0) byStratum.set(stratum, count + (byStratum.get(stratum) ?? 0));
    });
    return { bin, byStratum };
  }
}

/** What one pass through the earthquakes has counted, with the method that asked for it. */
interface CountedPass {
  readonly method: string;
  readonly counts: ShakingCounts;
}

const PASSES = new WeakMap<Catalogue, CountedPass[]>();

/** The passes so far. Whoever makes one adds it, so that every later evaluation can use it. */
export function passesOf(catalogue: Catalogue): CountedPass[] {
  const passes = PASSES.get(catalogue) ?? [];
  PASSES.set(catalogue, passes);
  return passes;
}
