// The shaking of one earthquake of a catalogue at the sites that it reaches.

import type { PlanePoint } from '../../domain/geometry.js';
import { toAxis } from '../../domain/measures.js';
import type { EventFields } from '../../hazard/events/event-fields.js';
import { MOTION_SIZE, type MotionTable, nodeAt, type Place } from '../../hazard/events/motion-tables.js';
import type { NearbySites } from '../../hazard/events/nearby-sites.js';
import type { SourceEvent } from '../../hazard/events/source-model.js';
import type { Strata } from '../../hazard/events/strata.js';
import { DISTANCE_NAMES, DISTANCES, type DistanceFrom, writeDistances } from '../../hazard/rupture/distances.js';
import { type Rupture, topDepthKm } from '../../hazard/rupture/rupture.js';

function placeOf(rupture: Rupture, everyDistance: readonly DistanceFrom[], point: PlanePoint): Place {
  const [rjbKm, rrupKm, rhypoKm] = everyDistance.map((distance) => distance(point));
  return { rjbKm, rrupKm, rhypoKm, ztorKm: topDepthKm(rupture) };
}

export class EventShaking {
  /** How many sites the earthquake in hand reaches. */
  count = 0;
  readonly sites: Int32Array;
  readonly distancesKm: Float64Array;
  /** On the axes of the measures, by site and then by channel. */
  readonly levels: Float64Array;
  private readonly channelCount: number;
  private readonly width: number;
  /** A site's motions lie at its share of the way from those at its start to the next `width` numbers. */
  private motions: Float32Array;
  private readonly starts: Int32Array;
  private readonly shares: Float64Array;
  /** Where the residuals of each site start. */
  private readonly firstLanes: Int32Array;
  /** For a model that no table can hold. */
  private readonly ownMotions: Float32Array;
  private readonly leastLevels: Float64Array;

  constructor(
    private readonly strata: Strata,
    private readonly nearby: NearbySites,
    private readonly fields: EventFields,
  ) {
    const { catalogue, layout } = strata;
    const { count } = catalogue.sites;
    this.channelCount = layout.measures.length;
    this.width = this.channelCount * MOTION_SIZE;
    this.sites = new Int32Array(count);
    this.distancesKm = new Float64Array(count);
    this.levels = new Float64Array(count * this.channelCount);
    this.starts = new Int32Array(count);
    this.shares = new Float64Array(count);
    this.firstLanes = new Int32Array(count);
    this.ownMotions = new Float32Array((count + 1) * this.width);
    this.motions = this.ownMotions;
    this.leastLevels = Float64Array.from(layout.measures, (measure) => {
      const least = catalogue.minimumLevels?.get(measure);
      return least ? toAxis(measure, least) : -Infinity;
    });
  }

  /** Finds the sites within reach, and the distribution of their shaking. */
  locate(event: SourceEvent, table: MotionTable, reachKm: number): void {
    const { nearby, sites, distancesKm, starts, shares, firstLanes, width } = this;
    const { locationOfSite, stride } = this.fields;
    const soilOfSite = this.strata.catalogue.sites.soils.ofSite;
    const rupture = event.rupture();
    const everyDistance = table.prepared.needsRupture && DISTANCE_NAMES.map((name) => DISTANCES[name](rupture));
    const found = nearby.find(rupture.epicentre, reachKm + event.radiusKm);
    writeDistances(table.prepared.distance, rupture, nearby, distancesKm.subarray(0, found));
    let count = 0;
    for (let i = 0; i < found; i++) {
      const km = distancesKm[i];
      if (km > reachKm) continue;
      const site = nearby.sites[i];
      if (everyDistance) {
        starts[count] = count * width;
        shares[count] = 0;
        const place = placeOf(rupture, everyDistance, [nearby.eastKm[i], nearby.northKm[i]]);
        table.predict(soilOfSite[site], place, this.ownMotions, count * width);
      } else {
        const node = nodeAt(km);
        starts[count] = table.locate(soilOfSite[site], node | 0);
        shares[count] = node - (node | 0);
      }
      sites[count] = site;
      firstLanes[count] = locationOfSite[site] * stride;
      distancesKm[count++] = km;
    }
    this.count = count;
    this.motions = everyDistance ? this.ownMotions : table.values;
  }

  /** Sets the levels under one lane of the residuals. The sigmas hardly change from one node to the next. */
  draw(lane: number): void {
    const { residuals } = this.fields;
    const { count, firstLanes, motions, starts, shares, levels, channelCount, width } = this;
    for (let channel = 0; channel < channelCount; channel++) {
      const { within } = residuals[channel];
      const between = residuals[channel].between[lane];
      const offset = channel * MOTION_SIZE;
      for (let i = 0, to = channel; i < count; i++, to += channelCount) {
        const at = starts[i] + offset;
        const nearer = motions[at];
        const median = nearer + shares[i] * (motions[at + width] - nearer);
        levels[to] = median + motions[at + 1] * between + motions[at + 2] * within[firstLanes[i] + lane];
      }
    }
  }

  /** Sets the levels so many total sigmas above the median at every site. */
  raise(z: number): void {
    const { count, motions, starts, shares, levels, channelCount, width } = this;
    const levelAt = (at: number): number => motions[at] + z * Math.sqrt(motions[at + 1] ** 2 + motions[at + 2] ** 2);
    for (let i = 0; i < count; i++) {
      for (let channel = 0; channel < channelCount; channel++) {
        const near = starts[i] + channel * MOTION_SIZE;
        levels[i * channelCount + channel] = (1 - shares[i]) * levelAt(near) + shares[i] * levelAt(near + width);
      }
    }
  }

  /** A site at which all channels lie below a job's least levels is not shaken. */
  dropUnshaken(): void {
    const { levels, leastLevels, channelCount } = this;
    for (let at = 0; at < this.count * channelCount; at += channelCount) {
      let channel = 0;
      while (channel < channelCount && levels[at + channel] < leastLevels[channel]) channel++;
      if (channel < channelCount) continue;
      for (let k = 0; k < channelCount; k++) levels[at + k] = -Infinity;
    }
  }
}
