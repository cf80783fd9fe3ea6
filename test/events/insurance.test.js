import { writeFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { assess } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { expectRefusal } from '../support/notices.js';
import { exposureModel, ini } from '../support/nrml.js';
import { phi, total } from '../support/reference.js';
import { vulnerabilityModel } from '../support/sources.js';
import { assessFiles, CLASS_F, expectWithin } from '../support/study.js';
import { EVENT_JOBS } from './jobs.js';

const STUDY = { inventory: 'town.csv', fragility: 'f.csv', pga: 0.2, shakingOn: 'surface' };
const under = (town, options) => assessFiles({ 'town.csv': town, 'f.csv': CLASS_F }, { ...STUDY, ...options });
const paid = (results) => results.buildings().map((row) => row.insured_loss);

// A building loses 20 % with a chance of 0.376005, and all with one of 0.123995. Its mean loss is below 25 %.
const WITH_25_AND_60 = 100_000 * 0.123995 * 0.35;

test('the terms apply to each state and not to the mean, and a row without any is not insured', async () => {
  const results = await under(`id,typology,count,value,deductible,limit,district
a,F,1,100000,25000,60000,A
b,F,1,100000,5000,,A
c,F,1,100000,,10000,B
d,F,1,100000,,,B
e,F,6,600000,150000,360000,B
`);
  const expected = [WITH_25_AND_60, 100_000 * (0.376005 * 0.15 + 0.123995 * 0.95), 5000, 0, 6 * WITH_25_AND_60];
  expectWithin(paid(results), expected, 1e-5);
  const [{ insured }] = results.results;
  expect(insured).toMatchObject({ buildings: 9, value: 900_000 });
  expectWithin(insured.loss, total(expected), 1e-5);
  expectWithin(
    results.zones().map((zone) => zone.insured_loss),
    [total(expected.slice(0, 2)), total(expected.slice(2))],
    1e-5,
  );
  const steps = results.explain('a').sections.flatMap((section) => section.steps);
  expect(steps.find(({ label }) => label.startsWith('insured loss')).value).toMatch(/^4,?340/);
});

test.each([
  'id,typology,value,deductible,limit\na,F,100000,0.25,0.6\n',
  'id,typology,value,deductible,limit\na,F,100000,25%,60 %\n',
  'id,typology,value,Deductible (%),Limit (EUR)\na,F,100000,25,60000\n',
  'id,typology,value,Excess,Sum insured\na,F,100000,25000,60000\n',
  'id;typology;value;deductible;limit\na;F;100.000,00;25.000;60.000\n',
  'id,typology,value (thousand EUR),deductible (thousand EUR),limit (thousand EUR)\na,F,100,25,60\n',
])('%j is the same policy', async (town) => expectWithin(paid(await under(town)), [WITH_25_AND_60], 1e-5));

test.each([
  ['policy.money-or-share', 'id,typology,value,deductible\na,F,100000,2\n'],
  ['policy.money-or-share', 'id,typology,value,deductible\na,F,1.5,0.02\n'],
  ['policy.money-or-share', 'id,typology,value,deductible\na,F,100000,1\n'],
  ['policy.pays-nothing', 'id,typology,value,deductible,limit\na,F,100000,500,0\n'],
  ['policy.pays-nothing', 'id,typology,value,deductible,limit\na,F,100000,10%,5000\n'],
  ['policy.above-whole', 'id,typology,value,limit (%)\na,F,100000,60000\n'],
  ['policy.no-value', 'id,typology,deductible\na,F,5%\n'],
])('it refuses: %s', (code, town) => expectRefusal(under(town), { code }));

test('a vulnerability function with a lognormal scatter pays what the closed form gives', async () => {
  const folder = folderWith({
    'assets.csv': 'id,lon,lat,taxonomy,number,structural,policy\na,16,45.5,brick,1,1000,P\n',
    'exposure.xml': exposureModel(
      '<conversions><costTypes><costType name="structural" type="aggregated" unit="EUR"/></costTypes></conversions><tagNames>policy</tagNames><assets>assets.csv</assets>',
    ),
    'policies.csv': 'policy,deductible,insurance_limit\nP,0.1,0.3\n',
    'v.xml': vulnerabilityModel({ brick: ['PGA', [0.1, 0.3], [0.05, 0.15], 0.8] }),
    'job.ini': ini({
      calculation_mode: 'scenario_risk',
      exposure_file: 'exposure.xml',
      structural_vulnerability_file: 'v.xml',
      insurance_csv: "{'structural': 'policies.csv'}",
    }),
  });
  const sigma = Math.sqrt(Math.log(1 + 0.8 ** 2));
  const above = (term) => {
    const d = Math.log(0.1 / term) / sigma + sigma / 2;
    return 0.1 * phi(d) - term * phi(d - sigma);
  };
  const results = await assess(folder.path('job.ini'), { pga: 0.2, shakingOn: 'surface', fields: 0 });
  expectWithin(paid(results), [1000 * (above(0.1) - above(0.3))], 0.01);
});

test.each(['macroseismic', 'hazus'])(
  'under sources and %s, full cover is the whole loss, and the earthquakes add up',
  async (method) => {
    const rows = (terms) =>
      `id,lon,lat,material,storeys,year,value,deductible\n1,18.69,45.56,stone,2,1890,360000,${terms}\n2,18.7,45.56,concrete frame,6,1972,930000,${terms}\n`;
    const folder = folderWith({
      'full.csv': rows('0'),
      'town.csv': rows('10%'),
      'q.csv': 'magnitude,lon,lat,rate\n6.3,18.8,45.6,0.05\n',
    });
    const study = { sources: folder.path('q.csv'), years: 10_000, method };
    const full = await assess({ ...study, inventory: folder.path('full.csv') });
    expectWithin(full.results[0].insured.loss, full.eventSets[0].annual.loss, 1e-9);
    const { results, eventSets } = await assess({
      ...study,
      inventory: folder.path('town.csv'),
      formats: 'csv',
      out: folder.path('out'),
    });
    const { loss, returnPeriods } = results[0].insured;
    expectWithin(total(folder.csv('out/insured-losses.csv').map((event) => event.insured_loss)) / 10_000, loss, 0.002);
    expect(loss).toBeLessThan(0.9 * eventSets[0].annual.loss);
    expect(returnPeriods.every((each, p) => each.loss > 0 && each.loss < eventSets[0].returnPeriods[p].loss)).toBe(
      true,
    );
  },
);

test('check names the columns that are read as terms', () => {
  const folder = folderWith({
    'town.csv': 'id,typology,value,excess,sum insured,limit\na,M3,100000,5000,1000,60000\n',
  });
  const { columns } = JSON.parse(folder.cli('check', 'town.csv', '--json').stdout);
  expect(columns.slice(3).map(({ field, remarks }) => [field, ...remarks])).toEqual([
    ['deductible', 'term of insurance'],
    [null],
    ['limit', 'term of insurance'],
  ]);
});

describe('a job with two costs, whose exposure is zipped', () => {
  function jobWith(insurance) {
    // At any shaking, the structure loses 30 % of 20 × 50, and the rest 10 % of 3000.
    const steady = (measure, ratio) => vulnerabilityModel({ brick: [measure, [1e-4, 9], [ratio, ratio]] });
    const folder = folderWith({
      'policies.csv': 'policy,deductible,insurance_limit\nP,0.12,0.2\n',
      's.xml': steady('PGA', 0.3),
      'n.xml': steady('SA(0.3)', 0.1).replace('"structural"', '"nonstructural"'),
      'q.csv': 'magnitude,lon,lat,rate\n6,16.05,45.5,0.1\n',
      'job.ini': EVENT_JOBS['event-based risk with insurance']['job.ini']
        .replace(/^(structural_vuln|insurance|minimum_int|aggregate_by|exposure).*$/gm, '')
        .concat(
          `exposure_file = e.zip\nstructural_vulnerability_file = s.xml\nnonstructural_vulnerability_file = n.xml\ninsurance_csv = ${insurance}\n`,
        ),
      'sources.xml': '',
      'tree.xml': '',
    });
    const costs =
      '<costType name="structural" type="per_area" unit="EUR"/><costType name="nonstructural" type="aggregated" unit="EUR"/>';
    const exposure = exposureModel(
      `<conversions><area type="aggregated" unit="SQM"/><costTypes>${costs}</costTypes></conversions><tagNames>policy</tagNames><assets>a.csv</assets>`,
    );
    const assets = 'id,lon,lat,taxonomy,number,area,structural,nonstructural,policy\na,16,45.5,brick,1,50,20,3000,P\n';
    writeFileSync(folder.path('e.zip'), zipSync({ 'in/e.xml': strToU8(exposure), 'in/a.csv': strToU8(assets) }));
    return assess(folder.path('job.ini'), { sources: folder.path('q.csv'), years: 4000 });
  }

  test.each([
    ["{'structural+nonstructural': 'policies.csv'}", 600 - 0.12 * 4000],
    ["{'structural': 'policies.csv', 'nonstructural': 'policies.csv'}", (0.2 - 0.12) * 1000],
  ])('pays by %s', async (insurance, payment) => {
    const { results, eventSets } = await jobWith(insurance);
    const rate = eventSets[0].events / 4000;
    expectWithin([results[0].loss.mean, results[0].insured.loss], [600 * rate, payment * rate], 1e-4);
  });

  test.each([
    ["{'structural+contents': 'policies.csv'}", 'job.uninsurable'],
    ["{'structural': 'policies.csv', 'structural+nonstructural': 'policies.csv'}", 'job.insured-twice'],
  ])('refuses %s', (insurance, code) => expectRefusal(jobWith(insurance), { code }));
});
