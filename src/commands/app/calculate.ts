// Runs a study, and gathers what the app shows of it.

import type { Assessment } from '../../analyses/analysis.js';
import { assessmentBriefing, assessmentLayers } from '../../analyses/assessment/view/view.js';
import type { Retrofit } from '../../analyses/retrofit/choice.js';
import { retrofitBriefing, retrofitLayers } from '../../analyses/retrofit/view/view.js';
import { simulationsOf } from '../../calculators/calculate.js';
import type { OnProgress } from '../../calculators/progress.js';
import type { CoreSolver } from '../../numerics/knapsack.js';
import type { RetrofitSettings } from '../../study/options/option-table.js';
import type { HostedStudy } from '../host.js';
import { runRetrofit } from '../retrofit.js';
import { runStudy } from '../run.js';
import type { Shown } from './run-outcome.js';
import type { LayerValues } from './run-state.js';

const PROGRESS_INTERVAL_MS = 200;
/** Enough to choose a colour. */
const LAYER_DIGITS = 4;

export interface Calculated extends Omit<Shown, 'isSynthetic'> {
  readonly assessment: Assessment;
  readonly retrofit?: Retrofit;
}

/** Passes on a few reports a second, since each is a message to another thread. */
export function seldom(onProgress: OnProgress): OnProgress {
  let nextMs = 0;
  return (task, done) => {
    if (performance.now() < nextMs) return;
    nextMs = performance.now() + PROGRESS_INTERVAL_MS;
    onProgress(task, done);
  };
}

export async function calculateRun(study: HostedStudy, onProgress: OnProgress): Promise<Calculated> {
  const { assessment, written } = await runStudy(study, { onProgress });
  return {
    assessment,
    files: written,
    briefing: assessmentBriefing(assessment, study.host.today?.()),
    layers: assessmentLayers(assessment),
    offersScenarios: simulationsOf(assessment)[0]?.earthquakes.length > 0 || undefined,
  };
}

export async function calculateRetrofit(
  study: HostedStudy<RetrofitSettings>,
  solve: CoreSolver,
  onProgress: OnProgress,
): Promise<Calculated> {
  const { retrofit, results, written } = await runRetrofit(study, solve, onProgress);
  const briefing = retrofitBriefing(retrofit, results);
  return { assessment: retrofit.assessment, retrofit, files: written, briefing, layers: retrofitLayers(retrofit) };
}

export function layerValuesOf({ assessment, layers }: Calculated): LayerValues {
  const { inventory } = assessment.portfolio;
  const keys = Array.from({ length: inventory.size }, (_, row) => inventory.id(row));
  return keyedValues(keys, layers);
}

export function keyedValues(keys: readonly string[], layers: Shown['layers']): LayerValues {
  const shorten = (value: number): number | null =>
    Number.isFinite(value) ? Number(value.toPrecision(LAYER_DIGITS)) : null;
  return { keys, values: layers.map((layer) => Array.from(layer.values, shorten)) };
}
