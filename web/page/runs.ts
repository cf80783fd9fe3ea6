// The runs of the page. Only one has a worker and results; any other is calculated again when it is opened.

import { proxy } from 'comlink';
import { SCENARIOS_FILE } from '../../src/calculators/event-sets/scenario-options.js';
import type { RunState } from '../../src/commands/app/run-state.js';
import { problemsOf, Refused } from '../app/api.js';
import { t } from '../app/words.js';
import type { Job } from './job.js';
import { type KeptRun, keep, kept } from './kept.js';
import { type EngineWorker, resultOf, startWorker } from './workers.js';

/** Each keeps its files, which take room on the device. */
const MAX_KEPT = 10;

let open: { state: RunState; readonly worker: EngineWorker } | undefined;
let spare: EngineWorker | undefined;

/** A worker takes a moment to start, which it can spend while the user fills in the form. */
export function prepareWorker(): void {
  spare ??= startWorker();
}

const stateOf = ({ job: _, ...state }: KeptRun): RunState => state;

export const listRuns = (): RunState[] =>
  (kept.runs ?? [])
    .map(stateOf)
    .map((run) => (run.status === 'running' && run.id !== open?.state.id ? { ...run, status: 'cancelled' } : run));

export function findRun(id: string): KeptRun {
  const run = kept.runs?.find((each) => each.id === id);
  if (!run) throw new Refused(404, [{ message: t('page.no-run') }]);
  return run;
}

function launch(run: KeptRun): RunState {
  if (open?.state.status === 'running') throw new Refused(409, [{ message: t('page.busy', { id: open.state.id }) }]);
  open?.worker.stop();
  const own = { state: { ...stateOf(run), status: 'running' } as RunState, worker: spare ?? startWorker() };
  open = own;
  spare = undefined;
  const update = (change: Partial<RunState>): void => {
    if (own.state.status === 'running') own.state = { ...own.state, ...change };
  };
  const onProgress = proxy((progress: RunState['progress']) => update({ progress }));
  resultOf(own.worker, (engine) => engine.calculate(run.job, onProgress))
    .then(
      (outcome) => update({ status: 'done', outcome }),
      (error) => update({ status: 'failed', problems: problemsOf(error) }),
    )
    .then(() => keepStatus(own.state));
  return own.state;
}

const keepStatus = ({ id, status }: RunState): Promise<void> =>
  keep(
    'runs',
    kept.runs?.map((run) => (run.id === id ? { ...run, status } : run)),
  );

export async function startRun(job: Job, about: Pick<RunState, 'title' | 'epicentre'>): Promise<RunState> {
  const earlier = kept.runs ?? [];
  const id = String(Number(earlier[0]?.id ?? 0) + 1);
  const run: KeptRun = { id, ...about, time: new Date().toISOString(), status: 'running', job };
  const state = launch(run);
  await keep('runs', [run, ...earlier].slice(0, MAX_KEPT));
  return state;
}

/** A run that never ended is not started again: it may be what exhausted the memory. */
export function readRun(id: string): RunState {
  if (open?.state.id === id) return open.state;
  const run = findRun(id);
  return run.status === 'done' || run.status === 'failed' ? launch(run) : { ...stateOf(run), status: 'cancelled' };
}

export async function cancelRun(id: string): Promise<RunState> {
  if (open?.state.id === id && open.state.status === 'running') {
    open.worker.stop();
    open.state = { ...open.state, status: 'cancelled' };
    await keepStatus(open.state);
  }
  return readRun(id);
}

export function workerOf(id: string): EngineWorker {
  if (open?.state.id === id && open.state.status === 'done') return open.worker;
  throw new Refused(409, [{ message: t('page.unfinished') }]);
}

/** Runs the earthquakes that a run under seismic sources offers for a plan. */
export async function startScenarios(id: string): Promise<RunState> {
  const { files, isWritten } = findRun(id).job;
  const scenarios = await resultOf(workerOf(id), (engine) => engine.file(SCENARIOS_FILE));
  const job = { files: { ...files, [SCENARIOS_FILE]: scenarios }, studyFile: SCENARIOS_FILE, options: {}, isWritten };
  return startRun(job, { title: t('app-run.planning', { id }) });
}
