// What insurers pay under policies on some of a building's costs, or on their sum. Each cost may follow another
// measure, so the payment is worked out for each row in each earthquake.

import type { Portfolio } from '../../calculators/portfolio/portfolio.js';
import type { RandomSource, Response } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import type { Workload } from '../../engine/cells.js';
import type { Branch } from '../../engine/plan.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { RandomStream } from '../../numerics/random.js';
import { sum } from '../../numerics/sums.js';
import type { EventPayments, InsuredLoss } from '../analysis.js';
import type { Cover } from '../importer.js';
import { payment } from './policies.js';
import { levelsBySite, type SiteLevels } from './site-levels.js';

/** The earthquakes for which one row is paid, by their places in the catalogue. */
interface RowPayments {
  readonly row: number;
  readonly places: Int32Array;
  readonly amounts: Float64Array;
}

const coveredValues = ({ exposure }: Portfolio, { costs }: Cover, row: number): number[] =>
  costs.map(({ base }) => exposure[base]?.[row] || 0);

/** The value that the policies of a row apply to. */
export const insuredValue = (portfolio: Portfolio, covers: readonly Cover[], row: number): number =>
  sum(
    covers.flatMap((cover) => (cover.policyOf(portfolio.inventory, row) ? coveredValues(portfolio, cover, row) : [])),
  );

/** What a row is paid in each earthquake of its site. As in OpenQuake, the loss ratios are drawn and then blended. */
function paidTo(
  row: number,
  branches: readonly Branch[],
  cover: Cover,
  { events, levels }: SiteLevels,
  portfolio: Portfolio,
  seed: number,
): Float64Array | undefined {
  const policy = cover.policyOf(portfolio.inventory, row);
  const values = coveredValues(portfolio, cover, row);
  const value = sum(values);
  if (!policy || value === 0) return undefined;
  const stream = new RandomStream(seed, `${cover.name} of ${portfolio.inventory.id(row)}`);
  const random: RandomSource = { ofRow: () => stream.uniform(), ofGroup: () => stream.uniform() };
  const lossRatios = new Float64Array(events.size);
  const level = new Float64Array(1);
  const out = new Float64Array(1);
  for (const { weight, model } of branches) {
    for (const [c, { rate }] of cover.costs.entries()) {
      const { measures, draw, evaluate } = model.responses.find(({ outputs }) => outputs[0] === rate) as Response;
      const ofEvents = levels.get(measures[0]) as Float64Array;
      for (let event = 0; event < ofEvents.length; event++) {
        level[0] = ofEvents[event];
        if (level[0] === 0) continue;
        if (draw) draw(level[0], 1, random, out);
        else evaluate(level, out, {});
        lossRatios[event] += (weight * out[0] * values[c]) / value;
      }
    }
  }
  return lossRatios.map((lossRatio) => value * payment(policy, lossRatio));
}

function inEvents(ofRows: readonly RowPayments[], yearOfPlace: ReadonlyMap<number, number>): EventPayments {
  const paid = new Map<number, number>();
  for (const { places, amounts } of ofRows)
    for (let i = 0; i < places.length; i++) paid.set(places[i], (paid.get(places[i]) ?? 0) + amounts[i]);
  const places = Float64Array.from(paid.keys()).sort();
  return {
    column: (name) => (name === 'place' ? places : places.map((place) => yearOfPlace.get(place) as number)),
    total: () => places.map((place) => paid.get(place) as number),
  };
}

/** The plan's responses are the vulnerability functions of the costs. */
export function insuredByCovers(
  portfolio: Portfolio,
  workload: Workload,
  catalogue: Catalogue,
  covers: readonly Cover[],
): InsuredLoss {
  const { plan, cells, assessedCell } = workload;
  const rowsOfSite = new Map<number, number[]>();
  for (const row of cells.cellOfRow.keys())
    if (assessedCell(row) >= 0) once(rowsOfSite, cells.siteOfCell[assessedCell(row)], () => []).push(row);

  const yearOfPlace = new Map<number, number>();
  const ofCovers = covers.map((): RowPayments[] => []);
  for (const atSite of levelsBySite(workload, catalogue, [...rowsOfSite.keys()])) {
    const places = Int32Array.from(atSite.events.column('place'));
    for (const [event, year] of atSite.events.column('year').entries()) yearOfPlace.set(places[event], year);
    for (const row of rowsOfSite.get(atSite.site) ?? []) {
      const branches = plan.mixes[cells.mixOfCell[assessedCell(row)]] as readonly Branch[];
      for (const [c, cover] of covers.entries()) {
        const paid = paidTo(row, branches, cover, atSite, portfolio, catalogue.seed);
        if (!paid) continue;
        const amounts = paid.filter((amount) => amount > 0);
        ofCovers[c].push({ row, places: places.filter((_, event) => paid[event] > 0), amounts });
      }
    }
  }

  const hasValues = covers.every(({ costs }) => costs.every(({ base }) => portfolio.exposure[base]));

  function lossOf(ofRows: readonly RowPayments[]): InsuredLoss {
    const ofRow = Float64Array.from(cells.cellOfRow, (_, row) =>
      assessedCell(row) >= 0 && hasValues ? 0 : Number.NaN,
    );
    for (const { row, amounts } of ofRows) ofRow[row] += sum(amounts) / catalogue.years;
    const ofEventsAmong = (isCounted: (row: number) => boolean): EventPayments => {
      const counted = ofRows.filter(({ row }) => isCounted(row));
      return inEvents(counted, yearOfPlace);
    };
    return { ofRow, ofEvents: ofEventsAmong(() => true), ofEventsAmong };
  }
  return { ...lossOf(ofCovers.flat()), byCover: new Map(covers.map(({ name }, c) => [name, lossOf(ofCovers[c])])) };
}
