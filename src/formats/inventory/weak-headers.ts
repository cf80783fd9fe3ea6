// Headers that mean a field in some files and something else in others. Their cells and the other columns decide.
// The word lists are model-written, and the limits are assumed.

import { nameKey, plainWords } from '../../domain/text.js';
import type { Notice } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Column } from '../table/table.js';
import type { InventoryField } from './fields.js';
import { areTooHigh } from './heights.js';
import type { TableSample } from './table-sample.js';

/** Why a column is not, or may not be, the field that its header names. */
export interface Objection {
  /** If it is certain, the column is a tag. If it is not, the user must say. */
  readonly isCertain: boolean;
  readonly reason: Notice;
  /** The field that it is if it is not this one. */
  readonly rather?: InventoryField;
}

/** Undefined where the column fits its field. `factor` is that of the unit in its header. */
type Check = (column: Column, sample: TableSample, factor: number) => Objection | undefined;

const isNot = (reason: Notice): Objection => ({ isCertain: true, reason });
const mayNotBe = (reason: Notice): Objection => ({ isCertain: false, reason });

const ADDRESS =
  /\b(street|road|addr|address|ulica|adresa|sokak|sokagi|cadde|caddesi|adres|via|indirizzo|rue|adresse|calle|direccion|strasse)\b/;
const MONTH = /^(month|mon|mm|mjesec|mesec|ay|mese|mois|mes|monat)$/;
const DAY = /^(day|dd|dan|gun|giorno|jour|dia)$/;
const FLAT = /^(flat|apartment|apt|unit|stan|daire|interno|appartement)( (no|nr|number|id))?$|^broj stana$/;
const ENERGY = /\b(energ\w*|enerj\w*|kwh\w*|epc|dpe|ape)\b/;
const WORKS = /\b(repairs?|retrofit\w*|works|strengthening|intervention|damage)\b/;
const USE =
  /^(residential|commercial|industrial|public|mixed use|house|detached|apartments|office|retail|school|hospital|church|garage|shed)$/;
const DATE = /^\d{4}[-/.]\d\d?[-/.]\d\d?\b|^\d{4}-\d\d-\d\dT|^\d\d?[-/.] ?\d\d?[-/.] ?\d{2,4}\b/;

/** Most surveys in a table are later than this, and few take more years than `SURVEY_YEARS`. */
const FIRST_SURVEY_YEAR = 1990;
const SURVEY_YEARS = 5;
/** No table of inspections goes back further. */
const FIRST_INSPECTION_YEAR = 1960;

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const span = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);
const isOpenQuake = (sample: TableSample): boolean => sample.hasHeader(/^(gem )?taxonomy$/);

/** A number, perhaps after the sign or the code of a currency. */
const AMOUNT = /^\W*\d|^\S{1,4} ?\d[\d., ]{2}/;
const HOUSE_NUMBER = /^\d+ ?[a-z]$|^\d+\/\w+$|^bb$/i;

const holdsNumbers: Check = (column, sample) =>
  sample.cells(column).some((cell) => AMOUNT.test(cell)) ? undefined : isNot(say('objection.no-numbers'));

const countOfBuildings: Check = (column, sample) => {
  const cells = sample.cells(column);
  const numbers = sample.numbers(column);
  if (cells.some((cell) => HOUSE_NUMBER.test(cell))) return isNot(say('objection.house-numbers'));
  const isBesideAddress = sample.hasHeader(ADDRESS);
  if (isOpenQuake(sample) && !isBesideAddress) return undefined;
  if (numbers.every((number) => number === 1) || numbers.some((number) => number % 1 > 0)) return undefined;
  if (isBesideAddress && !isOpenQuake(sample)) return isNot(say('objection.beside-address'));
  const isSerial = numbers.length > 4 && numbers.every((number, i) => number === numbers[0] + i);
  return isSerial ? isNot(say('objection.row-numbers')) : mayNotBe(say('objection.house-or-serial'));
};

const peopleByDay: Check = (column, sample) => {
  if (sample.cells(column).some((cell) => DATE.test(cell))) return isNot(say('objection.dates'));
  if (sample.numbers(column).some((number) => number > 31 || number < 1 || number % 1 > 0)) return undefined;
  const isBesideNight = sample.gives('occupants_night');
  if (sample.hasHeader(MONTH) && !isBesideNight) return isNot(say('objection.day-of-date'));
  if (!sample.hasHeader(MONTH) && (isBesideNight || isOpenQuake(sample))) return undefined;
  return mayNotBe(say('objection.maybe-day'));
};

const yearBuilt: Check = (column, sample) => {
  const cells = sample.cells(column);
  const years = cells.map((cell) => Number(/\d{4}/.exec(cell)?.[0]));
  const isRecent = years.every((year) => year >= FIRST_SURVEY_YEAR) && span(years) <= SURVEY_YEARS;
  if (sample.isOpenStreetMap) return undefined;
  if (sample.hasHeader(MONTH) && sample.hasHeader(DAY)) {
    if (isRecent) return isNot(say('objection.year-of-date'));
    return years.every((year) => year >= FIRST_INSPECTION_YEAR) ? mayNotBe(say('objection.survey-year')) : undefined;
  }
  if (!isRecent) return undefined;
  const isOneNewYear = years.length >= 20 && span(years) === 0 && years[0] >= 2015;
  const isDated = sample.hasHeader(MONTH) || cells.every((cell) => DATE.test(cell));
  return isDated || isOneNewYear ? mayNotBe(say('objection.survey-year')) : undefined;
};

/** Energy labels run from A+ to G, and the vulnerability classes of EMS-98 from A to F. */
const structuralClass: Check = (column, sample) => {
  const cells = sample.cells(column);
  const isDescribed = (['material', 'system', 'walls', 'vulnerability_index'] as const).some((field) =>
    sample.gives(field),
  );
  if (isDescribed && cells.every((cell) => USE.test(plainWords(cell)))) return isNot(say('objection.uses'));
  if (isDescribed && cells.every((cell) => /^[IVX]+$|^\d$/.test(cell))) return mayNotBe(say('objection.quality-class'));
  if (!cells.every((cell) => /^([A-G]|A\++|A[1-4])$/i.test(cell))) return undefined;
  const hasEnergyLabel = cells.some((cell) => /^G$|\+/i.test(cell));
  if (isDescribed && hasEnergyLabel) return isNot(say('objection.energy-labels'));
  const isDoubtful = isDescribed || hasEnergyLabel || sample.hasHeader(ENERGY);
  return isDoubtful ? mayNotBe(say('objection.maybe-energy')) : undefined;
};

const storeysOfBuilding: Check = (_, sample) =>
  sample.hasHeader(FLAT) ? mayNotBe(say('objection.floor-of-flat')) : undefined;

const UPPER_STOREYS =
  'broj katova, br katova, katova, katovi, etages, nombre d etages, nb etages, nb d etages, αριθμός ορόφων, αρ ορόφων, πλήθος ορόφων, όροφοι';

export const mayLackGroundFloor = (alias = ''): boolean => UPPER_STOREYS.split(',').map(nameKey).includes(alias);

const withGroundFloor: Check = (column, sample) =>
  sample.numbers(column).includes(0)
    ? { ...mayNotBe(say('objection.zero-storeys')), rather: 'upper_storeys' }
    : undefined;

const heightOfBuilding: Check = (column, sample, factor) =>
  !sample.isOpenStreetMap && areTooHigh(column, sample, factor) ? mayNotBe(say('objection.altitude')) : undefined;

const floorArea: Check = (column, sample, factor) =>
  sample.cells(column).every((cell) => /^\d+$/.test(cell)) && median(sample.numbers(column)) * factor < 10
    ? mayNotBe(say('objection.district-number'))
    : undefined;

/** GBP is the Croatian abbreviation for gross floor area. */
const notPounds: Check = (column, sample) =>
  median(sample.numbers(column)) > 20_000 ? mayNotBe(say('objection.pounds')) : undefined;

const partOfValue: Check = (column, sample, factor) =>
  !isOpenQuake(sample) && factor === 1 && sample.cells(column).every((cell) => /^[0-5]$/.test(cell))
    ? mayNotBe(say('objection.damage-grade'))
    : undefined;

const replacementCost: Check = (_, sample) =>
  sample.hasHeader(WORKS) ? mayNotBe(say('objection.repair-cost')) : undefined;

const peopleOfRow: Check = (column, sample) => {
  const numbers = sample.numbers(column);
  const isRepeated = new Set(numbers).size <= numbers.length / 2;
  return isRepeated && median(numbers) > 500 ? mayNotBe(say('objection.district-population')) : undefined;
};

const notIntensity: Check = (_, sample) => (sample.hasHeader(/^vii$/) ? isNot(say('objection.intensity')) : undefined);

const positionInBlock: Check = (column, sample) =>
  sample.cells(column).every((cell) => /\d\D+\d/.test(cell)) ? isNot(say('objection.coordinates')) : undefined;

/** A length to the half metre. As degrees, such steps would be 50 km. */
const SIDE_M = /^[1-9]\d?([.,][05])?$/;

function coordinateWith(partner: 'lon' | 'lat'): Check {
  return (_, sample) => {
    if (sample.table.shapes?.every(Boolean)) return isNot(say('objection.geometries'));
    const other = sample.numbersOf(partner);
    const own = sample.numbersOf(partner === 'lon' ? 'lat' : 'lon');
    const isCoarse = sample.holdsOnly('lon', SIDE_M) && sample.holdsOnly('lat', SIDE_M);
    const isSize = other.length > 1 && isCoarse && Math.max(span(own), span(other)) >= 2;
    return isSize ? mayNotBe(say('objection.size-on-plan')) : undefined;
  };
}

/** R2D's inventories are in square feet unless their settings say otherwise. */
const inSquareFeet: Check = (column, sample, factor) =>
  factor !== 1 && nameKey(column.header) === 'planarea' && median(sample.numbers(column)) < 400
    ? mayNotBe(say('objection.square-metres'))
    : undefined;

/** Each of these also yields to a column whose header names the field more exactly. */
const WEAK_HEADERS: readonly (readonly [InventoryField, headers: string, ...Check[]])[] = [
  ['count', 'number', holdsNumbers, countOfBuildings],
  ['storeys', 'storey, story', storeysOfBuilding],
  ['storeys', 'pisos', storeysOfBuilding],
  ['storeys', 'kat, katlar, etaza', storeysOfBuilding, withGroundFloor],
  ['storeys', UPPER_STOREYS, withGroundFloor],
  ['year', 'year, godina, anno, annee, yil, ano, anio, έτος, start date', yearBuilt],
  ['height_m', 'height, visina, yukseklik, altezza, hauteur, altura, ύψος', heightOfBuilding],
  ['footprint_m2', 'plan area', inSquareFeet],
  ['area_m2', 'area, alan, surface, superficie, povrsina, εμβαδόν, εμβαδό, επιφάνεια', holdsNumbers, floorArea],
  ['area_m2', 'gbp', notPounds],
  ['value', 'value, vrijednost, deger, valore, valeur, valor, αξία'],
  ['value', 'cost', holdsNumbers, replacementCost],
  ['value_structural', 'structural', holdsNumbers, partOfValue],
  ['value_nonstructural', 'nonstructural', holdsNumbers, partOfValue],
  ['contents_value', 'contents', holdsNumbers, partOfValue],
  [
    'residents',
    'population, inhabitants, stanovnici, stanovnika, broj stanovnika, br stanovnika, nufus, abitanti, numero abitanti, numero di abitanti, habitants, nombre d habitants, nb habitants, habitantes, πληθυσμός, μόνιμος πληθυσμός',
    peopleOfRow,
  ],
  // In Spain, this also heads the name of the town.
  ['residents', 'poblacion', holdsNumbers, peopleOfRow],
  ['count', 'edificios, edificaciones, κτίρια, κτήρια', holdsNumbers],
  ['occupants_day', 'day', holdsNumbers, peopleByDay],
  ['occupants_night', 'night', holdsNumbers],
  ['vulnerability_index', 'vi', notIntensity],
  ['typology', 'class, classe, building class', structuralClass],
  ['position', 'position, polozaj, posizione', positionInBlock],
  ['lon', 'x, x coord, coord x, point x, easting, est, istok', coordinateWith('lat')],
  // This is also a length.
  ['lon', 'longitud', coordinateWith('lat')],
  ['lat', 'y, y coord, coord y, point y, northing, nord, sjever', coordinateWith('lon')],
];

const CHECKS = new Map(
  WEAK_HEADERS.flatMap(([field, headers, ...checks]) =>
    headers.split(',').map((header) => [`${field} ${nameKey(header)}`, checks]),
  ),
);

export const isWeak = (field: InventoryField, alias: string): boolean => CHECKS.has(`${field} ${alias}`);

export function objectionTo(
  column: Column,
  { field, alias, factor }: { field: InventoryField; alias: string; factor: number },
  sample: TableSample,
): Objection | undefined {
  const checks = CHECKS.get(`${field} ${alias}`);
  if (!checks || sample.cells(column).length === 0) return undefined;
  for (const check of checks) {
    const objection = check(column, sample, factor);
    if (objection) return objection;
  }
  return undefined;
}
