import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openApp, PHONE, SIZES } from '../support/app.js';
import { folderWith } from '../support/folder.js';
import { CHROMIUM, describeWith } from '../support/needs.js';

describeWith(CHROMIUM, 'importing in the app', () => {
  test('columns are corrected, labels mapped and problems shown by row', async () => {
    const folder = folderWith({ 'mine.csv': 'id,lon,lat,class,Levels above\n1,16,45,old house,2\n2,16.01,45,M5,-3\n' });
    const { page, go, press, field, sees, look, call } = await openApp(folder);
    await go('Files');
    await page.locator('input[type=file]').first().setInputFiles(folder.path('mine.csv'));
    await field('Read Levels above as').selectOption('storeys');
    await sees('the number cannot be negative');
    await field('old house means').selectOption('M3');
    await page.getByLabel('Leave out rows with errors').check();
    await look('corrections');
    await press('Import');
    await sees('Imported: 1 added');
    expect((await call('GET', '/buildings/1')).body).toMatchObject({
      typology: 'M3',
      typology_as_written: 'old house',
      storeys: 2,
    });
  });

  test('a sheet without ids, its corrected copy and a layer of footprints double nothing in a database of format 1', async () => {
    const list = (...rows) => ['Popis zgrada;;;;', 'Adresa;Katnost;year;lon;lat', ...rows].join('\n');
    const footprint = (OBJECTID, lon, lat) => ({
      type: 'Feature',
      properties: { OBJECTID },
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [-1, -1],
            [1, -1],
            [1, 1],
            [-1, 1],
            [-1, -1],
          ].map(([x, y]) => [lon + x / 1e4, lat + y / 1e4]),
        ],
      },
    });
    const features = [footprint(1, 18.7201, 45.5601), footprint(2, 18.7301, 45.5701), footprint(3, 18.695, 45.56)];
    const folder = folderWith({
      'popis.csv': list('Trg 1;P+1;1910;18,7201;45,5601', 'Školska 3;P+4;1975;;'),
      'popis (2).csv': list('Školska ul. 3;P+4;1975;;', 'Trg 1;P+1;1912;;'),
      'tlocrti.geojson': JSON.stringify({ type: 'FeatureCollection', features }),
    });
    copyFileSync(new URL('../fixtures/v1/town.gpkg', import.meta.url), folder.path('town.gpkg'));
    const { page, go, press, sees, look, call, errors } = await openApp(folder, PHONE);
    const choose = (name) => page.locator('input[type=file]').first().setInputFiles(folder.path(name));
    const read = async (id) => (await call('GET', `/buildings/${id}`)).body;
    await go('Files');
    await choose('popis.csv');
    await press('Import');
    await sees('Imported: 2 added');

    await choose('popis (2).csv');
    await sees('1 row may be a stored building');
    await look('import-retyped');
    await press('Same building');
    await sees('Nothing is written until you import');
    await press('Import');
    await sees('Imported: 0 added, 2 updated');

    const namesake = await read(2);
    await choose('tlocrti.geojson');
    await sees('a row number, not an id');
    await press('Import');
    await sees('Imported: 1 added, 2 updated');
    expect(await read(2)).toEqual(namesake);
    expect(await read('row-5')).toMatchObject({ address: 'Trg 1', year: 1912, geometry: { type: 'Polygon' } });
    expect(await read('007')).toMatchObject({ storeys: 3, geometry: { type: 'Polygon' }, _attachments: [{}] });
    expect(errors).toEqual([]);
  });

  const HEADER = 'Broj,Ulica,Istočno,Sjeverno,Vrsta,Dovršeno';
  const house = (id, year = 1900, address = `Trg ${id}`) =>
    `${id},${address},${16.28 + id / 1e4},45.4401,stara kuća,${year}`;
  const sheet = (...rows) => `${[HEADER, ...rows].join('\n')}\n`;

  test.each(SIZES)('on a %s, choices are remembered, and doubts and conflicts are asked', async (_size, viewport) => {
    const stray = '5,Trg 5,16.2805,45.9401,stara kuća,1900';
    const folder = folderWith({
      'first.csv': sheet(house(1), house(2), house(3), house(4)),
      'copy.csv': sheet(stray, house(4, 1900, 'Put 9'), house(3, 1930), house(2, 1920), house(1)),
    });
    const { page, go, press, field, sees, look, call, mapDrawn, errors } = await openApp(folder, viewport);
    const choose = (name) => page.locator('input[type=file]').first().setInputFiles(folder.path(name));
    const importButton = page.getByRole('button', { name: 'Import', exact: true });
    async function readAs(header, label) {
      await field(`Read ${header} as`).selectOption({ label });
      await page.locator('.import > [aria-busy=false]').waitFor();
    }
    await go('Files');
    await choose('first.csv');
    await field('Read Broj as').waitFor();
    const titles = (await field('Read Broj as').locator('option').allTextContents()).slice(1);
    expect(titles).toEqual(titles.toSorted((a, b) => a.localeCompare(b, 'en-GB')));
    expect(titles).toEqual(expect.arrayContaining(['Address', 'Cadastral parcel', 'Notes']));
    expect(titles.filter((title) => /_|^[a-z]/.test(title))).toEqual([]);

    await readAs('Broj', 'Id');
    await readAs('Sjeverno', 'Longitude');
    await sees('Now choose the column of the latitude');
    expect([await page.getByRole('alert').count(), await importButton.isDisabled()]).toEqual([0, true]);
    await readAs('Istočno', 'Latitude');
    await sees('The buildings lie in Yemen');
    await readAs('Sjeverno', 'kept as it is');
    await readAs('Istočno', 'Longitude');
    await readAs('Sjeverno', 'Latitude');
    await sees('The buildings lie in Croatia');
    await readAs('Ulica', 'Address');
    await readAs('Dovršeno', 'Year built');
    await field('Read Vrsta as').selectOption('typology');
    await field('stara kuća means').selectOption('M3');
    await press('Import');
    await sees('Imported: 4 added');

    for (const id of [1, 2]) {
      const { _revision } = (await call('GET', `/buildings/${id}`)).body;
      const saved = await call('PATCH', `/buildings/${id}`, { _revision, year: 1910 });
      expect(saved.status).toBe(200);
    }
    await choose('copy.csv');
    await sees('The choices that were made for first.csv are used again');
    await sees('One row lies far from the rest: row 2 (56 km)');
    await sees('2 questions need your answers');
    expect(await importButton.isDisabled()).toBe(true);
    await mapDrawn();
    await look('import-questions');
    await press('Same building');
    await press('Keep 1910');
    await sees('Nothing is written until you import');
    await press('Import');
    await sees('Imported: 1 added, 2 updated, 2 unchanged');
    const stored = await Promise.all([1, 2, 3, 4, 5].map(async (id) => (await call('GET', `/buildings/${id}`)).body));
    expect(stored).toMatchObject([
      { year: 1910 },
      { year: 1910 },
      { year: 1930 },
      { address: 'Put 9' },
      { typology: 'M3' },
    ]);

    await choose('copy.csv');
    await press('Forget these choices');
    await sees('No row has a position');
    expect(await field('Read Ulica as').inputValue()).toBe('');
    expect(errors).toEqual([]);
  });
});
