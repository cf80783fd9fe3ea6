// A curve of the user's keeps its last value under any stronger shaking. Far beyond a curve that still rises, that is wrong.

import type { Measure } from '../domain/measures.js';
import type { Response } from '../domain/method.js';
import { say } from '../notices/say.js';
import { levelText } from './steps.js';

/** The run stops where the curve, if it went on as it ends, would give so many times its last value. */
const TOLERATED_FACTOR = 1.25;
/** The slope at the end is read over this share of the last level. */
const STEP = 1e-3;

interface Curve {
  readonly name: string;
  readonly file: string;
  readonly measure: Measure;
}

/** `shareAt` gives the harm at a level, from 0 to 1. `end` is the highest level that the curve states. */
export function refusedBeyondEnd(
  response: Response,
  { name, file, measure }: Curve,
  end: number | undefined,
  shareAt: (level: number) => number,
): Response {
  if (end === undefined) return response;
  const last = shareAt(end);
  const slope = (last - shareAt((1 - STEP) * end)) / (STEP * end);
  if (!(slope > 0) || TOLERATED_FACTOR * last >= 1) return response;
  const above = end + ((TOLERATED_FACTOR - 1) * last) / slope;
  const warning = say('curve-end.far-beyond', { name, file, level: levelText(measure, end) });
  return { ...response, limits: [...(response.limits ?? []), { above, warning, isRefused: true }] };
}
