// A column becomes a field when its header and its values both fit.
import { describe, expect, test } from 'vitest';
import { importBuildings } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { expectRefusal } from '../support/notices.js';
import { expectNear, expectWithin, refusalOf, warningCodes } from '../support/study.js';
import { box, collection, columnOf, lines, runEms } from './cases.js';

/** The sets of `--column` options that a remedy offers. */
const pastedFrom = (remedy) =>
  remedy
    .split('. If ')
    .map((part) => [...part.matchAll(/--column (?:"([^"]+)"|(\S+))/g)].map((found) => found[1] ?? found[2]));

const rowOf = async (rows, options) => (await runEms(lines(...rows), options)).buildings()[0];

describe('a column that may be two things is refused, and each line of the remedy goes on', () => {
  test.each([
    [['material,number', 'brick,17', 'brick,42', 'brick,5'], 'count', 17, 1],
    [['taxonomy,street,number', 'M5,Ilica,17'], 'count', 17, 1],
    [['material;year;classe', 'stone;1900;C'], 'class', 'C', 'M3'],
    [['material,Building class', 'concrete,A'], 'class', 'A', 'RC1'],
    [['material,day', 'brick,3'], 'occupants', 3, undefined],
    [['material,month,year', 'brick,5,2021'], 'year', 2021, undefined],
    [['material,day,month,year', 'brick,3,5,1980'], 'year', 1980, undefined],
    [['material,start date', 'brick,2024-03-01'], 'year', 2024, undefined],
    [['material,daire no,kat', 'brick,12,3'], 'storeys', 3, undefined],
    [['material,Broj katova', 'brick,2', 'brick,0'], 'storeys', 2, 3],
    [['material,Katova', 'brick,2', 'brick,0'], 'storeys', 2, 3],
    [['material,broj stana,Etaža', 'brick,12,3'], 'storeys', 3, undefined],
    [['material,storeys,footprint,Yükseklik', 'brick,2,100,850'], 'area_m2', 200, 200],
    [['material,area', 'brick,3'], 'area_m2', 3, undefined],
    [['material,GBP', 'brick,250000'], 'area_m2', 250_000, undefined],
    [['material,structural', 'brick,3'], 'value', 3, undefined],
    [['material,damage,cost', 'brick,D2,9000'], 'value', 9000, undefined],
    [['material,population', 'brick,8200', 'stone,8200'], 'residents', 8200, undefined],
    [['material,x,y', 'brick,12,8', 'brick,9.5,15'], 'lon', 12, undefined],
  ])('%j', async (rows, output, asField, asOther) => {
    const { problems } = await refusalOf(runEms(lines(...rows)));
    expect(problems).toHaveLength(1);
    const [ifItIs, ifItIsNot] = pastedFrom(problems[0].remedy);
    const options = { time: 'day', skipInvalid: true };
    expect((await rowOf(rows, { ...options, column: ifItIs }))[output]).toBe(asField);
    expect((await rowOf(rows, { ...options, column: ifItIsNot }))[output] ?? undefined).toBe(asOther);
  });

  test('an import is refused too, and its preview shows the columns', async () => {
    const folder = folderWith({ 'a.csv': lines('material,number', 'brick,17') });
    const into = folder.path('town.gpkg');
    await expectRefusal(importBuildings(folder.path('a.csv'), { into, skipInvalid: true }), {
      code: 'inventory.unsettled-column',
      params: { field: 'count', header: 'number' },
    });
    const preview = await importBuildings(folder.path('a.csv'), { into, preview: true });
    expect([preview.columns.length, preview.problems.length]).toEqual([2, 1]);
  });
});

describe('a column that is plainly something else is a tag', () => {
  test.each([
    [['material,ulica,number', 'brick,Ilica,17'], { count: 1 }],
    [['material,number', 'brick,17a', 'brick,4'], { count: 1 }],
    [['material,number', ...[3, 4, 5, 6, 7].map((number) => `brick,${number}`)], { count: 1 }],
    [['material,classe', 'stone,F', 'stone,G'], { class: 'M3' }],
    [['material,class', 'stone,residential'], { class: 'M3' }],
    [['material,area', 'brick,North'], { area: 'North' }],
    [['materijal,dan,mjesec,godina', 'beton,3,5,2021'], { class: 'RC1' }],
    [['material,day,month,year,residents', 'concrete,3,5,2021,100'], { class: 'RC1', occupants: 30 }],
  ])('%j', async (rows, expected) => {
    const results = await runEms(lines(...rows), { time: 'day' });
    expect(results.buildings()[0]).toMatchObject(expected);
    expect(results.buildings()[0].year).toBeUndefined();
    expect(warningCodes(results)).toContain('kept-as-tag');
  });

  test('the area of the polygon is no floor area', async () => {
    // 22.26 m by 11.06 m at the equator.
    const town = collection([box(10, 0, 10.0002, 0.0001, { material: 'brick', storeys: 3, AREA: 246.2 })]);
    expectWithin(columnOf(await runEms(town), 'area_m2'), [3 * 246.2], 0.01);
  });

  test('it stays one through a database and its export', () => {
    const folder = folderWith({
      'a.csv': lines('id,material,street,number,day,month,year', 'a,concrete,Ilica,17,3,5,2021'),
    });
    folder.cli('import', 'a.csv', '--into', 'town.gpkg');
    folder.cli('export', 'town.gpkg', '--out', 'b.csv');
    for (const file of ['town.gpkg', 'b.csv']) {
      folder.cli('run', file, '--intensity', '8', '--out', `${file}-out`);
      expect(folder.csv(`${file}-out/buildings.csv`)).toMatchObject([{ count: 1, class: 'RC1' }]);
    }
  });
});

test.each([
  [['taxonomy,number,day,night', 'MUR/H:2,4,3,12'], { count: 4, occupants: 3 }],
  [['typology,number', 'M5,2.5'], { count: 2.5 }],
  [['material;area;structural', 'brick;1.200;2.500', 'brick;1.300,5;3.100,5'], { area_m2: 1200, value: 2500 }],
  [['class,storeys', 'B,2'], { class: 'B' }],
  [['material,class', 'brick,M6'], { class: 'M6' }],
  [['material,day,month,year', 'brick,3,5,1931'], { year: 1931 }],
  [['material,year,year built', 'brick,2021,1931'], { year: 1931 }],
  [['material,value,replacement cost', 'brick,90000,150000'], { value: 150_000 }],
  [['bldgtype,val_struct,fullrep', 'W,200000,330000'], { value: 330_000 }],
  [['bldgtype,val_struct,fullrep', 'W,200000,'], { value: 200_000 }],
])('%j is read', async (rows, expected) => {
  expect(await rowOf(rows, { time: 'day' })).toMatchObject(expected);
});

describe('the exports of forms', () => {
  test.each([
    [
      'KoboToolbox',
      'location;_location_latitude;_location_longitude;building/material;building/storeys;roof/material;_id;_uuid',
      '45.81 15.97 120.0 4.8;45.81;15.97;brick;2;timber;3001;a1',
    ],
    [
      'ODK Central',
      'SubmissionDate,site-gps-Latitude,site-gps-Longitude,g1-material,g1-storeys,interview-year,KEY',
      '2024-03-01T09:00:00Z,45.81,15.97,brick,2,2024,uuid:1',
    ],
    ['a geopoint alone', 'where,group_x1/material,group_x1/storeys', '45.81 15.97 0 0,brick,2'],
  ])('%s', async (_, ...rows) => {
    const row = await rowOf(rows);
    expect(row).toMatchObject({ class: 'M5', storeys: 2, lon: 15.97, lat: 45.81 });
    expect(row.year).toBeUndefined();
  });
});

describe('a position in one cell', () => {
  const town = (header, cell) => lines(`material\t${header}`, `brick\t${cell}`);

  test.each([
    ['location', '45.81, 15.97', [15.97, 45.81]],
    ['position', '45,81; 15,97', [15.97, 45.81]],
    ['lon/lat', '15.97 45.81', [15.97, 45.81]],
    ['XY', '[15.97, 45.81]', [15.97, 45.81]],
    ['coordinates', '[-122.3, 37.8]', [-122.3, 37.8]],
    ['GPS', '45°48′36″N 15°58′12″E', [15.97, 45.81]],
    ['koordinate', 'W 74.075, S 4.6', [-74.075, -4.6]],
  ])('%s %s', async (header, cell, position) => {
    const [row] = (await runEms(town(header, cell))).buildings();
    expectNear([row.lon, row.lat], position, 1e-9);
  });

  test.each(['[15.97, 45.81]', '15.97,45.81,0'])('%s is refused by a run that needs positions', async (cell) => {
    const earthquake = { intensity: undefined, magnitude: 6, epicentre: '16,45.8' };
    const { problems } = await refusalOf(runEms(town('coordinates', cell), earthquake));
    const runs = pastedFrom(problems[0].remedy).map((column) => runEms(town('coordinates', cell), { column }));
    expect((await Promise.all(runs)).flatMap((results) => columnOf(results, 'lat'))).toEqual([15.97, 45.81]);
  });

  test('an address is none', async () => {
    expect((await runEms(town('location', 'Ilica 1, 10000'))).buildings()[0].lon).toBeUndefined();
  });
});

describe('a text that is no table of buildings', () => {
  const LETTER = lines('Dear Mayor', 'the survey of the old town is late.', 'Yours', 'Ana');
  const drawing = (layer) => lines(...`0 SECTION 2 ENTITIES 0 LINE 8 ${layer} 10 0.0 20 5.0 0 ENDSEC 0 EOF`.split(' '));

  test.each([
    LETTER,
    `Address:\n${LETTER}It is not our fault.\n`,
    `Buildings\n${LETTER}`,
    drawing('0'),
    drawing('WALLS'),
  ])('is refused (%#)', async (text) => {
    const folder = folderWith({ 'a.txt': text });
    const code = 'inventory.no-fields';
    await expectRefusal(importBuildings(folder.path('a.txt'), { into: folder.path('t.gpkg'), skipInvalid: true }), {
      code,
    });
    await expectRefusal(runEms(text, { assume: 'material=brick', skipInvalid: true }), { code });
  });

  test.each([collection([box(10, 45, 10.0002, 45.0001, {})]), lines('address', 'Ilica 1')])(
    'bare footprints and addresses are imported (%#)',
    async (text) => {
      const folder = folderWith({ 'a.txt': text });
      expect((await importBuildings(folder.path('a.txt'), { into: folder.path('t.gpkg') })).added).toBe(1);
    },
  );
});
