// The one place where the server, and the process of each run, turn notices into words.

import { contextStorage, tryGetContext } from 'hono/context-storage';
import { languageDetector } from 'hono/language';
import translations from '#built/translations';
import { FILE_CONTROLS, RUN_CONTROLS, trimProblems } from '../../commands/app/controls.js';
import { once } from '../../domain/once.js';
import { LANGUAGE_COOKIE, LANGUAGES } from '../../notices/languages.js';
import type { Problem, WordedProblem } from '../../notices/problem.js';
import { wordProblem } from '../../notices/problem-text.js';
import type { Wording } from '../../notices/wording.js';
import { FormWording } from '../../options/spellings.js';

/** Sets the language of each request: that of the app's cookie, or else of Accept-Language, or else English. */
export const LANGUAGE_MIDDLEWARE = [
  contextStorage(),
  languageDetector({
    order: ['cookie', 'header'],
    lookupCookie: LANGUAGE_COOKIE,
    caches: false,
    supportedLanguages: [...LANGUAGES],
    fallbackLanguage: 'en',
  }),
];

/** English outside a request. */
export const requestLanguage = (): string => tryGetContext()?.get('language') ?? 'en';

function wordingsWith(controls: readonly string[]): (language?: string) => Wording {
  const made = new Map<string, Wording>();
  return (language = requestLanguage()) =>
    once(made, language, () => new FormWording(new Set(controls), translations[language], language));
}

/** The wording of the present request. Keep neither it nor its words for another. */
export const appWording = wordingsWith([...RUN_CONTROLS, ...FILE_CONTROLS]);
/** The controls of the Files page do not reach the files of a run. */
export const runWording = wordingsWith(RUN_CONTROLS);

export function problemsForApp(problems: readonly Problem[], wording = appWording()): Omit<WordedProblem, 'params'>[] {
  return trimProblems(problems.map((problem) => wordProblem(problem, wording)));
}
