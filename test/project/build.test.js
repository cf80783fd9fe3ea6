import { readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import appAssets from '#built/app-assets';
import messages from '#built/messages';
import reportAssets from '#built/report-assets';
import { hashInputs, isFresh, writeStamp } from '../../scripts/freshness.js';
import { readMessages } from '../../scripts/messages.js';
import { folderWith, ROOT } from '../support/folder.js';
import { libraryModules } from '../support/package.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** `import … from 'name'`, `import('name')`, or the call of a `require` that `createRequire` has made. */
const PACKAGE_IMPORT = /(?:^(?:import|export) .*from |\bimport\(|\.url\)\()'((?:@[\w.-]+\/)?\w[\w.:-]*)/gm;

test('the dependencies are the packages that the library imports', () => {
  const names = libraryModules().flatMap((file) => [...read(`dist/${file}`).matchAll(PACKAGE_IMPORT)]);
  const imported = new Set(names.map(([, name]) => name).filter((name) => !isBuiltin(name)));
  const { dependencies, peerDependencies } = JSON.parse(read('package.json'));
  expect([...imported].sort()).toEqual(Object.keys({ ...dependencies, ...peerDependencies }).sort());
});

test('a page holds no catalogue, only the messages that it says itself', () => {
  const codesIn = (script) => {
    const keys = new Set(Array.from(script.matchAll(/"(?=([^"]*)":)/g), ([, key]) => key));
    return Object.keys(messages).filter((code) => keys.has(code));
  };
  const ofApp = codesIn(appAssets['app.js']);
  expect(ofApp).toEqual(expect.arrayContaining(['survey-form.in-range', 'list.more']));
  const ofEngine = readMessages().filter(({ file }) => /^src.(calculators|dynamics|engine|openquake)/.test(file));
  expect(ofEngine.length).toBeGreaterThan(100);
  expect(ofEngine.filter(({ code }) => ofApp.includes(code))).toEqual([]);
  expect(codesIn(reportAssets.script)).toEqual([]);
});

const CHANGES = {
  'a source file is edited': (folder) => folder.write('src/a.ts', 'b'),
  'a table is added': (folder) => folder.write('models/new/table.csv', ''),
  'a source file is deleted': (folder) => rmSync(folder.path('src/a.ts')),
  'the locked packages change': (folder) => folder.write('package-lock.json', '{}'),
  'a built module is written again': (folder) => folder.write('.built/messages.js', 'b'),
  'dist is deleted': (folder) => rmSync(folder.path('dist'), { recursive: true }),
};

test.each(Object.keys(CHANGES))('the build is stale when %s', (change) => {
  const folder = folderWith({ 'src/a.ts': 'a', '.built/messages.js': 'a', 'dist/cli.js': 'a' });
  writeStamp(hashInputs(folder.root), folder.root);
  folder.write('test/other.test.js', 'no input of the build');
  expect(isFresh(folder.root)).toBe(true);
  CHANGES[change](folder);
  expect(isFresh(folder.root)).toBe(false);
});
