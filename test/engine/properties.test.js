import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assess } from '../../src/index.ts';
import { total } from '../support/reference.js';
import { expectNear, expectWithin } from '../support/study.js';

const SETTINGS = { seed: 2009, numRuns: 40 };
const row = fc.record({
  typology: fc.constantFrom('A', 'C', 'M5', 'RC2', 'riskue:M3.4', 'hazus:C1M', 'CR/LFINF+CDL/H:3', 'nonsense'),
  count: fc.integer({ min: 1, max: 3900 }).map((quarters) => quarters / 4),
  value: fc.integer({ min: 0, max: 1e8 }),
  occupants_night: fc.integer({ min: 0, max: 500 }),
  storeys: fc.option(fc.integer({ min: 1, max: 12 })),
  ground: fc.constantFrom('A', 'C', 'E'),
});
const town = fc
  .array(row, { maxLength: 12 })
  .map((rows) => [{ typology: 'B', count: 1, value: 1, occupants_night: 1 }, ...rows]);
const pgaG = fc.integer({ min: 1, max: 1500 }).map((milli) => milli / 1000);
const run = (inventory, pga) => assess({ inventory, pga, skipInvalid: true });
const totalsOf = ({ results: [{ damage, loss, deaths }] }) => [...damage, loss.mean, deaths.mean];

test('the ledger balances, and the states of each row add up to its count', () =>
  fc.assert(
    fc.asyncProperty(town, pgaG, async (rows, pga) => {
      const found = await run(rows, pga);
      const { read, assessed, excluded } = found.ledger;
      expect(read).toEqual({
        rows: rows.length,
        buildings: total(rows.map(({ count }) => count)),
        value: total(rows.map(({ value }) => value)),
        people: total(rows.map((each) => each.occupants_night)),
      });
      for (const key of Object.keys(read)) expect(assessed[key] + excluded[key]).toBe(read[key]);
      expect(found.buildings().length + found.excluded().length).toBe(rows.length);
      for (const each of found.buildings())
        expectWithin(total([0, 1, 2, 3, 4, 5].map((k) => each[`ds${k}`])), each.count, 1e-12);
    }),
    SETTINGS,
  ));

test('the order of the rows changes no total, to the last bit', () =>
  fc.assert(
    fc.asyncProperty(town, pgaG, async (rows, pga) => {
      expect(totalsOf(await run(rows.toReversed(), pga))).toEqual(totalsOf(await run(rows, pga)));
    }),
    SETTINGS,
  ));

test('the order of the rows changes no warning, and does not move one', async () => {
  const rows = [
    { typology: 'hazus:C1M', condition: 'blue' },
    { material: 'stone', storeys: 2, year: 1890, nizam: 'sideways' },
    { material: 'mixed', height_m: 12, condition: 'amber' },
    { material: 'concrete frame', storeys: 6, year: 1972, occupancy: 'school' },
    { typology: 'riskue:M3.4' },
  ].map((each, id) => ({ id, area_m2: 200, ...each }));
  const warningsOf = async (inventory) => (await assess({ inventory, pga: 0.2, method: 'all' })).warnings;
  expect(await warningsOf(rows.toReversed())).toEqual(await warningsOf(rows));
});

test('splitting rows changes no total', () =>
  fc.assert(
    fc.asyncProperty(town, pgaG, async (rows, pga) => {
      const part = (share) =>
        rows.map((each) => ({
          ...each,
          count: each.count * share,
          value: each.value * share,
          occupants_night: each.occupants_night * share,
        }));
      expectWithin(totalsOf(await run([...part(0.3), ...part(0.7)], pga)), totalsOf(await run(rows, pga)), 1e-12);
    }),
    SETTINGS,
  ));

test('the chance of reaching a state never falls as the shaking rises', () =>
  fc.assert(
    fc.asyncProperty(town, pgaG, pgaG, async (rows, pga, more) => {
      const [weak, strong] = (await run(rows, [pga, pga + more])).results;
      expectNear(total(weak.damage), total(strong.damage), 1e-8);
      for (let k = 1; k <= 5; k++)
        expect(total(strong.damage.slice(k))).toBeGreaterThanOrEqual(total(weak.damage.slice(k)) - 1e-9);
    }),
    SETTINGS,
  ));
