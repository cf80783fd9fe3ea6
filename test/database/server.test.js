import { execFileSync } from 'node:child_process';
import { request } from 'node:http';
import { get } from 'node:https';
import { describe, expect, test } from 'vitest';
import { assess } from '../../src/index.ts';
import { accessFor } from '../../src/node/server/guard.ts';
import { folderWith } from '../support/folder.js';
import { describeWith } from '../support/needs.js';
import { saying } from '../support/notices.js';
import { PNG, served } from '../support/server.js';
import { gridXml } from '../support/shakemap.js';
import { CLASS_F } from '../support/study.js';

const ROW = { id: 'A/1 č', lon: 18.7, lat: 45.55, material: 'brick', storeys: 'P+1', year: 1930, area_m2: 200 };
const PATH = `/buildings/${encodeURIComponent(ROW.id)}`;

describe('buildings', () => {
  test('a write that was acknowledged survives kill -9', async () => {
    const folder = folderWith();
    const first = await served(folder);
    const saved = [];
    const surveyor = async (name) => {
      for (let i = 0; ; i++) {
        const { status } = await first.call('POST', '/buildings', { id: `${name}-${i}`, typology: 'M5' });
        if (status === 201 && saved.push(`${name}-${i}`) === 60) first.stop('SIGKILL');
      }
    };
    await Promise.allSettled(['a', 'b', 'c', 'd'].map(surveyor));
    const { body } = await (await served(folder)).call('GET', '/buildings?limit=1000');
    expect(body.buildings.map(({ id }) => id)).toEqual(expect.arrayContaining(saved));
  });

  test('a row is read as in a file, and a request that is sent twice is made once', async () => {
    const { call } = await served(folderWith());
    for (const _ of [1, 2])
      expect((await call('POST', '/buildings', ROW, { 'Idempotency-Key': 'k' })).status).toBe(201);
    expect((await call('GET', PATH)).body).toMatchObject({
      ...ROW,
      storeys: 2,
      _classes: { ems98: 'M5', gem: 'MUR+CL/LWAL+CDN/H:2' },
    });
    expect((await call('POST', '/buildings', ROW)).status).toBe(409);
    expect((await call('GET', '/buildings')).body.total).toBe(1);
    expect((await call('GET', '/buildings/other')).status).toBe(404);
    for (const wrong of [
      { count: -1 },
      { lon: 500, lat: 45 },
      { year: 'old' },
      { net_area_m2: 'large' },
      { a: {} },
      { geometry: { type: 'Point', coordinates: [4e5, 5e6] } },
      {},
      [],
      Buffer.from('{'),
    ])
      expect((await call('POST', '/buildings', wrong)).status, JSON.stringify(wrong)).toBe(400);
  });

  test('a body is JSON whatever type it declares, and a refusal has a code and its words', async () => {
    const { call } = await served(folderWith());
    const asCurlSends = { 'Content-Type': 'application/x-www-form-urlencoded' };
    expect((await call('POST', '/buildings', ROW, asCurlSends)).status).toBe(201);
    expect((await call('POST', '/buildings', Buffer.from('\ufeff{"id": "from Notepad"}'))).status).toBe(201);
    expect((await call('POST', '/buildings', ROW)).body.problems).toEqual([
      {
        code: 'database.id-taken',
        column: 'id',
        value: ROW.id,
        message: expect.any(String),
        remedy: expect.any(String),
      },
    ]);
    const codeOf = async (...request) => (await call(...request)).body.problems[0].code;
    expect(await codeOf('POST', '/runs', Buffer.from('{'))).toBe('api.not-json');
    expect(await codeOf('GET', '/buildings?limit=many')).toBe('api.bad-request');
    expect(await codeOf('GET', '/nothing')).toBe('api.no-address');
  });

  test('an undo of an undo is described by the first edit', async () => {
    const { call } = await served(folderWith());
    await call('POST', '/buildings', { id: 'a' });
    for (const edit of [1, 2, 3]) await call('POST', `/history/${edit}/undo`);
    expect((await call('GET', '/history')).body.map(({ summary }) => summary)).toEqual([
      'Undid edit 3: Added a',
      'Undid edit 2: Added a',
      'Undid edit 1: Added a',
      'Added a',
    ]);
    expect((await call('GET', '/buildings')).body.total).toBe(0);
  });

  test('the second of two edits is a conflict, and nothing is lost', async () => {
    const { call } = await served(folderWith());
    const { _revision } = (await call('POST', '/buildings', ROW)).body;
    expect((await call('PATCH', PATH, { _revision, year: 1931, area_m2: null }, { 'X-Author': 'first' })).status).toBe(
      200,
    );
    const { status, body } = await call('PATCH', PATH, { _revision, year: 1932 });
    expect([status, body.current.year, body.current.area_m2, body.current.lon]).toEqual([409, 1931, undefined, 18.7]);
    const [last] = (await call('GET', '/history')).body;
    expect(last).toMatchObject({
      author: 'first',
      changes: expect.arrayContaining([{ field: 'year', from: 1930, to: 1931 }]),
    });
    await call('POST', `/history/${last.edit}/undo`);
    expect((await call('GET', '/buildings')).body.buildings).toMatchObject([{ year: 1930, area_m2: 200, _revision }]);
  });

  test('photos come back after an undone deletion, and travel in a GeoPackage', async () => {
    const folder = folderWith();
    const { call } = await served(folder);
    const { _revision } = (await call('POST', '/buildings', ROW)).body;
    const { id } = (await call('POST', `${PATH}/attachments?name=front.png`, PNG)).body;
    expect((await call('POST', `${PATH}/attachments?name=a.png`, Buffer.from('<svg onload="1"/>'))).status).toBe(400);
    await call('DELETE', `${PATH}?revision=${_revision}`);
    await call('POST', '/history/3/undo');
    expect((await call('GET', PATH)).body._attachments).toMatchObject([{ id, kind: 'photo' }]);
    const other = folderWith({ 'sent.gpkg': (await call('GET', '/export?format=gpkg')).body });
    other.cli('import', 'sent.gpkg', '--into', 'town.gpkg');
    expect((await (await served(other)).call('GET', '/attachments/1')).body.equals(PNG)).toBe(true);
  });

  test('search, filters, order and statistics follow an import by another program', async () => {
    const folder = folderWith({
      't.csv':
        'id,address,material,year,storeys,height_m,occupancy\nb2,Šamačka 2,brick,1930,2,6,residential\nb10,Other,concrete frame,1980,5,16,\nb3,,,,,,\n',
    });
    const { call } = await served(folder);
    folder.cli('import', 't.csv', '--into', 'town.gpkg');
    const ids = async (query) => (await call('GET', `/buildings?${query}`)).body.buildings.map(({ id }) => id);
    expect([
      await ids('search=samacka'),
      await ids('age=before+1940'),
      await ids('sort=id'),
      await ids('sort=-year'),
    ]).toEqual([['b2'], ['b2'], ['b2', 'b3', 'b10'], ['b10', 'b2', 'b3']]);
    const { facets, measures } = (await call('GET', '/statistics')).body;
    expect(facets[0].counts).toEqual([
      ['not yet surveyed', 1],
      ['partly surveyed', 1],
      ['surveyed', 1],
    ]);
    expect(measures).toMatchObject([{ mean: 11, min: 6, max: 16 }, { mean: 3.1 }]);
  });
});

describe('runs', () => {
  test('a run on an uploaded ShakeMap equals the command, and is kept and explained after an edit and a restart', async () => {
    const grid = gridXml({ PGA: 20 }, [18.6, 45.5, 18.8, 45.7]);
    const folder = folderWith({ 'grid.xml': grid });
    const first = await served(folder);
    const { _revision } = (await first.call('POST', '/buildings', ROW)).body;
    const run = await first.finished(
      (await first.call('POST', '/runs', { shakemap: [await first.upload('../grid.xml', grid)], costPerM2: 1000 }))
        .body,
    );
    const direct = await assess({
      inventory: folder.path('town.gpkg'),
      shakemap: folder.path('grid.xml'),
      costPerM2: 1000,
    });
    await first.call('PATCH', PATH, { _revision, material: 'steel' });
    await first.stop('SIGTERM');
    const { call } = await served(folder);
    expect(JSON.parse((await call('GET', `/runs/${run.id}/files/summary.json`)).body).results[0].loss.mean).toBe(
      direct.results[0].loss.mean,
    );
    expect(
      (await call('GET', `/runs/${run.id}/explain?building=${encodeURIComponent(ROW.id)}`)).body.sections.slice(1),
    ).toEqual(
      // The app names an option by its label and a model by its title, and names no command.
      JSON.parse(
        JSON.stringify(direct.explain(ROW.id).sections.slice(1))
          .replace('; see \\"quakeloss models crosswalk\\"', '')
          .replaceAll('polese_2023', 'Polese et al. 2023')
          .replaceAll('dpc_sige', 'DPC (SIGE)')
          .replaceAll('faenza_michelini_2010', 'Faenza & Michelini 2010')
          .replace('--calibration none', '“Calibration” (none)')
          .replace('--from-intensity', '“Least damaging intensity”'),
      ),
    );
    expect((await call('GET', `/map?run=${run.id}`)).body.features).toHaveLength(1);
  });

  test('a bad value is refused under the label of its option', async () => {
    const { call } = await served(folderWith());
    const { body } = await call('POST', '/runs', { intensity: [8], costPerM2: -5, fields: 5000, conversion: 'f.csv' });
    expect(body.problems).toMatchObject([
      { code: 'api.option-refused', message: expect.stringContaining('“Conversion”'), value: 'f.csv' },
      { code: 'api.option-too-large', message: expect.stringMatching(/“Fields of shaking”.* 2000/) },
      { code: 'bad-value.out-of-range', message: expect.stringContaining('“Cost of a m²'), value: '-5' },
    ]);
  });

  test('a run can be cancelled, and one that fails says why', async () => {
    const { call, finished } = await served(folderWith());
    await call('POST', '/buildings', { ...ROW, material: 'cheese' });
    const { id } = (await call('POST', '/runs', { intensity: [8] })).body;
    expect((await call('POST', `/runs/${id}/cancel`)).body.status).toBe('cancelled');
    expect(await finished((await call('POST', '/runs', { intensity: [8] })).body)).toMatchObject({
      status: 'failed',
      problems: [{ value: 'cheese' }],
    });
  });
});

describeWith('/usr/bin/prlimit', 'a full disk', () => {
  test('a write is refused, not acknowledged, and the server goes on with what it had', async () => {
    const folder = folderWith();
    const first = await served(folder);
    await first.call('POST', '/buildings', ROW);
    first.limitFilesTo(1024);
    const { status, body } = await first.call('POST', '/buildings', { id: 'lost', typology: 'M5' });
    expect([status, JSON.stringify(body)]).toEqual([503, saying('geopackage.disk-full')]);
    expect((await first.call('GET', '/buildings')).body.total).toBe(1);
    first.limitFilesTo('unlimited');
    expect((await first.call('POST', '/buildings', { id: 'kept', typology: 'M5' })).status).toBe(201);
    await first.stop('SIGKILL');
    const { buildings } = (await (await served(folder)).call('GET', '/buildings')).body;
    expect(buildings.map(({ id }) => id).sort()).toEqual([ROW.id, 'kept']);
  });

  test('a run whose end cannot be saved is shown as failed, with the cause', async () => {
    const { call, finished, limitFilesTo } = await served(folderWith());
    await call('POST', '/buildings', ROW);
    const run = (await call('POST', '/runs', { intensity: [8] })).body;
    limitFilesTo(1);
    expect(await finished(run)).toMatchObject({
      status: 'failed',
      problems: [{ message: saying('disk.too-large-to-write') }],
    });
  });
});

describe('safety', () => {
  const statusOf = (origin, headers, path = '/api/stock', method = 'GET') =>
    new Promise((done) =>
      request(`${origin}${path}`, { headers, method }, (response) => done(response.resume().statusCode))
        .on('error', () => undefined)
        .end(),
    );

  test('a foreign Origin or Host gets 403', async () => {
    const { origin } = await served(folderWith());
    expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const headers = [
      { origin },
      { origin: 'http://example.invalid' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { host: 'example.invalid' },
      { host: 'localhost.example.invalid' },
    ];
    expect(await Promise.all(headers.map((each) => statusOf(origin, each)))).toEqual([200, 403, 403, 403, 403, 403]);
  });

  test('any other address has a token, which the link carries', async () => {
    expect([accessFor('0.0.0.0').token.length, accessFor('127.0.0.1').token]).toEqual([24, undefined]);
    const { origin, link, call } = await served(folderWith(), '--token', 'secret');
    expect([
      (await call('GET', '/stock')).status,
      (await call('GET', '/stock', undefined, { authorization: 'Bearer secret' })).status,
    ]).toEqual([401, 200]);
    const cookie = (await fetch(link, { redirect: 'manual' })).headers.get('set-cookie').split(';')[0];
    expect(await statusOf(origin, { cookie })).toBe(200);
  });

  test('a request cannot name a file, nor be of any size', async () => {
    const { origin, call } = await served(folderWith({ 'f.csv': CLASS_F }));
    for (const options of [
      { fragility: 'f.csv' },
      { costPerM2: 'f.csv' },
      { shakemap: ['f.csv'] },
      { out: 'elsewhere' },
      { conversion: 'f.csv' },
      { consequences: './f' },
      { consequences: 'own.mjs' },
      { gmm: 'own.mjs' },
      { shaking: ['f.csv'] },
      { peoplePerM2: 'f.csv' },
    ])
      expect((await call('POST', '/runs', { intensity: [8], ...options })).status).toBe(400);
    expect((await call('POST', '/imports', { uploads: ['f.csv'] })).status).toBe(400);
    expect((await call('GET', '/runs/..%2F/files/f.csv')).status).toBe(404);
    expect(await statusOf(origin, { 'content-length': 2 ** 29 }, '/api/uploads?name=a', 'POST')).toBe(413);
  });

  test('with a certificate it speaks HTTPS', async () => {
    const folder = folderWith();
    execFileSync(
      'openssl',
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout k.pem -out c.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1'.split(
        ' ',
      ),
      { cwd: folder.root, stdio: 'ignore' },
    );
    const { origin } = await served(folder, '--cert', 'c.pem', '--key', 'k.pem');
    expect(
      await new Promise((done) =>
        get(`${origin}/api/stock`, { ca: folder.read('c.pem'), headers: { origin } }, (response) =>
          done(response.resume().statusCode),
        ),
      ),
    ).toBe(200);
  });

  test('the OpenAPI file is that of the schemas', async () => {
    const { body } = await (await served(folderWith())).call('GET', '/openapi.json');
    await expect(`${JSON.stringify(body, null, 1)}\n`).toMatchFileSnapshot('../../docs/openapi.json');
  });
});
