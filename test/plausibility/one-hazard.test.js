// One hazard, given in two ways, gets one result.
import { describe, expect, test } from 'vitest';
import { expectRefusal, sentence } from '../support/notices.js';
import { dot, integral, intensityOfPga, macroseismicShares, sharesUnderSigma } from '../support/reference.js';
import { gridXml } from '../support/shakemap.js';
import { assessFiles, CLASS_F, expectNear, expectWithin } from '../support/study.js';

const PLACE = { lon: 10.1, lat: 45.1, value: 1e6, residents: 100, vs30: 170 };
const inventory = [
  { id: 'stone', material: 'stone', storeys: 2, year: 1890, ...PLACE },
  { id: 'frame', material: 'concrete frame', storeys: 4, year: 1950, ...PLACE },
];
const METHODS = [
  ['macroseismic', {}],
  ['capacity-spectrum', {}],
  ['hazus', {}],
  ['esrm20', {}],
  ['dbela', { populationSize: 100, skipInvalid: true }],
  ['damage-index', { eaRatio: 0.25 }],
];
const chanceIn50 = (years) => -Math.expm1(-50 / years);
const HAZARDS = [
  ['return periods', 'return_period,pga_g\n95,0.12\n475,0.25\n'],
  ['rates', `annual_rate,pga_g\n${1 / 95},0.12\n${1 / 475},0.25\n`],
  ['probabilities', `# investigation_time=50\npoe,pga_g\n${chanceIn50(95)},0.12\n${chanceIn50(475)},0.25\n`],
  ['a map', 'lon,lat,pga_95,pga_475\n10.1,45.1,0.12,0.25\n'],
  [
    "OpenQuake's curve",
    `#,"investigation_time=50, imt='PGA'"\nlon,lat,poe-0.12,poe-0.25\n10.1,45.1,${chanceIn50(95)},${chanceIn50(475)}\n`,
  ],
];

/** Boore & Kishida 2017 at M 6.2 and 20 km: the larger component over the geometric mean, worked out by hand. */
const LARGER = { pga: 1.14336, sa03: 1.18265, sa10: 1.20119 };

test('the calibration gives one result for an earthquake, and for a table of its shaking and magnitude', async () => {
  const study = { inventory: [{ id: 'a', typology: 'B', residents: 100 }], country: 'IT', magnitude: 5.5 };
  const ofEarthquake = await assessFiles({}, { ...study, distance: 10 });
  const [{ intensity, sigma_intensity }] = ofEarthquake.buildings();
  const files = { 's.csv': `id,intensity,sigma_intensity\na,${intensity},${sigma_intensity}\n` };
  const ofTable = await assessFiles(files, { ...study, shaking: 's.csv' });
  const outcome = ({ results: [{ damage, deaths }] }) => [...damage, deaths.mean];
  expectWithin(outcome(ofTable), outcome(ofEarthquake), 1e-3);
});

describe.each(METHODS)('%s', (method, options) => {
  const outcomeOf = async (files, source) => {
    const [{ loss, deaths }] = (await assessFiles(files, { inventory, method, ...options, ...source })).results;
    return [loss.mean, deaths.mean];
  };

  test.each(HAZARDS)('gives for %s what it gives for --hazard-pga', async (_, text) => {
    const stated = await outcomeOf({}, { hazardPga: { 95: 0.12, 475: 0.25 } });
    expectWithin(await outcomeOf({ 'h.csv': text }, { hazardCurves: 'h.csv', shakingOn: 'rock' }), stated, 1e-6);
  });

  test('gives for a table of intensity what it gives for --intensity', async () => {
    const table = { 's.csv': 'id,intensity\nstone,8\nframe,8\n' };
    expectWithin(await outcomeOf(table, { shaking: 's.csv' }), await outcomeOf({}, { intensity: 8 }), 1e-9);
  });

  test("gives for a ShakeMap's peaks what it gives for the component that it was made for", async () => {
    const { pga, sa03, sa10 } = method === 'macroseismic' ? { pga: 1, sa03: 1, sa10: 1 } : LARGER;
    const row = `${0.3 / pga},${0.7 / sa03},${0.3 / sa10}`;
    const files = {
      'grid.xml': gridXml({ PGA: 30, PSA03: 70, PSA10: 30 }),
      's.csv': `id,pga_g,sa_0.3_g,sa_1_g\nstone,${row}\nframe,${row}\n`,
    };
    const ofMap = await outcomeOf(files, { shakemap: 'grid.xml', median: true, calibration: 'none' });
    expectWithin(ofMap, await outcomeOf(files, { shaking: 's.csv' }), 1e-3);
  });
});

test("a ground-motion model's geometric mean becomes the larger component before it becomes an intensity", async () => {
  const study = { inventory: [{ typology: 'B' }], magnitude: 6.2, distance: 10, median: true, calibration: 'none' };
  const found = await assessFiles({}, study);
  const [{ pga_g, intensity }] = found.buildings();
  expectNear(intensity, intensityOfPga(pga_g * LARGER.pga), 1e-4);
  expectNear(found.results[0].damage, macroseismicShares(intensity, 0.74), 1e-6);
  expect(JSON.stringify(found.explain('1'))).toMatch(
    sentence('component.step', {
      from: sentence('component.name', { component: 'other' }),
      to: sentence('component.name', { component: 'larger' }),
    }),
  );
});

describe('hazard curves and fields are of the geometric mean', () => {
  const study = { inventory: [{ ...PLACE, vs30: 800, typology: 'B' }], magnitude: 6.2, calibration: 'none' };
  // The rate is 1/475 at 0.25 g and falls with the third power, from 0.02 to 2 g.
  const rateAt = (pgaG) => (0.25 / pgaG) ** 3 / 475;
  const curveOf = (measure) => `annual_rate,${measure}\n${rateAt(0.02)},0.02\n${rateAt(2)},2\n`;
  const underCurve = (note, options) =>
    assessFiles({ 'h.csv': `${note}${curveOf('pga_g')}` }, { ...study, hazardCurves: 'h.csv', ...options });

  // Faenza & Michelini's sigma is 0.18 degree. Boore & Kishida's is 0.1164, of the logarithm of the PGA.
  test.each([
    ['', LARGER.pga, 0.1164],
    ['# component=larger\n', 1, 0],
  ])('a curve under the note %j is multiplied by %d', async (note, ratio, sigmaLn) => {
    const sigma = Math.hypot(0.18, (sigmaLn * 2.58) / Math.LN10);
    const destroyedAt = (pgaG) => dot(sharesUnderSigma(intensityOfPga(pgaG * ratio), sigma, 0.74), [0, 0, 0, 0, 1, 1]);
    const density = (x) => 3 * rateAt(Math.exp(x)) * destroyedAt(Math.exp(x));
    const rate = integral(density, Math.log(0.02), Math.log(2), 100) + rateAt(2) * destroyedAt(2);
    const found = await underCurve(note);
    expectWithin(found.results[0].destroyed.mean, -Math.expm1(-rate), 0.005);
    const [{ pga_g_475y, intensity_475y }] = found.buildings();
    expectNear([pga_g_475y, intensity_475y], [0.25, intensityOfPga(0.25 * ratio)], 1e-4);
  });

  test('a component that is not known is refused, and so are two', async () => {
    await expectRefusal(underCurve('# component=rotd100\n'), { code: 'hazard-file.unknown-component' });
    const files = {
      'a.csv': `# component=larger\n${curveOf('pga_g')}`,
      'b.csv': `# component=rotd50\n${curveOf('sa_1_g')}`,
    };
    const running = assessFiles(files, { ...study, hazardCurves: ['a.csv', 'b.csv'] });
    await expectRefusal(running, { code: 'hazard-curves.mixed-components' });
  });

  test('each field is converted', async () => {
    const files = {
      'g.csv': 'event_id,site_id,gmv_PGA\n0,0,0.2\n1,0,0.4\n',
      's.csv': 'site_id,lon,lat\n0,10.1,45.1\n',
    };
    const [weak, strong] = [0.2, 0.4].map((pgaG) => macroseismicShares(intensityOfPga(pgaG * LARGER.pga), 0.74));
    const expected = weak.map((share, k) => (share + strong[k]) / 2);
    const found = await assessFiles(files, { ...study, gmfs: 'g.csv', sites: 's.csv' });
    expectNear(found.results[0].damage, expected, 1e-5);
  });
});

test('each model of a weighted set is converted from its own component', async () => {
  const lossOf = async (gmm) =>
    (await assessFiles({}, { inventory, magnitude: 6.2, distance: 10, fields: 0, gmm })).results[0].loss.mean;
  const expected = 0.5 * ((await lossOf('akkar_2014')) + (await lossOf('boore_2014')));
  expectWithin(await lossOf('akkar_2014,boore_2014'), expected, 1e-6);
});

test('nothing is converted for curves that state no component', async () => {
  const files = { 'f.csv': CLASS_F, 'grid.xml': gridXml({ PGA: 20 }) };
  const study = { inventory: [{ ...PLACE, typology: 'F' }], fragility: 'f.csv', shakemap: 'grid.xml', median: true };
  expectNear((await assessFiles(files, study)).results[0].loss.mean, 199_196, 0.5);
});
