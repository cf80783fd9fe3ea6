// The short cuts for many buildings, against the exact path. Up to 2,000 buildings take none, so a town is also run in parts.
import { describe, expect, test } from 'vitest';
import { findLocations } from '../../src/hazard/fields/locations.ts';
import { assess } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { seeded } from '../support/mutations.js';
import { total } from '../support/reference.js';
import { expectWithin } from '../support/study.js';

const KM = 111.19493;
const HEADER = 'id,lon,lat,typology,storeys,value,residents,vs30';
const EARTHQUAKE = { magnitude: 6.2, epicentre: [18.8, 45.6], formats: ['csv'] };

/** Buildings west of the epicentre, on two soils. */
function rowsOf(count, fromKm, toKm) {
  const below = seeded(7);
  return Array.from({ length: count }, (_, i) => {
    const lon = 18.8 - (fromKm + ((toKm - fromKm) * below(1e5)) / 1e5) / 77.8;
    return [i, lon.toFixed(5), 45.59 + below(2000) / 1e5, ['M3', 'RC2'][i % 2], 3, 1e6, 8, i % 3 ? 800 : 300];
  });
}

async function run(rows, options) {
  const folder = folderWith({ 'town.csv': `${HEADER}\n${rows.join('\n')}\n` });
  await assess({ inventory: folder.path('town.csv'), out: folder.path('out'), ...EARTHQUAKE, ...options });
  return folder;
}

describe('means that are read along the distance', () => {
  test.each([
    ['every method, over the fault', 0, 15, { method: ['all'] }],
    ['a set of models, far away', 60, 75, { gmm: ['kotha_2020', 'boore_2014'], vs30: undefined, magnitude: 7 }],
    ['Hazus, whose curves have kinks', 0, 40, { method: ['hazus'], magnitude: 7.8, strike: 0 }],
    ['scatter that is cut off', 0, 60, { method: ['esrm20'], truncation: 2, strike: 0 }],
    ['a model with a kink at 70 km', 65, 75, { gmm: ['campbell_2003'], magnitude: 7, strike: 0 }],
  ])('are within a thousandth for each building: %s', async (_, fromKm, toKm, options) => {
    const rows = rowsOf(2100, fromKm, toKm);
    const some = rows.filter((__, i) => i % 35 === 0);
    const [whole, exact] = [await run(rows, { ...options, fields: 0 }), await run(some, { ...options, fields: 0 })];
    const found = new Map(whole.csv('out/buildings.csv').map((row) => [`${row.method} ${row.id}`, row]));
    const expected = exact.csv('out/buildings.csv');
    expect(expected.length).toBeGreaterThanOrEqual(some.length);
    for (const row of expected)
      for (const column of ['ds0', 'ds1', 'ds4', 'loss', 'deaths', 'pga_g'].filter((name) => row[name] > 1e-7))
        expectWithin(found.get(`${row.method} ${row.id}`)[column], row[column], 1e-3);
  });
});

describe('the fields of many buildings', () => {
  test.each([
    ['a village', 0.3, 0.03],
    ['a town', 3, 0.002],
  ])('shared residuals keep the spread of a total over %s', (_, sideKm, tolerance) => {
    const below = seeded(3);
    const [east, north] = [0, 1].map(() => Float64Array.from({ length: 2100 }, () => (sideKm * below(1e6)) / 1e6));
    const { locationOf, eastKm, northKm, count } = findLocations(
      ...[east, north].map((km) => km.map((x) => x / KM)),
      8.5,
    );
    const spreadOf = (x, y) => {
      let variance = 0;
      for (let i = 0; i < x.length; i += 3)
        for (let j = 0; j < x.length; j++) variance += Math.exp((-3 * Math.hypot(x[i] - x[j], y[i] - y[j])) / 8.5);
      return Math.sqrt(variance);
    };
    expect(count).toBeLessThan(300);
    const shared = [eastKm, northKm].map((km) => Float64Array.from(locationOf, (location) => km[location]));
    expectWithin(spreadOf(...shared), spreadOf(east, north), tolerance);
  });

  test('without a correlation in space, no two buildings share a residual', () => {
    const lon = Float64Array.from({ length: 2100 }, (_, i) => (0.005 * i) / KM);
    expect(findLocations(lon, new Float64Array(2100), 0).count).toBe(2100);
  });

  test('with shared medians, the fields still have the integrated mean, whatever the order of the rows', async () => {
    const rows = rowsOf(2400, 0, 3);
    const [one, other] = [
      await run(rows, { fields: 640, strike: 0 }),
      await run(rows.toReversed(), { fields: 640, strike: 0 }),
    ];
    const losses = one.csv('out/fields.csv').map(({ loss }) => loss);
    expectWithin(total(losses) / losses.length, one.json('out/summary.json').results[0].loss.mean, 0.01);
    expect(other.read('out/fields.csv')).toBe(one.read('out/fields.csv'));
  });

  test.each(['hazus', 'capacity-spectrum'])(
    "tables against the residual give %s's total in each field",
    async (method) => {
      // Each row has its own residual. A part keeps the others as rows that cannot be assessed, and so keeps its fields.
      const rows = rowsOf(2000, 2, 12);
      const parts = [0, 1, 2, 3].map((part) => rows.map((row, i) => (i >> 9 === part ? row : row.with(4, -1))));
      const options = { method: [method], fields: 60, strike: 30, skipInvalid: true };
      const whole = (await run(rows, options)).csv('out/fields.csv');
      const exact = [];
      for (const part of parts) exact.push((await run(part, options)).csv('out/fields.csv'));
      expect(whole).toHaveLength(60);
      for (const column of ['loss', 'deaths']) {
        const sums = whole.map((_, f) => total(exact.map((fields) => fields[f][column])));
        expect(whole.map((field) => field[column])).not.toEqual(sums);
        expectWithin(
          whole.map((field) => field[column]),
          sums,
          0.04,
        );
      }
    },
  );
});
