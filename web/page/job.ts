// What the page and its workers hand each other. All of it can be stored and sent.

import type { FormCommand } from '../../src/commands/app/study-controls.js';
import type { WordedProblem } from '../../src/notices/problem.js';

/** By their paths. */
export type StudyFiles = Readonly<Record<string, Blob>>;

/** All that a calculation needs. The same job gives the same results, so the device keeps jobs and no results. */
export interface Job {
  readonly files: StudyFiles;
  /** The path of a study file, which the options override. */
  readonly studyFile?: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** Where its study file was made. Messages name the controls of that form, or the keys of a text. */
  readonly form?: FormCommand | 'text';
}

/** The files that the user has chosen, by their ids. */
export type Uploaded = Readonly<Record<string, File>>;

export type Answer<T> = { readonly result: T } | { readonly problems: readonly WordedProblem[] };

/** For all the files of a study. A tab that runs out of memory is closed without a word. */
export const MAX_MB = 50;
