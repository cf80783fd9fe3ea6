// A run is shown in the language of whoever asks for it, and not of whoever started it.

import type { RunEnd, RunState, StoredRun } from '../../../commands/app/run-state.js';
import { LANGUAGES } from '../../../notices/languages.js';
import { wordStored } from '../../../notices/stored.js';
import type { Wording } from '../../../notices/wording.js';
import { requestLanguage, runWording } from '../wording.js';

export type Worded = RunEnd & Pick<StoredRun, 'translations'>;

export function inEveryLanguage(word: (wording: Wording) => RunEnd): Worded {
  const { en, ...translations } = Object.fromEntries(LANGUAGES.map((code) => [code, word(runWording(code))]));
  return { ...en, translations };
}

export function inRequestLanguage({ translations, language: _, progress, ...run }: StoredRun): RunState {
  const wording = runWording();
  return {
    ...run,
    ...translations?.[requestLanguage()],
    title: wordStored(run.subject, run.title, wording),
    progress: progress && { ...progress, task: wording.text(progress.task) },
  };
}
