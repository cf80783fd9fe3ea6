// What the page keeps on the device. Where the browser keeps nothing, it lasts as long as the page.

import { openDB } from 'idb';
import type { RunState } from '../../src/commands/app/run-state.js';
import { forgetForms } from '../app/runs/run-draft.js';
import type { Town } from './engine/town.js';
import type { Job, StudyFiles } from './job.js';

export interface KeptRun extends Omit<RunState, 'progress' | 'outcome' | 'problems'> {
  readonly job: Job;
}

export interface WrittenStudy {
  /** That of its study file. */
  readonly text: string;
  readonly files: StudyFiles;
}

interface Kept {
  town?: Town;
  study?: WrittenStudy;
  /** The latest first. */
  runs?: readonly KeptRun[];
}

const STORE = 'kept';
const opening = (async () => openDB('quakeloss-page', 1, { upgrade: (db) => db.createObjectStore(STORE) }))();

export const kept: Kept = {};
export let isKeeping = true;

function doWithout(): void {
  isKeeping = false;
}

export async function loadKept(): Promise<void> {
  const load = async (key: string) => [key, await (await opening).get(STORE, key)];
  await Promise.all(['town', 'study', 'runs'].map(load)).then(
    (all) => Object.assign(kept, Object.fromEntries(all)),
    doWithout,
  );
}

export async function keep<K extends keyof Kept>(key: K, value: Kept[K]): Promise<void> {
  kept[key] = value;
  await opening.then((db) => db.put(STORE, value, key)).catch(doWithout);
}

export async function forgetAll(): Promise<void> {
  await Promise.all([forgetForms(), opening.then((db) => db.clear(STORE))]);
}
