import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { expect, test } from 'vitest';
import { elementsOf, patternsOf, readMessages } from '../../scripts/messages.js';
import { RUN_CONTROLS } from '../../src/commands/app/controls.ts';
import { appWording, runWording } from '../../src/node/server/wording.ts';
import { optionUse } from '../../src/notices/notice.ts';
import { wordProblem } from '../../src/notices/problem-text.ts';
import { say } from '../../src/notices/say.ts';
import { english } from '../../src/notices/wording.ts';

const messages = readMessages();
const entries = new Map(messages.map(({ code, entry }) => [code, entry]));
const elementsIn = (entry) => [...elementsOf(patternsOf(entry).flatMap((pattern) => parse(pattern)))];
const parametersOf = (entry) =>
  elementsIn(entry).filter(({ type }) => ![TYPE.literal, TYPE.pound, TYPE.tag].includes(type));

/** The app runs none of these parts, and shows the help only of the options that it has. */
const OF_TERMINAL = /^src\/(node\/(cli|runners|commands\/starter)|openquake|dynamics|analyses\/(derive|ranking))/;
const isOtherOption = (code) => code.startsWith('option.') && !RUN_CONTROLS.includes(code.split('.')[1]);
/** These refuse a variant or a named scenario, which the server does not accept. */
const isOfFlagSet = (code) => code.startsWith('bad-value.set-');
const ofApp = messages.filter(
  ({ code, file }) => !OF_TERMINAL.test(file) && !isOtherOption(code) && !isOfFlagSet(code),
);

/** A message under each choice of its branches, with stand-ins for its values. */
function variantsOf({ code, entry }) {
  const parameters = parametersOf(entry);
  const choices = parameters.flatMap(({ type, options }) => (type === TYPE.select ? Object.keys(options) : []));
  return [...new Set(['other', ...choices])].map((choice) => {
    const standIn = ({ type }) => (type === TYPE.select ? choice : 2);
    return { code, params: Object.fromEntries(parameters.map((each) => [each.value, standIn(each)])) };
  });
}

const TERMINAL_WORDS =
  /(^|[\s"])--[a-z]|\bquakeloss (models|check|run|explain|import|export|rank|retrofit|merge|serve|history)\b|\uffff/;

test.each([
  ['runs', runWording()],
  ['other pages', appWording()],
])('no message for %s names a flag or a command', (_, wording) => {
  const naming = ofApp
    .flatMap(variantsOf)
    .filter((notice) => TERMINAL_WORDS.test(`${wording.text(notice)} ${wording.remedy(notice)}`));
  expect([...new Set(naming.map(({ code }) => code))]).toEqual([]);
});

test('no remedy of a run names an option that the form lacks, and none is lost', () => {
  const labels = [...entries].flatMap(([code, label]) => (isOtherOption(code) && code.endsWith('.label') ? label : []));
  const offered = RUN_CONTROLS.map((name) => entries.get(`option.${name}.label`));
  const lacking = labels.filter((label) => !offered.includes(label));
  for (const notice of ofApp.filter(({ entry }) => entry.remedy).flatMap(variantsOf)) {
    const remedy = runWording().remedy(notice);
    expect(remedy, notice.code).toMatch(/\w/);
    expect(
      lacking.filter((label) => remedy.includes(`“${label}”`)),
      notice.code,
    ).toEqual([]);
  }
});

test('only the advice that cannot be followed is left out, also inside another text', () => {
  const notice = say('soil.not-a-class', { isNehrp: false });
  const label = english(say('option.mapping.label'));
  expect(appWording().remedy(notice)).toContain(label);
  expect(runWording().remedy(notice)).toBe('Write A, B, C, D or E, or a class with its scheme, such as NEHRP BC.');
  expect(wordProblem({ ...notice, remedy: optionUse('mapping') }, runWording()).remedy).not.toContain(label);
});

test("each of the app's own versions stands for a message, and needs no further parameter", () => {
  const own = messages.filter(({ code }) => code.startsWith('in-app.'));
  expect(own.length).toBeGreaterThan(0);
  for (const { code, entry } of own) {
    const original = entries.get(code.slice('in-app.'.length));
    expect(typeof original, code).toBe(typeof entry);
    const namesIn = (each) => parametersOf(each).map(({ value }) => value);
    expect(namesIn(original), code).toEqual(expect.arrayContaining(namesIn(entry)));
  }
});
