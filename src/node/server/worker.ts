// Each run of the web app has a process of its own, so that the server keeps answering, can cancel the run, and
// outlives one that exhausts the memory.

import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import {
  type Calculated,
  calculateRetrofit,
  calculateRun,
  layerValuesOf,
  seldom,
} from '../../commands/app/calculate.js';
import { MAX_PROBLEMS } from '../../commands/app/controls.js';
import { wordOutcome } from '../../commands/app/run-outcome.js';
import type { RunTask, WorkerMessage, WorkerTask } from '../../commands/app/run-state.js';
import { INPUTS_FOLDER, LAYERS_FILE, RESULTS_FOLDER } from '../../commands/app/run-state.js';
import type { Host, HostedStudy } from '../../commands/host.js';
import { retrofitKind } from '../../commands/retrofit.js';
import { collecting } from '../../notices/input-error.js';
import type { Problem } from '../../notices/problem.js';
import { solveWithHighs } from '../../numerics/highs.js';
import { type Explain, loadExplainer } from '../commands/explain.js';
import { copyBuildings } from '../database/copy-buildings.js';
import { BuildingDatabase } from '../database/database.js';
import { writeTownInputs } from '../database/kept-files.js';
import { onDisk } from '../files/disk.js';
import { openAs, openStudy } from '../host.js';
import { keepReport, redrawReport } from './town/redraw-report.js';
import { inEveryLanguage, type Worded } from './town/run-languages.js';
import { runWording } from './wording.js';

function send(message: WorkerMessage): void {
  // Without a callback, a server that has gone would raise an error.
  process.send?.(message, () => undefined);
}

const sendProgress = seldom((task, done) => send({ progress: { task, done } }));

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
  return calculateRun(withAppWords(await opened, task), sendProgress);
}

async function chooseRetrofit(inventory: string, options: object, task: RunTask): Promise<Calculated> {
  const study = withAppWords(await openAs(retrofitKind(), inventory, options), task);
  return calculateRetrofit(study, solveWithHighs, sendProgress);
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
  onDisk(folder, () => writeFileSync(join(folder, LAYERS_FILE), JSON.stringify(layerValuesOf(calculated))));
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
