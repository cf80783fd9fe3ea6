import { readdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assess, assessShard, mergeShards } from '../../src/index.ts';
import { folderWith } from '../support/folder.js';
import { describeWith, REDIS_SERVER } from '../support/needs.js';
import { expectRefusal, sentence } from '../support/notices.js';
import { freePort, queueServer, startedCli } from '../support/processes.js';
import { refusalOf } from '../support/study.js';

const town = (rows) =>
  `id,lon,lat,typology,storeys,value,residents,district\n${Array.from(
    { length: rows },
    (_, i) =>
      `b${i},${16 + ((i * 0.618034) % 1) / 5},${45.5 + ((i * 0.414214) % 1) / 8},${['M3', 'M5', 'RC1'][i % 3]},${1 + (i % 5)},${1e5 + i},${i % 9},D${i % 4}`,
  ).join('\n')}\n`;
const study = (fields, more = '') =>
  `inventory: town.csv\nmagnitude: [5.8, 6.4]\nepicentre: 16.1,45.4\nstrike: 90\nfields: ${fields}\nformats: csv\n${more}`;
const SMALL = {
  'town.csv': town(300),
  'study.yaml': study(150, 'method: macroseismic,capacity-spectrum\nvariant: { soft: { vs30: 250 } }\n'),
};
const OWN_METHOD = `export default { name: 'line', scale: null, modelFor: () => model };
const model = { className: 'any', responses: [{ measures: ['pga_g'], outputs: ['loss'], evaluate([pga], out) { out[0] = Math.min(1, pga); } }] };`;

const contentsOf = (folder, out) =>
  Object.fromEntries(readdirSync(folder.path(out)).map((name) => [name, folder.read(`${out}/${name}`)]));

function ran(folder, out, ...flags) {
  const { status, stderr } = folder.cli('run', 'study.yaml', '--out', out, ...flags);
  expect(status, stderr).toBe(0);
  return contentsOf(folder, out);
}

test('threads and shards give the bytes of one process', () => {
  const folder = folderWith(SMALL);
  const alone = ran(folder, 'alone', '--workers', '1');
  expect(JSON.parse(alone['summary.json']).results[3].loss.p95).toBeGreaterThan(0);
  expect(ran(folder, 'threads', '--workers', '3')).toEqual(alone);
  ran(folder, 's1', '--shard', '1/3');
  ran(folder, 's2', '--shard', '2/3', '--workers', '2');
  ran(folder, 's3', '--shard', '3/3');
  expect(folder.cli('merge', 's3', 's1', 's2', '--out', 'merged').status).toBe(0);
  expect(contentsOf(folder, 'merged')).toEqual(alone);
});

test('a method in a module reaches the threads, and one given as an object is refused', async () => {
  const folder = folderWith({ ...SMALL, 'study.yaml': study(100, 'method: ./line.mjs\n'), 'line.mjs': OWN_METHOD });
  expect(ran(folder, 'threads', '--workers', '2')).toEqual(ran(folder, 'alone', '--workers', '1'));
  const { default: method } = await import(folder.path('line.mjs'));
  const { message } = await refusalOf(assess(folder.path('study.yaml'), { method, workers: 2 }));
  expect(message).toMatch(sentence('worker.method-as-object'));
});

test('merge refuses missing, repeated, mismatched and damaged shards, and changed inputs', async () => {
  const folder = folderWith({ ...SMALL, 'study.yaml': study(100) });
  const shard = (out, part, more) =>
    assessShard(folder.path('study.yaml'), { out: folder.path(out), shard: part, ...more });
  await shard('a', '1/2');
  await shard('b', '2/2');
  await shard('seed', '2/2', { seed: 7 });
  await shard('third', '2/3');
  const merged = (...names) => mergeShards(names.map(folder.path));
  expect((await merged('a', 'b')).results).toEqual((await assess(folder.path('study.yaml'))).results);
  await expectRefusal(merged('a'), { code: 'shard.missing', params: { shards: 2, count: 1 }, mentions: ['2'] });
  await expectRefusal(merged('a', 'b', 'b'), { code: 'shard.repeated', params: { shard: 2 } });
  await expectRefusal(merged('a', 'seed'), { code: 'shard.other-study' });
  await expectRefusal(merged('a', 'third'), { code: 'shard.other-count', params: { own: 3 } });
  await expectRefusal(merged('a', '.'), { code: 'shard.unfinished' });
  folder.write('town.csv', town(301));
  await expectRefusal(merged('a', 'b'), { code: 'shard.input-changed', file: expect.stringMatching(/town\.csv$/) });
  folder.write('town.csv', town(300));
  folder.write('b/blocks.bin', 'cut');
  await expectRefusal(merged('a', 'b'), { code: 'shard.damaged' });
});

test.each(['0/2', '3/2', '1', 'a/b'])('--shard %s is refused', (part) => {
  const { status, stderr } = folderWith(SMALL).cli('run', 'study.yaml', '--shard', part, '--out', 'out');
  expect([status, stderr]).toEqual([2, expect.stringContaining('--shard')]);
});

describeWith(REDIS_SERVER, 'a queue', () => {
  const LONG = { 'town.csv': town(6000), 'study.yaml': study(640) };
  let ofOneProcess;
  /** Two tests compare with it, and it is worked out once. */
  const longAlone = () => (ofOneProcess ??= ran(folderWith(LONG), 'alone', '--workers', '1'));
  /** Each worker has an empty folder of its own. */
  const worker = (url, ...flags) => startedCli(folderWith(), 'worker', '--queue', url, '--workers', '1', ...flags);
  const coordinator = (folder, url) => startedCli(folder, 'run', 'study.yaml', '--queue', url, '--out', 'queued');

  test('gives the bytes of one process, though a worker is killed midway and none can read the inputs', async () => {
    const folder = folderWith(LONG);
    const [alone, url] = [longAlone(), await queueServer(folder)];
    const run = coordinator(folder, url);
    await run.says(sentence('queue.waiting'));
    rmSync(folder.path('town.csv'));
    const first = worker(url);
    await first.says(/(Done.*){3}/s);
    // It is then well into its next block.
    await new Promise((done) => setTimeout(done, 10));
    await first.kill();
    const second = worker(url);
    expect(await run.exited, run.output()).toBe(0);
    expect(second.output()).toMatch(/Done/);
    expect(contentsOf(folder, 'queued')).toEqual(alone);
    expect(await second.kill('SIGTERM')).toBe(0);
  });

  test('a coordinator that is started again does no block twice', async () => {
    const folder = folderWith(LONG);
    const [alone, url] = [longAlone(), await queueServer(folder)];
    const [first, only] = [coordinator(folder, url), worker(url)];
    await only.says(/(Done.*){3}/s);
    await first.kill();
    const second = coordinator(folder, url);
    expect(await second.exited, second.output()).toBe(0);
    expect(second.output()).toMatch(sentence('queue.resuming', { done: /\d+/, blocks: 20 }));
    expect(contentsOf(folder, 'queued')).toEqual(alone);
    const done = only.output().match(/Done: .*/g);
    expect([done.length, new Set(done).size]).toEqual([40, 40]);
  });

  test('a worker runs only the modules that it was started with', async () => {
    const folder = folderWith({ ...SMALL, 'study.yaml': study(64, 'method: ./line.mjs\n'), 'line.mjs': OWN_METHOD });
    const url = await queueServer(folder);
    const [without, refused] = [worker(url), coordinator(folder, url)];
    expect(await refused.exited).toBe(2);
    expect(refused.output()).toMatch(sentence('worker.no-method'));
    await without.kill('SIGTERM');
    worker(url, '--method', folder.path('line.mjs'));
    expect(await coordinator(folder, url).exited).toBe(0);
    expect(contentsOf(folder, 'queued')).toEqual(ran(folder, 'alone'));
  });

  test('a server that does not answer is named, without its password', async () => {
    const run = coordinator(folderWith(SMALL), `redis://:secret@127.0.0.1:${await freePort()}`);
    expect(await run.exited).toBe(2);
    expect(run.output()).toMatch(sentence('queue.unreachable'));
    expect(run.output()).not.toMatch(/secret/);
  });
});
