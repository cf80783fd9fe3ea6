// Answers the requests of the app's components, as the server would.

import type { RunRequest } from '../../src/commands/app/run-request.js';
import type { Bounds } from '../../src/domain/geometry.js';
import type { StockFacts } from '../../src/node/server/routes/stock.js';
import { Refused } from '../app/api.js';
import type { Port } from '../app/port.js';
import { t } from '../app/words.js';
import type { ImportRequest, Town } from './engine/town.js';
import { MAX_MB } from './job.js';
import { keep, kept } from './kept.js';
import { cancelRun, listRuns, readRun, startRun, startScenarios, workerOf } from './runs.js';
import { addUpload, uploaded } from './uploads.js';
import { desk, resultOf } from './workers.js';

function requireTown(): Town {
  if (!kept.town) throw new Refused(409, [{ message: t('page.no-town') }]);
  return kept.town;
}

async function readStock(): Promise<StockFacts> {
  const { name = '', rows = 0, frame = null } = kept.town ?? {};
  const facts = await desk.call((engine) => engine.facts());
  return {
    ...facts,
    name,
    rows,
    frame,
    bounds: frame,
    ownColumns: [],
    mostUploadMb: MAX_MB,
    inspections: { counts: [] },
  };
}

async function importFile(request: ImportRequest): Promise<object> {
  const { summary, town } = await resultOf(desk, (engine) => engine.importTown(request, uploaded));
  if (town) await keep('town', town);
  return summary;
}

async function runForm(request: RunRequest): Promise<object> {
  const { job, ...about } = await resultOf(desk, (engine) => engine.jobOfForm(requireTown(), request, uploaded));
  return startRun(job, { ...about, epicentre: request.epicentre });
}

function readMap(query: URLSearchParams): Promise<object> {
  const [west, south, east, north] = String(query.get('bbox')).split(',').map(Number);
  const bounds: Bounds = [west, south, east, north];
  const run = query.get('run');
  if (run) return resultOf(workerOf(run), (engine) => engine.runMap(bounds, Number(query.get('layer'))));
  return resultOf(desk, (engine) => engine.townMap(requireTown(), bounds));
}

interface Asked {
  readonly id: string;
  readonly query: URLSearchParams;
  readonly body: unknown;
}

const ROUTES: Readonly<Record<string, (asked: Asked) => object | Promise<object>>> = {
  'GET stock': readStock,
  'GET districts': () => ({ type: 'FeatureCollection', features: [] }),
  'GET map': ({ query }) => readMap(query),
  'POST uploads': ({ body }) => addUpload(body as File),
  'POST imports': ({ body }) => importFile(body as ImportRequest),
  'POST registers': ({ body }) =>
    resultOf(desk, (engine) => engine.registerColumns((body as ImportRequest).uploads, uploaded)),
  'GET runs': listRuns,
  'POST runs': ({ body }) => runForm(body as RunRequest),
  'GET runs/id': ({ id }) => readRun(id),
  'POST runs/id/cancel': ({ id }) => cancelRun(id),
  'POST runs/id/scenarios': ({ id }) => startScenarios(id),
  'GET runs/id/town': ({ id }) => resultOf(workerOf(id), (engine) => engine.runTown()),
  'GET runs/id/explain': ({ id, query }) =>
    resultOf(workerOf(id), (engine) => engine.explain(query.get('building') ?? '')),
};

async function respond(path: string, { method = 'GET', body }: RequestInit): Promise<Response> {
  const { pathname, searchParams: query } = new URL(path, 'file:///');
  const [subject, id, part, name] = pathname.split('/').slice(2).map(decodeURIComponent);
  if (part === 'files') {
    const headers = { 'Content-Disposition': `attachment; filename*=UTF-8''${encodeURIComponent(name)}` };
    const file = await resultOf(workerOf(id), (engine) => engine.file(name));
    return new Response(file, { headers: { ...headers, 'Content-Type': 'application/octet-stream' } });
  }
  const route = ROUTES[`${method} ${[subject, id && 'id', part].filter(Boolean).join('/')}`];
  return Response.json(await route({ id, query, body: typeof body === 'string' ? JSON.parse(body) : body }));
}

/** A refusal is thrown, as the components would throw it on reading the server's. */
export const PAGE_PORT: Port = { hasServer: false, fetch: (path, init = {}) => respond(path, init) };
