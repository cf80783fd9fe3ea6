import { expect, test } from 'vitest';
import { assess, exportBuildings } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { nrml } from '../support/nrml.js';
import { CLASS_F, expectWithin, problemCodes, refusalOf, warningCodes } from '../support/study.js';
import { JOBS } from './jobs.js';

const { files: FILES } = JOBS['median at the assets'];

function run(edit, options) {
  const folder = folderWith({ ...FILES, 'job.ini': edit(FILES['job.ini']) });
  return assess(folder.path('job.ini'), options?.(folder));
}

test.each([
  ['amplification_csv = amplification.csv', /amplification_csv.*import the fields/s],
  ['minimum_distance = 10', /minimum_distance.*import the fields/s],
  ['ground_motion_correlation_model = HM2018', /HM2018.*import the fields/s],
  ['cross_correlation = GodaAtkinson2009', /GodaAtkinson2009.*import the fields/s],
  ['minimum_asset_loss = 100', /minimum_asset_loss/],
  ['secondary_perils = HazusLiquefaction', /secondary_perils/],
  ['insurance_csv = policies.csv', /insurance_csv/],
  ['aggregate_by = distrikt', /aggregate_by names a tag.*district/s],
])('%s is refused by name', async (line, says) => {
  const { message, problems } = await refusalOf(run((job) => `${job}${line}\n`));
  expect(message).toMatch(says);
  expect(problems[0]).toMatchObject({ file: 'job.ini', row: FILES['job.ini'].split('\n').length });
});

test.each([
  ['job-file.lacking-key', 'minimum_asset_loss = 100'],
  ['job-file.repeated-key', 'calculation_mode = scenario_damage'],
  ['job-file.bad-line', 'this is prose'],
])('a line is refused as %s', async (code, line) => {
  expect(problemCodes(await refusalOf(run((job) => `${job}${line}\n`)))).toEqual([code]);
});

test('a ground-motion model that is lacking is refused, and imported fields are the way round it', async () => {
  const edit = (job) => job.replace('BooreEtAl2014', 'ChiouYoungs2014');
  const refusal = await refusalOf(run(edit));
  expect(problemCodes(refusal)).toEqual(['logic-tree.lacking-model']);
  expect(refusal.message).toMatch(/ChiouYoungs2014.*--gmfs/s);
  const { results } = await run(edit, (folder) => {
    folder.write(
      'gmf.csv',
      `event_id,gmv_PGA,site_id\n${[0, 1, 2, 3, 4, 5].map((site) => `0,0.4,${site}\n`).join('')}`,
    );
    return { gmfs: folder.path('gmf.csv'), sites: folder.path('sites.csv') };
  });
  // At 0.4 g the functions give 0.4, 0.2 and 0.4 / 3.
  const ratios = Object.fromEntries(results[0].byClass.map(({ name, lossRatio }) => [name, lossRatio]));
  expectWithin([ratios.A, ratios.B, ratios.C], [0.4, 0.2, 0.13333], 1e-6);
});

test('another mode is refused, and a misspelt key is named', async () => {
  expect((await refusalOf(run((job) => job.replace('scenario_risk', 'classical_bcr')))).message).toMatch(
    /calculation_mode must be/,
  );
  const { warnings } = await run((job) => `${job}time_evnt = day\n`);
  expect(warnings).toContainEqual({ code: 'unknown-key', message: expect.stringMatching(/Did you mean time_event/) });
});

test('a job of risk asks for its job of hazard, and takes the shaking from it', async () => {
  const edit = (job) => job.replace(/^(rupture_model_file|gsim) = .*\n/gm, '');
  expect((await refusalOf(run(edit))).message).toMatch(/--hazard-job/);
  const { results } = await run(edit, (folder) => {
    folder.write('hazard.ini', 'calculation_mode = scenario\nrupture_model_file = rupture.xml\ngsim = BooreEtAl2014\n');
    return { hazardJob: folder.path('hazard.ini') };
  });
  expect(results).toEqual((await run(String)).results);
});

test('a fault that OpenQuake would fit to a coarse mesh warns', async () => {
  const fault =
    nrml(`<simpleFaultRupture xmlns:gml="http://www.opengis.net/gml"><magnitude>6.3</magnitude><rake>0</rake>
<hypocenter lon="16.1" lat="45.42" depth="8"/><simpleFaultGeometry><gml:LineString><gml:posList>15.95 45.42 16.2 45.42</gml:posList></gml:LineString>
<dip>90</dip><upperSeismoDepth>2</upperSeismoDepth><lowerSeismoDepth>14</lowerSeismoDepth></simpleFaultGeometry></simpleFaultRupture>`);
  const warns = async (km, rupture) => {
    const edit = (job) => job.replace('spacing = 1', `spacing = ${km}`);
    const { warnings } = await run(edit, (folder) => folder.write('rupture.xml', rupture));
    return warnings.some(({ message }) => message.includes('rupture_mesh_spacing'));
  };
  expect([await warns(2, fault), await warns(0.1, fault), await warns(2, FILES['rupture.xml'])]).toEqual([
    true,
    false,
    false,
  ]);
});

test('a flag overrides the job', async () => {
  const [own, other] = [await run(String), await run(String, () => ({ vs30: 1000 }))];
  const edited = await run((job) => job.replace('= 400', '= 1000'));
  expect(other.results[0].loss).toEqual(edited.results[0].loss);
  expect(other.results[0].loss.mean).toBeLessThan(own.results[0].loss.mean);
  expect(warningCodes(own)).not.toContain('unknown-key');
});

test('an export keeps what modifies a class, and tells that OpenQuake does not use it', async () => {
  const folder = folderWith({
    'town.csv': `id,lon,lat,typology,material,storeys,year,code_level,soft_storey,vulnerability_modifier,vs30
a,16,45,,opeka,3,1930,,da,,300
b,16,45,M5,,,,,,-0.1,300
c,16,45,,concrete frame,2,1972,low,,,300
`,
  });
  const { warnings } = await exportBuildings(folder.path('town.csv'), { out: folder.path('town.xml') });
  expect(warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(['model-limit', 'column-left']));
  const rows = (await assess(folder.path('town.xml'), { intensity: 8 })).buildings();
  // RISK-UE: M5 is 0.74, three storeys add 0.02 and a soft storey 0.04. RC1 is 0.644, and two storeys take off 0.04.
  const indices = rows.map((row) => row.vulnerability_index);
  expectWithin(indices, [0.8, 0.64, 0.604], 1e-9);
});

test('an exported exposure, and Parquet, give the results of their inventory', async () => {
  const folder = folderWith({
    'f.csv': CLASS_F,
    'town.csv':
      'id,lon,lat,typology,count,value,district\n007,16,45,F,2,1000000,"Centro, Norte"\n8,16.1,45,F,1,500000,East\n',
  });
  const options = { fragility: folder.path('f.csv'), pga: 0.2, by: 'district' };
  await exportBuildings(folder.path('town.csv'), { out: folder.path('exposure.xml') });
  await assess(folder.path('town.csv'), { ...options, formats: 'parquet', out: folder.path('out') });
  for (const input of ['exposure.xml', 'out/buildings.parquet']) {
    const study = await assess(folder.path(input), options);
    expectWithin(study.results[0].loss.mean, 1.5 * 199_196, 1e-6);
    expect(study.buildings().map(({ id, count, zone }) => [id, count, zone])).toEqual([
      ['007', 2, 'Centro, Norte'],
      ['8', 1, 'East'],
    ]);
  }
});
