// A ground-motion model against the distance, for earthquakes that differ only in where they lie.

import { type Measure, measureLabel } from '../../domain/measures.js';
import { once } from '../../domain/once.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import type { GroundMotionModel, SiteContext } from '../ground-motion/model.js';
import { blankMotion, type Predictor, predictorsOf } from '../ground-motion/predictors.js';
import { DISTANCE_NAMES, type DistanceName } from '../rupture/distances.js';
import type { Catalogue } from './catalogue.js';
import type { SourceEvent } from './source-model.js';

/** The nodes are even in the square root of the distance: 1.3 km apart at 10 km. The error is below 0.3 %. */
const NODES_PER_ROOT_KM = 5;
/** Each measure has its mean, its sigma between events and its sigma within an event. */
export const MOTION_SIZE = 3;
/** Beyond this, the tables are dropped and made again as they are needed. */
const MAX_KEPT_BYTES = 64 * 2 ** 20;

export const kmOfNode = (node: number): number => (node / NODES_PER_ROOT_KM) ** 2;

/** The whole part is the node before the distance. */
export const nodeAt = (km: number): number => Math.sqrt(km) * NODES_PER_ROOT_KM;

export type Place = Pick<SiteContext, DistanceName | 'ztorKm'>;

/** A model with all that is the same for every earthquake. */
interface PreparedModel {
  readonly model: GroundMotionModel;
  readonly predictors: readonly Predictor[];
  /** The distance that it reads. */
  readonly distance: DistanceName;
  /** Whether it reads more of the rupture than that, so that its table can only tell its reach. */
  readonly needsRupture: boolean;
  readonly readsRake: boolean;
  readonly readsDepth: boolean;
}

export class MotionTable {
  /** By soil, then by node, then by measure. */
  readonly values: Float32Array;
  readonly nodeCount: number;
  /** Whoever uses the table may note here how far its earthquakes do harm. */
  harmfulKm?: number;
  private readonly isKnown: Uint8Array;
  private readonly width: number;
  private readonly motion = blankMotion();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly measures: readonly Measure[],
    readonly prepared: PreparedModel,
    private readonly source: Pick<SiteContext, 'magnitude' | 'rake' | 'depthKm'>,
    readonly reachKm: number,
  ) {
    this.width = MOTION_SIZE * measures.length;
    this.nodeCount = Math.ceil(Math.sqrt(reachKm) * NODES_PER_ROOT_KM) + 2;
    this.isKnown = new Uint8Array(catalogue.sites.soils.list.length * this.nodeCount);
    this.values = new Float32Array(this.isKnown.length * this.width);
  }

  /** Where the values of a node start. Those of the next node follow them. */
  locate(soil: number, node: number): number {
    const index = soil * this.nodeCount + node;
    if (this.isKnown[index] === 0) this.fillStep(soil, node, index);
    return index * this.width;
  }

  /** An end that it shares with a known step is there already. The last step of a soil is never asked for. */
  private fillStep(soil: number, node: number, index: number): void {
    for (let next = 0; next < 2; next++) {
      if (this.isKnown[index + 2 * next - 1] === 1) continue;
      const km = kmOfNode(node + next);
      this.predict(soil, { rjbKm: km, rrupKm: km, rhypoKm: km, ztorKm: 0 }, this.values, (index + next) * this.width);
    }
    this.isKnown[index] = 1;
  }

  predict(soil: number, place: Place, out: Float32Array, at: number): void {
    const { sites, isMedian, betweenShare } = this.catalogue;
    const { model, predictors } = this.prepared;
    const { motion } = this;
    const { magnitude, rake, depthKm } = this.source;
    const { vs30, vs30Measured, attenuationRegion, backarc, xvfKm } = sites.soils.list[soil];
    const { rjbKm, rrupKm, rhypoKm, ztorKm } = place;
    // Spreading the three objects would take longer than the model itself.
    const context = {
      magnitude,
      rake,
      depthKm,
      ztorKm,
      rjbKm,
      rrupKm,
      rhypoKm,
      vs30,
      vs30Measured,
      attenuationRegion,
      backarc,
      xvfKm,
    };
    for (let m = 0; m < predictors.length; m++) {
      predictors[m](context, motion);
      const tau = model.totalSigmaOnly ? motion.sigma * Math.sqrt(betweenShare) : motion.tau;
      const phi = model.totalSigmaOnly ? motion.sigma * Math.sqrt(1 - betweenShare) : motion.phi;
      if (!Number.isFinite(motion.mean + tau + phi))
        throw new InputError(say('gmm.no-number', { model: model.name, measure: measureLabel(this.measures[m]) }));
      out[at + MOTION_SIZE * m] = motion.mean;
      out[at + MOTION_SIZE * m + 1] = isMedian ? 0 : tau;
      out[at + MOTION_SIZE * m + 2] = isMedian ? 0 : phi;
    }
  }
}

function prepare(model: GroundMotionModel, measures: readonly Measure[]): PreparedModel {
  const { requires } = model;
  const distances = DISTANCE_NAMES.filter((name) => requires.includes(name));
  const { at } = predictorsOf(model);
  return {
    model,
    predictors: measures.map((measure) => at(measure) as Predictor),
    distance: distances[0] ?? 'rjbKm',
    needsRupture: distances.length > 1 || requires.includes('ztorKm'),
    readsRake: requires.includes('rake'),
    readsDepth: requires.includes('depthKm'),
  };
}

// A table serves earthquakes that agree to these parts of a unit of magnitude, of a degree and of a km.
const MAGNITUDE_PARTS = 1000;
const RAKE_PARTS = 100;
const DEPTH_PARTS = 100;
const KEYS_PER_PART = 2 ** 17;

export class MotionTables {
  /** By region, then by model. */
  private readonly ofModels: { prepared: PreparedModel; tables: Map<number, MotionTable> }[][];
  private keptBytes = 0;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly measures: readonly Measure[],
  ) {
    this.ofModels = catalogue.sources.regions.map(({ models }) =>
      models.map(({ model }) => ({ prepared: prepare(model, measures), tables: new Map() })),
    );
  }

  tableOf(event: SourceEvent): MotionTable {
    const { prepared, tables } = this.ofModels[event.region][event.model];
    const magnitude = Math.round(event.magnitude * MAGNITUDE_PARTS);
    const rake = prepared.readsRake ? Math.round(event.rake * RAKE_PARTS) : 0;
    const depth = prepared.readsDepth ? Math.round(event.depthKm * DEPTH_PARTS) : 0;
    const key = (magnitude * KEYS_PER_PART + rake) * KEYS_PER_PART + depth;
    return tables.get(key) ?? once(tables, key, () => this.makeTable(prepared, event.region, magnitude, rake, depth));
  }

  private makeTable(prepared: PreparedModel, region: number, ...[magnitude, rake, depth]: number[]): MotionTable {
    if (this.keptBytes > MAX_KEPT_BYTES) {
      for (const { tables } of this.ofModels.flat()) tables.clear();
      this.keptBytes = 0;
    }
    const source = { magnitude: magnitude / MAGNITUDE_PARTS, rake: rake / RAKE_PARTS, depthKm: depth / DEPTH_PARTS };
    const reachKm = this.catalogue.sources.regions[region].reachKm(source.magnitude);
    const table = new MotionTable(this.catalogue, this.measures, prepared, source, reachKm);
    this.keptBytes += table.values.byteLength + 1000;
    return table;
  }
}
