// The earthquakes of a catalogue under one plan, in blocks that can be worked out anywhere and in any order.

import { lazily } from '../../domain/once.js';
import type { Workload } from '../../engine/cells.js';
import { unpackBlock } from '../../engine/events/event-block.js';
import { EventStream, spanCountOf } from '../../engine/events/event-stream.js';
import { layoutFor } from '../../engine/events/layout.js';
import type { EventTerm, Totalled } from '../../engine/events/totalled.js';
import type { Branch, Plan } from '../../engine/plan.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { Strata } from '../../hazard/events/strata.js';
import type { BlockWork } from '../sampling/sampling.js';
import { seriesOf } from '../sampling/series.js';
import { EVENT_TOTALS, EventLosses, type Total } from './event-losses.js';
import { rowsToDraw, type Stock } from './rows-to-draw.js';

const LEAST_SPANS_PER_BLOCK = 8;

/**
 * Each block carries counts for every site, and threads stand idle during the first blocks and the last one.
 * The sum of both costs is least where the number of blocks grows with the root of the years.
 */
const blockCountOf = (spanCount: number): number =>
  Math.ceil(Math.min(spanCount / LEAST_SPANS_PER_BLOCK, 2 * Math.sqrt(spanCount)));

interface TotalsWork extends BlockWork {
  readonly strata: Strata;
  /** It is made on first use, and keeps its tables. */
  stream(): EventStream;
}

export interface EventWork extends TotalsWork {
  /** The totals that the plan and the rows give. */
  readonly known: readonly Total[];
}

/** Other slots of the same rows, from responses that read what those of the run read. */
export type Derived = Pick<Plan, 'slots' | 'mixes'>;

type Wanted = Pick<Totalled, 'terms' | 'totalCount' | 'drawnRows' | 'visit'>;

/** The run's own responses decide the fields and the reach, whatever is totalled. */
function workOf(workload: Workload, catalogue: Catalogue, wanted: Wanted, derived?: Derived): TotalsWork {
  const { plan, excitation, cells, assessedCell } = workload;
  const { slots, mixes } = derived ?? plan;
  const totalled: Totalled = {
    ...wanted,
    rowCount: cells.cellOfRow.length,
    branchesOf: (row) => mixes[cells.mixOfCell[assessedCell(row)]] as readonly Branch[] | undefined,
    siteOf: (row) => cells.siteOfCell[assessedCell(row)],
  };
  const strata = new Strata(catalogue, layoutFor(plan, excitation, catalogue));
  // An earthquake has its typical toll, as a scenario has. Only the annual average is raised above that.
  const ofOneEvent = { ...excitation, estimate: excitation.estimate && { ...excitation.estimate, isAverage: false } };
  const stream = lazily(() => new EventStream({ ...plan, slots }, ofOneEvent, strata, totalled));
  const spanCount = spanCountOf(strata);
  const blockCount = blockCountOf(spanCount);
  const firstSpanOf = (block: number): number => Math.floor((block * spanCount) / blockCount);
  return {
    strata,
    stream,
    blockCount,
    fingerprint: [catalogue.years, catalogue.sites.count, strata.list.length, cells.siteOfCell.length].join(),
    block: (index) => stream().block(firstSpanOf(index), firstSpanOf(index + 1)),
  };
}

export function eventWorkOf(workload: Workload, stock: Stock, catalogue: Catalogue): EventWork {
  const { exposure } = stock;
  const { terms, series } = seriesOf(workload, exposure);
  const termsOf = (name: Total, total: number): EventTerm[] =>
    (series.get(name) ?? []).map((t) => ({
      total,
      slot: terms[t].slot,
      held: exposure[terms[t].base] as Float64Array,
    }));
  return {
    ...workOf(workload, catalogue, {
      terms: EVENT_TOTALS.flatMap(termsOf),
      totalCount: EVENT_TOTALS.length,
      drawnRows: rowsToDraw(workload, stock),
    }),
    known: EVENT_TOTALS.filter((name) => series.has(name)),
  };
}

/** Other totals of the same earthquakes under the same fields and draws, by one more pass on this thread. */
export function totalsInEvents(
  workload: Workload,
  stock: Stock,
  catalogue: Catalogue,
  terms: readonly EventTerm[],
  derived?: Derived,
): EventLosses {
  const totalCount = 1 + terms.reduce((last, { total }) => Math.max(last, total), 0);
  const work = workOf(workload, catalogue, { terms, totalCount, drawnRows: rowsToDraw(workload, stock) }, derived);
  const losses = new EventLosses(totalCount);
  for (let block = 0; block < work.blockCount; block++) losses.add(unpackBlock(work.block(block)));
  return losses;
}

/** Shows the rates of every row in each earthquake that shakes it. `place` counts all earthquakes of the catalogue. */
export function visitRowsInEvents(
  workload: Workload,
  stock: Stock,
  catalogue: Catalogue,
  visit: (row: number, rates: Float64Array, place: number, year: number) => void,
): void {
  let before = 0;
  const work = workOf(workload, catalogue, {
    terms: [],
    totalCount: 0,
    drawnRows: rowsToDraw(workload, stock, true),
    visit: (row, rates, { number, year }) => visit(row, rates, before + number, year),
  });
  for (let block = 0; block < work.blockCount; block++) before += unpackBlock(work.block(block)).eventCount;
}
