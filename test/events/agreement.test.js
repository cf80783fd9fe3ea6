import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assess, hazardCurves } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { describeWith, shared } from '../support/needs.js';
import { ini } from '../support/nrml.js';
import { total } from '../support/reference.js';
import { logicTree, ofRegion } from '../support/sources.js';
import { expectNear, expectWithin } from '../support/study.js';
import { CLASSICAL_JOBS, EVENT_JOBS } from './jobs.js';

/** The tables of OpenQuake 3.24.1. */
const EXPECTED = JSON.parse(readFileSync(new URL('expected.json', import.meta.url), 'utf8'));
/** A smaller chance rests on the last few ruptures before the truncation. */
const LEAST_POE = 1e-4;

test.each(Object.keys(CLASSICAL_JOBS))('%s: the hazard is within a fiftieth of OpenQuake', async (name) => {
  const folder = folderWith(CLASSICAL_JOBS[name]);
  await hazardCurves(folder.path('job.ini'), { out: folder.path('out') });
  expect(Object.keys(EXPECTED[name])).toContain('hazard_curve-mean-PGA');
  for (const [table, rows] of Object.entries(EXPECTED[name])) {
    const ours = folder.csv(`out/${table}_1.csv`);
    expect(ours.map(Object.keys), table).toEqual(rows.map(Object.keys));
    rows.forEach((row, site) => {
      for (const [column, value] of Object.entries(row))
        expectNear(ours[site][column], value, 0.02 * Math.max(value, LEAST_POE));
    });
  }
});

test.each(Object.keys(EVENT_JOBS))('%s: the losses are within their standard errors of OpenQuake', async (name) => {
  const folder = folderWith(EVENT_JOBS[name]);
  const { eventSets } = await assess(folder.path('job.ini'), { formats: 'openquake', out: folder.path('out') });
  const [{ annual, returnPeriods }] = eventSets;
  expect(Object.keys(EXPECTED[name])).toEqual(['aggcurves-', 'aggcurves-district', 'aggrisk-', 'aggrisk-district']);
  for (const [table, rows] of Object.entries(EXPECTED[name])) {
    const ours = folder.csv(`out/${table}_1.csv`);
    expect(ours, table).toHaveLength(rows.length);
    for (const row of rows) {
      const own = ours.find((each) =>
        ['district', 'loss_type', 'return_period'].every((key) => each[key] === row[key]),
      );
      expect(Object.keys(own), table).toEqual(Object.keys(row));
      const { loss, standardError } = returnPeriods.find(({ years }) => years === row.return_period) ?? annual;
      // Both catalogues have the error. Rarer outcomes than the loss, such as collapse, have up to twice as much.
      const tolerance = 3 * Math.SQRT2 * 2 * (standardError.loss / loss);
      expect(tolerance).toBeLessThan(0.35);
      // OpenQuake's undamaged buildings do not add up with the others to the whole.
      for (const column of Object.keys(row).filter((key) => typeof row[key] === 'number' && key !== 'no_damage'))
        expectWithin(own[column], row[column], tolerance);
    }
  }
  const [whole] = folder.csv('out/aggrisk-_1.csv');
  const column = 'loss_value' in whole ? 'loss' : 'losses';
  const events = folder.csv('out/risk_by_event_1.csv').filter(({ loss_type }) => loss_type === 'structural');
  const riskYears = column === 'loss' ? 1 : 5;
  expectWithin((riskYears * total(events.map((event) => event[column]))) / 200_000, whole[`${column}_value`], 1e-4);
});

// OpenQuake's chances in 50 years at Zagreb, under one branch of ESHM20's sources (Danciu et al. 2021).
describeWith(shared('real/sources/eshm20'), 'ESHM20', () => {
  test.each([
    ['asm_ver12e_winGT_fs017_lo_abgrs_maxmag_upp.xml', [0.87866, 0.54733, 0.21442, 0.052694]],
    ['fs_ver09e_model_aGR_SRL_ML_fMthr.xml', [0.035824, 0.013663, 0.00457, 0.0010089]],
  ])('%s', async (file, poes) => {
    const folder = folderWith({
      'gmm.xml': logicTree(
        [ofRegion('Shallow Default'), { KothaEtAl2020ESHM20: 1 }],
        [ofRegion('Craton'), { ESHM20Craton: 1 }],
      ),
      'job.ini': ini({
        calculation_mode: 'classical',
        source_model_file: shared(`real/sources/eshm20/${file}`),
        gsim_logic_tree_file: 'gmm.xml',
        sites: '15.98 45.81',
        reference_vs30_value: 800,
        reference_vs30_type: 'measured',
        investigation_time: 50,
        intensity_measure_types_and_levels: '{"PGA": [0.05, 0.1, 0.2, 0.4]}',
        truncation_level: 3,
        maximum_distance: 150,
        area_source_discretization: 5,
        rupture_mesh_spacing: 2,
      }),
    });
    const { curves } = await hazardCurves(folder.path('job.ini'));
    expectWithin(curves[0].poes[0], poes, 0.02);
  });
});

// Catania had no part in the fit of the magnitudes that a hazard curve is taken to have.
describeWith(shared('real/sources/eshm20'), 'a hazard curve of ESHM20', () => {
  test('gives the calibrated loss and deaths of its sources, within a quarter', async () => {
    const sources = shared('real/sources/eshm20/asm_ver12e_winGT_fs017_lo_abgrs_maxmag_upp.xml');
    const folder = folderWith({
      'town.csv': 'id,lon,lat,material,storeys,year,value,residents\n1,15.09,37.5,brick,3,1930,1000000,10\n',
      'job.ini': ini({
        calculation_mode: 'classical',
        source_model_file: sources,
        gsim: 'AkkarEtAlRjb2014',
        sites: '15.09 37.5',
        reference_vs30_value: 800,
        investigation_time: 1,
        intensity_measure_types_and_levels: '{"PGA": logscale(0.003, 4, 40)}',
        maximum_distance: 200,
        area_source_discretization: 4,
      }),
    });
    await hazardCurves(folder.path('job.ini'), { out: folder.path('out') });
    const averages = async (hazard) => {
      const [{ loss, deaths }] = (await assess({ inventory: folder.path('town.csv'), ...hazard })).results;
      return [loss.mean, deaths.mean];
    };
    const ofCurve = await averages({
      hazardCurves: folder.path('out/hazard_curve-mean-PGA_1.csv'),
      shakingOn: 'surface',
    });
    expectWithin(await averages({ sources, years: 100_000 }), ofCurve, 0.25);
  });
});
