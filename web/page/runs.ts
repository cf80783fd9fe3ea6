// The runs of the page. Only one has a worker and results; any other is calculated again when it is opened.

import { proxy } from 'comlink';
import { SCENARIOS_FILE } from '../../src/calculators/event-sets/scenario-options.js';
import type { RunOutcome, RunState } from '../../src/commands/app/run-state.js';
import { problemsOf, Refused } from '../app/api.js';
import { LANGUAGE } from '../app/language/choice.js';
import { t } from '../app/words.js';
import type { Job } from './job.js';
import { type KeptRun, keep, kept } from './kept.js';
import { runsToKeep } from './own-work.js';
import { desk, type EngineWorker, resultOf, startWorker } from './workers.js';

interface OpenRun {
  state: RunState;
  /** That of its outcome or its problems. */
  language: string;
  readonly worker: EngineWorker;
}

let open: OpenRun | undefined;
let spare: EngineWorker | undefined;

/** A worker takes a moment to start, which it can spend while the user fills in the form. */
export function prepareWorker(): void {
  spare ??= startWorker();
}

const stateOf = ({ job: _, language: _language, ...state }: KeptRun): RunState => state;

async function titleOf({ title, subject, language }: KeptRun): Promise<string> {
  return subject && language !== LANGUAGE ? desk.call((engine) => engine.word(subject)) : title;
}

export function listRuns(): Promise<RunState[]> {
  const listed = async (run: KeptRun): Promise<RunState> => {
    const isLost = run.status === 'running' && run.id !== open?.state.id;
    return { ...stateOf(run), title: await titleOf(run), status: isLost ? 'cancelled' : run.status };
  };
  return Promise.all((kept.runs ?? []).map(listed));
}

const endOf = (outcome: Promise<RunOutcome>): Promise<Partial<RunState>> =>
  outcome.then(
    (own) => ({ status: 'done', outcome: own }),
    (error) => ({ status: 'failed', problems: problemsOf(error) }),
  );

export function findRun(id: string): KeptRun {
  const run = kept.runs?.find((each) => each.id === id);
  if (!run) throw new Refused(404, [{ message: t('page.no-run') }]);
  return run;
}

function launch(run: KeptRun): RunState {
  if (open?.state.status === 'running') throw new Refused(409, [{ message: t('page.busy', { id: open.state.id }) }]);
  open?.worker.stop();
  const worker = spare ?? startWorker();
  const own: OpenRun = { state: { ...stateOf(run), status: 'running' }, language: LANGUAGE, worker };
  open = own;
  spare = undefined;
  const update = (change: Partial<RunState>): void => {
    if (own.state.status === 'running') own.state = { ...own.state, ...change };
  };
  const onProgress = proxy((progress: RunState['progress']) => update({ progress }));
  endOf(resultOf(worker, (engine) => engine.calculate(run.job, onProgress)))
    .then(update)
    .then(() => keepStatus(own.state));
  return own.state;
}

async function keepStatus({ id, status }: RunState): Promise<void> {
  // A good run stays good when the user cancels its repetition.
  if (!kept.runs || (status === 'cancelled' && findRun(id).status === 'done')) return;
  await keep('runs', runsToKeep(kept.runs.map((run) => (run.id === id ? { ...run, status } : run))));
}

export async function startRun(job: Job, about: Pick<RunState, 'title' | 'subject' | 'epicentre'>): Promise<RunState> {
  const earlier = kept.runs ?? [];
  const id = String(Number(earlier[0]?.id ?? 0) + 1);
  const run: KeptRun = { id, ...about, time: new Date().toISOString(), status: 'running', job, language: LANGUAGE };
  const state = launch(run);
  await keep('runs', runsToKeep([run, ...earlier]));
  return state;
}

/** A run that never ended is not started again: it may be what exhausted the memory. */
function reopen(run: KeptRun): RunState {
  return run.status === 'done' || run.status === 'failed' ? launch(run) : { ...stateOf(run), status: 'cancelled' };
}

/** The worker still has the results, so another language needs no calculation. */
async function inPresentLanguage(own: OpenRun): Promise<RunState> {
  const language = LANGUAGE;
  const hasEnded = own.state.status === 'done' || own.state.status === 'failed';
  if (!hasEnded || own.language === language) return own.state;
  own.state = { ...own.state, ...(await endOf(resultOf(own.worker, (engine) => engine.outcome()))) };
  own.language = language;
  return own.state;
}

export async function readRun(id: string): Promise<RunState> {
  const run = findRun(id);
  const state = open?.state.id === id ? await inPresentLanguage(open) : reopen(run);
  return { ...state, title: await titleOf(run) };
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
  const { files, form } = findRun(id).job;
  const scenarios = await resultOf(workerOf(id), (engine) => engine.file(SCENARIOS_FILE));
  const job = { files: { ...files, [SCENARIOS_FILE]: scenarios }, studyFile: SCENARIOS_FILE, options: {}, form };
  return startRun(job, { title: t('app-run.planning', { id }) });
}
