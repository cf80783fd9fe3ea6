// What insurers pay under policies on some of a building's costs, or on their sum. Each cost may follow another
// measure, so the payment is worked out for each row in each earthquake.

import { visitRowsInEvents } from '../../calculators/event-sets/event-work.js';
import type { Portfolio } from '../../calculators/portfolio/portfolio.js';
import type { Workload } from '../../engine/cells.js';
import type { Catalogue } from '../../hazard/events/catalogue.js';
import { sum } from '../../numerics/sums.js';
import type { EventPayments, InsuredLoss } from '../analysis.js';
import type { Cover } from '../importer.js';
import { type Policy, payment } from './policies.js';

/** The earthquakes for which one row is paid, by their places in the catalogue. */
interface RowPayments {
  readonly row: number;
  readonly places: number[];
  readonly amounts: number[];
}

/** The policy of one row under one cover. */
interface Contract extends RowPayments {
  readonly policy: Policy;
  /** Of each cost, and of all together. */
  readonly values: readonly number[];
  readonly value: number;
}

const coveredValues = ({ exposure }: Portfolio, { costs }: Cover, row: number): number[] =>
  costs.map(({ base }) => exposure[base]?.[row] || 0);

/** The value that the policies of a row apply to. */
export const insuredValue = (portfolio: Portfolio, covers: readonly Cover[], row: number): number =>
  sum(
    covers.flatMap((cover) => (cover.policyOf(portfolio.inventory, row) ? coveredValues(portfolio, cover, row) : [])),
  );

function contractOf(portfolio: Portfolio, cover: Cover, row: number): Contract | undefined {
  const policy = cover.policyOf(portfolio.inventory, row);
  const values = coveredValues(portfolio, cover, row);
  const value = sum(values);
  return policy && value > 0 ? { row, policy, values, value, places: [], amounts: [] } : undefined;
}

/** As in OpenQuake, the terms apply to the drawn loss ratios once they are blended. `slots` are those of the costs. */
function paidUnder({ policy, values, value }: Contract, slots: readonly number[], rates: Float64Array): number {
  let loss = 0;
  for (let c = 0; c < slots.length; c++) loss += values[c] * rates[slots[c]];
  return value * payment(policy, loss / value);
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
  const slots = covers.map(({ costs }) => costs.map(({ rate }) => plan.slots.indexOf(rate)));
  const contracts = covers.map((cover) => Array.from(cells.cellOfRow, (_, row) => contractOf(portfolio, cover, row)));
  const yearOfPlace = new Map<number, number>();
  visitRowsInEvents(workload, portfolio, catalogue, (row, rates, place, year) => {
    for (let c = 0; c < covers.length; c++) {
      const contract = contracts[c][row];
      const paid = contract ? paidUnder(contract, slots[c], rates) : 0;
      if (!contract || paid === 0) continue;
      contract.places.push(place);
      contract.amounts.push(paid);
      yearOfPlace.set(place, year);
    }
  });
  const ofCovers = contracts.map((ofRows) => ofRows.filter((contract) => contract !== undefined));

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
