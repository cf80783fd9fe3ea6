// The annual averages of a branch at a site, from the counts of a catalogue's shaking.

import { overYears } from '../../domain/hazard-curve.js';
import { once } from '../../domain/once.js';
import type { Excitation } from '../../hazard/demand.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { PAGE_BINS, passesOf, type ShakingCounts } from '../../hazard/events/shaking-counts.js';
import { covers, Strata } from '../../hazard/events/strata.js';
import type { Branch, Plan } from '../plan.js';
import { worstStates } from '../worst-states.js';
import { EventStream, spanCountOf } from './event-stream.js';
import { layoutFor } from './layout.js';
import { type Curve, type Part, type Piece, PlanTables } from './plan-tables.js';

/** The counts that serve a plan. Only one that needs other measures than its method did before makes a new pass. */
export function countsFor(plan: Plan, excitation: Excitation, catalogue: Catalogue): ShakingCounts {
  const layout = layoutFor(plan, excitation, catalogue);
  const { name } = plan.method;
  const known = passesOf(catalogue).find(
    ({ method, counts }) => method === name && covers(counts.strata.layout, layout),
  );
  if (known) return known.counts;
  const strata = new Strata(catalogue, layout);
  const stream = new EventStream(plan, excitation, strata);
  for (let span = 0; span < spanCountOf(strata); span++) stream.addSpan(span);
  passesOf(catalogue).push({ method: name, counts: stream.counts });
  return stream.counts;
}

/** The outputs of a curve at a site, by stratum. */
type ByStratum = readonly (readonly number[] | undefined)[];

/** The bins of a page that a site reaches, with their annual rates. */
interface CountedPage {
  readonly stratum: number;
  readonly page: number;
  readonly bins: readonly number[];
  readonly rates: readonly number[];
}

/** The slots that a part gives, each as a weighted sum of its outputs. */
interface Recipes {
  readonly slots: Int32Array;
  readonly outputs: Int32Array;
  readonly weights: Float64Array;
}

/** Adds the outputs of some bins of a page, each times its rate. Three at a time share the reading of a bin and its rate. */
function addWeighted(sums: number[], values: Float32Array, bins: readonly number[], rates: readonly number[]): void {
  const size = sums.length;
  for (let k = 0; k < size; k += 3) {
    const second = Math.min(k + 1, size - 1);
    const third = Math.min(k + 2, size - 1);
    let ofFirst = sums[k];
    let ofSecond = sums[second];
    let ofThird = sums[third];
    for (let i = 0; i < bins.length; i++) {
      const at = bins[i] * size;
      const rate = rates[i];
      ofFirst += rate * values[at + k];
      ofSecond += rate * values[at + second];
      ofThird += rate * values[at + third];
    }
    sums[k] = ofFirst;
    sums[second] = ofSecond;
    sums[third] = ofThird;
  }
}

/** Takes the place of a `BranchEvaluator`. It is quickest if the cells of one site come together. */
export class EventEvaluator {
  private readonly counts: ShakingCounts;
  private readonly tables: PlanTables;
  private readonly returnPeriod?: number;
  /** The pieces of each branch, and its slots before anything is added: 0 where it has a rate, and else unknown. */
  private readonly prepared = new Map<Branch, { pieces: Piece[]; blank: Float64Array }>();
  private readonly blanks = new Map<string, Float64Array>();
  /** By stratum, then by part. */
  private readonly recipes: Recipes[][] = [];
  /** The first slot of the states over the plan's span of years, or -1. */
  private readonly overSpan: number;
  private readonly channels: number[][] = [];
  private site = -1;
  /** What is known of the site in hand, by channel, by curve and by part. */
  private readonly pages = new Map<number, CountedPage[]>();
  private ofCurves: ByStratum[] = [];
  private ofParts: Float64Array[] = [];
  private atPeriod: ReturnType<ShakingCounts['atReturnPeriod']>[] = [];

  constructor(
    private readonly plan: Plan,
    excitation: Excitation,
    private readonly catalogue: Catalogue,
  ) {
    this.counts = countsFor(plan, excitation, catalogue);
    this.tables = new PlanTables(plan, excitation, this.counts.strata);
    this.overSpan = plan.slots.indexOf(overYears('ds0', plan.spanYears ?? 0));
    this.returnPeriod = excitation.shaking.returnPeriod;
  }

  /** Usually one, but ground-motion models may differ in the measure that gives their intensity. */
  private channelsOf(curve: Curve): readonly number[] {
    const { list } = this.counts.strata;
    this.channels[curve.id] ??= [
      ...new Set(
        list.flatMap(({ model }, stratum) =>
          model === list[stratum - 1]?.model ? [] : this.tables.channelOf(stratum, curve),
        ),
      ),
    ];
    return this.channels[curve.id];
  }

  private pagesAt(site: number, channel: number): CountedPage[] {
    const { counts } = this.counts;
    const pages: CountedPage[] = [];
    this.counts.forEachPage(site, channel, (stratum, page, first) => {
      const bins: number[] = [];
      const rates: number[] = [];
      for (let bin = 0; bin < PAGE_BINS; bin++) {
        if (counts[first + bin] === 0) continue;
        bins.push(bin);
        rates.push(counts[first + bin] / this.catalogue.years);
      }
      pages.push({ stratum, page, bins, rates });
    });
    return pages;
  }

  private annualOutputs(curve: Curve, pagesOf: (channel: number) => readonly CountedPage[], site: number): ByStratum {
    const soilClass = this.catalogue.sites.soilClasses.ofSite[site];
    const byStratum: number[][] = [];
    for (const channel of this.channelsOf(curve)) {
      for (const { stratum, page, bins, rates } of pagesOf(channel)) {
        if (this.tables.channelOf(stratum, curve) !== channel) continue;
        const values = this.tables.pageOf(stratum, curve, soilClass, page);
        byStratum[stratum] ??= curve.outputs.map(() => 0);
        addWeighted(byStratum[stratum], values, bins, rates);
      }
    }
    return byStratum;
  }

  /** Under the site's shaking of a return period, each stratum has its share of the earthquakes that reach it. */
  private outputsAtPeriod(curve: Curve, site: number, years: number): ByStratum {
    const reaching = this.channelsOf(curve).flatMap((channel) => {
      this.atPeriod[channel] ??= this.counts.atReturnPeriod(site, channel, years);
      const { bin, byStratum: counts } = this.atPeriod[channel];
      const own = [...counts].filter(([stratum]) => this.tables.channelOf(stratum, curve) === channel);
      return own.map(([stratum, count]) => ({ stratum, count, bin }));
    });
    const weights = reaching.length > 0 ? reaching : [{ stratum: 0, count: 1, bin: 0 }];
    const total = weights.reduce((sum, { count }) => sum + count, 0);
    const size = curve.outputs.length;
    const soilClass = this.catalogue.sites.soilClasses.ofSite[site];
    const byStratum: number[][] = [];
    for (const { stratum, count, bin } of weights) {
      const values = this.tables.pageOf(stratum, curve, soilClass, Math.floor(bin / PAGE_BINS));
      byStratum[stratum] = curve.outputs.map((_, k) => (count / total) * values[(bin % PAGE_BINS) * size + k]);
    }
    return byStratum;
  }

  private recipesOf(stratum: number, part: Part): Recipes {
    this.recipes[stratum] ??= [];
    const known = this.recipes[stratum][part.id];
    if (known) return known;
    const entries = this.plan.slots.flatMap((_, slot) =>
      (this.tables.recipeOf(stratum, part, slot) ?? []).map((entry) => ({ slot, ...entry })),
    );
    this.recipes[stratum][part.id] = {
      slots: Int32Array.from(entries, ({ slot }) => slot),
      outputs: Int32Array.from(entries, ({ output }) => output),
      weights: Float64Array.from(entries, ({ weight }) => weight),
    };
    return this.recipes[stratum][part.id];
  }

  private slotsOf(part: Part, site: number): Float64Array {
    const { curve } = part;
    const years = this.returnPeriod;
    const pagesOf = (channel: number): CountedPage[] => once(this.pages, channel, () => this.pagesAt(site, channel));
    this.ofCurves[curve.id] ??= years
      ? this.outputsAtPeriod(curve, site, years)
      : this.annualOutputs(curve, pagesOf, site);
    const values = new Float64Array(this.plan.slots.length);
    this.ofCurves[curve.id].forEach((sums, stratum) => {
      const { slots, outputs, weights } = this.recipesOf(stratum, part);
      for (let i = 0; sums && i < slots.length; i++) values[slots[i]] += weights[i] * sums[outputs[i]];
    });
    return values;
  }

  /** What each stratum adds to the annual average of a slot. It is empty where the strata do not tell magnitudes apart. */
  byMagnitude(branch: Branch, site: number, slot: number): { magnitude: number; value: number }[] {
    const { list, layout } = this.counts.strata;
    if (layout.magnitudeStep === Infinity) return [];
    return this.tables.piecesOf(branch).flatMap(({ part, weight }) =>
      this.annualOutputs(part.curve, (channel) => this.pagesAt(site, channel), site).flatMap((sums = [], stratum) =>
        (this.tables.recipeOf(stratum, part, slot) ?? []).map((entry) => ({
          magnitude: list[stratum].magnitude,
          value: weight * entry.weight * sums[entry.output],
        })),
      ),
    );
  }

  private prepare(branch: Branch): { pieces: Piece[]; blank: Float64Array } {
    const pieces = this.tables.piecesOf(branch);
    const blank = once(this.blanks, pieces.map(({ part }) => part.id).join(), () => {
      const slots = new Float64Array(this.plan.slots.length).fill(Number.NaN);
      for (const { part } of pieces) for (const slot of this.recipesOf(0, part).slots) slots[slot] = 0;
      return slots;
    });
    return once(this.prepared, branch, () => ({ pieces, blank }));
  }

  evaluate(branch: Branch, site: number, slots: Float64Array): void {
    if (site !== this.site) {
      this.site = site;
      this.pages.clear();
      this.ofCurves = [];
      this.ofParts = [];
      this.atPeriod = [];
    }
    const { pieces, blank } = this.prepared.get(branch) ?? this.prepare(branch);
    slots.set(blank);
    for (const { part, weight } of pieces) {
      this.ofParts[part.id] ??= this.slotsOf(part, site);
      const values = this.ofParts[part.id];
      for (let k = 0; k < slots.length; k++) slots[k] += weight * values[k];
    }
    const { stateCount, spanYears } = this.plan;
    if (!spanYears || stateCount === 0) return;
    // Every earthquake has its consequences, but a building has only one worst state.
    const { overSpan } = this;
    if (overSpan >= 0) worstStates(slots, stateCount, spanYears, slots, overSpan);
    worstStates(slots, stateCount, 1, slots);
  }
}
