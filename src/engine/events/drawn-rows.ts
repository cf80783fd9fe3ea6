// The rows whose responses scatter about their means. No table can hold them, so they are drawn in each earthquake.

import { once } from '../../domain/once.js';
import { axisStart, BINS, PAGE_BINS, PAGE_BITS } from '../../hazard/events/shaking-counts.js';
import { hashOf } from '../../numerics/random.js';
import type { Branch } from '../plan.js';
import { KeyedRandomSource } from '../sampling/random-source.js';
import type { EventShaking } from './event-shaking.js';
import type { Part, Piece, PlanTables } from './plan-tables.js';
import type { Reach } from './reach.js';
import type { Drawer } from './response-pages.js';
import type { Occurrence, Totalled } from './totalled.js';

interface KeyedPiece extends Piece {
  readonly random: KeyedRandomSource;
}

/** Rows of one site that have the same draws, with what they hold of each term. */
interface Unit {
  readonly rows: number[];
  readonly key: number;
  readonly buildings: number;
  readonly pieces: readonly KeyedPiece[];
  readonly held: number[];
}

/** How one part gives its rates under one stratum. */
interface Reader {
  readonly channel: number;
  readonly start: number;
  readonly floor: number;
  readonly draw?: Drawer;
  readonly outputs: Float64Array;
  readonly recipe: readonly { readonly slot: number; readonly output: number; readonly weight: number }[];
}

export class DrawnRows {
  /** By site. */
  private readonly units: (Unit[] | undefined)[];
  /** By stratum, then by part. */
  private readonly readers: Reader[][] = [];
  private readonly slots: readonly number[];
  private readonly rates: Float64Array;

  constructor(
    private readonly tables: PlanTables,
    private readonly reach: Reach,
    private readonly totalled: Totalled,
  ) {
    const { terms, drawnRows = [], visit } = totalled;
    this.rates = new Float64Array(tables.plan.slots.length);
    this.slots = visit ? [...this.rates.keys()] : [...new Set(terms.map(({ slot }) => slot))];
    const ofSites = Array.from({ length: tables.strata.catalogue.sites.count }, () => new Map<unknown, Unit>());
    const piecesOfMix = new Map<readonly Branch[], KeyedPiece[]>();
    // The order of the ids makes the sums the same for any order of the rows.
    const inOrder = [...drawnRows].sort((a, b) => Number(a.id > b.id) - Number(a.id < b.id));
    for (const { row, id, buildings, isShared } of inOrder) {
      const branches = totalled.branchesOf(row) as readonly Branch[];
      const { rows, held } = once(ofSites[totalled.siteOf(row)], isShared ? branches : row, () => ({
        rows: [],
        key: hashOf(id),
        buildings,
        pieces: once(piecesOfMix, branches, () => branches.flatMap((branch) => this.piecesOf(branch))),
        held: terms.map(() => 0),
      }));
      rows.push(row);
      for (let t = 0; t < terms.length; t++) held[t] += terms[t].held[row] || 0;
    }
    this.units = ofSites.map((units) => {
      const counted = [...units.values()].filter(({ held }) => visit || held.some((amount) => amount !== 0));
      return counted.length > 0 ? counted : undefined;
    });
  }

  /** A response that is derived from another has the same draws, if it keeps its first output. */
  private piecesOf(branch: Branch): KeyedPiece[] {
    const { seed } = this.tables.strata.catalogue;
    return this.tables.piecesOfMix([branch]).map(({ part, weight }) => {
      const random = new KeyedRandomSource(seed, `${branch.model.className} ${part.curve.outputs[0]}`);
      return { part, weight, random };
    });
  }

  private addReader(stratum: number, part: Part): Reader {
    const { tables } = this;
    const { curve } = part;
    const { layout } = tables.strata;
    const channel = tables.channelOf(stratum, curve);
    this.readers[stratum][part.id] = {
      channel,
      start: axisStart(layout.measures[channel]),
      floor: this.reach.floorsOf(stratum)[channel],
      draw: tables.drawerOf(stratum, curve),
      outputs: new Float64Array(curve.outputs.length),
      recipe: this.slots.flatMap((slot) =>
        (tables.recipeOf(stratum, part, slot) ?? []).map((entry) => ({ slot, ...entry })),
      ),
    };
    return this.readers[stratum][part.id];
  }

  /** Sets the rates of a unit at the `i`-th site of the shaking. Returns whether that is strong enough to count. */
  private setRates(unit: Unit, stratum: number, shaking: EventShaking, i: number, occurrence?: Occurrence): boolean {
    const { tables, rates, slots } = this;
    const { layout, catalogue } = tables.strata;
    const readers = this.readers[stratum];
    let isShaken = false;
    for (let k = 0; k < slots.length; k++) rates[slots[k]] = 0;
    for (const { part, weight: share, random } of unit.pieces) {
      const { channel, start, floor, draw, outputs, recipe } = readers[part.id] ?? this.addReader(stratum, part);
      const level = shaking.levels[i * layout.measures.length + channel];
      const position = (level - start) * PAGE_BINS;
      if (position < floor || recipe.length === 0) continue;
      isShaken = true;
      if (draw && occurrence) {
        random.moveTo(unit.key, occurrence.place, occurrence.span + 1);
        draw(level, unit.buildings, random, outputs);
      } else {
        const bin = Math.min(BINS - 1, position | 0);
        const soilClass = catalogue.sites.soilClasses.ofSite[shaking.sites[i]];
        const means = tables.pageOf(stratum, part.curve, soilClass, bin >> PAGE_BITS);
        for (let k = 0; k < outputs.length; k++) outputs[k] = means[(bin % PAGE_BINS) * outputs.length + k];
      }
      for (const { slot, output, weight } of recipe) rates[slot] += share * weight * outputs[output] || 0;
    }
    return isShaken;
  }

  /** Adds to the totals of an earthquake, and to the first of them times the distance. Without an occurrence, it adds the means. */
  addTo(totals: Float64Array, shaking: EventShaking, firstStratum: number, occurrence?: Occurrence): void {
    const { rates } = this;
    const { strata } = this.tables;
    const { terms, totalCount, visit } = this.totalled;
    for (let i = 0; i < shaking.count; i++) {
      const units = this.units[shaking.sites[i]];
      if (!units) continue;
      const km = shaking.distancesKm[i];
      const stratum = strata.layout.isByDistance ? firstStratum + strata.offsetAt(km) : firstStratum;
      this.readers[stratum] ??= [];
      for (const unit of units) {
        if (!this.setRates(unit, stratum, shaking, i, occurrence)) continue;
        for (let t = 0; t < terms.length; t++) {
          const { total, slot } = terms[t];
          const amount = unit.held[t] * rates[slot];
          totals[total] += amount;
          if (total === 0) totals[totalCount] += amount * km;
        }
        if (visit && occurrence) for (const row of unit.rows) visit(row, rates, occurrence);
      }
    }
  }
}
