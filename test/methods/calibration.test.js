// The expected values were worked out with SciPy's betabinom, from the equations of docs/calibration.md.
import { describe, expect, test } from 'vitest';
import { assess, retrofit } from '../../src/index.ts';
import { assessFiles, CLASS_F, expectNear, expectWithin, warningCodes } from '../support/study.js';

const inventory = [{ id: 'a', typology: 'B', value: 1, residents: 1, occupants_day: 1, occupants_night: 1 }];
const run = (table, options, files) =>
  assessFiles({ 'shaking.csv': table, ...files }, { inventory, shaking: 'shaking.csv', fields: 0, ...options });
const result = async (...args) => (await run(...args)).results[0];
const intensity = (median) => `id,intensity,sigma_intensity\na,${median},0.5\n`;
const PGA = 'id,pga_g,sigma_ln\na,0.2,0.5\n';

// Class B at VIII ± 0.5, with the published rates.
const DEATHS = 0.009311;
const INJURED = 0.030468;

describe('estimated shaking', () => {
  test.each([
    [8, [0.21625, 0.21659, 0.1954, 0.16455, 0.12678, 0.08043]],
    [6, [0.76453, 0.16835, 0.04776, 0.01443, 0.00409, 0.00085]],
  ])('at intensity %d the grades are beta-binomial', async (median, expected) => {
    expectNear((await result(intensity(median))).damage, expected, 5e-4);
  });

  test.each([
    [{}, 0.094],
    [{ country: 'IT' }, 0.15115],
    [{ country: 'GR' }, 0.03869],
    [{ country: 'DZ' }, 0.59911],
    [{ country: 'IT', magnitude: 7 }, 0.15115 * 1.6131],
    [{ country: 'IT', magnitude: 8.2 }, 0.15115 * 2.7861],
  ])('%j scales the rates of death by %d', async (options, factor) => {
    const { deaths, injured } = await result(intensity(8), options);
    expectWithin([deaths.mean, injured.mean], [DEATHS * factor, INJURED * Math.sqrt(factor)], 0.005);
  });

  test('the choice of a published distribution does not switch the calibration off', async () => {
    const found = await run(intensity(8), { distribution: 'beta' });
    expectWithin(found.results[0].deaths.mean, DEATHS * 0.094, 0.005);
    expect(warningCodes(found)).toContain('unused-option');
    const published = await run(intensity(8), { distribution: 'beta', calibration: 'none' });
    expect(warningCodes(published)).not.toContain('unused-option');
  });

  test('no factor kills or injures more people than there are', async () => {
    const { deaths, injured } = await result(intensity(11.5), { country: 'YE', magnitude: 8 });
    expect(deaths.mean).toBeGreaterThan(0.4);
    expect(deaths.mean).toBeLessThanOrEqual(0.5);
    expect(deaths.mean + injured.mean).toBeLessThanOrEqual(1);
  });

  test.each([
    [4, -2.3115],
    [7, 0.3885],
  ])('M %d adds %d degrees to an intensity from a PGA', async (magnitude, degrees) => {
    const converted = 1.68 + 2.58 * Math.log10(0.2 * 980.665);
    expectNear((await run(PGA, { magnitude })).buildings()[0].intensity, converted + degrees, 1e-3);
  });

  test('a missing magnitude is assumed, and said to be', async () => {
    const [assumed, stated] = await Promise.all([run(PGA), run(PGA, { magnitude: 6.3 })]);
    expect(assumed.results[0].damage).toEqual(stated.results[0].damage);
    expect(warningCodes(assumed)).toContain('assumed-magnitude');
    expect(warningCodes(stated)).not.toContain('assumed-magnitude');
  });

  test('a magnitude beside exact shaking is said to have no part in a calibration', async () => {
    expect(warningCodes(await run('id,pga_g\na,0.2\n', { magnitude: 4.5 }))).toContain('unused-option');
    expect(warningCodes(await run(PGA, { magnitude: 4.5 }))).not.toContain('unused-option');
  });

  test('the tolls of other casualty models are marked as fitted where they take the factor', async () => {
    const statusOf = async (options) => {
      const { deathsByModel } = await result(intensity(8), { country: 'IT', ...options });
      return ['polese_2023', 'pager'].map((name) => deathsByModel.find(({ model }) => model === name).status);
    };
    expect(await statusOf({})).toEqual(['fitted', 'confirmed']);
    expect(await statusOf({ calibration: 'none' })).toEqual(['confirmed', 'confirmed']);
  });

  test('the fields agree with the mean', async () => {
    const placed = [{ ...inventory[0], lon: 13.4, lat: 42.35 }];
    const { deaths } = await result(PGA, { inventory: placed, magnitude: 5.5, fields: 4000 });
    expectWithin(deaths.sampledMean, deaths.mean, 0.03);
  });

  test('explain shows each fitted constant', async () => {
    const { sections } = (await run(PGA, { country: 'DZ', magnitude: 7 })).explain('a');
    for (const constant of ['0.25', '0.15', '0.094', '1.98', '0.49', '6.3'])
      expect(JSON.stringify(sections)).toContain(constant);
  });
});

test('a retrofit starts from the calibrated result, and lowers it', async () => {
  const rows = [{ id: 'a', material: 'brick', storeys: 3, year: 1930, area_m2: 500, value: 1e6, residents: 20 }];
  const study = { inventory: rows, magnitude: 6.5, distance: 10, annualRate: 0.01, country: 'IT', fields: 0 };
  const { annual } = (await assess(study)).eventSets[0];
  const { before, after } = await retrofit({ ...study, budget: 1e7 });
  expectWithin([before.loss, before.deaths], [annual.loss, annual.deaths], 1e-6);
  expect(after.deaths).toBeLessThan(before.deaths);
});

describe('what is never calibrated', () => {
  // P(D5) = (μ / 5)^5, for V = 0.74 at VIII.
  const collapse = ((1 + Math.tanh((8 + 6.25 * 0.74 - 13.1) / 2.3)) / 2) ** 5;

  test.each([
    ['a table without sigmas', 'id,intensity\na,8\n', {}],
    ['--calibration none', intensity(8), { calibration: 'none', median: true }],
  ])('%s gives the textbook value', async (_, table, options) => {
    expectNear((await result(table, { country: 'IT', ...options })).damage[5], collapse, 1e-9);
  });

  test("the user's own rates", async () => {
    const files = { 'rates.csv': 'class,quantity,D1,D2,D3,D4,D5\n*,deaths,0,0,0,0.01,0.1\n' };
    expectWithin((await result(intensity(8), { consequences: 'rates.csv' }, files)).deaths.mean, DEATHS, 0.005);
  });

  test("the user's own curves", async () => {
    const options = { inventory: [{ id: 'a', typology: 'F', value: 1 }], fragility: 'f.csv' };
    const loss = async (more) => (await result(PGA, { ...options, ...more }, { 'f.csv': CLASS_F })).loss.mean;
    expect(await loss({ magnitude: 5 })).toBe(await loss({ calibration: 'none' }));
  });
});

describe('annual figures are averages, not typical values', () => {
  const toAverage = Math.exp(1.3 ** 2 / 2);

  test('of earthquakes with rates', async () => {
    const { results, eventSets } = await run(intensity(8), { annualRate: 0.01 });
    expectWithin(eventSets[0].annual.deaths, 0.01 * results[0].deaths.mean * toAverage, 0.02);
    expectWithin(eventSets[0].annual.loss, 0.01 * results[0].loss.mean, 1e-9);
  });

  test('under hazard curves', async () => {
    const files = { 'rates.csv': 'class,quantity,D1,D2,D3,D4,D5\n*,deaths,0,0,0,0.01,0.1\n' };
    const deaths = async (options) =>
      (await assessFiles(files, { inventory, hazardPga: '95=0.12,475=0.25', ...options })).results[0].deaths.mean;
    const lethality = 0.094 * 1.98 ** (6.8 - 6.3);
    expectWithin(await deaths({}), (await deaths({ consequences: 'rates.csv' })) * lethality * toAverage, 0.02);
  });
});
