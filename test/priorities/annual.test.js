import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/folder.js';
import { describeWith, shared } from '../support/needs.js';
import { expectRefusal, sentence } from '../support/notices.js';
import { phi } from '../support/reference.js';
import { assessFiles, CLASS_F, expectNear, expectWithin, warningCodes } from '../support/study.js';

const LEVELS = Array.from({ length: 10 }, (_, i) => 0.02 * 2 ** i);
const powerLaw = (pgaG) => 1e-4 / pgaG ** 2;

const curveFile = (years, rateOf = powerLaw, levels = LEVELS, imt = 'PGA') =>
  `#,"investigation_time=${years}, imt='${imt}'"
lon,lat,depth,${levels.map((level) => `poe-${level}`)}
16,45,0,${levels.map((level) => -Math.expm1(-years * rateOf(level)))}
`;

/** Under λ = k0 / x^k, a lognormal curve is reached k0 median^−k exp(k² β² / 2) times a year (Cornell et al. 2002). */
const rateOfState = (median) => powerLaw(median) * Math.exp(2 * 0.6 ** 2);
const ANNUAL_LOSS = 1e6 * (0.2 * rateOfState(0.2) + 0.8 * rateOfState(0.4));

const BUILDING = { id: 'a', lon: 16, lat: 45, typology: 'F', value: 1e6 };
const annual = (curves, options) =>
  assessFiles(
    { 'f.csv': CLASS_F, 'h.csv': curves, 'deaths.csv': 'state,deaths\nslight,0\ncomplete,0.1\n' },
    { inventory: [BUILDING], fragility: 'f.csv', hazardCurves: curves ? 'h.csv' : undefined, ...options },
  );

describe('a power-law hazard', () => {
  test.each([1, 50])('given as chances in %i years meets the closed form', async (years) => {
    const { results, warnings } = await annual(curveFile(years));
    expectNear(ANNUAL_LOSS, 2054, 1);
    expectWithin(results[0].loss.mean, ANNUAL_LOSS, 0.005);
    expectWithin([results[0].damage[2], results[0].annual.damage[2]], [0.00128, 0.0622], 0.005);
    expect(results[0].loss.p95).toBeNull();
    expect(warningCodes({ warnings })).not.toContain('not-converged');
  });

  test.each([
    ['a flag', '', { hazardPga: '100=0.1,2500=0.5' }],
    ['a table of return periods', 'return_period,pga_g\n100,0.1\n2500,0.5\n', {}],
    ['a map', 'lon;lat;PGA 100;PGA 2500\n16;45;0,1;0,5\n', {}],
    ['a table of rates', `pga_g,annual_rate\n${LEVELS.map((level) => `${level},${powerLaw(level)}`).join('\n')}`, {}],
  ])('is the same from %s', async (_, text, options) => {
    expectWithin((await annual(text, options)).results[0].loss.mean, ANNUAL_LOSS, 0.005);
  });

  test('says how much comes from extending a map', async () => {
    const { warnings, results } = await annual('', { hazardPga: '100=0.1,2500=0.5' });
    expect(warnings.map(({ message }) => message).join()).toMatch(
      sentence('not-converged.extension', { share: /\d+ %/, headline: /.*loss/ }),
    );
    expect(results[0].shaking).toMatch(sentence('annual.extended', { shortest: 10, longest: 100_000 }));
  });

  test('on rock is amplified once, and at the surface not at all', async () => {
    const inventory = [{ ...BUILDING, ground: 'B' }];
    const lossOn = async (shakingOn) => (await annual(curveFile(1), { inventory, shakingOn })).results[0].loss.mean;
    expectWithin([await lossOn('surface'), await lossOn('rock')], [ANNUAL_LOSS, ANNUAL_LOSS * 1.2 ** 2], 0.005);
  });

  test('gives deaths at the mean occupancy, an occupant’s risk, and the loss at return periods', async () => {
    const results = await annual(curveFile(1), {
      inventory: [{ ...BUILDING, occupants_day: 20, occupants_night: 100 }],
      consequences: 'deaths.csv',
      returnPeriods: [400, 1600, 1e6],
    });
    const [row] = results.buildings();
    expectWithin([row.death_risk, row.deaths], [0.1 * rateOfState(0.4), 6 * rateOfState(0.4)], 0.005);
    // 0.2 g and 0.4 g come once in 400 and 1,600 years.
    expectNear([row.loss_at_400y, row.loss_at_1600y], [199_196, 575_201], 1);
    expect(JSON.stringify(results.results)).not.toContain('400y');
    expect(JSON.stringify(results.explain('a'))).toMatch(sentence('explain.annual.loss'));
  });
});

test('the macroseismic integral starts at V, or where the setting says', async () => {
  const rateOf = (degree) => 10 ** (1.5 - 0.5 * degree);
  const gradeRate = (from) => {
    let total = 0;
    for (let degree = from + 0.0005; degree < 12; degree += 0.001)
      total +=
        2.5 * (1 + Math.tanh((degree + 6.25 * 0.8 - 13.1) / 2.3)) * (rateOf(degree - 0.0005) - rateOf(degree + 0.0005));
    return total;
  };
  const curves = `intensity,annual_rate\n${[3, 5, 8, 12].map((degree) => `${degree},${rateOf(degree)}`).join('\n')}`;
  for (const fromIntensity of [undefined, 4]) {
    const { results } = await assessFiles(
      { 'h.csv': curves },
      { inventory: [{ vulnerability_index: 0.8 }], hazardCurves: 'h.csv', fromIntensity, calibration: 'none' },
    );
    const reached = [1, 2, 3, 4, 5].map((k) => results[0].damage.slice(k).reduce((a, b) => a + b));
    expectWithin(
      reached.reduce((total, chance) => total - Math.log1p(-chance), 0),
      gradeRate(fromIntensity ?? 5),
      0.005,
    );
  }
});

test.each([
  // A stated PGA is not converted. Boore & Kishida 2017 give the larger component at M 5.5 and 20 km.
  ['macroseismic', 'M5', 1.1495],
  ['capacity-spectrum', 'M5', 1],
  ['dbela', 'RC1', 1],
])('the annual loss of %s is the sum over its own scenarios', async (method, typology, toComponent) => {
  const study = {
    inventory: [{ typology, storeys: 3, year: 1975, value: 1 }],
    method,
    median: true,
    calibration: 'none',
    fromIntensity: 1,
    populationSize: 100,
  };
  // The hazard runs from 10 to 100,000 years, and what lies beyond counts at its end.
  const edges = Array.from({ length: 61 }, (_, i) => 10 ** (1 + i / 15));
  const levels = edges.map((years, i) => Math.sqrt(1e-4 * Math.sqrt(years * (edges[i + 1] ?? years))));
  const { results } = await assessFiles({}, { ...study, pga: levels.map((level) => level * toComponent) });
  const expected = results.reduce(
    (total, { lossRatio }, i) => total + lossRatio * (1 / edges[i] - 1 / (edges[i + 1] ?? Infinity)),
    0,
  );
  expectWithin(
    (await assessFiles({}, { ...study, hazardPga: { 100: 0.1, 2500: 0.5 } })).results[0].lossRatio,
    expected,
    0.015,
  );
});

// The magnitudes of 5.6 ± 0.75 add degrees by the slope of 0.15 (8.5 − M)².
test.each([
  ['a conversion', 6.3, 0],
  ['the magnitudes', undefined, 2 * 0.15 * (8.5 - 5.6) * 0.75],
])('the scatter of %s is integrated over too', async (_, magnitude, degrees) => {
  // With λ = k0 / PGA², a normal scatter σ in ln PGA raises every rate by exp(2 σ²). Faenza & Michelini give 0.18 degrees,
  // and the larger component scatters by 0.1164 about the geometric mean (Boore & Kishida 2017).
  const variance = (Math.hypot(0.18, degrees) / (2.58 / Math.LN10)) ** 2 + 0.1164 ** 2;
  const study = { inventory: [{ vulnerability_index: 0.83 }], fragility: undefined, magnitude };
  const ratioOf = async (median) =>
    (await annual(`pga_g,annual_rate\n0.001,${powerLaw(0.001)}\n20,${powerLaw(20)}\n`, { ...study, median })).results[0]
      .lossRatio;
  expectWithin((await ratioOf(false)) / (await ratioOf(true)), Math.exp(2 * variance), 0.001);
});

test.each([
  ['ends early', LEVELS.slice(0, 4)],
  ['starts late', LEVELS.slice(4)],
])('a curve that %s is extended, and the share of that is said', async (_, levels) => {
  const { results, warnings } = await annual(curveFile(1, powerLaw, levels));
  expectWithin(results[0].loss.mean, ANNUAL_LOSS, 0.005);
  expect(warnings.map(({ message }) => message).join()).toMatch(sentence('not-converged.extension'));
});

test('a curve that ends with a probability of 0 is not extended upwards', async () => {
  const lossWith = async (last) =>
    (await annual(curveFile(1, (level) => (level > 0.2 ? last(level) : powerLaw(level)), LEVELS.slice(0, 5))))
      .results[0].loss.mean;
  expect(await lossWith(() => 0)).toBeLessThan(0.7 * (await lossWith(powerLaw)));
});

test('a curve of one usable point falls as the third power of the motion', async () => {
  const { results } = await annual(curveFile(1, (level) => (level < 0.01 ? Infinity : 1 / 475), [0.001, 0.2]));
  const reached = (median) => ((0.2 / median) ** 3 / 475) * Math.exp((9 * 0.6 ** 2) / 2);
  // The closed form has no end at 10 years, which matters only for slight damage.
  expectWithin(results[0].damage[2], reached(0.4), 0.07);
});

describe('curves that hold the scatter of the shaking', () => {
  test('give it up under hazard curves', async () => {
    const curves = (beta, more = '') =>
      `class,measure,state,median,beta,loss_ratio,includes_demand\nF,pga_g,complete,0.4,${beta},1,${more}\n`;
    const lossOf = async (text) =>
      (
        await assessFiles(
          { 'f.csv': text, 'h.csv': curveFile(1) },
          { inventory: [BUILDING], fragility: 'f.csv', hazardCurves: 'h.csv' },
        )
      ).results[0].loss.mean;
    expectWithin(await lossOf(curves(0.9, 'yes')), 1e6 * powerLaw(0.4) * Math.exp(2 * (0.9 ** 2 - 0.65 ** 2)), 0.005);
  });

  test.each(['hazus:URML-PC', 'hazus:C1M-LC', 'hazus:W1-HC'])(
    'give %s much the same loss for one earthquake, as a scenario or as its hazard curve',
    async (typology) => {
      const study = { inventory: [{ id: 'a', typology, value: 1 }], method: 'hazus', spectrum: 'ec8' };
      const levels = Array.from({ length: 40 }, (_, i) => 0.01 * 1.18 ** i);
      const rows = levels.map((level) => `${0.5 * (1 - phi(Math.log(level / 0.25) / 0.65))},${level}\n`);
      const files = { 's.csv': 'id,pga_g,sigma_ln\na,0.25,0.65\n', 'h.csv': `annual_rate,pga_g\n${rows.join('')}` };
      const [scenario] = (await assessFiles(files, { ...study, shaking: 's.csv' })).results;
      const [yearly] = (await assessFiles(files, { ...study, hazardCurves: 'h.csv' })).results;
      const stated = (await assessFiles({}, { ...study, pga: levels.slice(0, -4) })).results;
      const below = (level) => phi(Math.log(level / 0.25) / 0.65);
      const twice = stated.reduce(
        (total, { lossRatio }, i) =>
          total + lossRatio * (below(levels[i] * 1.18 ** 0.5) - below(levels[i] / 1.18 ** 0.5)),
        0,
      );
      // A curve can give up no more scatter than it holds, so a part of the excess remains.
      expect(Math.abs(2 * yearly.lossRatio - scenario.lossRatio)).toBeLessThan(0.4 * (twice - scenario.lossRatio));
    },
  );
});

describe('a hazard file that says neither rock nor surface', () => {
  const FILE = 'return_period,pga_g\n100,0.1\n2500,0.5\n';

  test.each([
    ['a Vs30', { inventory: [{ ...BUILDING, vs30: 170 }] }],
    ['a ground type', { inventory: [{ ...BUILDING, ground: 'D' }] }],
    ['--ground', { ground: 'D' }],
    ['--vs30', { vs30: 170 }],
    ['--soil-factor', { soilFactor: 1.35 }],
  ])('is refused beside %s, until the user says', async (_, soil) => {
    await expectRefusal(annual(FILE, soil), { offers: ['shaking-on rock', 'shaking-on surface'] });
    const lossOn = async (shakingOn) => (await annual(FILE, { ...soil, shakingOn })).results[0].loss.mean;
    expectWithin(await lossOn('surface'), ANNUAL_LOSS, 0.005);
    expectWithin(await lossOn('rock'), ANNUAL_LOSS * 1.35 ** 2, 0.02);
  });

  test('runs where all stand on rock', async () => {
    expectWithin(
      (await annual(FILE, { inventory: [{ ...BUILDING, vs30: 900 }] })).results[0].loss.mean,
      ANNUAL_LOSS,
      0.005,
    );
  });
});

test.each([
  [
    'a return period without its measure',
    'lon,lat,pga_95,pga_475,2475\n16,45,0.1,0.2,0.4\n',
    {},
    { code: 'hazard-file.unnamed-return-period', params: { header: '2475' } },
  ],
  [
    'a curve that rises',
    curveFile(1, (level) => level / 100),
    {},
    { code: 'hazard-file.curve-rises', file: expect.stringMatching(/h\.csv$/), row: 3 },
  ],
  ['PGA that falls with the years', '', { hazardPga: '95=0.3,475=0.2' }, { code: 'hazard-file.curve-rises' }],
  ['one return period', '', { hazardPga: '475=0.2' }, { code: 'hazard-file.one-point' }],
  [
    'chances without a time span',
    'poe,pga_g\n0.5,0.1\n0.1,0.2\n',
    {},
    { code: 'hazard-file.no-span', offers: ['hazard-years'] },
  ],
  ['another time span than the file’s', curveFile(50), { hazardYears: 1 }, { code: 'hazard-file.other-span' }],
  ['a scenario beside the curves', curveFile(1), { pga: 0.2 }, { code: 'settings.not-annual' }],
  ['a time of day', curveFile(1), { time: 'night' }, { code: 'settings.time-of-annual-risk' }],
  [
    'a measure that the class needs',
    curveFile(1, powerLaw, LEVELS, 'SA(1.0)'),
    {},
    { code: 'engine.missing-measure', mentions: ['engine.class-needs-measure', 'PGA'] },
  ],
])('%s is refused', async (_, curves, options, problem) => {
  await expectRefusal(annual(curves, options), problem);
});

test('scenarios with annual rates give the loss of the stock at return periods', async () => {
  const { eventSets } = await annual('', {
    pga: [0.2, 0.4],
    annualRate: '1/100,0.001',
    returnPeriods: [50, 95, 999, 1000],
  });
  expectNear(eventSets[0].annual.loss, 1991.96 + 575.201, 0.01);
  expectNear(
    eventSets[0].returnPeriods.map(({ loss }) => loss),
    [0, 199_196, 199_196, 575_201],
    1,
  );
  const { variants } = await annual('', { pga: 0.2, annualRate: 0.01, variant: 'rarer: --annual-rate 0.001' });
  expectNear(variants[0].eventSets[0].annual.loss, 199.196, 0.001);
  await expectRefusal(annual('', { pga: [0.2, 0.4], annualRate: 0.01 }), {
    code: 'study.rates-do-not-match',
    params: { rates: 1, scenarios: 2 },
  });
});

test('the command writes an annual report, and its study file repeats the run', () => {
  const folder = folderWith({
    'b.csv': 'id,lon,lat,typology,value,residents\na,16,45,M5,1e6,4\n',
    'h.csv': curveFile(50),
  });
  expect(folder.cli('run', 'b.csv', '--hazard-curves', 'h.csv', '--out', 'one').stdout).toMatch(
    /Annual risk: expect on average .* a year/,
  );
  expect(folder.read('one/report.html')).toMatch(/Chance in 50 years.*Hazard curves of PGA/s);
  folder.cli('run', 'one/study.yaml', '--out', 'two');
  expect(folder.read('two/buildings.csv')).toBe(folder.read('one/buildings.csv'));
});

describeWith(shared('real/hazard'), 'published curves', () => {
  /** The annual rate of complete damage of class F, in many small steps. */
  function completeRate(levels, chances) {
    const points = levels
      .map((level, i) => [Math.log(level), Math.log(-Math.log1p(-chances[i]) / 50)])
      .filter(([, y]) => Number.isFinite(y));
    // By parts: ∫ λ(x) dP(x), and the density of a lognormal curve needs no Φ.
    let total = 0;
    for (let i = 1; i < points.length; i++)
      for (let t = 0.005; t < 1; t += 0.01) {
        const [x, y] = [0, 1].map((k) => points[i - 1][k] + t * (points[i][k] - points[i - 1][k]));
        total +=
          ((Math.exp(y - ((x - Math.log(0.4)) / 0.6) ** 2 / 2) / (0.6 * Math.sqrt(2 * Math.PI))) *
            (points[i][0] - points[i - 1][0])) /
          100;
      }
    return total;
  }
  const rateAt = async (file, lon, lat) =>
    -Math.log1p(
      -(await annual('', { inventory: [{ ...BUILDING, lon, lat }], hazardCurves: shared(`real/hazard/${file}`) }))
        .results[0].damage[2],
    );

  test('in OpenQuake’s CSV', async () => {
    const file = 'abruzzo/hazard_curve-mean-PGA_4.csv';
    const [header, row] = readFileSync(shared(`real/hazard/${file}`), 'utf8')
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.split(',').slice(3));
    expectWithin(
      await rateAt(file, 14.067, 41.87),
      completeRate(
        header.map((name) => Number(name.slice(4))),
        row.map(Number),
      ),
      0.003,
    );
  });

  test('in NRML, where chances reach 1', async () => {
    const file = 'western-canada/hazard_curve-mean_718-PGA.xml';
    const numbers = (tag) =>
      new RegExp(`<${tag}>([^<]+)`)
        .exec(readFileSync(shared(`real/hazard/${file}`), 'utf8'))[1]
        .trim()
        .split(/\s+/)
        .map(Number);
    expectWithin(await rateAt(file, -132.1, 54.02), completeRate(numbers('IMLs'), numbers('poEs')), 0.003);
  });
});
