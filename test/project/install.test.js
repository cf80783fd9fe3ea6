import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/folder.js';
import { idleServer, libraryModules } from '../support/package.js';

const TIMEOUT_MS = 600_000;
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const PROGRAM = `import { assess } from 'quakeloss';
import { assessFiles } from 'quakeloss/core';
const { results } = await assess({ inventory: [{ typology: 'M5' }], intensity: 8 });
const grade: number | null = results[0].meanGrade;
const inMemory = await assessFiles({ 'town.csv': 'typology\\nM5' }, { inventory: 'town.csv', intensity: 8 });
// @ts-expect-error The options have types.
export const wrong = () => assess({ time: 'noon' });
console.log(grade?.toFixed(5), inMemory.results[0].meanGrade?.toFixed(5));
`;

const STUDY = `inventory: town.csv
magnitude: 6.2
epicentre: 10,45
fields: 64
formats: csv
`;

const ON_THREADS = `import { assess } from 'quakeloss';
await assess('study.yaml', { workers: 2, out: 'of-library' });
`;

/** A copy of the files that git tracks or would track, so that building it leaves this clone's dist/ alone. */
function copyOfProject(folder) {
  const files = run(ROOT, 'git', 'ls-files', '-co', '--exclude-standard').trim().split('\n');
  for (const file of files.filter((each) => existsSync(join(ROOT, each))))
    cpSync(join(ROOT, file), folder.path(`source/${file}`));
  return folder.path('source');
}

/** It packs the build that is under test. The install from git shows that npm builds a package from its sources alone. */
function packTarball(folder) {
  const source = copyOfProject(folder);
  run(source, 'ln', '-s', join(ROOT, 'node_modules'));
  for (const built of ['.built', 'dist']) cpSync(join(ROOT, built), join(source, built), { recursive: true });
  return join(source, run(source, 'npm', 'pack', '--silent', '--ignore-scripts').trim().split('\n').at(-1));
}

function commitToGit(folder) {
  const source = copyOfProject(folder);
  run(source, 'git', 'init');
  // The repository lasts a minute, so packing it tightly is wasted time.
  run(source, 'git', 'config', 'core.compression', '0');
  run(source, 'git', 'config', 'pack.window', '0');
  run(source, 'git', 'add', '.');
  run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Copy');
  return `git+${pathToFileURL(source)}`;
}

/** A new project with quakeloss installed in it. */
function install(makeSource) {
  const project = folderWith({
    'package.json': '{ "type": "module" }',
    'main.ts': PROGRAM,
    'on-threads.js': ON_THREADS,
    'study.yaml': STUDY,
    'town.csv': 'id,lon,lat,typology,value\n1,10.1,45.1,M5,240000\n2,10.12,45.11,RC1,2400000\n',
  });
  const args = ['install', '--prefer-offline', '--no-audit', '--no-fund', makeSource(folderWith())];
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: process.env.REGISTRY_CA_CERTS };
  execFileSync('npm', args, { cwd: project.root, env, stdio: 'pipe' });
  return project;
}

function expectDemoAndTypes(project) {
  expect(run(project.root, 'npx', '--no', 'quakeloss', 'demo')).toContain('report.html');
  expect(project.read('node_modules/quakeloss/dist/THIRD-PARTY-LICENCES.txt')).toContain('maplibre-gl');
  const tsc = join(ROOT, 'node_modules/.bin/tsc');
  run(project.root, tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'main.ts');
  expect(run(project.root, process.execPath, 'main.js')).toBe('1.99091 1.99091\n');
}

/** Many modules are loaded only for one format, so no single run would show a package that Node cannot import. */
function expectEveryModuleLoads(project) {
  const imports = libraryModules().map((file) => `import './node_modules/quakeloss/dist/${file}';`);
  project.write('every-module.js', [...imports, "console.log('loaded');"].join('\n'));
  expect(run(project.root, process.execPath, 'every-module.js')).toBe('loaded\n');
}

function expectCoreBundles(project) {
  const stdin = { contents: "export * from 'quakeloss/core';", resolveDir: project.root };
  const { warnings } = buildSync({ stdin, bundle: true, platform: 'browser', format: 'esm', write: false });
  expect(warnings).toEqual([]);
}

async function expectQueueAsksForItsPackages(project) {
  const args = ['--no', 'quakeloss', 'run', 'study.yaml', '--queue', `redis://127.0.0.1:${await idleServer()}`];
  const { status, stderr } = spawnSync('npx', args, { cwd: project.root, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('npm install bullmq@6 ioredis@6')]);
}

/** The bundle is deleted on the way, so that the library cannot lean on it. */
function expectOwnWorkers(project) {
  run(project.root, 'npx', '--no', 'quakeloss', 'run', 'study.yaml', '--workers', '2', '--out', 'of-command');
  rmSync(project.path('node_modules/quakeloss/dist/bundle'), { recursive: true });
  run(project.root, process.execPath, 'on-threads.js');
  expect(project.csv('of-library/fields.csv')).toHaveLength(64);
  expect(project.read('of-library/fields.csv')).toBe(project.read('of-command/fields.csv'));
}

test(
  'installed from a tarball, the command, the library, its types and its threads work',
  async () => {
    const project = install(packTarball);
    expectDemoAndTypes(project);
    expectEveryModuleLoads(project);
    expectCoreBundles(project);
    await expectQueueAsksForItsPackages(project);
    expectOwnWorkers(project);
  },
  TIMEOUT_MS,
);

test(
  'installed from a git URL, the demo runs and the library has types',
  () => expectDemoAndTypes(install(commitToGit)),
  TIMEOUT_MS,
);
