// A plan as tables against the level of shaking, for each stratum of earthquakes. Each is made on its first use.

import type { Response } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import type { Excitation } from '../../hazard/demand.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { PAGES } from '../../hazard/events/shaking-counts.js';
import type { Strata } from '../../hazard/events/strata.js';
import { isOwn } from '../../options/own-models.js';
import { planUnder } from '../calibrated-plan.js';
import { withCheckedOutputs } from '../checked-outputs.js';
import { isOfOneLevel } from '../one-measure.js';
import type { Branch, Plan } from '../plan.js';
import { type Reading, tryReadings } from '../readings.js';
import { drawnMeasure, excitationUnder } from './layout.js';
import {
  type Drawer,
  drawerOf,
  type PageMaker,
  pageMaker,
  type Setting,
  type SharedAveragers,
} from './response-pages.js';

/** Every building may have another shift. Each is shared between its two neighbours on this grid, within 0.4 %. */
const SHIFT_STEP = 1 / 16;

/** One response at one shift. */
export interface Curve {
  readonly id: number;
  readonly listed: Response;
  /** A branch that has the response. */
  readonly branch: Branch;
  readonly shift: number;
  readonly outputs: readonly string[];
  /** Whether it differs among the classes of soil. */
  readonly isBySoil: boolean;
}

/** One curve with the rates of a branch. */
export interface Part {
  readonly id: number;
  readonly curve: Curve;
  readonly branch: Branch;
  /** Equal for branches whose rates are equal. */
  readonly rateSet: number;
}

export interface Piece {
  readonly part: Part;
  readonly weight: number;
}

/** What one slot takes from the outputs of a response. Undefined where it takes nothing. */
export type Recipe = readonly { readonly output: number; readonly weight: number }[] | undefined;

interface OfStratum {
  readonly excitation: Excitation;
  readonly readings: Map<Response, Reading>;
  readonly rates: Branch['rates'][];
  readonly channels: number[];
  readonly makers: PageMaker[];
  /** By curve, then by class of soil and page. */
  readonly pages: Float32Array[][];
}

const AVERAGERS = new WeakMap<Catalogue, Map<Response, SharedAveragers>>();

export class PlanTables {
  private readonly ofStrata: OfStratum[] = [];
  private readonly curves = new Map<Response, Map<number, Curve>>();
  private readonly parts = new Map<string, Part>();
  private readonly rateSetOfRates = new Map<Branch['rates'], number>();
  private readonly rateSetOfKey = new Map<string, number>();
  private readonly averagers: Map<Response, SharedAveragers>;
  private curveCount = 0;

  constructor(
    readonly plan: Plan,
    private readonly excitation: Excitation,
    readonly strata: Strata,
  ) {
    this.averagers = AVERAGERS.get(strata.catalogue) ?? new Map();
    AVERAGERS.set(strata.catalogue, this.averagers);
  }

  private of(stratum: number): OfStratum {
    this.ofStrata[stratum] ??= {
      excitation: excitationUnder(this.excitation, this.strata.catalogue, this.strata.shakingOf(stratum)),
      readings: new Map(),
      rates: [],
      channels: [],
      makers: [],
      pages: [],
    };
    return this.ofStrata[stratum];
  }

  /** Undefined where the shaking lacks a measure. */
  readingOf(stratum: number, listed: Response, branch: Branch): Reading | undefined {
    const { plan } = this;
    const { excitation, readings } = this.of(stratum);
    if (readings.has(listed)) return readings.get(listed);
    const reading = tryReadings({ ...plan, mixes: [[branch]] }, excitation).readings.get(listed);
    if (!reading) return undefined;
    const response = isOwn(plan.method) ? withCheckedOutputs(reading.response, listed, plan) : reading.response;
    return once(readings, listed, () => ({ ...reading, response }));
  }

  curveOf(listed: Response, branch: Branch, shift: number): Curve {
    const byShift = once(this.curves, listed, () => new Map<number, Curve>());
    return once(byShift, shift, () => {
      const reading = this.readingOf(0, listed, branch) as Reading;
      const { outputs } = reading.response;
      return { id: this.curveCount++, listed, branch, shift, outputs, isBySoil: !isOfOneLevel(reading) };
    });
  }

  /** Which of the layout's measures a curve follows in the earthquakes of a stratum. */
  channelOf(stratum: number, { id, listed, branch }: Curve): number {
    const { channels } = this.of(stratum);
    const { layout, catalogue } = this.strata;
    channels[id] ??= layout.measures.indexOf(
      drawnMeasure(this.readingOf(stratum, listed, branch) as Reading, catalogue),
    );
    return channels[id];
  }

  private rateSetOf({ rates }: Branch): number {
    return once(this.rateSetOfRates, rates, () => {
      const key = rates.map((given) => `${(given?.unscaled ?? given)?.perState} ${given?.isPublished}`).join(';');
      return once(this.rateSetOfKey, key, () => this.rateSetOfKey.size);
    });
  }

  /** The weights of each response add to 1. */
  piecesOf(branch: Branch): Piece[] {
    const { responses, shift = 0 } = branch.model;
    const below = Math.floor(shift / SHIFT_STEP);
    const share = shift / SHIFT_STEP - below;
    const rateSet = this.rateSetOf(branch);
    return responses.flatMap((listed) =>
      [1 - share, share].flatMap((weight, next) => {
        if (weight === 0) return [];
        const curve = this.curveOf(listed, branch, (below + next) * SHIFT_STEP);
        const part = once(this.parts, `${curve.id} ${rateSet}`, () => ({
          id: this.parts.size,
          curve,
          branch,
          rateSet,
        }));
        return { part, weight };
      }),
    );
  }

  /** Those of all the branches of a description, each by its weight. */
  piecesOfMix(branches: readonly Branch[]): Piece[] {
    return branches.flatMap((branch) =>
      this.piecesOf(branch).map(({ part, weight }) => ({ part, weight: weight * branch.weight })),
    );
  }

  private settingOf(stratum: number, curve: Curve): Setting {
    return {
      reading: this.readingOf(stratum, curve.listed, curve.branch) as Reading,
      excitation: this.of(stratum).excitation,
      drawn: this.strata.layout.measures[this.channelOf(stratum, curve)],
      shift: curve.shift,
    };
  }

  drawerOf(stratum: number, curve: Curve): Drawer | undefined {
    return drawerOf(this.settingOf(stratum, curve));
  }

  /** The outputs in each bin of a page. */
  pageOf(stratum: number, curve: Curve, soilClass: number, page: number): Float32Array {
    const { makers, pages } = this.of(stratum);
    const { id, listed, isBySoil } = curve;
    const soil = isBySoil ? soilClass : 0;
    pages[id] ??= [];
    const known = pages[id][soil * PAGES + page];
    if (known) return known;
    makers[id] ??= pageMaker(
      this.settingOf(stratum, curve),
      once(this.averagers, listed, () => new Map()),
    );
    pages[id][soil * PAGES + page] = makers[id](page, soil);
    return pages[id][soil * PAGES + page];
  }

  /** The rates of a part, as they are calibrated to the magnitude of a stratum. */
  ratesOf(stratum: number, { rateSet, branch }: Part): Branch['rates'] {
    const { excitation, rates } = this.of(stratum);
    rates[rateSet] ??= (planUnder({ ...this.plan, mixes: [[branch]] }, excitation).mixes[0] as Branch[])[0].rates;
    return rates[rateSet];
  }

  recipeOf(stratum: number, part: Part, slot: number): Recipe {
    const { slots, stateCount } = this.plan;
    const { outputs } = part.curve;
    const perState = this.ratesOf(stratum, part)[slot - stateCount]?.perState;
    const recipe = perState
      ? perState.map((weight, k) => ({ output: outputs.indexOf(slots[k + 1]), weight }))
      : [{ output: outputs.indexOf(slots[slot]), weight: 1 }];
    return recipe.every(({ output }) => output >= 0) ? recipe : undefined;
  }
}
