// The terms of a part against the residual of its shaking, for a response that is costly and reads several measures.
// Sites whose shaking is alike share the table of one of them. Each reads it as far along as its own median differs.

import { toAxis } from '../../domain/measures.js';
import { type Demand, medianOf, sigmaOf } from '../../hazard/demand.js';
import type { VectorFunction } from '../../numerics/gaussian-mean.js';
import { residualAt } from '../onset.js';
import { type Reading, type ReadingBranch, readingBranches } from '../readings.js';
import { leadDemandIndex } from '../residual-curves.js';

const REACH = 6;
const ROWS_PER_SIGMA = 12;
export const TABLE_ROWS = 2 * REACH * ROWS_PER_SIGMA + 2;

// Sites are alike within these steps: of the leading level, of the other levels over it, and of the logarithm of its sigma.
const LEVEL_STEP = 0.1;
const RATIO_STEP = 0.1;
const SIGMA_STEP = 0.1;
/** Each of the five figures takes one digit of a key. */
const KEY_BASE = 1024;

interface ResidualTable {
  /** Those that are not 0 throughout. */
  readonly terms: readonly number[];
  /** By term, then by row. */
  readonly values: Float32Array;
}

/** The site that stands for those like it. */
interface Example {
  readonly branch: number;
  readonly site: number;
  readonly shift: number;
  readonly centre: number;
  readonly sigma: number;
  /** How far it lies from the middle of its steps. */
  readonly offCentre: number;
  /** It is made on first use. */
  table?: ResidualTable;
}

const centreOf = (demand: Demand, site: number): number => toAxis(demand.measure, medianOf(demand, site));

export class ResidualTables {
  private readonly examples = new Map<number, Example>();
  private readonly branches: readonly ReadingBranch[];
  private readonly lead: number;
  // Of the site that was last looked at.
  private centre = 0.5;
  private sigma = 0.5;
  private offCentre = 0.5;
  private rowAtZero = 0.5;
  private rowsPerSigma = 0.5;

  constructor(
    private readonly reading: Reading,
    private readonly termCount: number,
    private readonly termsAt: (branch: number, site: number, shift: number) => VectorFunction,
  ) {
    this.branches = readingBranches(reading);
    this.lead = leadDemandIndex(reading.response, reading.demands);
  }

  get count(): number {
    return this.examples.size;
  }

  private withDigit(key: number, steps: number): number {
    const rounded = Math.round(steps);
    this.offCentre += (steps - rounded) ** 2;
    return key * KEY_BASE + (rounded & (KEY_BASE - 1));
  }

  private keyOf(branch: number, site: number, shift: number): number {
    const { demands, ofOnset } = this.branches[branch];
    const { onset } = this.reading;
    const median = centreOf(demands[this.lead], site);
    this.centre = median + shift;
    this.sigma = sigmaOf(demands[this.lead], site);
    this.offCentre = 0;
    let key = this.withDigit(0, this.centre / LEVEL_STEP);
    key = this.withDigit(key, Math.log(this.sigma) / SIGMA_STEP);
    key = this.withDigit(key, (centreOf(demands[0], site) - median) / RATIO_STEP);
    key = this.withDigit(key, (centreOf(demands[demands.length - 1], site) - median) / RATIO_STEP);
    const onsetLevel = onset && ofOnset ? this.centre + this.sigma * residualAt(onset, ofOnset, site) : 0;
    return this.withDigit(key, onsetLevel / LEVEL_STEP);
  }

  /** Every site must be added before any is read. Returns false for one without shaking or scatter, which no table serves. */
  add(site: number, shift: number): boolean {
    for (let branch = 0; branch < this.branches.length; branch++) {
      const key = this.keyOf(branch, site, shift);
      const { centre, sigma, offCentre } = this;
      if (Number.isNaN(offCentre)) return false;
      const rival = this.examples.get(key);
      if (!rival || offCentre < rival.offCentre)
        this.examples.set(key, { branch, site, shift, centre, sigma, offCentre });
    }
    return true;
  }

  private tabulate({ branch, site, shift }: Example): ResidualTable {
    const termsAt = this.termsAt(branch, site, shift);
    const ofRow = new Float64Array(this.termCount);
    const columns = Array.from(ofRow, (): number[] => []);
    for (let row = 0; row < TABLE_ROWS; row++) {
      termsAt(row / ROWS_PER_SIGMA - REACH, ofRow);
      for (let t = 0; t < ofRow.length; t++) columns[t].push(ofRow[t]);
    }
    const terms = [...columns.keys()].filter((t) => columns[t].some((value) => value !== 0));
    const values = new Float32Array(terms.length * TABLE_ROWS);
    for (const [k, t] of terms.entries()) values.set(columns[t], k * TABLE_ROWS);
    return { terms, values };
  }

  tableAt(branch: number, site: number, shift: number): ResidualTable {
    const example = this.examples.get(this.keyOf(branch, site, shift)) as Example;
    this.rowAtZero = (REACH + (this.centre - example.centre) / example.sigma) * ROWS_PER_SIGMA;
    this.rowsPerSigma = (this.sigma / example.sigma) * ROWS_PER_SIGMA;
    example.table ??= this.tabulate(example);
    return example.table;
  }

  /** Finds some residuals in the table that was last asked for: the row before each, and its share of the way to the next. */
  locate(z: Float64Array, from: number, to: number, rows: Int32Array, shares: Float64Array): void {
    const { rowAtZero, rowsPerSigma } = this;
    for (let f = from; f < to; f++) {
      let position = rowAtZero + z[f] * rowsPerSigma;
      if (position < 0) position = 0;
      if (position > TABLE_ROWS - 2) position = TABLE_ROWS - 2;
      rows[f] = position;
      shares[f] = position - rows[f];
    }
  }
}
