// How far an earthquake can do harm. Most cannot reach any building, and their fields are never drawn.

import { INTENSITY, type Measure, PGA, toAxis } from '../../domain/measures.js';
import { once } from '../../domain/once.js';
import type { Excitation } from '../../hazard/demand.js';
import { traitsKey } from '../../hazard/events/event-sites.js';
import { kmOfNode, MOTION_SIZE, type MotionTable } from '../../hazard/events/motion-tables.js';
import { axisStart, BINS, PAGE_BINS, PAGES } from '../../hazard/events/shaking-counts.js';
import { LONG_SA } from '../../hazard/spectrum.js';
import { normalCdf } from '../../numerics/normal.js';
import { weakestBranches } from './layout.js';
import type { Curve, PlanTables } from './plan-tables.js';

/** A site is passed over in an earthquake that has a smaller chance of doing any damage to the weakest class. */
const NEGLIGIBLE_CHANCE = 1e-4;
/** A level of shaking with a smaller chance of damage is not counted. */
const NO_CHANCE = 1e-6;
/** For a model without damage states, a loss ratio of 1 % stands for certain damage. */
const CHANCE_PER_RATIO = 100;
/** The counts also give the hazard curves, so intensity V counts as this chance of damage, whatever the classes. */
const FELT_INTENSITY = 5;
const CHANCE_IF_FELT = 0.1;
const SIGMA_STEP = 0.05;

function feltBin(measure: Measure, { conversion }: Excitation): number {
  const relation = [measure, LONG_SA, PGA].map((each) => conversion.fromIntensity(each)).find(Boolean);
  const level = measure === INTENSITY ? FELT_INTENSITY : (relation?.apply(FELT_INTENSITY) ?? Infinity);
  return Math.floor((level - axisStart(measure)) * PAGE_BINS);
}

function chanceOfDamage({ outputs }: Curve, values: Float32Array, bin: number): number {
  const hasStates = outputs.includes('ds0');
  let chance = 0;
  outputs.forEach((name, k) => {
    const value = values[bin * outputs.length + k] || 0;
    if (!hasStates) chance = Math.max(chance, CHANCE_PER_RATIO * value);
    else if (/^ds[1-9]\d*$/.test(name)) chance += value;
  });
  return Math.min(1, chance);
}

export class Reach {
  private readonly weakest: readonly Curve[];
  private readonly feltBins: readonly number[];
  /** The bins of a job's least levels; −Infinity where it has none. */
  private readonly leastBins: readonly number[];
  /** The softest soil with each set of traits. */
  private readonly softest: readonly number[];
  private readonly chances = new Map<number, Float64Array[]>();
  private readonly floors: Int32Array[] = [];
  private readonly harmless = new Map<string, number>();

  constructor(
    private readonly tables: PlanTables,
    excitation: Excitation,
  ) {
    const { layout, catalogue } = tables.strata;
    this.weakest = [...weakestBranches(tables.plan)]
      .filter(([listed, branch]) => tables.readingOf(0, listed, branch))
      .map(([listed, branch]) => tables.curveOf(listed, branch, branch.model.shift ?? 0));
    this.feltBins = layout.measures.map((measure) => feltBin(measure, excitation));
    this.leastBins = layout.measures.map((measure) => {
      const least = catalogue.minimumLevels?.get(measure);
      return least ? Math.floor((toAxis(measure, least) - axisStart(measure)) * PAGE_BINS) : -Infinity;
    });
    const keys = catalogue.sites.soils.list.map(traitsKey);
    this.softest = [...new Set(keys)].map((key) => keys.indexOf(key));
  }

  /** By channel and bin. Above the level of likely damage it counts as certain. */
  private chancesOf(stratum: number): Float64Array[] {
    return once(this.chances, stratum, () =>
      this.feltBins.map((_, channel) => {
        const chances = new Float64Array(BINS).fill(1);
        const curves = this.weakest.filter((curve) => this.tables.channelOf(stratum, curve) === channel);
        for (let page = 0; page < PAGES && !(chances[page * PAGE_BINS - 1] > 0.5); page++) {
          const pages = curves.map((curve) => this.tables.pageOf(stratum, curve, 0, page));
          for (let b = 0, bin = page * PAGE_BINS; b < PAGE_BINS; b++, bin++)
            chances[bin] = curves.reduce((most, curve, c) => Math.max(most, chanceOfDamage(curve, pages[c], b)), 0);
        }
        return chances;
      }),
    );
  }

  /** For each channel, the first bin that is counted. */
  floorsOf(stratum: number): Int32Array {
    this.floors[stratum] ??= Int32Array.from(this.chancesOf(stratum), (chances, channel) => {
      const firstHarmful = chances.findIndex((chance) => chance > NO_CHANCE);
      // Harmless shaking is counted for the hazard curves, unless a job has no interest in it.
      const ofInterest = Math.max(this.leastBins[channel], this.feltBins[channel] - PAGE_BINS);
      return Math.max(0, Math.min(firstHarmful < 0 ? BINS : firstHarmful, ofInterest));
    });
    return this.floors[stratum];
  }

  /** Whether shaking below the least levels of a job could be counted. */
  countsBelowLeast(stratum: number): boolean {
    const { leastBins } = this;
    return (
      leastBins.every(Number.isFinite) && this.floorsOf(stratum).some((floor, channel) => floor < leastBins[channel])
    );
  }

  /** The highest median, on the measure's axis, that has a negligible chance of damage. */
  private harmlessMedian(stratum: number, channel: number, exactSigma: number): number {
    const sigma = SIGMA_STEP * (1 + Math.floor(exactSigma / SIGMA_STEP));
    return once(this.harmless, `${stratum} ${channel} ${sigma}`, () => {
      const ofDamage = this.chancesOf(stratum)[channel];
      const chances = ofDamage.map((chance, bin) =>
        Math.max(chance, bin < this.feltBins[channel] ? 0 : CHANCE_IF_FELT),
      );
      const chanceAbout = (median: number): number => {
        let total = 0;
        for (let bin = 0; bin < BINS; bin++) {
          const rise = chances[bin] - (chances[bin - 1] ?? 0);
          if (rise !== 0) total += rise * normalCdf((median - bin / PAGE_BINS) / sigma);
        }
        return total;
      };
      let median = -PAGES;
      for (let step = PAGES; step > 1 / PAGE_BINS; step /= 2)
        if (chanceAbout(median + step) < NEGLIGIBLE_CHANCE) median += step;
      return axisStart(this.tables.strata.layout.measures[channel]) + median;
    });
  }

  private isHarmless(table: MotionTable, firstStratum: number, node: number): boolean {
    const stratum = firstStratum + this.tables.strata.offsetAt(kmOfNode(node));
    return this.softest.every((soil) =>
      this.feltBins.every((_, channel) => {
        const [mean, tau, phi] = table.values.subarray(table.locate(soil, node) + MOTION_SIZE * channel);
        return mean < this.harmlessMedian(stratum, channel, Math.hypot(tau, phi));
      }),
    );
  }

  /** The distance beyond which the earthquakes of a table are passed over. The shaking falls with the distance. */
  harmfulKm(table: MotionTable, firstStratum: number): number {
    if (table.prepared.needsRupture) return table.reachKm;
    let harmful = -1;
    let harmless = table.nodeCount - 1;
    while (harmless - harmful > 1) {
      const node = (harmful + harmless) >> 1;
      if (this.isHarmless(table, firstStratum, node)) harmless = node;
      else harmful = node;
    }
    return Math.min(table.reachKm, kmOfNode(harmless));
  }
}
