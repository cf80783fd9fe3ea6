import { basename } from 'node:path';
import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi';
import { FACET_NAMES } from '../../../analyses/survey/facets.js';
import { surveyStatistics } from '../../../analyses/survey/survey-statistics.js';
import { entriesWithin, mapViewOf } from '../../../commands/app/map-view.js';
import { type FormFacts, formFacts } from '../../../commands/app/option-controls.js';
import { outlinesForMap } from '../../../commands/app/outlines.js';
import type { Bounds, Position } from '../../../domain/geometry.js';
import { boundsOf } from '../../../domain/geometry.js';
import { frameOf } from '../../../domain/view/frame.js';
import { revisionOf } from '../../database/building.js';
import { ownColumnsOf } from '../building-patch.js';
import type { Runs } from '../runs.js';
import type { Entry, Filter, StockView } from '../stock-view.js';
import { readKeptZones } from '../town/districts.js';
import { facetColouring } from '../town/facet-colouring.js';
import { type InspectionDays, inspectionDays } from '../town/inspection-days.js';
import { appWording, runWording } from '../wording.js';
import { filterSchema } from './filter.js';
import { jsonAnswer, MAX_UPLOAD_MB, REFUSAL } from './http.js';

/** What the app needs before anything else. */
export interface StockFacts extends FormFacts {
  readonly name: string;
  readonly rows: number;
  readonly bounds: Bounds | null;
  /** What a map shows of the town: the bounds without any stray buildings. */
  readonly frame: Bounds | null;
  readonly country?: string;
  readonly ownColumns: readonly string[];
  readonly mostUploadMb: number;
  readonly inspections: InspectionDays;
}

const FOUR_NUMBERS = /^(-?[\d.]+(e-?\d+)?,){3}-?[\d.]+(e-?\d+)?$/;

const FACTS = createRoute({
  method: 'get',
  path: '/api/stock',
  summary: 'The size, the extent and the columns of the stock.',
  responses: { 200: jsonAnswer(z.object({ name: z.string(), rows: z.number() })), '4XX': REFUSAL },
});

const STATISTICS = createRoute({
  method: 'get',
  path: '/api/statistics',
  summary: 'Counts, means and the completeness of the buildings that match.',
  request: { query: filterSchema },
  responses: { 200: jsonAnswer(z.object({ buildings: z.number() })), '4XX': REFUSAL },
});

const MAP = createRoute({
  method: 'get',
  path: '/api/map',
  summary: 'The buildings in a view as GeoJSON, coloured by a property or by a layer of a run.',
  request: {
    query: filterSchema.extend({
      bbox: z.string().regex(FOUR_NUMBERS).default('-180,-90,180,90'),
      colour: z.enum(FACET_NAMES).default('status'),
      run: z.string().optional(),
      layer: z.coerce.number().int().default(0),
    }),
  },
  responses: { 200: jsonAnswer(z.object({ type: z.literal('FeatureCollection') })), '4XX': REFUSAL },
});

const FRAME = createRoute({
  method: 'get',
  path: '/api/frame',
  summary: 'The bounds in which a map shows the buildings that match; null if none has a position.',
  request: { query: filterSchema },
  responses: { 200: jsonAnswer(z.object({ frame: z.array(z.number()).readonly().nullable() })), '4XX': REFUSAL },
});

const DISTRICTS = createRoute({
  method: 'get',
  path: '/api/districts',
  summary: 'The outlines and the names of the districts as GeoJSON, simplified for a map.',
  responses: { 200: jsonAnswer(z.object({ type: z.literal('FeatureCollection') })), '4XX': REFUSAL },
});

const positionsOf = (entries: readonly Entry[]): Position[] =>
  entries.map(({ at }) => at).filter((at) => at !== undefined);

/** A stray building is framed only if no building of the town matches. */
function frameOfMatches(view: StockView, filter: Filter): Bounds | null {
  const matches = view.matching(filter);
  const town = frameOf(positionsOf(view.all()));
  const inTown = town ? positionsOf(entriesWithin(matches, town)) : [];
  return inTown.length > 0 ? boundsOf(inTown) : frameOf(positionsOf(matches));
}

function factsOf(view: StockView): StockFacts {
  const entries = view.all();
  const positions = positionsOf(entries);
  return {
    name: basename(view.database.path),
    rows: entries.length,
    bounds: positions.length > 0 ? boundsOf(positions) : null,
    frame: frameOf(positions),
    country: view.country,
    ownColumns: ownColumnsOf(view.database),
    ...formFacts(runWording()),
    mostUploadMb: MAX_UPLOAD_MB,
    inspections: inspectionDays(entries),
  };
}

export function addStockRoutes(app: OpenAPIHono, view: StockView, runs: Runs): void {
  app.openapi(FACTS, (c) => c.json(factsOf(view), 200));

  app.openapi(FRAME, (c) => c.json({ frame: frameOfMatches(view, c.req.valid('query')) }, 200));

  app.openapi(DISTRICTS, (c) => c.json(outlinesForMap(readKeptZones(view.database)), 200));

  app.openapi(STATISTICS, (c) => {
    const entries = view.matching(c.req.valid('query'));
    return c.json(surveyStatistics(entries, appWording()), 200);
  });

  app.openapi(MAP, (c) => {
    const { bbox, colour, run, layer, ...filter } = c.req.valid('query');
    const [west, south, east, north] = bbox.split(',').map(Number);
    const ofRun = run === undefined ? undefined : runs.loadMap(run);
    const colouring = ofRun ? ofRun.colouring(layer) : facetColouring(colour, view.all());
    return c.json(
      mapViewOf((ofRun?.stock ?? view).matching(filter), [west, south, east, north], colouring, revisionOf),
      200,
    );
  });
}
