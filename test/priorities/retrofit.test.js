import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assess, retrofit } from '../../src/index.ts';
import { solveWithHighs } from '../../src/numerics/highs.ts';
import { pack } from '../../src/numerics/knapsack.ts';
import { folderWith } from '../support/folder.js';
import { expectRefusal, sentence } from '../support/notices.js';
import { CLASS_F, expectNear, expectWithin, warningCodes } from '../support/study.js';

/** G stands twice the shaking of F: at 0.4 g it loses what F does at 0.2 g. */
const CURVES = `${CLASS_F}G,pga_g,slight,0.4,0.6,0.2\nG,pga_g,complete,0.8,0.6,1\n`;
const AVOIDED = 0.575201 - 0.199196;
const AVOIDED_DEATHS = 0.1 * (0.5 - 0.123995);

function planned(inventory, options, files) {
  const folder = folderWith({
    'b.csv': inventory,
    'f.csv': CURVES,
    'c.csv': 'state,deaths\nslight,0\ncomplete,0.1\n',
    ...files,
  });
  const rules = files?.['r.csv'] && folder.path('r.csv');
  return retrofit(folder.path('b.csv'), {
    fragility: folder.path('f.csv'),
    consequences: folder.path('c.csv'),
    pga: 0.4,
    rules,
    ...options,
  });
}
const selected = (results) => results.buildings().flatMap((row) => (row.selected ? row.id : []));

// The best return on its cost is a's, but b and c together avoid more.
const TOWN = `id,typology,value,occupants,occupancy,retrofit_typology,retrofit_cost
a,F,700000,10,house,G,60000
b,F,500000,1,house,G,50000
c,F,500000,1,school,G,50000
d,G,900000,5,house,,
`;

describe('the optimiser', () => {
  const bestOf = ([items, ...rest], budget) =>
    items
      ? Math.max(
          bestOf(rest, budget),
          ...items
            .filter(({ cost }) => cost <= budget)
            .map(({ cost, benefit }) => benefit + bestOf(rest, budget - cost)),
        )
      : 0;

  test('finds what trying every choice finds', async () => {
    const item = fc.record({ cost: fc.integer({ min: 0, max: 40 }), benefit: fc.integer({ min: -5, max: 50 }) });
    const groups = fc.array(fc.array(item, { maxLength: 3 }), { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(
        groups,
        fc.integer({ min: 0, max: 120 }),
        fc.constantFrom(1e-7, 1, 1e9),
        async (whole, budget, unit) => {
          const own = whole.map((items) =>
            items.map(({ cost, benefit }) => ({ cost: cost * 1000, benefit: benefit * unit })),
          );
          const { picks, cost, benefit, bound } = await pack(own, budget * 1000, solveWithHighs);
          expect(cost).toBeLessThanOrEqual(budget * 1000);
          expect(own.reduce((total, items, g) => total + (items[picks[g]]?.cost ?? 0), 0)).toBe(cost);
          expectNear([benefit / unit, bound / unit], [bestOf(whole, budget), bestOf(whole, budget)], 1e-5);
        },
      ),
      { seed: 9, numRuns: 250 },
    );
  });

  test('agrees with dynamic programming on more groups than its core holds, and its bound is one', async () => {
    const costs = fc.sample(fc.integer({ min: 20, max: 90 }), { seed: 3, numRuns: 1500 });
    const groups = costs.map((cost, i) => [
      { cost, benefit: cost + 10 },
      { cost: 2 * cost + (i % 7), benefit: 2 * cost + 19 },
    ]);
    const best = new Float64Array(20_012);
    for (const items of groups)
      for (let left = best.length - 1; left >= 0; left--)
        for (const { cost, benefit } of items)
          if (cost <= left) best[left] = Math.max(best[left], best[left - cost] + benefit);
    const { benefit, bound } = await pack(groups, best.length - 1, solveWithHighs);
    expectWithin(benefit, best.at(-1), 1e-3);
    expect([benefit <= best.at(-1), bound >= best.at(-1) - 1e-6]).toEqual([true, true]);
  });

  test('sixty buildings that pay alike use all the money that can be spent, without a search', async () => {
    const areasM2 = Array.from({ length: 60 }, (_, k) => 80 + ((k * k * 37) % 401));
    const groups = areasM2.map((areaM2) => [{ cost: 300 * areaM2, benefit: 417.3 * areaM2 }]);
    const { cost, benefit, bound } = await pack(groups, 1_000_001, () => expect.unreachable());
    // Every cost is a multiple of 300.
    expect(cost).toBe(999_900);
    expectWithin([benefit, bound], [417.3 * 3333, 417.3 * 3333], 1e-9);
  });
});

describe('options from columns', () => {
  test('the choice beats a greedy sort, and every row has its figures', async () => {
    const results = await planned(TOWN, { budget: 100_000 });
    expect(selected(results)).toEqual(['b', 'c']);
    const [a, , , d] = results.buildings();
    expectWithin(
      [a.cost, a.avoided_loss, a.avoided_deaths, a.benefit_cost_ratio, a.cost_per_life_saved],
      [60_000, 7e5 * AVOIDED, 10 * AVOIDED_DEATHS, (7e5 * AVOIDED) / 6e4, 6e3 / AVOIDED_DEATHS],
      1e-5,
    );
    expect(d).toMatchObject({ selected: 0, cost: null, avoided_loss: null });
    expectNear([results.choice.gap, results.before.loss - results.after.loss], [0, results.choice.avoidedLoss], 1e-6);
    expectNear(results.after.damage[2], 0.5 + 3 * 0.123995, 1e-5);
  });

  test('lives, a price on them, and weights change the choice', async () => {
    const chosen = async (options) => selected(await planned(TOWN, { budget: 60_000, ...options }));
    expect(await chosen({})).toEqual(['a']);
    expect(await chosen({ weight: { School: 2 } })).toEqual(['c']);
    expect(await chosen({ budget: 100_000, objective: 'lives' })).toEqual(['a']);
    const priced = await planned(TOWN, { budget: 100_000, valueOfLife: '1M' });
    expectWithin(priced.choice.benefitCostRatio, (7e5 * AVOIDED + 1e7 * AVOIDED_DEATHS) / 6e4, 1e-5);
  });

  test.each([
    [0.03, 50, 25.7298],
    [0, 30, 30],
  ])('an annual benefit is discounted at %d over %i years', async (discount, life, annuity) => {
    const options = { budget: 1e6, discount, life };
    const hazardCurves = folderWith({ 'h.csv': 'pga_g,annual_rate\n0.01,1\n10,1e-6\n' }).path('h.csv');
    const underHazard = await planned(TOWN, { ...options, pga: undefined, hazardCurves });
    // Twice the capacity leaves a quarter of the annual loss of 2,054 on a million.
    expectWithin(underHazard.buildings()[1].avoided_loss, 0.5 * 2054 * 0.75 * annuity, 0.005);
    const rated = await planned(TOWN, { ...options, annualRate: 0.002 });
    expectWithin(rated.buildings()[1].avoided_loss, 5e5 * AVOIDED * 0.002 * annuity, 1e-5);
  });

  test('a budget that buys nothing says so', async () => {
    const results = await planned(TOWN, { budget: 49_999 });
    expect(selected(results)).toEqual([]);
    expect(results.warnings.at(-1).message).toMatch(
      sentence('budget-buys-nothing.too-small', { budget: 49_999, cheapest: 50_000 }),
    );
  });

  test('an option that does harm is never chosen', async () => {
    const results = await planned(TOWN.replace('house,,', 'house,F,1'), { budget: 1e9 });
    expect([selected(results), warningCodes(results).includes('retrofit-harms')]).toEqual([['a', 'b', 'c'], true]);
  });

  test.each([
    [
      'a negative cost',
      TOWN.replace('60000', '-60000'),
      {},
      { code: 'number.negative', file: 'b.csv', row: 2, column: 'retrofit_cost' },
    ],
    [
      'an unknown class',
      TOWN.replace('G,60000', 'Q,60000'),
      {},
      { code: 'retrofit.unknown-class', row: 2, column: 'retrofit_typology', value: 'Q' },
    ],
    ['a class without a cost', TOWN.replace('60000', ''), {}, { code: 'retrofit.works-without-cost', row: 2 }],
    ['a cost without a class', TOWN.replace('G,60000', ',60000'), {}, { code: 'retrofit.cost-without-works', row: 2 }],
    [
      'a cost in another currency',
      TOWN.replace('retrofit_cost', 'retrofit_cost (USD)'),
      { currency: 'EUR' },
      { code: 'retrofit.several-currencies' },
    ],
    ['a negative budget', TOWN, { budget: -1 }, { code: 'bad-value.out-of-range', offers: ['budget'] }],
    ['no budget', TOWN, { budget: undefined }, { code: 'retrofit.no-budget' }],
    ['a discount of 3', TOWN, { discount: 3 }, { mentions: ['option.discount.hint'] }],
    [
      'a weight for no building',
      TOWN,
      { weight: 'scool=2' },
      { code: 'retrofit.unknown-use', mentions: ['did-you-mean', 'school'] },
    ],
    [
      'two scenarios without rates',
      TOWN,
      { pga: [0.2, 0.4] },
      { code: 'retrofit.unrated-scenarios', offers: ['annual-rate'] },
    ],
    [
      'lives without people',
      TOWN.replace('occupants', 'other'),
      { objective: 'lives' },
      { code: 'retrofit.no-benefit-known', mentions: ['retrofit.needs', 'lives'] },
    ],
  ])('%s is refused', async (_, inventory, options, problem) => {
    await expectRefusal(planned(inventory, { budget: 1e5, ...options }), problem);
  });
});

describe('options from rules', () => {
  const STOCK = 'id,typology,count,value,area_m2\na,F,2,1000000,400\nb,G,1,1000000,300\n';

  test('each kind of effect and cost, with at most one option for a building', async () => {
    const rules =
      'class,option,typology,capacity_factor,cost,cost_per_m2,cost_share\nF,new,G,,,100,\nF,twice,,2,,,5%\n*,little,,1,700,,\n';
    const results = await planned(STOCK, { budget: 1e9 }, { 'r.csv': rules });
    const options = results.options();
    expect(options.map(({ id, option, cost }) => [id, option, cost])).toEqual([
      ['a', 'new', 40_000],
      ['a', 'twice', 50_000],
      ['b', 'little', 700],
    ]);
    expectNear(
      options.map((row) => row.avoided_loss),
      [1e6 * AVOIDED, 1e6 * AVOIDED, 0],
      1,
    );
    expect([results.choice.rows, results.choice.buildings]).toEqual([1, 2]);
  });

  test.each([
    ['a change of index', { retrofit_index_change: -0.2 }, { vulnerability_index: 0.8 }, { vulnerability_index: 0.6 }],
    ['a class in place of an index', { retrofit_typology: 'M7' }, { vulnerability_index: 0.8 }, { typology: 'M7' }],
    [
      'a class in place of attributes',
      { retrofit_typology: 'RC6' },
      { material: 'stone', floors: 'flexible' },
      { typology: 'RC6' },
    ],
  ])('%s gives what a run on the strengthened building gives', async (_, option, before, after) => {
    const common = { storeys: 3, year: 1930, value: 1e6, residents: 10 };
    const [run] = (await assess({ inventory: [{ ...common, ...after }], intensity: 8 })).results;
    const results = await retrofit({
      inventory: [{ ...common, ...before, ...option, retrofit_cost: 1 }],
      intensity: 8,
      budget: 1,
    });
    expectWithin(
      [results.after.loss, results.after.deaths, ...results.after.damage],
      [run.loss.mean, run.deaths.mean, ...run.damage],
      1e-9,
    );
  });

  test.each([
    ['class,cost\nF,5\n', { code: 'retrofit-file.no-effect', row: 2 }],
    ['class,capacity_factor\nF,2\n', { code: 'retrofit-file.no-cost' }],
    ['class,capacity_factor,cost_per_m2\nF,2,-5\n', { code: 'number.negative', column: 'cost_per_m2' }],
    [
      'class,capacity_factor,cost_share\nF,2,20\n',
      { code: 'number.out-of-range', mentions: ['retrofit-file.hint.cost-share'] },
    ],
    [
      'class,index_change,cost\nF,0.1,5\n',
      { code: 'number.out-of-range', mentions: ['retrofit-file.hint.index-change'] },
    ],
    ['typology,retrofit_typology,retrofit_cost\nF,Q,5\n', { code: 'retrofit.unknown-class', file: 'r.csv', row: 2 }],
    ['class,capacity_factor,cost\nZ,2,5\n', { code: 'retrofit.no-options' }],
  ])('the rules %j are refused', async (rules, problem) => {
    await expectRefusal(planned(STOCK, { budget: 1e5 }, { 'r.csv': rules }), problem);
  });
});

test('the command writes the list and the report, explains a building, and repeats itself', () => {
  const folder = folderWith({
    'b.csv':
      'id,lon,lat,material,storeys,value,residents\n1,16,45,stone,2,4e5,5\n2,16.001,45,concrete frame,5,2e6,40\n',
  });
  const { stdout } = folder.cli(
    ...'retrofit b.csv --pga 0.3 --method macroseismic,hazus --budget 130k --formats csv,html,xlsx,geojson,gpkg --out one'.split(
      ' ',
    ),
  );
  expect(stdout).toMatch(/Strengthen 1 building for 120,000.*examples, not prices/s);
  expect(folder.read('one/retrofit.csv')).toMatch(/^id,selected,cost,avoided_loss,avoided_deaths,benefit_cost_ratio,/);
  expect(folder.csv('one/retrofit.csv').map((row) => row.selected_by_all)).toEqual([1, 0]);
  expect(folder.read('one/report.html')).toMatch(
    /Before and after.*The buildings to strengthen.*Benefit against budget.*Chosen under every method: 1 row/s,
  );
  expect(folder.cli('explain', 'one', '--id', '2').stdout).toMatch(
    /Cost: 0\.1 × value = 200000.*no: it costs more than the budget/s,
  );
  folder.cli('retrofit', 'one/study.yaml', '--out', 'two');
  expect(folder.read('two/summary.json')).toBe(folder.read('one/summary.json'));
});
