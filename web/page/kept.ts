// What the page keeps on the device. Where the browser keeps nothing, it lasts as long as the page.

import { openDB } from 'idb';
import type { RunState } from '../../src/commands/app/run-state.js';
import type { ImportChoices } from '../app/files/import-choices.js';
import { forgetForms } from '../app/runs/run-draft.js';
import type { Town } from './engine/town.js';
import type { Job, StudyFiles, Uploaded } from './job.js';

export interface KeptRun extends Omit<RunState, 'progress' | 'outcome' | 'problems'> {
  readonly job: Job;
  /** That of its title. */
  readonly language: string;
}

export interface WrittenStudy {
  /** That of its study file. */
  readonly text: string;
  /** The files that the user has chosen. Each gives the path of the published file in whose place it stands, if any. */
  readonly own: Readonly<Record<string, string>>;
  /** The files that came with it, if it is a published study. */
  readonly published?: readonly string[];
  /** The text that came with it, if it is a published study. */
  readonly publishedText?: string;
  /** The variant whose buildings the file in preview is to replace. Without it, they are those of the study itself. */
  readonly previewVariant?: string;
  /** Whether the user has written the text, and not only filled in the form. */
  readonly isByHand?: boolean;
}

/** The corrections of a file that is not yet imported, by the screen that shows it. */
export type Previews = Readonly<Partial<Record<'start' | 'study', ImportChoices>>>;

/** Files have keys of their own, so that they are not stored again at each key that is typed. */
interface Kept {
  town?: Town;
  study?: WrittenStudy;
  studyFiles?: StudyFiles;
  previews?: Previews;
  previewFiles?: Uploaded;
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
  await Promise.all(['town', 'study', 'studyFiles', 'previews', 'previewFiles', 'runs'].map(load)).then(
    (all) => Object.assign(kept, Object.fromEntries(all)),
    doWithout,
  );
}

export async function keep<K extends keyof Kept>(key: K, value: Kept[K]): Promise<void> {
  if (kept[key] === value) return;
  kept[key] = value;
  await opening.then((db) => db.put(STORE, value, key)).catch(doWithout);
}

export async function forgetAll(): Promise<void> {
  await Promise.all([forgetForms(), opening.then((db) => db.clear(STORE))]);
}
