// EMS-98 has no damage below intensity V. Faenza & Michelini put that at a PGA of 0.0197 g.
import { describe, expect, test } from 'vitest';
import { sentence } from '../support/notices.js';
import { macroseismicShares, sharesUnderSigma } from '../support/reference.js';
import { gridXml } from '../support/shakemap.js';
import { assessFiles, expectNear, expectWithin } from '../support/study.js';

const PLACE = { lon: 10.1, lat: 45.1, value: 1e6, area_m2: 500, residents: 100 };
const OLD = [
  { id: 'stone', material: 'stone', storeys: 2, year: 1890, ...PLACE },
  { id: 'frame', material: 'concrete frame', storeys: 4, year: 1950, ...PLACE },
];
const METHODS = [
  ['macroseismic', {}],
  ['macroseismic', { distribution: 'beta', conversion: 'wald_1999', median: true }],
  ['capacity-spectrum', {}],
  ['hazus', {}],
  ['esrm20', {}],
  ['hazus', { spectrum: 'ec8' }],
  ['dbela', { populationSize: 100, skipInvalid: true }],
  ['damage-index', { eaRatio: 0.25, indexBeta: 1 }],
];
const WEAK_MAP = { MMI: 3, PGA: 0.3, PGV: 0.1, PSA03: 0.5, PSA10: 0.1, STDMMI: 0.2, STDPGA: 0.2 };
const FILES = {
  'intensity.csv': 'id,intensity,sigma_intensity\nstone,3,0.2\nframe,3,0.2\n',
  'motion.csv': 'id,pga_g,sa_0.3_g,sa_1_g\nstone,0.015,0.04,0.02\nframe,0.015,0.04,0.02\n',
  'grid.xml': gridXml(WEAK_MAP),
  'gmfs.csv': 'event_id,site_id,gmv_PGA,gmv_SA(0.3),gmv_SA(1.0)\n0,0,0.005,0.01,0.004\n1,0,0.0051,0.0102,0.0041\n',
  'sites.csv': 'site_id,lon,lat\n0,10.1,45.1\n',
  'hazard.csv': '# on=rock\nannual_rate,pga_g\n0.5,0.001\n0.01,0.003\n0,0.004\n',
  'weaker.csv': '# on=rock\nannual_rate,pga_g\n0.5,0.0005\n0.01,0.0015\n0,0.002\n',
};
const SOURCES = [
  ['intensity IV', { intensity: 4 }],
  ['intensity IV-V', { intensity: 4.5 }],
  ['a PGA', { pga: 0.019 }],
  ['a table of intensity', { shaking: 'intensity.csv' }],
  ['a table of motions', { shaking: 'motion.csv' }],
  ['a ShakeMap', { shakemap: 'grid.xml' }],
  ['fields', { gmfs: 'gmfs.csv', sites: 'sites.csv' }],
  ['a far earthquake', { magnitude: 4, epicentre: [12.4, 45.1] }],
  ['hazard curves of one magnitude', { hazardCurves: 'hazard.csv', magnitude: 6.3 }],
  ['hazard curves', { hazardCurves: 'weaker.csv' }],
];

describe.each(METHODS)('%s %j', (method, options) => {
  test.each(SOURCES)('gives no damage under %s', async (_, source) => {
    const { results } = await assessFiles(FILES, { inventory: OLD, method, fields: 32, ...options, ...source });
    const [{ damage, loss, deaths }] = results;
    expect(damage[0]).toBeGreaterThanOrEqual(1 - 1e-9);
    expectNear(
      [...damage.slice(1), loss.mean / 1e6, (loss.p95 ?? 0) / 1e6, deaths.mean],
      [...damage.slice(1).fill(0), 0, 0, 0],
      1e-9,
    );
  });

  test('gives at intensity V what its formula gives', async () => {
    const damageFrom = async (fromIntensity) =>
      (await assessFiles({}, { inventory: OLD, method, ...options, intensity: 5, fromIntensity })).results[0].damage;
    expect(await damageFrom(5)).toEqual(await damageFrom(1));
  });

  test.each([
    ['motion', 'id,pga_g,sa_0.3_g,sa_1_g,sigma_ln\nstone,0.1,0.25,0.1,0.6\nframe,0.1,0.25,0.1,0.6\n'],
    ['intensity', 'id,intensity,sigma_intensity\nstone,6.8,0.8\nframe,6.8,0.8\n'],
  ])('has the same onset in the fields of %s as in the mean', async (_, table) => {
    const study = { inventory: OLD, method, ...options, median: false, shaking: 's.csv', fields: 3200 };
    const lossFrom = async (fromIntensity) =>
      (await assessFiles({ 's.csv': table }, { ...study, fromIntensity })).results[0].loss;
    const { mean, sampledMean, standardError } = await lossFrom(7);
    expect(mean).toBeLessThan((await lossFrom(1)).mean);
    expectNear(sampledMean, mean, 3 * standardError + 0.02 * mean);
  });
});

describe('the macroseismic onset lies inside the integral over sigma', () => {
  const damageOf = async (index, options) => {
    const study = {
      inventory: [{ id: 'a', vulnerability_index: index }],
      shaking: 's.csv',
      calibration: 'none',
      ...options,
    };
    return (await assessFiles({ 's.csv': 'id,intensity,sigma_intensity\na,4.5,0.8\n' }, study)).results[0].damage;
  };

  test.each([0.873, 0.74, 0.4371])('for an index of %f', async (index) => {
    expectNear(await damageOf(index), sharesUnderSigma(4.5, 0.8, index), 1e-6);
    expectNear(await damageOf(index, { fromIntensity: 6 }), sharesUnderSigma(4.5, 0.8, index, 6), 1e-6);
  });

  test('where every building has an index of its own', async () => {
    const inventory = Array.from({ length: 150 }, (_, i) => ({ zone: 'a', vulnerability_index: 0.3 + i / 257 }));
    const files = { 's.csv': 'zone,intensity,sigma_intensity\na,4.5,0.8\n' };
    const rows = (await assessFiles(files, { inventory, shaking: 's.csv', calibration: 'none' })).buildings();
    for (const i of [1, 77, 149])
      expectNear([rows[i].ds0, rows[i].ds1, rows[i].ds2], sharesUnderSigma(4.5, 0.8, 0.3 + i / 257).slice(0, 3), 1e-6);
  });

  test('with truncated residuals too', async () => {
    expectWithin(
      (await damageOf(0.873, { truncation: 4 })).slice(0, 3),
      sharesUnderSigma(4.5, 0.8, 0.873).slice(0, 3),
      0.005,
    );
  });
});

test('intensity V gives the textbook value, and --from-intensity 1 gives it below', async () => {
  const damageAt = async (intensity, fromIntensity) =>
    (await assessFiles({}, { inventory: [{ typology: 'B' }], intensity, fromIntensity })).results[0].damage;
  expectNear(await damageAt(5), macroseismicShares(5, 0.74), 1e-9);
  expectNear(await damageAt(3, 1), macroseismicShares(3, 0.74), 1e-9);
});

test("the user's own curves are taken as given", async () => {
  const curves = 'class,measure,state,median,beta,loss_ratio\nF,pga_g,complete,0.01,0.6,1\n';
  const { results } = await assessFiles(
    { 'f.csv': curves },
    { inventory: [{ typology: 'F' }], fragility: 'f.csv', pga: 0.01 },
  );
  expectNear(results[0].damage, [0.5, 0.5], 1e-9);
});

test('a building below the onset still has its displacement, and explain names the onset', async () => {
  const found = await assessFiles({}, { inventory: OLD, method: 'hazus', pga: 0.01 });
  expect(found.buildings()[0]).toMatchObject({ ds0: 1, drift_slight: 0, loss: 0 });
  expect(found.buildings()[0].performance_sd_m).toBeGreaterThan(0);
  expect(JSON.stringify(found.explain('stone'))).toMatch(sentence('explain.onset'));
});
