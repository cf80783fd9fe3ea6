// The calculator of a long catalogue of earthquakes: from its blocks to the curves of the whole portfolio.

import { once } from '../../domain/once.js';
import type { Workload } from '../../engine/cells.js';
import { unpackBlock } from '../../engine/events/event-block.js';
import type { Totals } from '../../engine/totals.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { ShakingCounts } from '../../hazard/events/shaking-counts.js';
import { say } from '../../notices/say.js';
import type { Warnings } from '../../notices/warnings.js';
import type { EventTotal } from '../event-set.js';
import type { Calculating } from '../means.js';
import { type Contribution, contributionsOf } from './contributions.js';
import { EventLosses } from './event-losses.js';
import { type EventWork, eventWorkOf } from './event-work.js';
import { type CurvesOfTotal, curvesOf, curvesTimes, relativeErrorOfSum } from './loss-curves.js';
import { type PlanningEarthquake, planningEarthquakes } from './planning-earthquakes.js';
import type { Stock } from './rows-to-draw.js';

/** One pass through the earthquakes. */
export interface Pass {
  readonly work: EventWork;
  readonly losses: EventLosses;
  readonly counts: ShakingCounts;
}

function* blocksHere(work: EventWork): Generator<Float64Array> {
  for (let block = 0; block < work.blockCount; block++) yield work.block(block);
}

/** `method` is the place of the plan in its study. Without a source of blocks, all is done on this thread. */
export async function passThrough(
  workload: Workload,
  stock: Stock,
  catalogue: Catalogue,
  method: number,
  { blocksOf, onProgress }: Calculating,
): Promise<Pass> {
  const work = eventWorkOf(workload, stock, catalogue);
  const losses = new EventLosses();
  const counts = new ShakingCounts(work.strata);
  const task = say('progress.earthquakes', { years: catalogue.years });
  const everyBlock = [...new Array(work.blockCount).keys()];
  let done = 0;
  onProgress?.(task, 0);
  for await (const values of blocksOf?.({ scenario: 0, method }, work, everyBlock) ?? blocksHere(work)) {
    const block = unpackBlock(values);
    losses.add(block);
    counts.add(block.counts);
    onProgress?.(task, ++done / work.blockCount);
  }
  return { work, losses, counts };
}

/** A row that no earthquake shakes may lie beyond the area that the sources were made for. */
export function warnOfUnshakenRows({ cells, assessedCell }: Workload, { counts }: Pass, warnings: Warnings): void {
  const { layout, catalogue } = counts.strata;
  const isShaken = new Uint8Array(catalogue.sites.count);
  for (const site of isShaken.keys())
    for (const channel of layout.measures.keys())
      counts.forEachPage(site, channel, () => {
        isShaken[site] = 1;
      });
  const rows = cells.cellOfRow.filter(
    (cell, row) => assessedCell(row) >= 0 && !isShaken[cells.siteOfCell[cell]],
  ).length;
  if (rows > 0) warnings.add(say('distant-shaking.no-earthquake', { years: catalogue.years }), rows);
}

/** The curves of a portfolio. A total that is unknown has none. */
export interface PortfolioCurves {
  readonly method: string;
  readonly curves: Readonly<Partial<Record<EventTotal, CurvesOfTotal>>>;
}

export interface Simulation extends PortfolioCurves {
  readonly catalogue: Catalogue;
  readonly losses: EventLosses;
  /** What turns the table's totals into each of these. It is NaN for one that is unknown. */
  readonly factors: Readonly<Record<EventTotal | 'destroyed', number>>;
  /** Of the annual averages, as shares of them. */
  readonly relativeErrors: Readonly<Record<EventTotal, number>>;
  readonly contributions: readonly Contribution[];
  readonly earthquakes: readonly PlanningEarthquake[];
}

function factorsOf({ known }: EventWork, { amounts, lossWeight }: Totals): Simulation['factors'] {
  const oneIf = (isKnown: boolean): number => (isKnown ? 1 : Number.NaN);
  const hasLoss = known.includes('loss_ratio');
  return {
    loss: oneIf(hasLoss && lossWeight?.base === 'value'),
    loss_ratio: oneIf(hasLoss) / (lossWeight?.total ?? Number.NaN),
    deaths: oneIf(known.includes('deaths') && amounts.deaths !== null),
    destroyed: oneIf(known.includes('destroyed')),
  };
}

const COLUMN_OF_TOTAL = { loss: 'loss_ratio', loss_ratio: 'loss_ratio', deaths: 'deaths' } as const;

/** `totals` are the annual averages of the same buildings. */
export function portfolioCurves(method: string, { work, losses }: Pass, totals: Totals): PortfolioCurves {
  const factors = factorsOf(work, totals);
  const yearOfEvent = losses.column('year');
  const known = (Object.keys(COLUMN_OF_TOTAL) as EventTotal[]).filter((name) => !Number.isNaN(factors[name]));
  const ofColumns = new Map<string, CurvesOfTotal>();
  const curvesOfTotal = (name: EventTotal): CurvesOfTotal => {
    const column = COLUMN_OF_TOTAL[name];
    const curves = once(ofColumns, column, () =>
      curvesOf(losses.column(column), yearOfEvent, work.strata.catalogue.years),
    );
    return curvesTimes(curves, factors[name]);
  };
  return { method, curves: Object.fromEntries(known.map((name) => [name, curvesOfTotal(name)])) };
}

export function simulationOf(method: string, pass: Pass, totals: Totals): Simulation {
  const { work, losses } = pass;
  const ofLoss = relativeErrorOfSum(losses.column('loss_ratio'));
  const { curves } = portfolioCurves(method, pass, totals);
  const { lossWeight } = totals;
  const ratios = curves.loss_ratio?.event;
  return {
    method,
    curves,
    catalogue: work.strata.catalogue,
    losses,
    factors: factorsOf(work, totals),
    relativeErrors: { loss: ofLoss, loss_ratio: ofLoss, deaths: relativeErrorOfSum(losses.column('deaths')) },
    contributions: contributionsOf(losses),
    earthquakes: lossWeight && ratios ? planningEarthquakes(losses, work, lossWeight.total, ratios) : [],
  };
}
