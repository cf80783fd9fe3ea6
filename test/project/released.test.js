// What version 1 stored must open in every later release. The files in test/fixtures/v1 are never written again.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/folder.js';
import { saying, sentence } from '../support/notices.js';
import { served } from '../support/server.js';

function stored() {
  const folder = folderWith();
  cpSync(join(ROOT, 'test/fixtures/v1'), folder.root, { recursive: true });
  return folder;
}

const PROSE = /^(message|shaking|description|reason|source|origin|lack|warnings)$/;

/** A later version may compare more models of casualties. */
const storedModels = (now, old) => now.filter(({ model }) => old.some((stored) => stored.model === model));

/** All that the old value holds is still there; the new one may hold more. Words may be rewritten, but not names. */
function expectToHold(found, old, path) {
  const now = path.endsWith('.deathsByModel') ? storedModels(found, old) : found;
  if (typeof old === 'number') expect(Math.abs(now - old), path).toBeLessThanOrEqual(1e-5 * Math.abs(old) + 1e-9);
  else if (typeof old !== 'object' || old === null) expect(now, path).toBe(old);
  else {
    if (Array.isArray(old)) expect(now, path).toHaveLength(old.length);
    for (const key of Object.keys(old)) {
      if (PROSE.test(key)) expect(now, path).toHaveProperty(key);
      else expectToHold(now?.[key], old[key], `${path}.${key}`);
    }
  }
}

function succeeds(folder, ...args) {
  const { status, stdout, stderr } = folder.cli(...args);
  expect(status, stderr).toBe(0);
  return stdout;
}

// The calibration changes every macroseismic result of estimated shaking. Two more corrections change that of the
// earthquake "near": the onset of damage, and the conversion to the larger horizontal component, which also changes
// annual risk. These options undo them.
const SAME_COMPONENTS = 'component,period_s,c0,r1,m1,m2,sigma\ngeometric_mean,0,0,0,0,0,0\n';
const PUBLISHED = ['--calibration', 'none', '--table', 'component_ratios=same.csv'];
const UNCORRECTED = {
  results: [...PUBLISHED, '--from-intensity', '1'],
  annual: PUBLISHED,
  retrofit: PUBLISHED,
};

test('the study file runs, and gives the stored results but for the corrected one', () => {
  const folder = stored();
  const old = folder.json('results/summary.json');
  succeeds(folder, 'run', 'study.yaml', '--out', 'again');
  const { results } = folder.json('again/summary.json');
  expectToHold(results.toSpliced(2, 1), old.results.toSpliced(2, 1), 'results');
  expect(results[2].deaths.mean).toBeLessThan(old.results[2].deaths.mean);
});

test.each([
  ['run', 'results', ['buildings.csv', 'zones.csv', 'excluded.csv', 'fields.csv', 'survey-next.csv'], '007'],
  ['run', 'annual', ['buildings.csv'], '007'],
  ['retrofit', 'retrofit', ['retrofit.csv', 'options.csv'], '007'],
  ['rank', 'ranking', ['ranking.csv', 'calibration.csv'], 'Upper'],
  ['derive', 'curves', ['fragility.csv', 'vulnerability.csv']],
])('%s repeats the folder %s in place, and it can be explained', (command, name, tables, id) => {
  const folder = stored();
  const contents = () => ({
    summary: folder.json(`${name}/summary.json`),
    ...Object.fromEntries(tables.map((file) => [file, folder.csv(`${name}/${file}`)])),
  });
  const old = contents();
  if (id) expect(succeeds(folder, 'explain', name, '--id', id)).toContain(id);
  folder.write('same.csv', SAME_COMPONENTS);
  succeeds(folder, command, `${name}/study.yaml`, '--out', name, ...(UNCORRECTED[name] ?? []));
  expectToHold(contents(), old, name);
});

test('a stored result is explained without the calibration, as it was made, and a new one with it', () => {
  const folder = stored();
  const calibrated = sentence('calibration.step.lethality');
  expect(succeeds(folder, 'explain', 'results', '--id', '007')).not.toMatch(calibrated);
  succeeds(folder, 'run', 'study.yaml', '--out', 'again');
  expect(succeeds(folder, 'explain', 'again', '--id', '007')).toMatch(calibrated);
});

test('the database has its buildings, photos and history, and takes a run and an undo', async () => {
  const folder = stored();
  succeeds(folder, 'export', 'town.gpkg', '--out', 'now.geojson');
  expectToHold(folder.json('now.geojson').features, folder.json('exported.geojson').features, 'features');
  succeeds(folder, 'run', 'town.gpkg', '--intensity', '8', '--out', 'again');
  expect(folder.csv('again/excluded.csv')).toMatchObject([
    { reason: saying('exclusion.not-a-building', { what: sentence('inventory.not-surveyed') }) },
  ]);

  const { call } = await served(folder);
  const { storeys, _attachments } = (await call('GET', '/buildings/007')).body;
  expect((await call('GET', `/attachments/${_attachments[0].id}`)).body.subarray(1, 4).toString()).toBe('PNG');
  expect((await call('POST', '/history/3/undo')).status).toBe(200);
  expect([storeys, (await call('GET', '/buildings/007')).body.storeys]).toEqual([3, 2]);
});
