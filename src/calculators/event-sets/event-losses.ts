// The event loss table: the earthquakes that did harm, with their totals. It is all that grows with the years.

import { EVENT_COLUMNS, type EventBlock, type EventColumn } from '../../engine/events/event-block.js';
import { lastAtOrBelow } from '../../numerics/interpolation.js';

/** The totals of each earthquake of a run. The loss is weighted by the value, failing that by the area or the count. */
export const EVENT_TOTALS = ['loss_ratio', 'deaths', 'destroyed'] as const;
export type Total = (typeof EVENT_TOTALS)[number];

const COLUMNS: readonly (EventColumn | Total)[] = [...EVENT_COLUMNS, ...EVENT_TOTALS];

export type LossRow = Readonly<Record<EventColumn | Total, number>>;

/** Its column `place` counts all earthquakes of the catalogue from 0. `loss_ratio` is still to be divided by its weight. */
export class EventLosses {
  size = 0;
  /** With those that did no harm. */
  eventCount = 0;
  private readonly width: number;
  private readonly blocks: Float64Array[] = [];
  private readonly firstRows: number[] = [];

  /** Other totals than those of a run are found by their index. */
  constructor(totalCount: number = EVENT_TOTALS.length) {
    this.width = EVENT_COLUMNS.length + totalCount;
  }

  /** The blocks must come in their order. */
  add({ eventCount, rows }: EventBlock): void {
    const own = rows.slice();
    for (let at = 0; at < own.length; at += this.width) own[at] += this.eventCount;
    this.blocks.push(own);
    this.firstRows.push(this.size);
    this.size += own.length / this.width;
    this.eventCount += eventCount;
  }

  private valuesAt(offset: number): Float64Array {
    const values = new Float64Array(this.size);
    let row = 0;
    for (const block of this.blocks)
      for (let at = offset; at < block.length; at += this.width) values[row++] = block[at];
    return values;
  }

  column(name: EventColumn | Total): Float64Array {
    return this.valuesAt(COLUMNS.indexOf(name));
  }

  total(index: number): Float64Array {
    return this.valuesAt(EVENT_COLUMNS.length + index);
  }

  row(index: number): LossRow {
    const b = lastAtOrBelow(this.firstRows, index);
    const block = this.blocks[b];
    let at = (index - this.firstRows[b]) * this.width;
    // The keys follow `COLUMNS`. Naming each is ten times as fast as a loop over them.
    return {
      place: block[at++],
      year: block[at++],
      source: block[at++],
      branch: block[at++],
      region: block[at++],
      model: block[at++],
      magnitude: block[at++],
      lon: block[at++],
      lat: block[at++],
      depthKm: block[at++],
      rake: block[at++],
      strike: block[at++],
      dip: block[at++],
      distanceKm: block[at++],
      loss_ratio: block[at++],
      deaths: block[at++],
      destroyed: block[at++],
    };
  }
}
