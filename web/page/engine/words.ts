// The worker's wordings, in the language that the page has at present.

import { FILE_CONTROLS, MAX_PROBLEMS, RUN_CONTROLS, trimProblems } from '../../../src/commands/app/controls.js';
import { type FormCommand, studyControls } from '../../../src/commands/app/study-controls.js';
import { InputError } from '../../../src/notices/input-error.js';
import { IN_ENGLISH, loadLanguage, wordingIn } from '../../../src/notices/languages.js';
import { wordProblem } from '../../../src/notices/problem-text.js';
import type { Wording } from '../../../src/notices/wording.js';
import { tableOf } from '../../../src/options/spec.js';
import { asKeys, FormWording } from '../../../src/options/spellings.js';
import { STUDY_COMMANDS } from '../../../src/study/options/command-options.js';
import type { Answer, Job } from '../job.js';

let language = IN_ENGLISH;

export async function setLanguage(code: string): Promise<void> {
  language = await loadLanguage(code);
}

const withControls = (controls: readonly string[]): Wording =>
  new FormWording(new Set(controls), language.catalogue, language.code);

export const runWording = (): Wording => withControls(RUN_CONTROLS);
export const fileWording = (): Wording => withControls([...RUN_CONTROLS, ...FILE_CONTROLS]);
export const formWording = (command: FormCommand): Wording => withControls(studyControls(command));

export function jobWording({ form }: Job): Wording {
  if (form === 'text') return wordingIn(language, asKeys(tableOf(Object.values(STUDY_COMMANDS).toReversed().flat())));
  return form ? formWording(form) : runWording();
}

/** An error would lose its problems on the way out of the worker. */
export async function answering<T>(wording: Wording, work: () => T | Promise<T>): Promise<Answer<T>> {
  try {
    return { result: await work() };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      problems: trimProblems(error.found.slice(0, MAX_PROBLEMS).map((problem) => wordProblem(problem, wording))),
    };
  }
}
