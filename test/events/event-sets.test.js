import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assess, retrofit } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { expectRefusal } from '../support/notices.js';
import { phi, total } from '../support/reference.js';
import { assessFiles, expectNear, expectWithin, warningCodes } from '../support/study.js';

const TOWN = `id,lon,lat,material,storeys,year,area_m2,value,residents,vs30,district
1,18.695,45.560,stone,2,1890,240,360000,5,300,Centre
2,18.696,45.561,brick,3,1930,620,930000,14,300,Centre
3,18.660,45.540,concrete frame,6,1972,2400,3600000,70,500,West
4,18.720,45.570,confined masonry,2,1995,180,270000,4,760,East
`;
const QUAKES = `source,magnitude,lon,lat,strike,return_period
near,5.5,18.8,45.6,30,10
far,6.5,18.9,45.7,120,50
`;
const FILES = { 'town.csv': TOWN, 'quakes.csv': QUAKES };
const STUDY = { inventory: 'town.csv', sources: 'quakes.csv' };

/** ln PGA is ln 0.2 with τ = 0.3 and φ = 0.4 everywhere, and the loss ratio is a tenth of the PGA. */
const GMM = {
  name: 'steady',
  citation: 'steady',
  region: 'crustal',
  requires: ['rjbKm'],
  ranges: {},
  measures: ['pga_g'],
  predict: (_, __, out) => Object.assign(out, { mean: Math.log(0.2), tau: 0.3, phi: 0.4 }),
};
const RESPONSE = { measures: ['pga_g'], outputs: ['loss'], evaluate: ([pga], out) => out.fill(pga / 10, 0, 1) };
const LINE = { name: 'line', scale: null, modelFor: () => ({ className: 'any', responses: [RESPONSE] }) };

function underSteadyShaking(buildings, quakes, options) {
  const files = { 'town.csv': `id,lon,lat,typology,value\n${buildings}`, 'quakes.csv': quakes };
  return assessFiles(files, { ...STUDY, gmm: GMM, method: LINE, ...options });
}

describe('a lognormal loss', () => {
  const ONE = 'a,18.7,45.56,any,1000\n';
  const TWICE_A_YEAR = 'magnitude,lon,lat,annual_rate\n5,18.8,45.6,2\n';

  test('has the average, the curves and the standard errors of the closed form', async () => {
    const { eventSets } = await underSteadyShaking(ONE, TWICE_A_YEAR, { years: 20_000, returnPeriods: [1, 100] });
    const [{ annual, events, returnPeriods, yearMax, yearSum }] = eventSets;
    expectNear(events, 40_000, 3 * 200);
    // The mean is 20 exp(σ²/2), and the mean square 20² exp(2σ²).
    expectWithin(annual.standardError.loss, Math.sqrt((2 * 400 * Math.exp(0.5)) / 20_000), 0.02);
    expectNear(annual.loss, 2 * 20 * Math.exp(0.125), 3 * annual.standardError.loss);
    // Half of the earthquakes exceed the median, and one in 200 exceeds 2.576 σ.
    expectWithin(returnPeriods[0].loss, 20, 0.025);
    const rare = 20 * Math.exp(0.5 * 2.576);
    expectWithin(returnPeriods[1].loss, rare, 0.05);
    // 200 exceedances err by 7.1 %, and the rate falls as the power φ(z) / (σ (1 − Φ(z))) = 5.8 of the loss.
    expectWithin(returnPeriods[1].standardError.loss, (rare * 0.071) / 5.8, 0.5);
    expect(1 - phi(2.576)).toBeCloseTo(0.005, 4);
    // Some years have no earthquake, so nothing is reached every year.
    expect([yearMax[0].loss, yearSum[0].loss]).toEqual([0, 0]);
    expectWithin(yearMax[1].loss, rare, 0.05);
    expect(yearSum[1].loss).toBeGreaterThan(1.5 * rare);
  });

  test.each([
    ['jayaram_baker_2009', Math.exp((-3 * 2.224) / 8.5)],
    ['none', 0],
  ])('of two buildings 2.2 km apart scatters as the correlation %s says', async (spatialCorrelation, within) => {
    const options = { years: 20_000, returnPeriods: 100, spatialCorrelation };
    const { eventSets } = await underSteadyShaking(`${ONE}b,18.7,45.58,any,1000\n`, TWICE_A_YEAR, options);
    const [{ annual, events, years }] = eventSets;
    const meanSquare = (annual.standardError.loss * years) ** 2 / events;
    const overSquaredMean = meanSquare / ((annual.loss * years) / events) ** 2;
    expectWithin(overSquaredMean, (Math.exp(0.25) + Math.exp(0.09 + 0.16 * within)) / 2, 0.008);
  });

  test('of a catalogue is that of its own earthquakes and years', async () => {
    const catalogue =
      'Year;Mw;Longitude;Latitude\n1901;5,0;18,8;45,6\n1901;5,2;18,8;45,6\n2000;5,1;18,8;45,6\n1950;6;30;10\n';
    const { eventSets } = await underSteadyShaking(ONE, catalogue, { median: true, returnPeriods: 25 });
    expect(eventSets[0]).toMatchObject({ years: 100, events: 3 });
    expectWithin(eventSets[0].annual.loss, (3 * 20) / 100, 0.016);
  });
});

// Scenarios integrate over the scatter and use no tables, so they are the exact path.
test.each([
  ['macroseismic', 0],
  ['esrm20', 0],
  ['capacity-spectrum', 0.03],
])('by %s, the annual loss is that of the same earthquakes as scenarios', async (method, allowance) => {
  const scenario = [
    { name: 'near', magnitude: 5.5, epicentre: [18.8, 45.6], strike: 30, annualRate: 0.1 },
    { name: 'far', magnitude: 6.5, epicentre: [18.9, 45.7], strike: 120, annualRate: 0.02 },
  ];
  const [exact] = (await assessFiles(FILES, { inventory: 'town.csv', scenario, method, fields: 0 })).eventSets;
  const [{ annual }] = (await assessFiles(FILES, { ...STUDY, method, years: 40_000 })).eventSets;
  for (const name of ['loss', 'deaths'].filter((each) => exact.annual[each] !== null))
    expectNear(annual[name], exact.annual[name], 3 * annual.standardError[name] + allowance * exact.annual[name]);
});

async function expectCurvesAgree(levelsAt, study, allowance) {
  const [header, , building] = TOWN.split('\n');
  const rows = Array.from({ length: 81 }, (_, i) => ({
    annual_rate: 0.1 * (1 - phi(i / 10 - 3.5)),
    ...levelsAt(i / 10 - 3.5),
  }));
  const files = {
    'town.csv': `${header}\n${building}\n`,
    'quakes.csv': 'mw,lon,lat,strike,rate\n6.3,18.9,45.7,120,0.1\n',
    'curves.csv': [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'),
  };
  const ofCurves = { inventory: 'town.csv', hazardCurves: 'curves.csv', shakingOn: 'surface', magnitude: 6.3 };
  const [exact] = (await assessFiles(files, { ...ofCurves, method: study.method })).results;
  const [{ annual }] = (await assessFiles(files, { ...STUDY, ...study })).eventSets;
  for (const name of ['loss', 'deaths'])
    expectNear(annual[name], exact[name].mean, 3 * annual.standardError[name] + allowance * exact[name].mean);
}

// Akkar et al. 2014 give the geometric mean, with a sigma of 0.7121 for the PGA.
test('by the calibrated method, the annual loss and deaths are those of the hazard curves', async () => {
  const earthquake = { inventory: 'town.csv', magnitude: 6.3, epicentre: [18.9, 45.7], strike: 120, fields: 0 };
  const [, { pga_g }] = (await assessFiles(FILES, earthquake)).buildings();
  await expectCurvesAgree((z) => ({ pga_g: pga_g * Math.exp(0.7121 * z) }), { method: 'macroseismic' }, 0);
});

// Hazus's curves hold the scatter of the shaking, and give it up under hazard curves and here alike.
test('by Hazus, the annual loss and deaths are those of the hazard curves', async () => {
  const earthquake = { inventory: 'town.csv', magnitude: 6.3, epicentre: [18.9, 45.7], strike: 120, fields: 0 };
  const [, row] = (await assessFiles(FILES, { ...earthquake, method: 'hazus' })).buildings();
  const levelAt = (measure, z) => [`${measure}_g`, row[`${measure}_g`] * Math.exp(z * row[`sigma_ln_${measure}`])];
  await expectCurvesAgree(
    (z) => Object.fromEntries([levelAt('sa_0.3', z), levelAt('sa_1', z)]),
    { method: 'hazus' },
    0.05,
  );
});

test('the tables add up, a variant meets the same earthquakes, and the scenarios run', async () => {
  const folder = folderWith(FILES);
  const options = { inventory: folder.path('town.csv'), sources: folder.path('quakes.csv'), years: 20_000 };
  const variant = { richer: { set: { value: 2_000_000 } }, same: { seed: 1 } };
  const results = await assess({ ...options, variant, formats: 'csv', out: folder.path('out') });
  const [set] = results.eventSets;
  const events = folder.csv('out/event-losses.csv');
  const sumOf = (file, column) => total(folder.csv(`out/${file}.csv`).map((row) => row[column]));
  const sums = [sumOf('event-losses', 'loss') / 20_000, sumOf('buildings', 'loss'), sumOf('zones', 'loss')];
  expectWithin([...sums, sumOf('contributions', 'annual_loss')], new Array(4).fill(set.annual.loss), 1e-5);
  // An earthquake has its typical toll, and the average is exp(1.3² / 2) times as high.
  expectWithin(set.annual.deaths, (sumOf('event-losses', 'deaths') / 20_000) * Math.exp(1.3 ** 2 / 2), 1e-4);
  const falling = events.map(({ loss }) => loss).sort((a, b) => b - a);
  const curve = folder.csv('out/exceedance.csv').filter((row) => row.quantity === 'loss' && row.curve === 'event');
  expect(curve[19]).toMatchObject({ return_period: 1000, variant: 'as given', total: falling[19] });
  expect(results.variants[1].eventSets).toEqual(results.eventSets);
  expect(results.variants[0].eventSets[0].events).toBe(set.events);
  const ofFar = total(events.filter(({ source }) => source === 'far').map(({ loss }) => loss)) / total(falling);
  expectWithin(set.bySource.find(({ source }) => source === 'far').lossShare, ofFar, 1e-6);

  expect(set.scenarios.map(({ name }) => name)).toEqual(['most likely', 'nearest to 475 years']);
  expect(set.scenarios[0]).toMatchObject({ source: 'near', magnitude: 5.5, epicentre: [18.8, 45.6], strike: 30 });
  const planned = await assess(folder.path('out/scenarios.yaml'), { fields: 0 });
  expectWithin(
    planned.results.map(({ loss }) => loss.mean),
    set.scenarios.map(({ loss }) => loss),
    1e-6,
  );
  const steps = results.explain('2').sections.flatMap((section) => section.steps);
  const byMagnitude = steps
    .filter(({ label }) => label.startsWith('annual loss ratio from'))
    .map(({ value }) => +value);
  expectWithin(total(byMagnitude), folder.csv('out/buildings.csv')[1].loss_ratio, 0.001);
});

test('under Hazus, the scenarios are chosen by what they cost when they are run, and promise that', async () => {
  const magnitudes = [5.6, 5.8, 6, 6.2, 6.4, 6.6, 6.8, 7, 7.2].map((magnitude) => `${magnitude},18.8,45.6,30,1500`);
  const quakes = ['magnitude,lon,lat,strike,return_period', ...magnitudes].join('\n');
  const folder = folderWith({ ...FILES, 'quakes.csv': quakes });
  const files = { inventory: folder.path('town.csv'), sources: folder.path('quakes.csv'), out: folder.path('out') };
  const { eventSets } = await assess({ ...files, method: 'hazus', years: 20_000, formats: 'csv' });
  const [{ scenarios, returnPeriods }] = eventSets;
  const { results } = await assess(folder.path('out/scenarios.yaml'), { fields: 0 });
  const costs = results.map(({ loss }) => loss.mean);
  const promises = scenarios.map(({ loss }) => loss);
  expect(scenarios.map(({ name }) => name)).toEqual(['most likely', '475 years']);
  expectWithin(promises, costs, 1e-6);
  expectWithin(costs[1], returnPeriods.find(({ years }) => years === 475).loss, 0.15);
});

test('earthquakes of crust and of a craton each keep the measure that gives their intensity', async () => {
  const rows = [
    'source,magnitude,lon,lat,annual_rate,tectonic',
    'near,5.5,18.8,45.6,0.1,crustal',
    'craton,5.8,18.3,45.4,0.1,stable',
  ];
  const earthquake = ([, magnitude, lon, lat, annualRate, tectonic]) => ({
    name: tectonic,
    magnitude,
    epicentre: [lon, lat],
    tectonic,
    annualRate,
  });
  const scenario = rows.slice(1).map((row) => earthquake(row.split(',')));
  const { results } = await assessFiles(FILES, { inventory: 'town.csv', scenario, fields: 0 });
  const [{ annual, bySource }] = (await assessFiles({ ...FILES, 'quakes.csv': rows.join('\n') }, STUDY)).eventSets;
  const lossOf = (name) => annual.loss * bySource.find(({ source }) => source === name).lossShare;
  expectWithin(
    [lossOf('near'), lossOf('craton')],
    results.map(({ loss }) => 0.1 * loss.mean),
    0.08,
  );
});

test('no earthquake is offered as damaging, or as that of 475 years, that is not', async () => {
  const offered = async (row) => {
    const files = { ...FILES, 'quakes.csv': `magnitude,lon,lat,rate\n${row}\n` };
    const [{ scenarios }] = (await assessFiles(files, { ...STUDY, years: 10_000 })).eventSets;
    return scenarios.map(({ name }) => name);
  };
  expect(await offered('3,18.8,45.6,0.1')).toEqual([]);
  // One earthquake in 47 reaches the loss of 475 years, by shaking far harder than expected.
  expect(await offered('5.8,18.8,45.6,0.1')).toContain('nearest to 475 years');
});

test('a retrofit lowers the curve of the same earthquakes', async () => {
  const folder = folderWith({ ...FILES, 'rules.csv': 'class,option,typology,cost\nstone,confine,M7,100\n' });
  const options = { inventory: folder.path('town.csv'), sources: folder.path('quakes.csv'), years: 10_000 };
  const chosen = await retrofit({
    ...options,
    rules: folder.path('rules.csv'),
    budget: 100,
    formats: 'csv',
    out: folder.path('out'),
  });
  folder.write('town.csv', TOWN.replace('stone', 'confined masonry'));
  const { before, after } = chosen.returnPeriods;
  expect(before.every(({ loss }, p) => loss > after[p].loss)).toBe(true);
  const [rebuilt] = (await assess(options)).eventSets;
  expectWithin(chosen.after.loss, rebuilt.annual.loss, 0.001);
  expectWithin(after[1].loss, rebuilt.returnPeriods[1].loss, 0.001);
  expect(new Set(folder.csv('out/exceedance.csv').map(({ variant }) => variant))).toEqual(new Set(['before', 'after']));
});

test('threads, shards and another order of the rows give the bytes of one process', () => {
  const [header, ...rows] = TOWN.trim().split('\n');
  const folder = folderWith({ ...FILES, 'turned.csv': [header, ...rows.reverse()].join('\n') });
  const ran = (out, inventory, ...flags) => {
    const study = [inventory, '--sources', 'quakes.csv', '--years', '10500', '--formats', 'csv'];
    const { status, stderr } = folder.cli('run', ...study, '--out', out, ...flags);
    expect(status, stderr).toBe(0);
  };
  const contents = (out) => readdirSync(folder.path(out)).map((name) => folder.read(`${out}/${name}`));
  ran('alone', 'town.csv', '--workers', '1');
  ran('s1', 'town.csv', '--shard', '1/2');
  ran('s2', 'town.csv', '--shard', '2/2', '--workers', '2');
  expect(folder.cli('merge', 's2', 's1', '--out', 'merged').status).toBe(0);
  expect(contents('merged')).toEqual(contents('alone'));
  ran('turned', 'turned.csv');
  expect(folder.read('turned/event-losses.csv')).toBe(folder.read('alone/event-losses.csv'));
});

test('the default length suits the return periods, and buildings that nothing shakes are told of', async () => {
  const files = {
    'town.csv': `${TOWN}5,25,40,stone,2,1890,240,1000,5,300,Far\n`,
    'quakes.csv': QUAKES.replace(',10\n', ',1000\n'),
  };
  const results = await assessFiles(files, { ...STUDY, returnPeriods: [200, 5000] });
  expect(results.eventSets[0].years).toBe(200_000);
  expect(warningCodes(results)).toContain('distant-shaking');
});

test.each([
  ['event-set.too-few-years', QUAKES, { years: 5000 }],
  ['settings.beside-sources', QUAKES, { magnitude: 6 }],
  ['event-set.nothing-in-reach', 'magnitude,lon,lat,rate\n6,45.6,18.8,0.01\n'],
  ['event-table.no-rates', 'magnitude,lon,lat\n6,18.8,45.6\n'],
  ['event-table.rates-and-years', 'magnitude,lon,lat,rate,return_period\n6,18.8,45.6,0.01,50\n'],
  ['event-table.outside-model', 'magnitude,lon,lat,rate\n9.3,18.8,45.6,1/500\n'],
  ['event-table.needs-depth', 'magnitude,lon,lat,rate,tectonic\n7,18.8,45.6,0.01,slab\n'],
  ['event-table.unknown-region', 'magnitude,lon,lat,rate,tectonic\n7,18.8,45.6,0.01,volcano\n'],
  [
    'event-table.years-too-many',
    `mag,longitude,latitude,time\n${[1, 3, 5, 8].map((decade) => `6,18.8,45.6,19${decade}0-01-02T03:04:05Z`).join('\n')}\n`,
    { years: 10_000 },
  ],
  ['event-table.beyond-years', 'magnitude,lon,lat,year\n6,18.8,45.6,1\n6,18.8,45.6,20000\n', { years: 10_000 }],
])('it refuses: %s', (code, quakes, options) =>
  expectRefusal(
    Promise.resolve().then(() => assessFiles({ ...FILES, 'quakes.csv': quakes }, { ...STUDY, ...options })),
    { code },
  ),
);
