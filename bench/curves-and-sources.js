// The annual averages of a small town under seismic sources, over those under the hazard curve of the same sources.
// The curve has lost the magnitudes. `fit` finds the three constants of the table calibration that stand in for them.
// Usage: node bench/curves-and-sources.js SOURCES.xml [fit]
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { assess, hazardCurves } from '../dist/index.js';
import { ini } from '../test/support/nrml.js';
import { workFolder } from './measure.js';
import { filesOf } from './openquake-tables.js';

const YEARS = 500_000;
const FITTED = {
  Osijek: [18.7, 45.56],
  Zagreb: [15.98, 45.81],
  Dubrovnik: [18.09, 42.65],
  "L'Aquila": [13.4, 42.35],
  Athens: [23.73, 37.98],
  Istanbul: [28.98, 41.01],
  Basel: [7.59, 47.56],
  Tirana: [19.82, 41.33],
  Granada: [-3.6, 37.18],
};
const UNSEEN = {
  Lisbon: [-9.14, 38.72],
  Cologne: [6.96, 50.94],
  Vienna: [16.37, 48.21],
  Nice: [7.26, 43.7],
  Bologna: [11.34, 44.49],
  Catania: [15.09, 37.5],
  Skopje: [21.43, 42],
  Sofia: [23.32, 42.7],
  Patras: [21.73, 38.25],
  Izmir: [27.14, 38.42],
  Bitlis: [42.11, 38.4],
};
const BUILDINGS = [
  'stone,2,1890,240,5',
  'brick,3,1930,620,14',
  'concrete frame,6,1972,2400,70',
  'confined masonry,2,1995,180,4',
  'concrete wall,8,2012,4100,110',
];
const TOTALS = ['loss', 'destroyed', 'deaths', 'injured'];
const CONSTANTS = ['hazard_magnitude', 'hazard_magnitude_sigma', 'hazard_lethal_magnitude'];

const sources = resolve(process.argv[2]);
const root = workFolder();

async function averagesOf(folder, hazard) {
  const { results } = await assess({ inventory: join(folder, 'town.csv'), costPerM2: 1500, ...hazard });
  return TOTALS.map((name) => results[0][name].mean);
}

/** Returns the function that gives the ratios of a place, under some further options for its curve. */
async function compared([lon, lat]) {
  const folder = mkdtempSync(join(root, 'place-'));
  const rows = BUILDINGS.map((building, i) => `${i},${lon},${lat},${building}`);
  writeFileSync(join(folder, 'town.csv'), ['id,lon,lat,material,storeys,year,area_m2,residents', ...rows].join('\n'));
  const job = {
    calculation_mode: 'classical',
    source_model_file: sources,
    gsim: 'AkkarEtAlRjb2014',
    sites: `${lon} ${lat}`,
    reference_vs30_value: 800,
    investigation_time: 1,
    intensity_measure_types_and_levels: '{"PGA": logscale(0.003, 4, 50)}',
    maximum_distance: 200,
    area_source_discretization: 2,
  };
  writeFileSync(join(folder, 'job.ini'), ini(job));
  await hazardCurves(join(folder, 'job.ini'), { out: join(folder, 'out') });
  const curve = { hazardCurves: filesOf(join(folder, 'out'), /^hazard_curve/), shakingOn: 'surface' };
  const ofSources = await averagesOf(folder, { sources, years: YEARS, gmm: 'akkar_2014' });
  return async (options) =>
    (await averagesOf(folder, { ...curve, ...options })).map((average, k) => ofSources[k] / average);
}

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

/** Least squares on the logarithms of the ratios, by a compass search. */
async function fitConstants(places) {
  const path = join(root, 'calibration.csv');
  const builtIn = readFileSync(new URL('../models/calibration/calibration.csv', import.meta.url), 'utf8');
  const misfit = async (values) => {
    const withValue = (text, name, k) => text.replace(new RegExp(`^${name},[^,]*`, 'm'), `${name},${values[k]}`);
    writeFileSync(path, CONSTANTS.reduce(withValue, builtIn));
    const ratios = await inTurn(places, (ratiosUnder) => ratiosUnder({ table: { calibration: path } }));
    return ratios.flat().reduce((total, ratio) => total + Math.log(ratio) ** 2, 0);
  };
  let best = [6.3, 0.4, 6.3];
  let least = await misfit(best);
  for (let step = 0.2; step > 0.01; ) {
    const moves = best.flatMap((value, k) => [step, -step].map((by) => best.with(k, Math.abs(value + by))));
    const misfits = await inTurn(moves, misfit);
    if (Math.min(...misfits) < least) {
      least = Math.min(...misfits);
      best = moves[misfits.indexOf(least)];
    } else step /= 2;
  }
  console.table(Object.fromEntries(CONSTANTS.map((name, k) => [name, Number(best[k].toFixed(2))])));
}

async function score(positions) {
  const rows = await inTurn(Object.values(positions), async (position) => (await compared(position))({}));
  const typical = TOTALS.map((_, k) => rows.reduce((all, row) => all * row[k], 1) ** (1 / rows.length));
  const shown = (row) => Object.fromEntries(TOTALS.map((name, k) => [name, Number(row[k].toFixed(2))]));
  const names = [...Object.keys(positions), 'geometric mean'];
  console.table(Object.fromEntries([...rows, typical].map((row, i) => [names[i], shown(row)])));
}

if (process.argv[3] === 'fit') await fitConstants(await inTurn(Object.values(FITTED), compared));
else await score(UNSEEN);
