// What the server, its worker and the app know of a run.

import version from '#built/version';
import type { Position } from '../../domain/geometry.js';
import type { RowLayer } from '../../domain/view/row-layers.js';
import type { Text } from '../../notices/notice.js';
import type { Problem, WordedProblem } from '../../notices/problem.js';
import type { WordedTable, WordedView } from '../../views/app.js';

/** One number for each building, for the map. With `labels` it is an index into them. */
export interface RunLayer extends Omit<RowLayer, 'title' | 'labels' | 'values'> {
  readonly title: string;
  readonly labels?: readonly string[];
}

export interface RunOutcome extends WordedView {
  /** The caution for a town that is invented. */
  readonly synthetic?: string;
  readonly layers: readonly RunLayer[];
  readonly files: readonly string[];
  /** Whether its seismic sources gave earthquakes to plan for. */
  readonly offersScenarios?: boolean;
  /** Whether its map has the places of a census, and no buildings. */
  readonly isOfPlaces?: boolean;
}

type LaterMember = 'blocks' | 'cautions' | 'details';

/** Version 1 stored plain tables in place of blocks. The first row of each is its header. */
export interface StoredOutcome extends Omit<RunOutcome, LaterMember>, Partial<Pick<RunOutcome, LaterMember>> {
  readonly tables?: readonly (readonly (readonly string[])[])[];
}

export function readOutcome({ tables = [], blocks, ...rest }: StoredOutcome): RunOutcome {
  const ofTables = tables.map(
    ([titles, ...rows]): WordedTable => ({
      kind: 'table',
      columns: titles.map((title) => ({ title, kind: 'text' })),
      rows,
    }),
  );
  return { cautions: [], details: [], ...rest, blocks: blocks ?? ofTables };
}

export interface RunProgress<T = string> {
  readonly task: T;
  /** From 0 to 1. */
  readonly done: number;
}

export interface RunState {
  readonly id: string;
  readonly title: string;
  /** What the title says, where the user gave none. */
  readonly subject?: Text;
  readonly time: string;
  readonly epicentre?: Position;
  readonly status: 'running' | 'done' | 'failed' | 'cancelled';
  readonly progress?: RunProgress;
  readonly problems?: readonly WordedProblem[];
  readonly outcome?: RunOutcome;
}

/** How a run ended, in one language. */
export type RunEnd = Pick<RunState, 'problems' | 'outcome'>;

/** Its own words are English. It keeps words and not notices, since a later release may have other messages. */
export interface StoredRun extends Omit<RunState, 'progress'> {
  /** The language of the report among its results. */
  readonly language?: string;
  readonly translations?: Readonly<Record<string, RunEnd>>;
  readonly progress?: RunProgress<Text>;
}

export interface RunTask {
  readonly kind: 'run';
  readonly database: string;
  readonly folder: string;
  readonly options: Readonly<Record<string, unknown>>;
  /** A study file that the options override. */
  readonly studyFile?: string;
  readonly language: string;
}

export interface ExplainTask {
  readonly kind: 'explain';
  readonly folder: string;
  readonly id: string;
  readonly language: string;
}

/** Draws a file of a finished run again, in another language. */
export interface RedrawTask {
  readonly kind: 'redraw';
  readonly folder: string;
  readonly name: string;
  readonly language: string;
}

/** A worker takes one run, or any number of the other tasks for one folder. */
export type WorkerTask = RunTask | ExplainTask | RedrawTask;

export type WorkerEnd = { readonly result: object } | { readonly problems: readonly Problem[] };
export type WorkerMessage = WorkerEnd | { readonly progress: RunProgress<Text> };

/** For each layer, a value for each key. Null stands for a building that was not assessed. */
export interface LayerValues {
  readonly keys: readonly string[];
  readonly values: readonly (readonly (number | null)[])[];
}

export const RESULTS_FOLDER = 'results';
export const LAYERS_FILE = 'layers.json';
/** What the report shows. Only the release that wrote it can draw it. */
export const VIEW_FILE = `view-${version}.bin`;
/** Its folders hold the report in each further language that has been asked for. */
export const TRANSLATED_FOLDER = 'languages';
export const INPUTS_FOLDER = 'inputs';
/** It holds a study file from the results of another run. */
export const STUDY_FOLDER = 'study';
