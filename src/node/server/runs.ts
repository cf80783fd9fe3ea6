import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join, parse, resolve } from 'node:path';
import type { Explanation } from '../../analyses/explain/explanation.js';
import { SCENARIOS_FILE } from '../../calculators/event-sets/scenario-options.js';
import type { RedrawTask, RunState, RunTask, StoredRun, WorkerEnd } from '../../commands/app/run-state.js';
import { INPUTS_FOLDER, RESULTS_FOLDER, readOutcome, STUDY_FOLDER, VIEW_FILE } from '../../commands/app/run-state.js';
import { once } from '../../domain/once.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import { Conflict } from '../database/building.js';
import { onDisk } from '../files/disk.js';
import { NotFound } from './refusals.js';
import { RunMap } from './run-map.js';
import { RunWorker } from './run-worker.js';
import { isReport, redrawnPath, WORD_FILE } from './town/redraw-report.js';
import { inEveryLanguage, inRequestLanguage, type Worded } from './town/run-languages.js';
import { problemsForApp, requestLanguage } from './wording.js';

const STATE_FILE = 'run.json';
/** It holds the highest number that a run has had, also after that run's folder is deleted. */
const COUNT_FILE = 'count.txt';
const MAX_ACTIVE = 4;

type About = Pick<RunState, 'title' | 'subject' | 'epicentre'>;

const isRunId = (name: string): boolean => /^\d+$/.test(name);

/** Another folder can be copied in under the same number, so what is kept in memory goes by the time as well. */
const identityOf = ({ id, time }: StoredRun): string => `${id} ${time}`;

/** The runs of one database, each in a numbered folder beside it. No number is given twice. */
export class Runs {
  private readonly active = new Map<string, { state: StoredRun; worker: RunWorker }>();
  /** Runs whose end could not be written to the disk. */
  private readonly unsaved = new Map<string, StoredRun>();
  /** Each keeps its run loaded for the next building. */
  private readonly explainers = new Map<string, RunWorker>();
  /** The map asks again each time that it is moved. */
  private latestMap?: { identity: string; map: RunMap };
  private readonly root: string;
  private count = 0;

  constructor(private readonly database: string) {
    const { dir, name } = parse(database);
    this.root = join(dir, `${name}.runs`);
  }

  private exists(id: string): boolean {
    return isRunId(id) && existsSync(join(this.root, id, STATE_FILE));
  }

  private folderOf(id: string): string {
    if (!this.exists(id)) throw new NotFound(say('api.no-run'), id);
    return join(this.root, id);
  }

  /** The latest first. It also notes the highest number. */
  private listIds(): string[] {
    const names = existsSync(this.root) ? readdirSync(this.root) : [];
    const ids = names.filter(isRunId).sort((a, b) => Number(b) - Number(a));
    this.count = Math.max(this.count, Number(ids[0] ?? 0));
    return ids;
  }

  private save(state: StoredRun): void {
    const path = join(this.root, state.id, STATE_FILE);
    onDisk(path, () => {
      writeFileSync(`${path}.part`, JSON.stringify(state));
      renameSync(`${path}.part`, path);
    });
  }

  resultsOf(id: string): string {
    if (this.readStored(id).status !== 'done') throw new Conflict(say('app-run.not-finished', { id }));
    return resolve(this.folderOf(id), RESULTS_FOLDER);
  }

  readState(id: string): RunState {
    return inRequestLanguage(this.readStored(id));
  }

  private readStored(id: string): StoredRun {
    const folder = this.folderOf(id);
    const inMemory = this.active.get(id)?.state ?? this.unsaved.get(id);
    if (inMemory) return inMemory;
    const saved: StoredRun = JSON.parse(readFileSync(join(folder, STATE_FILE), 'utf8'));
    // A run that was never saved as ended was cancelled, or stopped with its server.
    if (saved.status === 'running') return { ...saved, status: 'cancelled' };
    return { ...saved, outcome: saved.outcome && readOutcome(saved.outcome) };
  }

  list(): RunState[] {
    const ids = this.listIds().filter((id) => this.exists(id));
    return ids.map((id) => ({ ...this.readState(id), outcome: undefined }));
  }

  private takeId(): string {
    const path = join(this.root, COUNT_FILE);
    this.listIds();
    return onDisk(this.root, () => {
      const stored = existsSync(path) ? Number.parseInt(readFileSync(path, 'utf8'), 10) : 0;
      this.count = 1 + Math.max(this.count, stored || 0);
      mkdirSync(this.root, { recursive: true });
      writeFileSync(path, `${this.count}\n`);
      return String(this.count);
    });
  }

  /** `prepare` puts any files into the folder that it is given, and returns the options of the run. */
  start(about: About, prepare: (inputFolder: string) => Record<string, unknown>): RunState {
    return this.launch(about, (folder) => ({ options: prepare(join(folder, INPUTS_FOLDER)) }));
  }

  /** Runs the earthquakes that an earlier run offers for a plan. Its files are copied, since it may be deleted. */
  startScenarios(id: string, about: About): RunState {
    const results = this.resultsOf(id);
    if (!this.readStored(id).outcome?.offersScenarios) throw new Conflict(say('app-run.no-scenarios', { id }));
    const inputs = join(this.folderOf(id), INPUTS_FOLDER);
    return this.launch(about, (folder) => {
      const studyFile = join(folder, STUDY_FOLDER, SCENARIOS_FILE);
      onDisk(folder, () => {
        if (existsSync(inputs)) cpSync(inputs, join(folder, INPUTS_FOLDER), { recursive: true });
        cpSync(join(results, SCENARIOS_FILE), studyFile);
      });
      return { options: {}, studyFile };
    });
  }

  private launch(about: About, prepare: (folder: string) => Pick<RunTask, 'options' | 'studyFile'>): RunState {
    if (this.active.size >= MAX_ACTIVE) throw new Conflict(say('app-run.too-many', { count: MAX_ACTIVE }));
    const id = this.takeId();
    const folder = join(this.root, id);
    onDisk(folder, () => mkdirSync(folder));
    const prepared = prepare(folder);
    const language = requestLanguage();
    const state: StoredRun = { id, ...about, language, time: new Date().toISOString(), status: 'running' };
    this.save(state);
    const worker = new RunWorker((progress) => {
      const run = this.active.get(id);
      if (run) run.state = { ...state, progress };
    });
    this.active.set(id, { worker, state });
    worker.perform({ kind: 'run', database: this.database, folder, ...prepared, language }).then((end) => {
      worker.stop();
      this.finish(state, end);
    });
    return inRequestLanguage(state);
  }

  private finish(state: StoredRun, end: WorkerEnd): void {
    const isCancelled = !this.active.delete(state.id);
    if (isCancelled) return;
    const ended: StoredRun =
      'problems' in end
        ? {
            ...state,
            status: 'failed',
            ...inEveryLanguage((wording) => ({ problems: problemsForApp(end.problems, wording) })),
          }
        : { ...state, status: 'done', ...(end.result as Worded) };
    try {
      this.save(ended);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const problems = ended.problems ?? problemsForApp(error.found);
      this.unsaved.set(state.id, { ...state, status: 'failed', problems });
    }
  }

  cancel(id: string): RunState {
    this.active.get(id)?.worker.stop();
    this.active.delete(id);
    return this.readState(id);
  }

  private openExplainer(identity: string): RunWorker {
    for (const [other, worker] of this.explainers) {
      const isUnneeded = worker.isStopped || (other !== identity && worker.isIdle);
      if (!isUnneeded) continue;
      worker.stop();
      this.explainers.delete(other);
    }
    return once(this.explainers, identity, () => new RunWorker());
  }

  /** The buildings of a run wait their turn in one worker, which does not count among the runs at work. */
  async explain(id: string, building: string): Promise<Explanation> {
    const worker = this.openExplainer(identityOf(this.readState(id)));
    const end = await worker.perform({
      kind: 'explain',
      folder: this.folderOf(id),
      id: building,
      language: requestLanguage(),
    });
    if ('problems' in end) throw new InputError(end.problems);
    return end.result as Explanation;
  }

  /** The path of a file in the language of the request. A report that another release made stays as it is. */
  private async findResultFile(id: string, name: string): Promise<string> {
    const run = this.readStored(id);
    const task: RedrawTask = { kind: 'redraw', folder: this.folderOf(id), name, language: requestLanguage() };
    const original = join(task.folder, RESULTS_FOLDER, name);
    if (!isReport(name) || task.language === run.language) return original;
    if (existsSync(redrawnPath(task))) return redrawnPath(task);
    if (!existsSync(join(task.folder, VIEW_FILE))) return original;
    const end = await this.openExplainer(identityOf(run)).perform(task);
    return 'problems' in end ? original : redrawnPath(task);
  }

  private async readWordFile(id: string): Promise<Uint8Array> {
    const task: RedrawTask = {
      kind: 'redraw',
      folder: this.folderOf(id),
      name: WORD_FILE,
      language: requestLanguage(),
    };
    if (!existsSync(redrawnPath(task))) {
      if (!existsSync(join(task.folder, VIEW_FILE))) throw new InputError(say('word.no-view'));
      const end = await this.openExplainer(identityOf(this.readStored(id))).perform(task);
      if ('problems' in end) throw new InputError(end.problems);
    }
    return onDisk(WORD_FILE, () => readFileSync(redrawnPath(task)));
  }

  async readResultFile(id: string, name: string): Promise<Uint8Array> {
    if (name === WORD_FILE) return this.readWordFile(id);
    if (!this.readState(id).outcome?.files.includes(name)) throw new NotFound(say('api.no-file'), name);
    const path = await this.findResultFile(id, name);
    return onDisk(name, () => readFileSync(path));
  }

  loadMap(id: string): RunMap {
    const state = this.readState(id);
    if (!state.outcome) throw new NotFound(say('api.no-layer'), id);
    const identity = `${identityOf(state)} ${requestLanguage()}`;
    if (this.latestMap?.identity !== identity)
      this.latestMap = { identity, map: new RunMap(this.folderOf(id), basename(this.database), state.outcome.layers) };
    return this.latestMap.map;
  }

  close(): void {
    for (const { worker } of this.active.values()) worker.stop();
    for (const worker of this.explainers.values()) worker.stop();
    this.active.clear();
  }
}
