// The options that the app has a control for, and that its messages may therefore advise.

import { kebab, tableOf } from '../../options/spec.js';
import { RETROFIT_GROUPS } from '../../study/options/option-table.js';

/** The form of a run has a control for each option that the server accepts. */
export const RUN_CONTROLS = Object.entries(tableOf(RETROFIT_GROUPS)).flatMap(([name, { api }]) =>
  api ? kebab(name) : [],
);
export const FILE_CONTROLS = ['column', 'mapping', 'crs', 'encoding', 'decimal', 'sheet', 'keep-rows'];

/** A file may have a problem in every row. */
export const MAX_PROBLEMS = 500;
