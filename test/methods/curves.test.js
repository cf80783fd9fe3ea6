import { describe, expect, test } from 'vitest';
import { assess } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { expectRefusal } from '../support/notices.js';
import { integral, lognormalShares } from '../support/reference.js';
import { gridXml } from '../support/shakemap.js';
import { assessFiles, CLASS_F, expectNear, warningCodes } from '../support/study.js';

const inventory = [{ id: 'a', typology: 'V', value: 1000, occupants_night: 100 }];
const FUNCTION = 'class,measure,level,loss_ratio,death_ratio\nV,PGA,0.1,0,0\nV,PGA,0.3,0.4,0.01\nV,PGA,0.5,0.9,0.05\n';

test('a vulnerability function is interpolated, held at its end, and has no states', async () => {
  const found = await assessFiles(
    { 'v.csv': FUNCTION },
    { inventory, vulnerability: 'v.csv', pga: [0.05, 0.2, 0.4, 0.9] },
  );
  expectNear(
    found.results.map(({ loss }) => loss.mean),
    [0, 200, 650, 900],
    1e-9,
  );
  expectNear(
    found.results.map(({ deaths }) => deaths.mean),
    [0, 0.5, 3, 5],
    1e-9,
  );
  expect(found.results[0]).toMatchObject({ method: 'vulnerability', states: null, damage: null });
  expect(warningCodes(found)).toContain('outside-range');
});

test('the kinks of a function cost the integral over sigma no accuracy', async () => {
  const files = { 'v.csv': FUNCTION, 's.csv': 'id,pga_g,sigma_ln\na,0.25,0.6\n' };
  const { results } = await assessFiles(files, { inventory, vulnerability: 'v.csv', shaking: 's.csv' });
  const density = (x) => Math.exp(-(Math.log(x / 0.25) ** 2) / 0.72) / (x * 0.6 * Math.sqrt(2 * Math.PI));
  const expected =
    integral((x) => 2 * (x - 0.1) * density(x), 0.1, 0.3) +
    integral((x) => (0.4 + 2.5 * (x - 0.3)) * density(x), 0.3, 0.5) +
    0.9 * lognormalShares(0.25, [0.5], 0.6)[1];
  expectNear(results[0].lossRatio, expected, 1e-6);
});

test('curves that cross give no negative share, and are warned of', async () => {
  const files = { 'f.csv': 'class,measure,state,median,beta\nV,PGA,slight,0.2,0.2\nV,PGA,complete,0.25,1\n' };
  const found = await assessFiles(files, { inventory, fragility: 'f.csv', pga: 0.12 });
  const [none, reached] = lognormalShares(0.12, [0.2], 0.2);
  expectNear(found.results[0].damage, [none, 0, reached], 1e-9);
  expect(warningCodes(found)).toContain('crossing-curves');
});

test('a class is excluded from a method that lacks it, and stops the run only if all do', async () => {
  const rows = [
    { id: 'own', typology: 'V' },
    { id: 'standard', typology: 'M5' },
  ];
  const files = { 'f.csv': CLASS_F.replaceAll('F,', 'V,') };
  const found = await assessFiles(files, {
    inventory: rows,
    fragility: 'f.csv',
    method: 'macroseismic,fragility',
    pga: [0.1, 0.2],
  });
  expect(found.results.map(({ scenario, method }) => `${scenario} ${method}`)).toEqual([
    'pga 0.1 macroseismic',
    'pga 0.1 fragility',
    'pga 0.2 macroseismic',
    'pga 0.2 fragility',
  ]);
  expect(found.excluded()).toMatchObject([
    { id: 'own', scenario: null, method: 'macroseismic' },
    { id: 'standard', scenario: null, method: 'fragility' },
  ]);
  expect([found.ledger.assessed.rows, found.results[0].ledger.assessed.rows]).toEqual([2, 1]);
  await expectRefusal(assessFiles(files, { inventory: rows, fragility: 'f.csv', pga: 0.2 }), {
    code: 'portfolio.no-model',
    row: 2,
    value: 'M5',
  });
});

describe('a function that ends at 0.25 g', () => {
  const files = { 'v.csv': 'class,measure,level,loss_ratio\nurm,pga_g,0,0\nurm,pga_g,0.25,0.4\n' };
  const run = (inventory, options) => assessFiles(files, { inventory, vulnerability: 'v.csv', ...options });

  test('gives a lower limit beyond it, and says so with the answer', () => {
    const folder = folderWith({ ...files, 'town.csv': 'id,typology\na,urm\n' });
    const { stdout } = folder.cli('run', 'town.csv', '--vulnerability', 'v.csv', '--pga', '0.25,0.3');
    const [answer] = stdout.split('Scenario');
    expect(answer).toContain('PGA 0.3 g: expect');
    expect(answer).toContain('The loss is a lower limit');
  });

  // Its slope of 1.6 for each g adds a quarter of 0.4 at 0.3125 g.
  test('is refused far beyond it, unless it ends flat', async () => {
    const urm = [{ typology: 'urm' }];
    await expectRefusal(run(urm, { pga: 0.32 }), { code: 'curve-end.far-beyond' });
    const flat = { 'v.csv': `${files['v.csv']}urm,pga_g,0.5,0.4\n` };
    const { results } = await assessFiles(flat, { inventory: urm, vulnerability: 'v.csv', pga: 0.9 });
    expectNear(results[0].lossRatio, 0.4, 1e-9);
  });

  test('names its class to a building of another', () =>
    expectRefusal(run([{ material: 'brick' }], { pga: 0.2 }), { code: 'portfolio.no-model', mentions: ['urm'] }));

  test('is not blamed on a faulty row where the shaking misses the others', async () => {
    const rows = ['-1', '2', '3'].map((residents) => ({ typology: 'urm', lon: 30, lat: 30, residents }));
    const found = assessFiles(
      { ...files, 'grid.xml': gridXml({ PGA: 20 }) },
      { inventory: rows, vulnerability: 'v.csv', shakemap: 'grid.xml', skipInvalid: true },
    );
    await expect(found).rejects.toThrow('Check that the shaking covers the buildings');
  });
});

test('rows that every method leaves out are told of once', async () => {
  const rows = ['-1', '2'].map((residents) => ({ material: 'brick', storeys: 2, residents }));
  const { warnings } = await assess({
    inventory: rows,
    pga: 0.2,
    method: ['macroseismic', 'hazus'],
    skipInvalid: true,
  });
  expect(warnings.filter(({ code }) => code === 'excluded')).toHaveLength(1);
});

const ownMethod = (evaluate) => ({
  name: 'mine',
  scale: { name: 'two', states: ['standing', 'fallen'] },
  modelFor: ({ label }) => ({
    className: label,
    responses: [{ measures: ['pga_g'], outputs: ['ds0', 'ds1'], evaluate }],
    rates: { loss: [0.8] },
  }),
});

test("a method of the user's own runs through the same engine", async () => {
  const method = ownMethod(([pgaG], out) => out.set([1 - pgaG, pgaG]));
  const found = await assess({ inventory, method, pga: 0.25, ground: 'B' });
  expectNear([...found.results[0].damage, found.results[0].loss.mean], [0.7, 0.3, 240], 1e-9);
  expect(found.explain('a').sections[1].title).toBe('pga 0.25, mine');
});

test('a method whose chances do not add to 1 is stopped', async () => {
  const method = ownMethod((_, out) => out.set([0.5, 0.4]));
  await expectRefusal(assess({ inventory, method, pga: 0.25 }), { code: 'engine.chances-unbalanced' });
});

test("a method of the user's own may exclude a building as out of its range, as the built-in ones do", async () => {
  const rows = [
    { id: 'low', typology: 'M5', storeys: 2 },
    { id: 'tall', typology: 'M5', storeys: 6 },
  ];
  const anyHeight = ownMethod((_, out) => out.set([0.5, 0.5]));
  const run = (isOutOfRange) => {
    const modelFor = (kind) =>
      kind.storeys > 3 ? { reason: 'it is too tall', isOutOfRange } : anyHeight.modelFor(kind);
    return assess({ inventory: rows, method: { ...anyHeight, modelFor }, pga: 0.25 });
  };
  expect((await run(true)).excluded()).toMatchObject([{ id: 'tall', reason: 'it is too tall' }]);
  await expectRefusal(run(false), { code: 'portfolio.no-model', mentions: ['it is too tall'] });
});
