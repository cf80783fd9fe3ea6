// What the app's messages may advise, and what of a problem reaches the app.

import type { WordedProblem } from '../../notices/problem.js';
import { kebab, tableOf } from '../../options/spec.js';
import { RETROFIT_GROUPS } from '../../study/options/option-table.js';

/** The form of a run has a control for each option that the server accepts. */
export const RUN_CONTROLS = Object.entries(tableOf(RETROFIT_GROUPS)).flatMap(([name, { api }]) =>
  api ? kebab(name) : [],
);
export const FILE_CONTROLS = ['column', 'mapping', 'crs', 'encoding', 'decimal', 'sheet', 'keep-rows'];

/** A file may have a problem in every row. */
export const MAX_PROBLEMS = 500;

/** A client gets the code and the words. The parameters stay behind, since it has no catalogue to fill with them. */
export function trimProblems(problems: readonly WordedProblem[]): Omit<WordedProblem, 'params'>[] {
  return problems.slice(0, MAX_PROBLEMS).map(({ params: _params, ...worded }) => worded);
}
