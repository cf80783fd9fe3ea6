import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/folder.js';
import { expectRefusal, sentence } from '../support/notices.js';
import { expectNear, expectWithin, warningCodes } from '../support/study.js';
import { AT_02G, collection, columnOf, feature, lines, lossOf, runF, workbook } from './cases.js';

const HEADER = 'id,typology,value,district';
const ROWS = ['007,F,1250000,Centre', 'B2,F,750000.5,North'];
const CLEAN = lines(HEADER, ...ROWS);
const withValues = (a, b, by = ';') =>
  lines(HEADER.replaceAll(',', by), ['007', 'F', a, 'Centre'].join(by), ['B2', 'F', b, 'North'].join(by));
const CELLS = [HEADER.split(','), ['007', 'F', 1250000, 'Centre'], ['B2', 'F', 750000.5, 'North']];
const POINTS = CELLS.slice(1).map(([id, typology, value, district]) =>
  feature('Point', [15, 45], { id, typology, value, district }),
);

describe('a file gives the result of the clean one', () => {
  test.each(
    Object.entries({
      'as it is': CLEAN,
      semicolons: CLEAN.replaceAll(',', ';'),
      tabs: CLEAN.replaceAll(',', '\t'),
      'a sep= line': `sep=;\n${CLEAN.replaceAll(',', ';')}`,
      'decimal commas': withValues('1250000', '750000,5'),
      'decimal commas in quotes': withValues('1250000', '"750000,5"', ','),
      'spaces between thousands': withValues('1 250 000', '750\u00a0000,5'),
      'points between thousands': withValues('1.250.000', '750.000,50'),
      'commas between thousands': withValues('"1,250,000"', '"750,000.50"', ','),
      'apostrophes between thousands': withValues("1'250'000", "750'000.5"),
      'currency signs': withValues('€1 250 000', '750.000,50 €'),
      exponents: withValues('1.25E+06', '7.500005e5'),
      'full-width digits': withValues('１２５００００', '750000.5'),
      'thousands in the header': withValues('1250', '750.0005').replace('value', 'Value (thousand EUR)'),
      'Croatian thousands in the header': withValues('1250', '750,0005').replace('value', 'Vrijednost (tis. kn)'),
      'a row of units': withValues('1250', '750.0005').replace('\n', '\n-;;[1000 EUR];\n'),
      'a byte order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
      'headers in another case, with spaces': lines(' ID , Typology,VALUE (EUR),District ', ...ROWS),
      'columns in another order': lines('value,district,typology,id', '1250000,Centre,F,007', '750000.5,North,F,B2'),
      'classes in another case, with spaces': CLEAN.replaceAll(',F,', ', f ,'),
      'a title': `Buildings\nSurvey of 2024,,,\n\n${CLEAN}`,
      'empty rows and columns': lines(
        '',
        ',id,typology,,value,district,',
        ',,,,,,',
        ',007,F,,1250000,Centre,',
        ' ',
        ',B2,F,,750000.5,North,',
        '',
      ),
      'CRLF line ends': CLEAN.replaceAll('\n', '\r\n'),
      'CR line ends': CLEAN.replaceAll('\n', '\r'),
      'mixed line ends, and none at the end': `${HEADER}\r\n${ROWS[0]}\r${ROWS[1]}`,
      'a line break in a quoted cell': lines(`${HEADER},note`, `${ROWS[0]},"one,\r\n""two"""`, `${ROWS[1]},"a, b"`),
      'an id guarded as a formula': CLEAN.replace('007', '="007"'),
      'a workbook': workbook({ Town: CELLS }),
      'a workbook with its data on the second sheet': workbook({ Notes: [['About'], ['A survey']], Town: CELLS }),
      'a workbook with numbers as text': workbook({
        Town: [CELLS[0], ['007', 'F', '1.250.000', 'Centre'], ['B2', 'F', '750.000,50', 'North']],
      }),
      GeoJSON: collection(POINTS),
      'GeoJSON with numbers in quotes': collection(POINTS)
        .replaceAll('[15,45]', '["15","45"]')
        .replace('1250000', '"1250000"'),
    }),
  )('%s', async (_, content) => {
    const results = await runF(await content);
    const rows = results.buildings().map(({ id, value, zone }) => [id, Math.round(value * 100) / 100, zone]);
    expect(rows).toEqual([
      ['007', 1250000, 'Centre'],
      ['B2', 750000.5, 'North'],
    ]);
    expectWithin(lossOf(results), AT_02G * 2.0000005, 1e-5);
  });

  test('a file longer than one chunk, with line breaks in its cells', async () => {
    const rows = Array.from({ length: 9000 }, (_, i) => `${i},F,10,"Čakovec\r\n${'x'.repeat(i % 50)}."`);
    const { ledger } = await runF(`id,typology,value,note\r\n${rows.join('\r\n')}`);
    expect(ledger.assessed).toMatchObject({ rows: 9000, value: 90_000 });
  });
});

describe('code pages', () => {
  const named = (bytes) => Buffer.from(`typology,district\nF,${bytes}\n`, 'latin1');

  test.each([
    ['Čakovec', '\xc8akovec'],
    ['Križevci-Đurđevac', 'Kri\x9eevci-\xd0ur\xf0evac'],
    ['Ağrı', 'A\xf0r\xfd'],
  ])('%s is guessed, with a warning', async (name, bytes) => {
    const results = await runF(named(bytes));
    expect(columnOf(results, 'zone')).toEqual([name]);
    const { message } = results.warnings.find(({ code }) => code === 'guessed-encoding');
    expect(message).toContain(`"${name.split('-')[0].toLowerCase()}"`);
  });

  test('the command, whose bundle keeps the models of encodings apart, guesses too', () => {
    const folder = folderWith({ 'town.csv': Buffer.from('typology,district\nM3,\xc8akovec\n', 'latin1') });
    folder.cli('run', 'town.csv', '--intensity', '8', '--formats', 'csv', '--out', 'results');
    expect(folder.csv('results/buildings.csv')[0].zone).toBe('Čakovec');
  });

  test.each([
    ['windows-1250', named('\xc8akovec'), 'Čakovec'],
    ['cp1252', named('\xc8akovec'), 'Èakovec'],
    ['1254', named('Mu\xfe'), 'Muş'],
    ['windows-1252', named('B\xe9ja\xefa'), 'Béjaïa'],
    ['windows-1252', named('Forl\xec \x80'), 'Forlì €'],
    ['windows-1250', '\ufefftypology,district\nF,Muş\n', 'Muş'],
    [undefined, Buffer.from('\ufefftypology\tdistrict\nF\tČakovec\n', 'utf16le'), 'Čakovec'],
  ])('--encoding %s, or Unicode, leaves nothing to guess', async (encoding, content, name) => {
    const results = await runF(content, { encoding });
    expect(columnOf(results, 'zone')).toEqual([name]);
    expect(warningCodes(results)).not.toContain('guessed-encoding');
  });

  test('a header that looks like the start of a program is refused until the encoding is named', async () => {
    const content = lines('MZ,typology', 'Centar,F');
    await expectRefusal(runF(content), { code: 'encoding.not-text', offers: ['encoding utf-8'] });
    expect((await runF(content, { encoding: 'utf-8' })).ledger.assessed.rows).toBe(1);
  });

  const BELOW_5_MB_OF_ASCII = `typology,district,note\n${`F,Centre,${'x'.repeat(5000)}\n`.repeat(1000)}F,`;

  test('UTF-8 may begin far down in a file', async () => {
    expect(columnOf(await runF(`${BELOW_5_MB_OF_ASCII}Muş,\n`), 'zone').at(-1)).toBe('Muş');
  });

  test('a code page that shows only far down is refused until it is named', async () => {
    const content = Buffer.from(`${BELOW_5_MB_OF_ASCII}Mu\xfe,\n`, 'latin1');
    await expectRefusal(runF(content), { code: 'encoding.not-all-utf-8' });
    expect(columnOf(await runF(content, { encoding: '1254' }), 'zone').at(-1)).toBe('Muş');
  });

  test.each(['', 'a', 'ab'])('no character is cut between two chunks, after "%s"', async (padding) => {
    const name = padding + '建'.repeat(3000);
    const results = await runF(`typology,district\n${`F,${name}\n`.repeat(100)}`);
    expect(new Set(columnOf(results, 'zone'))).toEqual(new Set([name]));
  });
});

describe('cells', () => {
  test.each([
    ...['NA', 'n/a', '-', 'Unknown', ''].map((cell) => ['year', cell, null]),
    ...Object.entries({
      year: {
        '1904..1905': 1904,
        '1960s': 1964,
        '1946-1970': 1958,
        '1919-45': 1932,
        'before 1919': 1918,
        '>2005': 2006,
        'c. 1900': 1900,
        '1925.': 1925,
        '1987-05-21': 1987,
        '19th century': 1850,
        'XVIII secolo': 1750,
      },
      storeys: {
        'P+2': 3,
        'Po+P+1': 2,
        'R+3': 4,
        P: 1,
        'Po+P+2+Pk': 3,
        '2B+Z+4': 5,
        'P+II': 3,
        'P+K': 2,
        '3 floors': 3,
      },
      area_m2: { '120 m²': 120, '1 250,5': 1250.5, '1000 sq ft': 92.90304 },
    }).flatMap(([field, cases]) => Object.entries(cases).map(([cell, value]) => [field, cell, value])),
  ])('%s "%s" is %s', async (field, cell, value) => {
    expect(columnOf(await runF(lines(`typology;${field}`, `F;${cell}`)), field)).toEqual([value]);
  });

  test.each([
    [`18°41'24"E`, `45°33'18"N`, 18.69, 45.555],
    ['W 74 04 30', '4°36′S', -74.075, -4.6],
    ['15,982', '45,815', 15.982, 45.815],
  ])('the position %s %s', async (lon, lat, ...degrees) => {
    const [row] = (await runF(lines('typology;lon;lat', `F;${lon};${lat}`))).buildings();
    expectNear([row.lon, row.lat], degrees, 1e-9);
  });

  test.each([
    [['1,250', '2,5'], undefined, 1.25],
    [['1,250', '2.5'], undefined, 1250],
    [['1.250', '1.250.000'], undefined, 1250],
    [['1,250', '300'], 'comma', 1.25],
    [['1,250', '300'], 'point', 1250],
    [['1.250', '300'], 'comma', 1250],
  ])('the column %j with --decimal %s starts with %d', async (cells, decimal, value) => {
    const results = await runF(lines('typology;value', ...cells.map((cell) => `F;${cell}`)), { decimal });
    expect(columnOf(results, 'value')[0]).toBe(value);
  });
});

describe('a doubtful file is flagged', () => {
  test.each([
    ['rows-above-header', lines('Survey,2021,Sheet,one', 'id,typology,value,year', 'b,F,10,1950')],
    ['unknown-unit', lines('typology,Area (dunam)', 'F,100')],
    ['unknown-unit', lines('typology,GFA (dunam)', 'F,1.5'), { column: 'area_m2=GFA (dunam)' }],
    ['ambiguous-column', lines('typology,Broj katova', 'F,2')],
    ['kept-as-tag', lines('typology,street,number', 'F,High Street,14')],
    ['assumed-value', lines('typology,TOTAL_REPL_COST_USD', 'F,100')],
  ])('%s (%#)', async (code, content, options) => {
    expect(warningCodes(await runF(await content, options))).toContain(code);
  });

  test('--sheet chooses a sheet', async () => {
    const results = await runF(await workbook({ East: CELLS, West: CELLS.slice(0, 2) }), { sheet: 'west' });
    expect(columnOf(results, 'id')).toEqual(['007']);
    expect(warningCodes(results)).not.toContain('other-sheets');
  });
});

describe('a faulty file is refused', () => {
  const one = (header, cells) => lines(`typology;${header}`, `F;${cells}`);

  test.each([
    [
      'a lone 1,250',
      withValues('1,250', '300'),
      { row: 2, column: 'value', value: '1,250', code: 'number.two-readings' },
    ],
    [
      'a lone 1.250 among semicolons',
      withValues('1.250', '300'),
      { row: 2, column: 'value', code: 'number.two-readings' },
    ],
    ...['count', 'area_m2', 'value'].map((column) => [
      `a negative ${column}`,
      one(column, -3),
      { row: 2, column, value: '-3', code: 'number.negative' },
    ]),
    ...['#DIV/0!', 'about 5', '1e999', '(500)', '5-7', '0x10'].map((value) => [
      `the value ${value}`,
      one('value', value),
      { row: 2, column: 'value', value, code: 'number.not-a-number' },
    ]),
    ['rooms in place of storeys', one('storeys', '3+1'), { row: 2, column: 'storeys', code: 'number.not-a-number' }],
    ['a tick in place of storeys', one('storeys', 'X'), { row: 2, column: 'storeys', code: 'number.not-a-number' }],
    [
      'a year of two digits',
      one('year', 65),
      { row: 2, column: 'year', code: 'number.out-of-range', mentions: ['inventory.hint.year'] },
    ],
    ['a century with many codes', one('year', '20th century'), { row: 2, column: 'year', code: 'number.not-a-number' }],
    [
      'an index from 0 to 100',
      one('vulnerability_index', 45),
      { row: 2, code: 'number.out-of-range', mentions: ['inventory.hint.vulnerability-index'] },
    ],
    ['the position (0, 0)', one('lon;lat', '0;0'), { row: 2, code: 'position.origin' }],
    ['half a position', one('lon;lat', '15;'), { row: 2, column: 'lat', code: 'position.one-coordinate' }],
    ['a latitude above 90', one('lon;lat', '35.7;139.7'), { row: 2, code: 'position.not-degrees' }],
    [
      'one coordinate column',
      one('lon', 15),
      { code: 'position.one-column', params: { absent: 'lat' }, offers: ['column lat=HEADER'] },
    ],
    [
      'a total that is not the sum',
      `${CLEAN}Ukupno:,,3000000,\n`,
      { row: 4, column: 'id', code: 'totals.disagreeing' },
    ],
    [
      'rows above the header',
      lines('id,typology,sum', 'a,F,10', 'id,typology,value', 'b,F,10'),
      { row: 2, code: 'table.data-above-header' },
    ],
    ['a total without a label', `${CLEAN},,2000000.5,\n`, { row: 4, column: 'value', code: 'inventory.summary-row' }],
    ['too few cells', lines(HEADER, '007,F,1250000', ROWS[1]), { row: 2, code: 'table.short-row' }],
    ['too many cells', lines(HEADER, ROWS[0], 'B2,F,750000,5,North'), { row: 3, code: 'table.long-row' }],
    [
      'two columns for a field',
      one('storeys;Stories', '2;3'),
      { code: 'table.rival-columns', mentions: ['"storeys"', '"Stories"'], offers: ['column'] },
    ],
    ['two currencies', withValues('€5', '$6'), { code: 'inventory.several-currencies', mentions: ['EUR', 'USD'] }],
    ['a file cut off in a row', CLEAN.slice(0, -12), { row: 3, code: 'table.short-row', params: { isLast: true } }],
    ['a file cut off in quotes', `${CLEAN}B3,F,10,"Nor`, { row: 4, code: 'csv.open-quote' }],
    ['GeoJSON cut off', collection(POINTS).slice(0, -30), { code: 'json.not-valid' }],
    ['GeoJSON below a comment', `// export\n${collection(POINTS)}`, { code: 'json.not-valid' }],
    [
      'GeoJSON with a line',
      collection([feature('LineString', [], { typology: 'F' })]),
      { row: 1, code: 'position.unusable-geometry' },
    ],
    ['a workbook cut off', workbook({ Town: CELLS }).then((bytes) => bytes.subarray(0, 900)), { code: 'zip.damaged' }],
    [
      'a fault in a workbook',
      workbook({ Town: [['Survey'], [], ['typology', 'value'], ['F', -1]] }),
      { row: 4, column: 'value', code: 'number.negative' },
    ],
    ['an old workbook', Buffer.from([0xd0, 0xcf, 0x11, 0xe0]), { code: 'table.old-workbook' }],
    ['a web page', '<!doctype html><p>Sign in', { code: 'xml.web-page' }],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`, { code: 'table.code-fence' }],
    ['a space before a quote', lines(HEADER, ROWS[0], 'B2,F,5, "North"'), { row: 3, code: 'csv.space-before-quote' }],
    ['a zero byte', CLEAN.replace('North', 'No\0rth'), { code: 'encoding.zero-bytes' }],
    ['a header alone', lines(HEADER), { code: 'table.only-header' }],
    ['nothing', '', { code: 'table.empty' }],
  ])('%s', async (_, content, problem) => {
    await expectRefusal(runF(await content), { file: 'town.csv', ...problem });
  });

  test('--skip-invalid leaves a total out of the ledger, for that one reason', async () => {
    const content = lines('id,typology,value,lon,lat', 'a,F,5,15,50', 'b,F,7,15,50', 'Total,,15,30,100');
    const results = await runF(content, { skipInvalid: true });
    expect(results.ledger.read).toMatchObject({ rows: 3, buildings: 2 });
    expect(results.results[0].ledger.read.value).toBe(12);
    expect(results.excluded()).toMatchObject([
      { row: 4, reason: expect.stringMatching(`^id "Total": ${sentence('totals.disagreeing').source}$`) },
    ]);
  });
});
