// What the server knows of each kind of file that a town keeps.

import type { DistrictOutlines } from '../../../commands/app/outlines.js';
import type { KeptFile } from '../../database/kept-files.js';
import type { StockView } from '../stock-view.js';

/** How to read a file that does not say so itself. */
export interface ReadingChoices {
  /** The column that names the features. */
  readonly by?: string;
  readonly crs?: string;
  readonly sheet?: string;
  readonly encoding?: string;
}

/** What some files mean for the town, in words. */
export interface Description {
  readonly summary: string;
  /** What suggests that they are the wrong files. */
  readonly caution?: string;
  readonly table?: { readonly titles: readonly string[]; readonly rows: readonly (readonly [string, number])[] };
  readonly outlines?: DistrictOutlines;
}

export interface Checked {
  /** What to keep. The first is the one that the option names. */
  readonly files: readonly KeptFile[];
  readonly warnings: readonly { readonly code: string; readonly message: string }[];
  /** The columns that could name the features, and the one that does. */
  readonly naming?: { readonly columns: readonly string[]; readonly chosen: string };
}

export interface RoleHandler {
  /** Reads uploaded files as a run would, and throws their problems. */
  check(paths: readonly string[], choices: ReadingChoices): Promise<Checked>;
  describe(files: readonly KeptFile[], view: StockView): Description | Promise<Description>;
}
