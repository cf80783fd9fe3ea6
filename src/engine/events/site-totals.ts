// What all the buildings of a site lose at each level of shaking. An earthquake then costs one look-up for each site,
// however many buildings and classes stand there.

import { once } from '../../domain/once.js';
import { PAGE_BINS, PAGES } from '../../hazard/events/shaking-counts.js';
import type { Branch } from '../plan.js';
import type { Part, Piece, PlanTables } from './plan-tables.js';
import type { Totalled } from './totalled.js';

/** The buildings of one site that share a part, with what they hold of each term. */
interface Unit {
  readonly part: Part;
  readonly held: number[];
}

export class SiteTotals {
  /** By site, then by part. */
  private readonly units: Map<Part, Unit>[] = [];
  /** The rates of the terms: by stratum, then by part, class of soil and page. */
  private readonly rates: Map<number, Float32Array>[] = [];
  private readonly sums: Float64Array;

  constructor(
    private readonly tables: PlanTables,
    private readonly totalled: Totalled,
  ) {
    const { terms, rowCount, totalCount } = totalled;
    const piecesOfMix = new Map<readonly Branch[], Piece[]>();
    const drawn = new Set(totalled.drawnRows?.map(({ row }) => row));
    for (let row = 0; row < rowCount; row++) {
      const branches = totalled.branchesOf(row);
      if (!branches || drawn.has(row)) continue;
      const site = totalled.siteOf(row);
      this.units[site] ??= new Map();
      for (const { part, weight } of once(piecesOfMix, branches, () => tables.piecesOfMix(branches))) {
        const { held } = once(this.units[site], part, () => ({ part, held: terms.map(() => 0) }));
        for (let t = 0; t < terms.length; t++) held[t] += weight * terms[t].held[row] || 0;
      }
    }
    this.sums = new Float64Array(PAGE_BINS * totalCount);
  }

  /** By term, then by bin. An unknown rate adds nothing. */
  private ratesOf(stratum: number, part: Part, soilClass: number, page: number): Float32Array {
    const { tables } = this;
    const { curve } = part;
    const soilCount = tables.strata.catalogue.sites.soilClasses.list.length;
    const key = (part.id * soilCount + (curve.isBySoil ? soilClass : 0)) * PAGES + page;
    this.rates[stratum] ??= new Map();
    const known = this.rates[stratum].get(key);
    if (known) return known;
    const { terms } = this.totalled;
    const outputs = tables.pageOf(stratum, curve, soilClass, page);
    const size = curve.outputs.length;
    const rates = new Float32Array(terms.length * PAGE_BINS);
    terms.forEach(({ slot }, t) => {
      for (const { output, weight } of tables.recipeOf(stratum, part, slot) ?? [])
        for (let bin = 0; bin < PAGE_BINS; bin++)
          rates[t * PAGE_BINS + bin] += weight * outputs[bin * size + output] || 0;
    });
    this.rates[stratum].set(key, rates);
    return rates;
  }

  /** Writes the totals of each bin of a page. Single floats hide the last bits, which the order of the rows changes. */
  writePage(stratum: number, site: number, channel: number, page: number, out: Float32Array, at: number): void {
    const { sums } = this;
    const { terms, totalCount } = this.totalled;
    const soilClass = this.tables.strata.catalogue.sites.soilClasses.ofSite[site];
    sums.fill(0);
    for (const { part, held } of this.units[site]?.values() ?? []) {
      if (this.tables.channelOf(stratum, part.curve) !== channel) continue;
      const rates = this.ratesOf(stratum, part, soilClass, page);
      for (let t = 0; t < terms.length; t++) {
        const amount = held[t];
        for (let from = t * PAGE_BINS, to = terms[t].total; to < sums.length; to += totalCount)
          sums[to] += amount * rates[from++];
      }
    }
    out.set(sums, at);
  }
}
