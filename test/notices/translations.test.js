import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { faultsOf, faultsOfEntry, readEnglish, readLanguages, usableTranslations } from '../../scripts/languages.js';
import { readMessages } from '../../scripts/messages.js';
import { requiredMessages } from '../../scripts/required-messages.js';
import { studyForm } from '../../src/commands/app/study-controls.js';
import { figure, plain } from '../../src/domain/view/numerals.js';
import { LANGUAGES, matchLanguage } from '../../src/notices/languages.js';
import { allOf, anyOf } from '../../src/notices/notice.js';
import { say } from '../../src/notices/say.js';
import { english, Wording } from '../../src/notices/wording.js';
import { FormWording } from '../../src/options/spellings.js';
import { folderWith, ROOT } from '../support/folder.js';
import { PSEUDO, pseudoCatalogue } from '../support/pseudo-language.js';

const ENGLISH = readEnglish();
const REQUIRED = requiredMessages().map(({ code }) => code);

describe.each(Object.entries({ ...readLanguages(), [PSEUDO]: pseudoCatalogue() }))('%s', (locale, catalogue) => {
  test('has every required message', () => {
    const missing = REQUIRED.filter((code) => !(code in catalogue));
    expect(missing, `node scripts/translations.js ${locale}`).toEqual([]);
  });

  test('has the codes, parameters and tags of the English, and its own plural forms', () => {
    expect(faultsOf(catalogue, locale, ENGLISH)).toEqual([]);
  });
});

test.each(['run', 'retrofit', 'rank', 'derive'])("every word of the page's form for %s is required", (command) => {
  const marked = Object.fromEntries(REQUIRED.map((code) => [code, '✓']));
  const { options, groups, methods } = studyForm(command, new FormWording(new Set(), marked, 'hr'));
  const controls = [...Object.values(options), ...groups.flatMap((group) => group.controls)];
  const words = [
    ...controls.flatMap(({ label, help }) => (help ? [label, help] : [label])),
    ...groups.map(({ heading }) => heading),
    ...methods.map(({ title }) => title),
  ];
  expect([...new Set(words)]).toEqual(['✓']);
});

test('only messages of the command line may stay English', () => {
  const required = new Set(REQUIRED);
  expect(readMessages().filter(({ code, file }) => !required.has(code) && !/^src.node/.test(file))).toEqual([]);
});

test('the build offers each file of languages/', () => {
  expect(LANGUAGES).toEqual(['en', ...Object.keys(readLanguages())]);
});

const ROWS = '{rows, plural, one {# row} other {# rows}}';

test.each([
  [undefined, 'redak', 'is no longer a message'],
  ['in {file}', 'u datoteci', 'lacks the parameter file'],
  ['in {file}', "l'{file}", 'lacks the parameter file'],
  ['rows', '{count} redaka', 'has the parameter count, unlike the English'],
  ['Give <option>crs</option>.', 'Zadajte crs.', 'lacks the tag <option>crs'],
  [ROWS, '{rows, plural, one {# redak} other {# redaka}}', 'lacks the plural form "few" of rows'],
  [ROWS, '{rows, plural, one {# redak}', expect.stringContaining('is not valid ICU')],
  ['{time, select, day {by day} other {at night}}', '{time, select, other {noću}}', 'lacks the branch time=day'],
  ['{cost}', '{cost, number}', 'takes cost for a number, but it may be a text'],
  [{ message: 'a', remedy: 'b' }, 'a', 'must have a "message" and a "remedy"'],
  ['rows', '', 'is empty'],
])('%j cannot become %j', (original, entry, fault) => {
  expect(faultsOfEntry(original, entry, 'hr')).toEqual([fault]);
});

test('the build leaves out a translation that no longer fits its English', () => {
  const usable = usableTranslations({ hr: { a: 'u {file}', b: 'da', c: 'ne' } }, { a: 'in {path}', b: 'yes' });
  expect(usable).toEqual({ hr: { b: 'da' } });
});

test('a tag finds its language, whatever its region and its case', () => {
  const tags = ['hr-HR', 'TR', 'fr_DZ.UTF-8', 'pt-BR', 'pt', 'de', ''];
  const found = tags.map((tag) => matchLanguage(tag, ['en', 'fr', 'hr', 'pt-BR', 'tr']));
  expect(found).toEqual(['hr', 'tr', 'fr', 'pt-BR', undefined, undefined, undefined]);
});

test('a message that a language lacks has English plurals, and the numbers of the language', () => {
  const withRows = (rows) => say('warning.with-rows', { message: 'x', rows });
  // In Croatian 1021 takes the singular, and in French 0 does.
  expect(new Wording(undefined, {}, 'hr').text(withRows(1021))).toBe('x (1.021 rows)');
  expect(new Wording(undefined, {}, 'fr').text(withRows(0))).toBe('x (0 rows)');
  expect(new FormWording(new Set(), {}, 'fr').text(withRows(0))).toBe('x (0 rows)');
});

test('numbers and lists follow the language, but a year is not grouped and an option keeps its point', () => {
  const catalogue = { told: '{year}: {pga}, {pga, number}, <option>pga {pga}</option>' };
  const croatian = new Wording(undefined, catalogue, 'hr');
  expect(croatian.text({ code: 'told', params: { year: 1964, pga: 0.25 } })).toBe('1964: 0,25, 0,25, --pga 0.25');
  expect(croatian.text(allOf(['a', plain(1234.5), figure(0.123456)]))).toBe('a, 1.234,5 i 0,1235');
  expect(new Wording(undefined, {}, 'tr').text(anyOf(['a', 'b']))).toBe('a veya b');
  expect(english(allOf(['a', 'b', figure(0.123456)]))).toBe('a, b and 0.1235');
});

test('a translation may choose a plural by a number that English gives ready-made', () => {
  const entry = '{people, plural, one {{people} osoba} few {{people} osobe} other {{people} osoba}}';
  expect(faultsOfEntry('{people} people', entry, 'hr')).toEqual([]);
  const croatian = new Wording(undefined, { told: entry }, 'hr');
  const told = [plain(1023), plain(12), 3, '2 do 5'].map((people) =>
    croatian.text({ code: 'told', params: { people } }),
  );
  expect(told).toEqual(['1.023 osobe', '12 osoba', '3 osobe', '2 do 5 osoba']);
});

test('the script merges what is sound, and then asks for the rest and for what has changed in English', () => {
  const piece = { 'place.column': 'stupac', 'place.blank': '(prazno)', 'list.more': 'još {more, number}' };
  const folder = folderWith({ 'piece.txt': JSON.stringify(piece) });
  const run = (...flags) =>
    spawnSync(process.execPath, [join(ROOT, 'scripts/translations.js'), 'hr', '--folder', folder.root, ...flags], {
      encoding: 'utf8',
    });
  const merged = run('--merge', folder.path('piece.txt'));
  expect([merged.status, merged.stderr]).toEqual([1, expect.stringContaining('place.column lacks the parameter')]);
  expect(Object.keys(folder.json('hr.json'))).toEqual(['list.more', 'place.blank']);
  folder.write('sources/hr.json', JSON.stringify({ ...folder.json('sources/hr.json'), 'list.more': 'earlier' }));
  const asked = Object.keys(JSON.parse(run().stdout));
  expect(asked.sort()).toEqual(REQUIRED.filter((code) => code !== 'place.blank').sort());
});

test('an abbreviation ends its sentence with one stop, and a country has its name', () => {
  const croatian = new Wording(undefined, { told: 'Oko {cost}. Vidi ../{file}.' }, 'hr');
  expect(croatian.text({ code: 'told', params: { cost: '4 mil.', file: 'a..b' } })).toBe('Oko 4 mil. Vidi ../a..b.');
  expect(['HR', 'generic'].map((code) => croatian.text(say('country.name', { code })))).toEqual([
    'Hrvatska',
    'generic',
  ]);
});
