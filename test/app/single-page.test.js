// dist/quakeloss.html, opened from disk and offline. The command gives the expected values.

import { once } from 'node:events';
import { readFileSync, statSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { openPage } from '../support/browser.js';
import { folderWith, ROOT, rowsOfCsv } from '../support/folder.js';
import { CHROMIUM, describeWith } from '../support/needs.js';

const PAGE = join(ROOT, 'dist/quakeloss.html');

const TOWN = `id,lon,lat,material,storeys,X7,value,residents,X8
west,16.000,45.000,stone,2,1890,400000,5,Long Street 1
middle,16.002,45.001,blorp,3,1930,400000,5,Long Street 2
east,16.004,45.002,concrete,4,2010,400000,5,Long Street 3
`;

const fileOf = (name, content) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });

async function open() {
  const opened = await openPage(PAGE);
  const { page } = opened;
  page.setDefaultTimeout(60_000);
  page.on('dialog', (dialog) => dialog.accept());
  const link = (name) => page.getByRole('link', { name, exact: true });
  return {
    ...opened,
    link,
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    choose: (file) => page.locator('.import > .drop input').setInputFiles(file),
    async download(name) {
      const [file] = await Promise.all([page.waitForEvent('download'), link(name).click()]);
      return readFileSync(await file.path());
    },
  };
}

function expectSameTable(bytes, folder, name) {
  expect(folder.csv(name).length).toBeGreaterThan(0);
  expect(rowsOfCsv(String(bytes))).toEqual(folder.csv(name));
}

/** It runs in the page. */
async function countKept() {
  const resultOf = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const database = await resultOf(indexedDB.open('quakeloss-page'));
  return resultOf(database.transaction('kept').objectStore('kept').count());
}

test('the page is one file of at most 12 MB, whose policy names no host', () => {
  expect(statSync(PAGE).size).toBeLessThan(12e6);
  const [, policy] = /Content-Security-Policy" content="([^"]+)"/.exec(readFileSync(PAGE, 'utf8'));
  const sources = policy.split('; ').flatMap((directive) => directive.split(' ').slice(1));
  expect(policy).toMatch(/^default-src 'none';/);
  expect(
    sources.filter((source) => !/^(blob:|data:|'(none|unsafe-inline|wasm-unsafe-eval|sha256-.*)')$/.test(source)),
  ).toEqual([]);
});

test('the command unpacks a saved study beside its results, and replaces no file that differs', () => {
  const study = {
    'study.yaml': Buffer.from('inventory: a/b.csv\nintensity: 8\n'),
    'a/b.csv': Buffer.from('id,typology\n1,M5\n'),
  };
  const folder = folderWith({ 'study.zip': zipSync({ mine: study }), 'out/inputs/a/b.csv': 'edited' });
  expect(folder.cli('run', 'study.zip', '--out', 'out').status).toBe(0);
  expect(folder.read('out/inputs/a/b.csv')).toBe('edited');
  expect(folder.read('out/study.yaml')).toContain('inventory: inputs-2/a/b.csv');
});

describeWith(CHROMIUM, 'the single page', () => {
  test('a corrected file under an earthquake gives the numbers of the command, and is kept until it is cleared', async () => {
    const { page, errors, requests, link, press, choose, download } = await open();
    const folder = folderWith({ 'town.csv': TOWN, 'labels.csv': 'field,label,means\nmaterial,blorp,brick\n' });
    await choose(fileOf('town.gpkg', 'SQLite format 3\0'.padEnd(200, '\0')));
    await page.getByText('Save its layer of buildings as GeoJSON').waitFor();
    folder.write('heavy.csv', '');
    truncateSync(folder.path('heavy.csv'), 51 * 2 ** 20);
    await choose(folder.path('heavy.csv'));
    await page.getByText(/more than 50 MB.*Use the command/s).waitFor();
    await choose(fileOf('large.csv', `id,typology\n${'1,A\n'.repeat(300_001)}`));
    await page.getByText(/takes up to 300,000.*Use the command/s).waitFor();

    await choose(folder.path('town.csv'));
    await page.getByLabel(/X7/).selectOption('year');
    await page.getByLabel(/blorp/).selectOption('brick');
    await page.locator('.import [aria-busy=false]').waitFor();
    await page.reload();
    await page.getByLabel(/X8/).selectOption('address');
    await press('Import');
    await page.getByLabel('Shaking', { exact: true }).selectOption('magnitude');
    await page.getByLabel(/longitude/i).fill('16.05');
    await page.getByLabel(/latitude/i).fill('45.05');
    await page.reload();
    await press('Run');
    const buildings = await download('buildings.csv');
    const earthquake = '--magnitude 6 --epicentre 16.05,45.05 --rake 0 --ground A --time night --survey-next';
    const flags = `run town.csv --column year=X7 --mapping labels.csv ${earthquake} --out direct`;
    expect(folder.cli(...flags.split(' ')).status).toBe(0);
    expectSameTable(buildings, folder, 'direct/buildings.csv');
    expectSameTable(await download('fields.csv'), folder, 'direct/fields.csv');

    await page.waitForSelector('.map[data-state=drawn]');
    await page.getByLabel('Explain the building with this id').fill('middle');
    await press('Explain');
    await page.locator('.explained table').first().waitFor();
    const shown = await page.locator('.run').textContent();
    expect(shown).toContain('Faenza & Michelini 2010');
    expect(shown).not.toMatch(/[a-z]_(19|20)\d\d/);
    expect(String(await download('Download the report'))).toContain('town.csv');

    // Another language takes the same results, so no worker is started or ended.
    const workers = page.workers();
    await page.getByLabel('Language').selectOption('fr');
    await page.locator('.run .answer', { hasText: 'séisme' }).waitFor();
    const [report] = await Promise.all([page.waitForEvent('download'), page.locator('.run a.primary').click()]);
    expect(readFileSync(await report.path(), 'utf8')).toContain('<html lang="fr"');
    expect(workers.filter((worker) => !page.workers().includes(worker))).toEqual([]);
    await page.locator('#language').selectOption('en');
    expect(strFromU8(unzipSync(await download('Download as Word'))['word/document.xml'])).toContain('town.csv');
    folder.write('study.zip', await download('Save the study (zip)'));
    expect(folder.cli('run', 'study.zip', '--out', 'saved').status).toBe(0);
    expectSameTable(buildings, folder, 'saved/buildings.csv');

    await link('Start').click();
    await choose(folder.path('study.zip'));
    await press('Run');
    expect(await download('buildings.csv')).toEqual(buildings);

    await link('Start').click();
    await choose(folder.path('town.csv'));
    await page.getByLabel(/X7/).waitFor();
    await Promise.all([page.waitForEvent('load'), press('Clear this device')]);
    await page.getByText('Try the demo town').waitFor();
    expect(await page.locator('nav a').allTextContents()).toEqual(['Start']);
    expect(await page.evaluate(() => Object.keys(localStorage))).toEqual(['language']);
    expect(await page.evaluate(countKept)).toBe(0);
    expect([...errors, ...requests]).toEqual([]);
  });

  test("a published study takes the user's buildings through the preview, and drops what belongs to its own town", async () => {
    const { page, errors, link, press, download } = await open();
    const osijek = (name) => readFileSync(join(ROOT, 'examples/osijek', name));
    const folder = folderWith({
      'town.csv': TOWN,
      'labels.csv': 'field,label,means\nmaterial,blorp,brick\n',
      'capacity.csv': osijek('capacity.csv'),
    });
    await press('Osijek: two methods');
    await page.getByLabel('Replace buildings.geojson').setInputFiles(folder.path('town.csv'));
    await page.getByLabel(/X7/).selectOption('year');
    await page.getByLabel(/blorp/).selectOption('brick');
    await press('Import');
    await page.getByLabel(/^EMS-98 intensities/).fill('7; 8,5');
    await page.getByLabel(/^Ground, where/).selectOption('C');
    await press('Remove no modifiers');
    expect(await page.getByRole('button', { name: /^Use the default: .*conversion/i }).isVisible()).toBe(true);
    const [model] = await Promise.all([page.waitForEvent('download'), page.getByText(/^Download the study's/).click()]);
    expect(readFileSync(await model.path())).toEqual(osijek('buildings.geojson'));
    await page.reload();
    await press('Run');
    const methods =
      '--method macroseismic,capacity-spectrum --capacity capacity.csv --conversion osijek_2019 --cap-displacement';
    const flags = `run town.csv --column year=X7 --mapping labels.csv --intensity 7,8.5 --ground C ${methods}`;
    folder.cli(...`${flags} --formats csv --out direct`.split(' '));
    expectSameTable(await download('buildings.csv'), folder, 'direct/buildings.csv');
    expect(String(await download('study.yaml'))).not.toMatch(/^(title|reference|by):|^synthetic: true/m);

    await link('Start').click();
    page.removeAllListeners('dialog').once('dialog', (dialog) => dialog.dismiss());
    await Promise.all([page.waitForEvent('dialog'), press('Bitlis: six earthquakes')]);
    await link('Continue the open study').click();
    await page.getByLabel('Replace town.csv').waitFor({ state: 'attached' });

    await link('Start').click();
    page.once('dialog', (dialog) => dialog.accept());
    await press('Bitlis: six earthquakes');
    await page.getByLabel('Magnitude', { exact: true }).nth(1).fill('6,2');
    await press('Remove Scenario 1 (1903)');
    const text = await page.getByLabel('The study as text').inputValue();
    expect(text).toContain('scenario:\n  - name: Scenario 2 (1915)\n    magnitude: 6.2\n    distance: 58\n');
    await page.getByLabel('Or longitude, latitude').first().fill('29,1 40,2');
    expect(await page.getByLabel('The study as text').inputValue()).toContain(
      'magnitude: 6.2\n    epicentre:\n      - 29.1\n      - 40.2\n  - name',
    );
    expect(errors).toEqual([]);
  });

  test('the tick for leaving out bad rows outlasts a reload, but not its file', async () => {
    const { page, errors, press, choose } = await open();
    const text = 'id,typology,storeys\na,M5,2\nb,M5,-3\n';
    const tick = page.locator('.import .bottom').getByRole('checkbox');
    await choose(fileOf('first.csv', text));
    await tick.check();
    await choose(fileOf('second.csv', text));
    await tick.and(page.locator(':not(:checked)')).check();
    await page.evaluate(countKept);
    await page.reload();
    expect(await tick.isChecked()).toBe(true);
    await press('Import');
    await page.getByText(/second\.csv.*\b1 /).waitFor();
    expect(errors).toEqual([]);
  });

  test('a run can be cancelled, and a ranking and a retrofit are those of the command', async () => {
    const { page, errors, requests, link, press, choose, download } = await open();
    const folder = folderWith();
    await press('Algiers: derived curves');
    await page.getByLabel('Samples').fill('5000');
    await press('Run');
    await page.getByRole('alert').getByText('“Samples” must be between 1 and 1000').waitFor();
    await page.getByText('Advanced').click();
    await page
      .getByLabel('The study as text')
      .fill('command: derive\nmodel: models.csv\nsamples: 1000\nsynthetic-records: 200');
    expect(await page.getByLabel('Synthetic records').inputValue()).toBe('200');
    await press('Run');
    await page.locator('progress[value]').waitFor();
    await press('Cancel');
    await page.locator('.run .synthetic').waitFor();

    await link('Start').click();
    await press('Croatia: ranking from a census');
    const census = readFileSync(join(ROOT, 'examples/croatia/census.csv'), 'utf8').replaceAll(
      'Invented 54',
      'Own place',
    );
    folder.write('own.csv', census);
    await page.getByLabel('Replace census.csv').setInputFiles(folder.path('own.csv'));
    await page.getByLabel('Replace own.csv').waitFor({ state: 'attached' });
    await press('Run');
    const ranking = await download('ranking.csv');
    folder.cli(...'rank own.csv --formats csv --out rank'.split(' '));
    expectSameTable(ranking, folder, 'rank/ranking.csv');
    expect(await page.locator('[data-invented]').count()).toBe(0);
    await page.getByLabel('Explain the place').fill('own place');
    await press('Explain');
    const { sections } = JSON.parse(folder.cli('explain', 'rank', '--id', 'Own place', '--json').stdout);
    await page.locator('.explained').waitFor();
    expect(await page.locator('.explained b').allTextContents()).toEqual(
      sections.flatMap(({ steps }) => steps.map(({ value }) => value)),
    );

    await link('Start').click();
    // Costs that fill the budget unevenly leave the choice to the solver.
    const rows = Array.from(
      { length: 40 },
      (_, i) =>
        `b${i},16,${45 + i / 1000},${['M1', 'M3', 'M5'][i % 3]},2,${120 + 9 * i},${150_000 + 9000 * ((7 * i) % 40)}`,
    );
    folder.write('uneven.csv', `id,lon,lat,typology,storeys,area_m2,value\n${rows.join('\n')}\n`);
    await choose(fileOf('letter.docx', zipSync({ 'word/document.xml': Buffer.from('<a/>') })));
    await page.getByText('this is a Word or PowerPoint document').waitFor();
    expect(await page.getByText('If the file was misread').count()).toBe(0);
    expect(await page.getByText('Try the demo town').isVisible()).toBe(true);
    await choose(folder.path('uneven.csv'));
    await press('Import');
    await page.getByLabel(/strengthen/i).check();
    await page.getByLabel('Budget').fill('500000');
    await press('Run');
    const list = await download('retrofit-list.csv');
    folder.cli(...'retrofit uneven.csv --intensity 8 --budget 500000 --formats csv --out plan'.split(' '));
    expectSameTable(list, folder, 'plan/retrofit-list.csv');
    expect([...errors, ...requests]).toEqual([]);

    // Even with a connection, the policy keeps the page from a server that would answer.
    const server = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
    onTestFinished(() => server.close());
    await once(server, 'listening');
    await page.context().setOffline(false);
    const reach = (url) =>
      fetch(url, { mode: 'no-cors' }).then(
        () => 'reached',
        () => 'refused',
      );
    expect(await page.evaluate(reach, `http://127.0.0.1:${server.address().port}/`)).toBe('refused');
    expect(errors.join()).toContain('connect-src');
  });
});
