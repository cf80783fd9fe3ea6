// Each run of the web app has a process of its own, so that the server keeps answering, can cancel the run, and
// outlives one that exhausts the memory.

import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Assessment } from '../../analyses/analysis.js';
import { assessmentBriefing, assessmentLayers } from '../../analyses/assessment/view/view.js';
import { retrofitBriefing, retrofitLayers } from '../../analyses/retrofit/view/view.js';
import { simulationsOf } from '../../calculators/calculate.js';
import type { OnProgress } from '../../calculators/progress.js';
import type { Host, HostedStudy } from '../../commands/host.js';
import { retrofitKind, runRetrofit } from '../../commands/retrofit.js';
import { runStudy } from '../../commands/run.js';
import { collecting } from '../../notices/input-error.js';
import type { Problem } from '../../notices/problem.js';
import { type Explain, loadExplainer } from '../commands/explain.js';
import { copyBuildings } from '../database/copy-buildings.js';
import { BuildingDatabase } from '../database/database.js';
import { writeTownInputs } from '../database/kept-files.js';
import { onDisk } from '../files/disk.js';
import { openAs, openStudy } from '../host.js';
import { solveWithHighs } from '../runners/highs.js';
import { type Shown, wordOutcome } from './run-outcome.js';
import type { LayerValues, RunTask, WorkerMessage, WorkerTask } from './run-state.js';
import { INPUTS_FOLDER, LAYERS_FILE, RESULTS_FOLDER } from './run-state.js';
import { keepReport, redrawReport } from './town/redraw-report.js';
import { inEveryLanguage, type Worded } from './town/run-languages.js';
import { MAX_PROBLEMS, runWording } from './wording.js';

const PROGRESS_INTERVAL_MS = 200;
/** Enough to choose a colour. */
const LAYER_DIGITS = 4;

function send(message: WorkerMessage): void {
  // Without a callback, a server that has gone would raise an error.
  process.send?.(message, () => undefined);
}

let nextProgressMs = 0;

const sendProgress: OnProgress = (task, done) => {
  if (performance.now() < nextProgressMs) return;
  nextProgressMs = performance.now() + PROGRESS_INTERVAL_MS;
  send({ progress: { task, done } });
};

interface Calculated extends Omit<Shown, 'isSynthetic'> {
  readonly assessment: Assessment;
}

function withAppWords<S>(study: HostedStudy<S>, { folder, language }: RunTask): HostedStudy<S> {
  const host: Host = {
    ...study.host,
    reportWording: runWording(language),
    keepReport: (view, settings) => keepReport(folder, view, settings),
  };
  return { ...study, host };
}

async function assess(inventory: string, options: object, task: RunTask): Promise<Calculated> {
  const opened = task.studyFile ? openStudy(task.studyFile, { ...options, inventory }) : openStudy(inventory, options);
  const study = withAppWords(await opened, task);
  const { assessment, written } = await runStudy(study, { onProgress: sendProgress });
  return {
    assessment,
    files: written,
    briefing: assessmentBriefing(assessment, study.host.today?.()),
    layers: assessmentLayers(assessment),
    offersScenarios: simulationsOf(assessment)[0]?.earthquakes.length > 0 || undefined,
  };
}

async function chooseRetrofit(inventory: string, options: object, task: RunTask): Promise<Calculated> {
  const study = withAppWords(await openAs(retrofitKind(), inventory, options), task);
  const { retrofit, results, written } = await runRetrofit(study, solveWithHighs, sendProgress);
  const briefing = retrofitBriefing(retrofit, results);
  return { assessment: retrofit.assessment, files: written, briefing, layers: retrofitLayers(retrofit) };
}

function writeLayers(folder: string, { assessment, layers }: Calculated): void {
  const { inventory } = assessment.portfolio;
  const keys = Array.from({ length: inventory.size }, (_, row) => inventory.id(row));
  const values = layers.map((layer) => Array.from(layer.values, (value) => Number(value.toPrecision(LAYER_DIGITS))));
  const stored: LayerValues = { keys, values };
  onDisk(folder, () => writeFileSync(join(folder, LAYERS_FILE), JSON.stringify(stored)));
}

function writeInputsOf(inventory: string, folder: string): ReturnType<typeof writeTownInputs> {
  const copy = new BuildingDatabase(inventory, basename(inventory), true);
  try {
    return writeTownInputs(copy, join(folder, INPUTS_FOLDER));
  } finally {
    copy.close();
  }
}

async function run(task: RunTask): Promise<Worded> {
  const { database, folder } = task;
  const { useInspections, ...given } = task.options;
  // A run keeps the town as it was, so that it can be shown, explained and repeated after any edit.
  const inventory = join(folder, basename(database));
  copyBuildings(database, inventory);
  const ofTown = writeInputsOf(inventory, folder);
  const options = useInspections ? { ...given, inspections: inventory } : given;
  const calculate = given.budget === undefined ? assess : chooseRetrofit;
  const calculated = await calculate(inventory, { ...ofTown, ...options, out: join(folder, RESULTS_FOLDER) }, task);
  writeLayers(folder, calculated);
  const shown = { ...calculated, isSynthetic: ofTown.synthetic === true };
  return inEveryLanguage((wording) => ({ outcome: wordOutcome(shown, wording) }));
}

let explainer: { readonly language: string; readonly explain: Explain } | undefined;

async function perform(task: WorkerTask): Promise<object> {
  if (task.kind === 'run') return run(task);
  if (task.kind === 'redraw') return redrawReport(task);
  const { folder, language } = task;
  if (explainer?.language !== language)
    explainer = { language, explain: await loadExplainer(join(folder, RESULTS_FOLDER), runWording(language)) };
  return explainer.explain(task.id);
}

process.on('disconnect', () => process.exit());
process.on('message', async (task: WorkerTask) => {
  const problems: Problem[] = [];
  const result = await collecting(problems, () => perform(task));
  send(result ? { result } : { problems: problems.slice(0, MAX_PROBLEMS) });
});
