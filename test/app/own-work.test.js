// What the page drops, marks and keeps when the user's data meet a published study.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { studyForm } from '../../src/commands/app/study-controls.ts';
import { ENGLISH } from '../../src/notices/wording.ts';
import { holdsOwnWork, isOwnTown, runsToKeep } from '../../web/page/own-work.ts';
import { readOptions, unfilledEarthquake, writeOptions } from '../../web/page/study/options.ts';
import { optionsFromPaper, slotsIn, withBuildings, withFile } from '../../web/page/study/own-files.ts';
import { ROOT } from '../support/folder.js';

function open(name, command = 'run') {
  const folder = join(ROOT, 'examples', name);
  const form = studyForm(command, ENGLISH);
  const paper = readOptions(readFileSync(join(folder, 'study.yaml'), 'utf8'), form);
  const published = readdirSync(folder);
  const files = Object.fromEntries(published.map((path) => [path, new Blob()]));
  const slotOf = (study, path) => slotsIn(study, form).find((slot) => slot.path === path);
  // The page keeps only the text.
  const reread = (study) => ({ ...study, options: readOptions(writeOptions(study.options), form) });
  return {
    study: { options: paper, paper, published, files, own: {} },
    slotOf,
    replace: (study, path) =>
      reread(withFile(study, slotOf(study, path), `own/${path}`, { [`own/${path}`]: new Blob() })),
  };
}

test("another census is ranked without Croatia's calibration", () => {
  const { study, replace } = open('croatia', 'rank');
  expect(Object.keys(replace(study, 'census.csv').options)).toEqual(['command', 'census', 'formats']);
});

test("another stock gets one empty earthquake, and Bitlis's people are marked", () => {
  const { study, replace } = open('bitlis');
  expect(unfilledEarthquake(study.options)).toBeUndefined();
  const own = replace(study, 'counts.csv');
  expect(own.options.scenario).toEqual([{ name: '1' }]);
  expect(unfilledEarthquake(own.options)).toEqual({ name: '1' });
  expect(unfilledEarthquake({ scenario: [{ name: '1', magnitude: '6' }] })).toBeDefined();
  expect(optionsFromPaper(own)).toEqual(expect.arrayContaining(['peoplePerFloor', 'table', 'vs30', 'gmm']));
});

test('a title and an earthquake that the user gave before the data stay', () => {
  const { study, replace } = open('bitlis');
  const mine = { name: 'Bursa', magnitude: '7', distance: '12' };
  const options = { ...study.options, title: 'Bursa', scenario: [...study.options.scenario, mine] };
  expect(replace({ ...study, options }, 'counts.csv').options).toMatchObject({ title: 'Bursa', scenario: [mine] });
});

test("Osijek's method is marked on own buildings, until the user changes it", () => {
  const { study, replace } = open('osijek');
  expect(optionsFromPaper(study)).toEqual([]);
  const own = replace(study, 'buildings.geojson');
  const marked = ['by', 'intensity', 'method', 'capacity', 'ground', 'conversion', 'capDisplacement', 'variant'];
  expect(optionsFromPaper(own)).toEqual(marked);
  expect(optionsFromPaper({ ...own, options: { ...own.options, ground: 'C' } })).not.toContain('ground');
});

test("the corrections of a variant's buildings apply to that variant alone", () => {
  const { study, slotOf } = open('algiers');
  const job = { files: { 'a.csv': new Blob() }, options: { inventory: 'a.csv', column: { year: 'X7' } } };
  const { options } = withBuildings(study, slotOf(study, 'masonry.csv'), job, []);
  expect(options.variant).toMatchObject([{ inventory: 'own/a.csv', column: { year: 'X7' } }]);
  expect([options.inventory, options.column, options.reference]).toEqual(['blocks.csv', undefined, undefined]);
});

test('only an unchanged published study and the demo town may go without a question', () => {
  const study = { text: 'pga: 0.1', publishedText: 'pga: 0.1', published: ['a.csv'], own: {} };
  expect(holdsOwnWork(undefined)).toBe(false);
  expect(holdsOwnWork(study, { 'a.csv': new Blob() })).toBe(false);
  expect(holdsOwnWork(study, { 'b.csv': new Blob() })).toBe(true);
  expect(holdsOwnWork({ ...study, text: 'pga: 0.2' })).toBe(true);
  expect(holdsOwnWork({ text: 'pga: 0.1', own: {} })).toBe(true);
  expect([undefined, { job: { studyFile: 'study.yaml' } }, { job: {} }].map(isOwnTown)).toEqual([false, false, true]);
});

test('failed and cancelled runs push out no good one', () => {
  const statuses = [...Array(10).fill('done'), 'failed', 'cancelled', 'failed'];
  let runs = [];
  for (const [index, status] of statuses.entries()) runs = runsToKeep([{ id: index + 1, status }, ...runs]);
  const idsOf = (kept) => kept.map(({ id }) => id);
  expect(idsOf(runs)).toEqual([13, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1]);
  expect(idsOf(runsToKeep([{ id: 14, status: 'done' }, ...runs]))).toEqual([14, 10, 9, 8, 7, 6, 5, 4, 3, 2]);
});
