// The scatter of loss ratios and of damage states in the earthquakes of a job.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { assess } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { phi, total } from '../support/reference.js';
import { vulnerabilityModel } from '../support/sources.js';
import { expectNear, expectWithin } from '../support/study.js';
import { EVENT_JOBS, SCATTER_JOBS } from './jobs.js';

const EXPECTED = JSON.parse(readFileSync(new URL('expected.json', import.meta.url), 'utf8'));
const [INDEPENDENT, CORRELATED] = Object.values(SCATTER_JOBS);
const YEARS = 5000;
const MEAN = 0.1;
const SIGMA = Math.sqrt(Math.log(1 + 0.8 ** 2));
const STEADY = vulnerabilityModel({ brick: ['PGA', [1e-4, 9], [MEAN, MEAN], 0.8] });

const assetsOf = (count, rowOf = (i) => `1,1000,D${i % 2}`) =>
  Array.from({ length: count }, (_, i) => `a${i},16,45.5,brick,${rowOf(i)},P`);

/** One earthquake a year, under which the mean loss ratio is always the same. */
async function run(job, assets, files = {}, options = {}) {
  const folder = folderWith({
    ...job,
    'assets.csv': `id,lon,lat,taxonomy,number,structural,district,policy\n${assets.join('\n')}\n`,
    'vulnerability.xml': STEADY,
    'policies.csv': 'policy,deductible,insurance_limit\nP,0.05,0.3\n',
    'q.csv': 'magnitude,lon,lat,rate\n6,16.05,45.5,1\n',
    ...files,
  });
  const study = { sources: folder.path('q.csv'), years: YEARS, formats: 'openquake', out: folder.path('out') };
  const { eventSets } = await assess(folder.path('job.ini'), { ...study, ...options });
  const events = folder.csv('out/risk_by_event_1.csv');
  const of = (type) => events.filter(({ loss_type }) => loss_type === type);
  return { folder, eventSet: eventSets[0], events, of, losses: of('structural').map(({ loss }) => loss) };
}

function expectChance(values, isCounted, chance) {
  const error = Math.sqrt((chance * (1 - chance)) / values.length);
  expectNear(values.filter(isCounted).length / values.length, chance, 4 * error);
}

function expectLognormal(losses, value) {
  expect(losses.length).toBeGreaterThan(0.9 * YEARS);
  for (const ratio of [0.03, 0.1, 0.3, 0.5])
    expectChance(losses, (loss) => loss > ratio * value, phi(Math.log(MEAN / ratio) / SIGMA - SIGMA / 2));
}

function covOf(values) {
  const mean = total(values) / values.length;
  return Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / values.length) / mean;
}

describe('against closed forms', () => {
  test('one asset has the lognormal distribution, is paid on the same draw, and keeps its mean in the average', async () => {
    const { losses, of, eventSet } = await run(INDEPENDENT, assetsOf(1));
    expectLognormal(losses, 1000);
    expectWithin(eventSet.annual.loss, (1000 * MEAN * eventSet.events) / YEARS, 1e-5);
    const paid = new Map(of('structural_ins').map(({ event_id, loss }) => [event_id, loss]));
    const errors = of('structural').map(({ event_id, loss }) =>
      Math.abs((paid.get(event_id) ?? 0) - Math.max(0, Math.min(loss, 300) - 50)),
    );
    expect(Math.max(...errors)).toBeLessThan(0.01);
  });

  test('nine independent assets have a third of the scatter', async () => {
    expectWithin(covOf((await run(INDEPENDENT, assetsOf(9))).losses), 0.8 / 3, 0.05);
  });

  test('correlated assets scatter as one, however small each is', async () => {
    expectLognormal((await run(CORRELATED, assetsOf(2100))).losses, 2100 * 1000);
  });

  test('small independent assets keep their mean beside a large one', async () => {
    const assets = assetsOf(11, (i) => (i === 0 ? '9000,9000,D0' : '1,1,D1'));
    const { losses, folder } = await run(INDEPENDENT, assets);
    expectLognormal(
      losses.map((loss) => loss - 10 * MEAN),
      9000,
    );
    const curves = folder.csv('out/aggcurves-district_1.csv');
    const small = curves.filter(({ district, loss_type }) => district === 'D1' && loss_type === 'structural');
    expectWithin(
      small.map(({ loss_value }) => loss_value),
      [1, 1, 1, 1],
      1e-5,
    );
  });

  test('a discrete distribution gives whole buildings, with the average of the means', async () => {
    const job = EVENT_JOBS['event-based damage'];
    const files = { 'job.ini': `${job['job.ini']}\ndiscrete_damage_distribution = true\n` };
    const { events, eventSet } = await run(job, assetsOf(1), files);
    const losses = events.map((event) => event.losses);
    expect(new Set(losses)).toEqual(new Set([30, 150, 500, 1000]));
    expectNear(total(losses) / YEARS, eventSet.annual.loss, 3 * eventSet.annual.standardError.loss);
  });
});

test('the order of the assets and the threads change no draw, and each tag has its own part of them', async () => {
  const assets = assetsOf(4);
  const whole = await run(INDEPENDENT, assets);
  expect((await run(INDEPENDENT, assets.toReversed())).events).toEqual(whole.events);
  const flags = ['--sources', 'q.csv', '--years', String(YEARS), '--formats', 'openquake', '--workers', '2'];
  expect(whole.folder.cli('run', 'job.ini', ...flags, '--out', 'threads').status).toBe(0);
  expect(whole.folder.csv('threads/risk_by_event_1.csv')).toEqual(whole.events);

  const first = await run(INDEPENDENT, [assets[0], assets[2]]);
  const second = await run(INDEPENDENT, [assets[1], assets[3]]);
  expectWithin(
    whole.losses,
    first.losses.map((loss, i) => loss + second.losses[i]),
    2e-5,
  );
  const ofTag = whole.folder.csv('out/aggcurves-district_1.csv').filter(({ district }) => district === 'D0');
  expect(ofTag).toEqual(first.folder.csv('out/aggcurves-district_1.csv'));
});

test.each([
  ["{'structural': 'building.csv', 'nonstructural': 'building.csv'}", ['structural', 'nonstructural']],
  ["{'structural+nonstructural': 'building.csv'}", ['structural+nonstructural']],
])('under %s, full cover pays the drawn loss of each earthquake, of small assets too', async (insurance, covers) => {
  const job = EVENT_JOBS['event-based risk with insurance of several costs'];
  const rows = ['a,16,45.5,brick,1e4,1e4,D,P,1e4,1e4', 'b,16,45.5,brick,1,4,D,P,4,4'];
  const { of } = await run(job, [], {
    'job.ini': job['job.ini'].replace(/^insurance_csv.*$/m, `insurance_csv = ${insurance}`),
    'assets.csv': `${job['assets.csv'].split('\n')[0]}\n${rows.join('\n')}\n`,
    'building.csv': 'policy,deductible,insurance_limit\nP,0,1\n',
    'structural.xml': vulnerabilityModel({ brick: ['PGA', [0.01, 1], [0.01, 0.2]] }),
    'nonstructural.xml': STEADY.replace('"structural"', '"nonstructural"').replaceAll('0.8', '0.4'),
  });
  for (const cover of covers) {
    const lost = new Map();
    for (const { event_id, loss } of cover.split('+').flatMap(of)) lost.set(event_id, (lost.get(event_id) ?? 0) + loss);
    const paid = of(`${cover}_ins`);
    expect(paid).toHaveLength(lost.size);
    expect(Math.max(...paid.map(({ event_id, loss }) => Math.abs(loss / lost.get(event_id) - 1)))).toBeLessThan(2e-5);
  }
});

test.each(Object.keys(SCATTER_JOBS))('%s: the curves are within their standard errors of OpenQuake', async (name) => {
  const folder = folderWith(SCATTER_JOBS[name]);
  const { eventSets, results } = await assess(folder.path('job.ini'));
  const curves = {
    structural: eventSets[0].returnPeriods.map((point) => ({ ...point, standardError: point.standardError.loss })),
    structural_ins: results[0].insured.returnPeriods,
  };
  const rows = EXPECTED[name]['aggcurves-'];
  expect(rows).toHaveLength(6);
  for (const { loss_type, return_period, loss_value } of rows) {
    const { loss, standardError } = curves[loss_type].find(({ years }) => years === return_period);
    // Both catalogues have the error.
    expectNear(loss, loss_value, 3 * Math.SQRT2 * standardError);
  }
});

test.each([
  [5, 1, true],
  [500, 1, false],
  [500, 1e5, true],
])('beside %i buildings, one of value %i: the report says what the curves rank: %s', async (count, value, isSaid) => {
  const folder = folderWith({
    'town.csv': `id,lon,lat,typology,count,value\na,16,45.5,M3,${count},${1000 * count}\nb,16,45.5,M3,1,${1000 * value}\n`,
    'q.csv': 'magnitude,lon,lat,rate\n6,16.05,45.5,0.02\n',
  });
  const out = folder.path('out');
  await assess({ inventory: folder.path('town.csv'), sources: folder.path('q.csv'), years: 10_000, out });
  expect(readFileSync(`${out}/report.html`, 'utf8').includes('with so few buildings')).toBe(isSaid);
});

test('a column of deductibles that the job does not read is not passed over in silence', async () => {
  const assets = `id,lon,lat,taxonomy,number,structural,district,policy,deductible\n${assetsOf(1)},50\n`;
  const { folder } = await run(
    INDEPENDENT,
    [],
    { 'assets.csv': assets, 'job.ini': INDEPENDENT['job.ini'].replace(/^insurance_csv.*$/m, '') },
    { years: 500, returnPeriods: [100] },
  );
  const { warnings, results } = folder.json('out/summary.json');
  expect(results[0].insured).toBeNull();
  expect(warnings.map(({ message }) => message).join()).toContain(
    'the column "deductible" of the exposure is not read',
  );
});
