// From the request of the form of a run to the options of a study.

import type { Position } from '../../domain/geometry.js';
import { plain } from '../../domain/view/numerals.js';
import { InputError } from '../../notices/input-error.js';
import { joined, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { parseOptions } from '../../options/parse.js';
import { labelOf, tableOf } from '../../options/spec.js';
import { OPTION_GROUPS, RETROFIT_GROUPS } from '../../study/options/option-table.js';

/** The options whose values are the ids of uploaded files. */
const UPLOADED_OPTIONS = Object.entries(tableOf(RETROFIT_GROUPS)).filter(([, { api }]) => typeof api === 'string');

/** The members of a request for a run that are read before it starts. */
export interface RunRequest {
  readonly [option: string]: unknown;
  readonly title?: string;
  readonly intensity?: readonly (number | string)[];
  readonly pga?: readonly (number | string)[];
  readonly magnitude?: number;
  readonly epicentre?: Position;
  readonly shakemap?: readonly string[];
  readonly shaking?: readonly string[];
  readonly hazardPga?: object;
  readonly hazardCurves?: readonly string[];
  readonly sources?: readonly string[];
  readonly budget?: number;
  readonly since?: string;
  readonly useInspections?: boolean;
}

const levelOf = (level: number | string): Text => (typeof level === 'number' ? plain(level) : level);

export function defaultTitle(request: RunRequest): Text {
  const { intensity, pga, magnitude, shakemap, shaking, hazardPga, hazardCurves, sources, budget } = request;
  const parts = joined('semicolon', [
    budget !== undefined && say('app-run.retrofit', { budget }),
    (hazardPga ?? hazardCurves ?? sources) && say('app-run.annual'),
    intensity && say('app-run.intensity', { levels: joined('comma', intensity.map(levelOf)) }),
    pga && say('app-run.pga', { levels: joined('comma', pga.map(levelOf)) }),
    shaking && labelOf('shaking'),
    magnitude !== undefined && say('app-run.magnitude', { magnitude }),
    shakemap && labelOf('shakemap'),
  ]);
  return parts.items.length > 0 ? parts : say('app-run.no-shaking');
}

/** Refuses bad options in the answer to the request, before a run is made of them. */
export function checkOptions({ useInspections, ...request }: RunRequest): void {
  if (useInspections && request.inspections) throw new InputError(say('app-run.two-inspections'));
  const groups = request.budget === undefined ? OPTION_GROUPS : RETROFIT_GROUPS;
  parseOptions(
    withUploads(request, (ids) => ids),
    tableOf(groups),
  );
}

/** The request with paths in place of the ids of its uploads. */
function withUploads(request: RunRequest, pathsOf: (ids: readonly string[]) => readonly string[]): RunRequest {
  const options: Record<string, unknown> = { ...request };
  for (const [name, { api }] of UPLOADED_OPTIONS.filter(([name]) => request[name])) {
    const paths = pathsOf(request[name] as string[]);
    options[name] = api === 'upload' ? paths[0] : paths;
  }
  return options;
}

/** The reader finds a file of uncertainties beside its grid, so only the grid is named. */
function gridsAmong(paths: readonly string[]): readonly string[] {
  return paths.length === 1 ? paths : paths.filter((path) => !/uncertainty[^/\\]*$/i.test(path));
}

const BESIDE_A_MAP =
  /\.(dbf|shx|prj|cpg|qix|sbn|sbx|qmd|qml|names\.json|hdr|tfw|ovr|stx|(aux|shp|tif)\.xml)$|_std\.(flt|tiff?|asc)$/i;

/** The readers find the other files of a Shapefile or a raster beside it. */
function mapsAmong(paths: readonly string[]): readonly string[] {
  const maps = paths.filter((path) => !BESIDE_A_MAP.test(path));
  return maps.length > 0 ? maps : paths;
}

export function optionsOf(request: RunRequest, pathsOf: (ids: readonly string[]) => readonly string[]): RunRequest {
  const options = withUploads(request, pathsOf);
  return {
    ...options,
    shakemap: options.shakemap && gridsAmong(options.shakemap),
    shaking: options.shaking && mapsAmong(options.shaking),
    hazardCurves: options.hazardCurves && mapsAmong(options.hazardCurves),
  };
}
