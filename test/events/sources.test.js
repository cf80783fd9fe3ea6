import { expect, test } from 'vitest';
import { assess } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { expectRefusal } from '../support/notices.js';
import {
  areaSource,
  CRUST,
  gutenbergRichter,
  incremental,
  logicTree,
  ofRegion,
  pointSource,
  sourceModel,
} from '../support/sources.js';
import { assessFiles, expectNear } from '../support/study.js';
import { AREA, CLASSICAL_JOBS, EVENT_JOBS, FAULT, POINT } from './jobs.js';

const TOWN =
  'id,lon,lat,material,storeys,year,value,residents\n1,16,45.5,stone,2,1890,360000,5\n2,16.01,45.5,brick,3,1930,930000,14\n';
const STUDY = { inventory: 'town.csv', years: 10_000 };
const SOURCES = ['uncertaintyType="sourceModel"', { 'sources.xml': 1 }];

const underFiles = (files, sources = Object.keys(files), options = {}) =>
  assessFiles({ 'town.csv': TOWN, ...files }, { ...STUDY, sources, ...options });

const expectPoisson = (count, mean) => expectNear(count, mean, 3.5 * Math.sqrt(mean));

test('branches count by their weights, small earthquakes are left out, and so are far sources with their regions', async () => {
  const far = pointSource('far', '26 45', gutenbergRichter(5, 1, 5, 7));
  const files = {
    'tree.xml': logicTree(['uncertaintyType="sourceModel"', { 'a.xml': 0.8, 'b.xml': 0.2 }]),
    'gmm.xml': logicTree(
      [ofRegion(CRUST), { BindiEtAl2011: 1 }],
      [ofRegion('Volcanic'), { LanzanoLuzi2019shallow: 1 }],
    ),
    'a.xml': sourceModel({ [CRUST]: [pointSource('a', '16.1 45.6', gutenbergRichter(3, 1, 2, 6))], Volcanic: [far] }),
    'b.xml': sourceModel([pointSource('b', '16.05 45.5', incremental(6.5, 0.1, '0.1'))]),
  };
  const folder = folderWith({ 'town.csv': TOWN, ...files });
  const sources = ['gmm.xml', 'tree.xml'].map(folder.path);
  const { eventSets } = await assess({
    ...STUDY,
    inventory: folder.path('town.csv'),
    sources,
    out: folder.path('out'),
    formats: 'csv',
  });
  // From magnitude 4 to 6, the law gives 10⁻¹ − 10⁻³ a year.
  expectPoisson(eventSets[0].events, 10_000 * (0.8 * 0.099 + 0.2 * 0.1));
  const ofB = folder.csv('out/event-losses.csv').filter(({ source }) => source === 'b');
  expectPoisson(ofB.length, 200);
  expect(ofB[0]).toMatchObject({ branch: 's0b1', gmm: 'bindi_2011', magnitude: 6.5, tectonic_region: CRUST });
});

test('an area is filled evenly, also across the 180th meridian', async () => {
  const folder = folderWith({
    'town.csv': TOWN.replace(/16(\.01)?,45.5/g, '179.99,-17'),
    'sources.xml': sourceModel([
      areaSource('a', '179.9 -17.1 -179.7 -17.1 -179.7 -16.9 179.9 -16.9', incremental(7, 0.1, '0.2')),
    ]),
  });
  await assess({
    ...STUDY,
    inventory: folder.path('town.csv'),
    sources: folder.path('sources.xml'),
    out: folder.path('out'),
    formats: 'csv',
  });
  const events = folder.csv('out/event-losses.csv');
  expectPoisson(events.length, 2000);
  expectNear(events.filter(({ lon }) => lon > 0).length / events.length, 0.25, 0.05);
  expect(new Set(events.map(({ lat }) => lat)).size).toBeGreaterThan(1000);
});

test('the most likely damaging earthquake is milder than that of 475 years, though one fault brings the large ones', async () => {
  const { eventSets } = await underFiles({ 'sources.xml': sourceModel([AREA, FAULT]) }, undefined, { years: 50_000 });
  const [likely, rare] = eventSets[0].scenarios;
  expect(likely.loss).toBeLessThan(rare.loss / 2);
  expect(likely.returnPeriod).toBeLessThan(200);
  expectNear(Math.log(rare.returnPeriod / 475), 0, 0.4);
});

test('a tree finds uploaded files by name, and a deep source keeps a model of slabs under a crustal gmm', async () => {
  const deep = POINT.replace('"point"', '"deep"')
    .replace('>16<', '>160<')
    .replace('"4"', '"90"')
    .replace('"13"', '"120"');
  const folder = folderWith({
    'town.csv': TOWN,
    '1/tree.xml': logicTree(['uncertaintyType="sourceModel"', { 'models/sources.xml': 1 }]),
    '2/sources.xml': sourceModel({ 'Zone 7': [POINT, deep] }),
  });
  const sources = ['1/tree.xml', '2/sources.xml'].map(folder.path);
  await assess({
    ...STUDY,
    inventory: folder.path('town.csv'),
    sources,
    gmm: 'bindi_2011',
    out: folder.path('out'),
    formats: 'csv',
  });
  const pairs = folder.csv('out/event-losses.csv').map(({ source, gmm }) => `${source} ${gmm}`);
  expect(new Set(pairs)).toEqual(new Set(['point bindi_2011', 'deep abrahamson_2016_slab']));
});

const changed = (from, to) => ({ 'sources.xml': sourceModel([POINT, FAULT]).replace(from, to) });
const withTree = (...sets) => ({ 'tree.xml': logicTree(...sets), 'sources.xml': sourceModel([POINT, FAULT]) });

test.each([
  ['nrml.unknown-source', changed(/simpleFaultSource/g, 'kiteFaultSource'), { value: 'kiteFaultSource', row: 10 }],
  [
    'nrml.unsupported',
    changed('<sourceGroup ', '<sourceGroup src_interdep="mutex" '),
    { value: 'src_interdep="mutex"' },
  ],
  ['nrml.unsupported', changed('<pointSource ', '<pointSource tom="NegativeBinomialTOM" ')],
  ['nrml.unsupported', changed('<rake>', '<hypoList/><rake>'), { value: 'hypoList' }],
  [
    'nrml.unknown-magnitudes',
    changed('truncGutenbergRichterMFD', 'YoungsCoppersmithMFD'),
    { value: 'YoungsCoppersmithMFD' },
  ],
  ['nrml.unknown-scaling', changed('WC1994', 'WC94'), { value: 'WC94' }],
  ['nrml.bad-number', changed('aValue="3.9"', 'aValue="3,9"'), { value: '3,9' }],
  ['nrml.bad-number', changed('depth="13"', 'depth="13000"'), { value: '13000' }],
  ['nrml.bad-law', changed('maxMag="7"', 'maxMag="4"')],
  ['nrml.bad-positions', changed('16.4 45.45', '16.4')],
  ['nrml.probabilities', changed('probability="0.6"', 'probability="0.7"')],
  ['nrml.missing', changed('<rake>-90</rake>', '')],
  ['event-set.nothing-in-reach', { 'sources.xml': sourceModel([POINT.replace('16.1 45.6', '45.6 16.1')]) }],
  ['source-tree.source-twice', { 'a.xml': sourceModel([POINT]), 'b.xml': sourceModel([POINT]) }, { value: 'point' }],
  ['source-tree.only-ground-motion', { 'gmm.xml': logicTree([ofRegion(CRUST), { BindiEtAl2011: 1 }]) }],
  ['source-tree.no-models', { ...changed('', ''), 'gmm.xml': logicTree([ofRegion('Craton'), { BindiEtAl2011: 1 }]) }],
  ['logic-tree.lacking-model', { ...changed('', ''), 'gmm.xml': logicTree([ofRegion(CRUST), { SadighEtAl1997: 1 }]) }],
  ['source-tree.missing-file', { 'tree.xml': logicTree(SOURCES) }, { value: 'sources.xml' }],
  ['source-tree.not-named', { ...withTree(SOURCES), 'more.xml': sourceModel([AREA]) }],
  ['source-tree.unknown-type', withTree(SOURCES, ['uncertaintyType="simpleFaultDipRelative"', { 5: 1 }])],
  ['source-tree.unknown-id', withTree(SOURCES, ['uncertaintyType="bGRRelative" applyToSources="pont"', { 0.1: 1 }])],
  ['source-tree.not-gutenberg-richter', withTree(SOURCES, ['uncertaintyType="bGRRelative"', { 0.1: 1 }])],
  ['logic-tree.weights-sum', withTree(['uncertaintyType="sourceModel"', { 'sources.xml': 0.9 }])],
  ['event-table.not-alone', { ...changed('', ''), 'quakes.csv': 'magnitude,lon,lat,rate\n6,16,45.6,0.01\n' }],
])('it refuses: %s', (code, files, place = {}) => expectRefusal(underFiles(files), { code, ...place }));

test('the command runs a classical job, whose curves give annual risk, and takes no option that would do nothing', () => {
  const folder = folderWith({ ...CLASSICAL_JOBS['a simple fault'], 'town.csv': TOWN });
  expect(folder.cli('run', 'job.ini', '--formats', 'openquake', '--out', 'hazard').status).toBe(0);
  // The names of its files have brackets, and a second run replaces them.
  expect(folder.cli('run', 'job.ini', '--out', 'hazard').status).toBe(0);
  const curves = ['--hazard-curves', 'hazard/hazard_curve-mean-PGA_1.csv', '--shaking-on', 'surface'];
  const { stdout } = folder.cli('run', 'town.csv', ...curves, '--formats', 'csv', '--json');
  expect(JSON.parse(stdout).results[0].loss.mean).toBeGreaterThan(0);
  const refused = folder.cli('run', 'job.ini', '--vs30', '300');
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining('--vs30')]);
});

test('an event-based job repeats from its study file, and its scenarios run', async () => {
  const files = EVENT_JOBS['event-based risk with insurance'];
  const folder = folderWith({ ...files, 'job.ini': files['job.ini'].replace('200000', '5000') });
  const first = await assess(folder.path('job.ini'), { formats: 'csv', out: folder.path('out') });
  expect((await assess(folder.path('out/study.yaml'))).eventSets).toEqual(first.eventSets);
  const planned = await assess(folder.path('out/scenarios.yaml'), { fields: 0 });
  expect(planned.results.map(({ scenario }) => scenario)).toEqual(['most likely', '475 years']);
  for (const [i, { loss }] of first.eventSets[0].scenarios.entries())
    expectNear(loss / planned.results[i].loss.mean, 1, 1e-6);
});
