// The residuals of a batch of earthquakes, correlated as those of a scenario. An earthquake's field follows from the
// seed and from its place in the catalogue, and not from its batch. A variant therefore meets the same fields.

import type { Measure } from '../../domain/measures.js';
import { correlationPeriodS } from '../fields/correlation.js';
import { BLOCK } from '../fields/kernel.js';
import { findLocations, type Locations } from '../fields/locations.js';
import { type Normals, normalsQuickly } from '../fields/normals.js';
import {
  areIndependent,
  FieldSpace,
  ResidualSampler,
  type Residuals,
  type SamplingSettings,
} from '../fields/sampler.js';
import type { Catalogue } from './catalogue.js';

/** The exact factor costs each earthquake the square of the locations. Above this, Vecchia's is far quicker. */
const EXACT_UP_TO = 100;
/** Each span has channels of random numbers of its own, apart from those of a scenario's fields. */
const CHANNELS_PER_SPAN = 1024;

/** The residuals of some earthquakes. That of a location is at `within[location * stride + lane]`. */
export interface EventFields {
  /** One for each of the measures. */
  readonly residuals: readonly Residuals[];
  readonly locationOfSite: Int32Array;
  /** Also the most earthquakes that are drawn at once. */
  readonly stride: number;
  /** `places` are those of the earthquakes in their span, one for each lane. */
  draw(span: number, places: readonly number[]): void;
}

const channelIn = (span: number, channel: number): number => (span + 1) * CHANNELS_PER_SPAN + channel;

/** The first number is for the residual between events. */
const roomForOneEvent = ({ count }: Locations): Float32Array =>
  new Float32Array(BLOCK * Math.ceil((count + 1) / BLOCK));

type Drawing = Omit<EventFields, 'locationOfSite'>;

function correlated(locations: Locations, periodsS: number[], settings: SamplingSettings, truncation: number): Drawing {
  const normals = normalsQuickly(settings);
  const ofOneEvent = roomForOneEvent(locations);
  let placeOfLane: readonly number[] = [];
  const fillLanes: Normals = (channel, span, out) => {
    if (placeOfLane.length < BLOCK) out.fill(0);
    for (let lane = 0; lane < placeOfLane.length; lane++) {
      normals(channelIn(span, channel), placeOfLane[lane], ofOneEvent);
      for (let to = lane, from = 0; to < out.length; to += BLOCK) out[to] = ofOneEvent[from++];
    }
  };
  const sampler = new ResidualSampler(
    new FieldSpace(locations, EXACT_UP_TO),
    periodsS,
    settings,
    truncation,
    fillLanes,
  );
  return {
    residuals: sampler.residuals,
    stride: BLOCK,
    draw(span, places) {
      placeOfLane = places;
      sampler.draw(span);
    },
  };
}

/** Without a correlation the normals are the residuals, and a batch would only spread them over more memory. */
function independent(
  locations: Locations,
  periodsS: number[],
  settings: SamplingSettings,
  truncation: number,
): Drawing {
  const normals = normalsQuickly(settings, truncation);
  const channels = periodsS.map(() => roomForOneEvent(locations));
  return {
    residuals: channels.map((all) => ({ between: all.subarray(0, 1), within: all.subarray(1) })),
    stride: 1,
    draw(span, [place]) {
      for (let c = 0; c < channels.length; c++) normals(channelIn(span, c), place, channels[c]);
    },
  };
}

export function eventFields(catalogue: Catalogue, measures: readonly Measure[], truncation: number): EventFields {
  const { sites, seed, spatial, periods } = catalogue;
  const locations = findLocations(sites.lon, sites.lat);
  const settings = { fields: 2 ** 31 - 1, seed, hypercube: false, spatial, periods, exactUpTo: EXACT_UP_TO };
  const periodsS = [...new Set(measures.map(correlationPeriodS))].sort((a, b) => a - b);
  const drawingOf = areIndependent(settings, periodsS.length) ? independent : correlated;
  const drawing = drawingOf(locations, periodsS, settings, truncation);
  return {
    ...drawing,
    residuals: measures.map((measure) => drawing.residuals[periodsS.indexOf(correlationPeriodS(measure))]),
    locationOfSite: locations.locationOf,
  };
}
