// The shaking of each site in each earthquake of a run, for terms that join losses which follow different measures.

import type { EventLosses } from '../../calculators/event-sets/event-losses.js';
import { totalsInEvents } from '../../calculators/event-sets/event-work.js';
import type { Measure } from '../../domain/measures.js';
import type { Response } from '../../domain/method.js';
import { type Workload, workloadOf } from '../../engine/cells.js';
import type { Branch, Plan } from '../../engine/plan.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';

/** A pass through the earthquakes holds a table for each total at each site, so it takes only so many. */
const TOTALS_PER_PASS = 64;
/** Wider than a bin of shaking, so that the bin in which harm starts has its whole level. */
const HARMLESS_MARGIN = 1.1;

export interface SiteLevels {
  readonly site: number;
  /** The earthquakes that shake this site or one that was taken with it. */
  readonly events: EventLosses;
  /** In each of those. A level that does no harm may be 0. */
  readonly levels: ReadonlyMap<Measure, Float64Array>;
}

/** Its one output is the level itself. */
function gaugeOf(measure: Measure, responses: readonly Response[]): Response {
  const readers = responses.filter(({ measures }) => measures[0] === measure);
  const own = new Float64Array(1);
  return {
    measures: [measure],
    outputs: [measure],
    evaluate(levels, out, earthquake) {
      const isHarmful = readers.some(({ evaluate }) =>
        [1, HARMLESS_MARGIN].some((factor) => {
          evaluate([factor * levels[0]], own, earthquake);
          return own[0] > 0;
        }),
      );
      out[0] = isHarmful ? levels[0] : 0;
    },
  };
}

/** The plan's responses are vulnerability functions. All their measures are drawn, so the fields are those of the run. */
export function* levelsBySite(
  { plan, excitation }: Workload,
  catalogue: Catalogue,
  sites: readonly number[],
): Generator<SiteLevels> {
  const branches = plan.mixes.flatMap((mix) => ('reason' in mix ? [] : mix));
  const responses = [...new Set(branches.flatMap(({ model }) => model.responses))];
  const measures = [...new Set(responses.map((response) => response.measures[0]))];
  const model = { ...branches[0].model, responses: measures.map((measure) => gaugeOf(measure, responses)) };
  const gauge: Branch = { ...branches[0], model, weight: 1, rates: [] };
  const ofGauges: Plan = { ...plan, quantities: [], outputColumns: [], slots: measures, mixes: [[gauge]] };
  const sitesPerPass = Math.ceil(TOTALS_PER_PASS / measures.length);
  for (let from = 0; from < sites.length; from += sitesPerPass) {
    const siteOfCell = Int32Array.from(sites.slice(from, from + sitesPerPass));
    const cellOfRow = siteOfCell.map((_, row) => row);
    const workload = workloadOf(ofGauges, excitation, { cellOfRow, siteOfCell, mixOfCell: siteOfCell.map(() => 0) });
    const totalOf = (row: number, slot: number): number => row * measures.length + slot;
    const terms = [...cellOfRow].flatMap((row) => {
      const held = Float64Array.from(cellOfRow, (other) => Number(other === row));
      return measures.map((_, slot) => ({ total: totalOf(row, slot), slot, held }));
    });
    const events = totalsInEvents(workload, catalogue, terms);
    for (const [row, site] of siteOfCell.entries()) {
      const levels = new Map(measures.map((measure, slot) => [measure, events.total(totalOf(row, slot))]));
      yield { site, events, levels };
    }
  }
}
