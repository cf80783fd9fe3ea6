import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi';
import { checkOptions, defaultTitle, optionsOf, type RunRequest } from '../../../commands/app/run-request.js';
import type { Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { Runs } from '../runs.js';
import type { Uploads } from '../uploads.js';
import { appWording } from '../wording.js';
import { acceptJson, FILE_ANSWER, idParam, jsonAnswer, jsonBody, problemSchema, REFUSAL, sendFile } from './http.js';
import { refuseRun, runSchema } from './run-schema.js';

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
        return { country, ...optionsOf(request, (ids) => uploads.copyInto(folder, ids)), since };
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
