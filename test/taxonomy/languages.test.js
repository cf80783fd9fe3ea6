// The Spanish and Greek words here are model-translated.

import { describe, expect, test } from 'vitest';
import { matchInventoryHeader } from '../../src/formats/inventory/fields.ts';
import { parseStoreys, parseYear } from '../../src/formats/inventory/notations.ts';
import { columnOf, lines } from '../files/cases.js';
import { expectRefusal } from '../support/notices.js';
import { assessFiles } from '../support/study.js';

const run = (content) => assessFiles({ 'town.csv': content }, { inventory: 'town.csv', intensity: 8, time: 'day' });
const totalsOf = async (content) => {
  const results = await run(content);
  return ['loss', 'deaths'].map((name) => columnOf(results, name));
};
const inCapitals = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toUpperCase();

function encode(text, encoding) {
  const letters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Uint8Array.from(text, (letter) => letters.indexOf(letter));
}

const ENGLISH = lines(
  'id;material;storeys;year;use;residents;value;soft storey',
  '1;stone;2;1918;residential;4;100000;no',
  '2;reinforced concrete;4;1975;school;30;900000;yes',
  '3;brick;1;1955;office;2;70000;no',
);
const SPANISH = lines(
  'id;Material de construcción;Nº de plantas;Año de construcción;Uso;Habitantes;Valor;Piso blando',
  '1;Mampostería de piedra;PB+1;Antes de 1919;Vivienda;4;100000;No',
  '2;Hormigón armado;4 plantas;1975;Colegio;30;900000;Sí',
  '3;Fábrica de ladrillo;Planta baja;De 1951 a 1960;Oficinas;2;70000;No',
);
const GREEK = lines(
  'id;Υλικό κατασκευής;Αριθμός ορόφων;Έτος κατασκευής;Χρήση;Κάτοικοι;Αξία;Πιλοτή',
  '1;Πέτρα;Διώροφο;Προ του 1919;Κατοικία;4;100000;Όχι',
  '2;Οπλισμένο σκυρόδεμα;Ισόγειο + 3 όροφοι;1975;Σχολείο;30;900000;Ναι',
  '3;Τούβλα / Τσιμεντόλιθοι;Ισόγειο;1951-1960;Γραφεία;2;70000;Όχι',
);

describe('Spanish and Greek', () => {
  test.each([
    ['Spanish', SPANISH],
    ['Spanish capitals', inCapitals(SPANISH)],
    ['windows-1252', encode(SPANISH, 'windows-1252')],
    ['Greek', GREEK],
    ['Greek capitals', inCapitals(GREEK)],
    ['windows-1253', encode(GREEK, 'windows-1253')],
    ['Greek capitals in windows-1253', encode(inCapitals(GREEK), 'windows-1253')],
  ])('a table in %s gives the result of the English one', async (_, content) => {
    const expected = await totalsOf(ENGLISH);
    expect(expected.flat().filter((value) => value > 0)).toHaveLength(6);
    expect(await totalsOf(content)).toEqual(expected);
  });

  test.each(['bahareque', 'πλίνθοι', 'mampostería estructural'])('%s is not guessed', (word) =>
    expectRefusal(run(lines('material;value', `${word};1000`)), { value: word }),
  );

  test('the floor of a flat is not the storeys of its building', () => {
    expect(['Planta', 'Piso', 'Όροφος'].map(matchInventoryHeader)).toEqual([undefined, undefined, undefined]);
    expect(parseStoreys('2 όροφοι')).toBeNaN();
  });

  test('periods are read', () => {
    expect(['Siglo XIX', 'años 60', '2006 και μετά', 'después de 1980'].map(parseYear)).toEqual([
      1850, 1964, 2006, 1981,
    ]);
  });
});

test.each([
  ['storeys', ['Katova', 'Br. katova', 'Etaža', 'Katlar', "Nb d'étages", 'Nb niveaux']],
  [
    'residents',
    ['Stanara', 'Stanovnika', 'Sakin sayısı', 'Numero di residenti', "Nombre d'habitants", 'Αριθμός ενοίκων'],
  ],
  ['dwellings', ['Stanova', 'Konut sayısı', 'Appartamenti', 'Nombre de logements']],
])('the short headers of %s are known', (field, headers) =>
  expect(headers.map((header) => matchInventoryHeader(header)?.field)).toEqual(headers.map(() => field)),
);
