import { basename } from 'node:path';
import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi';
import type { Position } from '../../../domain/geometry.js';
import { plain } from '../../../domain/view/numerals.js';
import { InputError } from '../../../notices/input-error.js';
import { joined, type Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import { parseOptions } from '../../../options/parse.js';
import { labelOf, tableOf } from '../../../options/spec.js';
import { OPTION_GROUPS, RETROFIT_GROUPS } from '../../../study/options/option-table.js';
import type { Runs } from '../runs.js';
import type { Uploads } from '../uploads.js';
import { appWording } from '../wording.js';
import { acceptJson, FILE_ANSWER, idParam, jsonAnswer, jsonBody, problemSchema, REFUSAL, sendFile } from './http.js';
import { refuseRun, runSchema, UPLOADED_OPTIONS } from './run-schema.js';

/** The members of a request that the server itself reads. */
interface RunRequest {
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

const stateSchema = z
  .object({
    id: z.string(),
    title: z.string(),
    time: z.string(),
    status: z.enum(['running', 'done', 'failed', 'cancelled']),
    problems: z.array(problemSchema).readonly().optional(),
  })
  .openapi('Run');

const explanationSchema = z.object({
  id: z.string(),
  at: z.array(z.number()).readonly().optional().describe('Where the building stood.'),
});

const LIST = createRoute({
  method: 'get',
  path: '/api/runs',
  summary: 'Every run, the latest first.',
  responses: { 200: jsonAnswer(z.array(stateSchema)), '4XX': REFUSAL },
});

const START = createRoute({
  method: 'post',
  path: '/api/runs',
  summary: 'Starts a run on the buildings as they are now.',
  middleware: acceptJson,
  request: { body: jsonBody(runSchema) },
  responses: { 202: jsonAnswer(stateSchema), '4XX': REFUSAL },
});

const READ = createRoute({
  method: 'get',
  path: '/api/runs/{id}',
  summary: 'The progress or the outcome of a run.',
  request: { params: idParam },
  responses: { 200: jsonAnswer(stateSchema), '4XX': REFUSAL },
});

const CANCEL = createRoute({
  method: 'post',
  path: '/api/runs/{id}/cancel',
  summary: 'Stops a run.',
  request: { params: idParam },
  responses: { 200: jsonAnswer(stateSchema), '4XX': REFUSAL },
});

const PLAN = createRoute({
  method: 'post',
  path: '/api/runs/{id}/scenarios',
  summary: 'Starts a run of the earthquakes that a run under seismic sources offers for a plan.',
  request: { params: idParam },
  responses: { 202: jsonAnswer(stateSchema), '4XX': REFUSAL },
});

const EXPLAIN = createRoute({
  method: 'get',
  path: '/api/runs/{id}/explain',
  summary: 'One building of a run, step by step.',
  request: { params: idParam, query: z.strictObject({ building: z.string() }) },
  responses: { 200: jsonAnswer(explanationSchema), '4XX': REFUSAL },
});

const TOWN = createRoute({
  method: 'get',
  path: '/api/runs/{id}/town',
  summary: 'The extent and the districts of the town, as they were at the time of a run.',
  request: { params: idParam },
  responses: { 200: jsonAnswer(z.object({ frame: z.array(z.number()).readonly().nullable() })), '4XX': REFUSAL },
});

const DOWNLOAD = createRoute({
  method: 'get',
  path: '/api/runs/{id}/files/{name}',
  summary: 'The report or a table of a run.',
  request: { params: idParam.extend({ name: z.string() }) },
  responses: { 200: FILE_ANSWER, '4XX': REFUSAL },
});

const levelOf = (level: number | string): Text => (typeof level === 'number' ? plain(level) : level);

function defaultTitle(request: RunRequest): Text {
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
function checkOptions({ useInspections, ...request }: RunRequest): void {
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
  return paths.length === 1 ? paths : paths.filter((path) => !/uncertainty/i.test(basename(path)));
}

const BESIDE_A_MAP =
  /\.(dbf|shx|prj|cpg|qix|sbn|sbx|qmd|qml|names\.json|hdr|tfw|ovr|stx|(aux|shp|tif)\.xml)$|_std\.(flt|tiff?|asc)$/i;

/** The readers find the other files of a Shapefile or a raster beside it. */
function mapsAmong(paths: readonly string[]): readonly string[] {
  const maps = paths.filter((path) => !BESIDE_A_MAP.test(path));
  return maps.length > 0 ? maps : paths;
}

export function addRunRoutes(app: OpenAPIHono, runs: Runs, uploads: Uploads, country: string | undefined): void {
  app.openapi(LIST, (c) => c.json(runs.list(), 200));

  app.openapi(
    START,
    (c) => {
      const request: RunRequest = c.req.valid('json');
      checkOptions(request);
      const since = request.since && runs.resultsOf(request.since);
      const subject = request.title === undefined ? defaultTitle(request) : undefined;
      const title = request.title ?? appWording('en').text(subject as Text);
      const state = runs.start({ title, subject, epicentre: request.epicentre }, (folder) => {
        const options = withUploads(request, (ids) => uploads.copyInto(folder, ids));
        return {
          country,
          ...options,
          since,
          shakemap: options.shakemap && gridsAmong(options.shakemap),
          shaking: options.shaking && mapsAmong(options.shaking),
          hazardCurves: options.hazardCurves && mapsAmong(options.hazardCurves),
        };
      });
      return c.json(state, 202);
    },
    (result, c) => (result.success ? undefined : refuseRun(result.error, c)),
  );

  app.openapi(READ, (c) => c.json(runs.readState(c.req.valid('param').id), 200));

  app.openapi(CANCEL, (c) => c.json(runs.cancel(c.req.valid('param').id), 200));

  app.openapi(PLAN, (c) => {
    const { id } = c.req.valid('param');
    const subject = say('app-run.planning', { id });
    return c.json(runs.startScenarios(id, { title: appWording('en').text(subject), subject }), 202);
  });

  app.openapi(EXPLAIN, async (c) => {
    const { id } = c.req.valid('param');
    const explanation = await runs.explain(id, c.req.valid('query').building);
    return c.json({ ...explanation, at: runs.loadMap(id).positionOf(explanation.id) }, 200);
  });

  app.openapi(TOWN, (c) => c.json(runs.loadMap(c.req.valid('param').id).town, 200));

  app.openapi(DOWNLOAD, async (c) => {
    const { id, name } = c.req.valid('param');
    return sendFile(c, name, await runs.readResultFile(id, name));
  });
}
