// Numbers that people type. Each is read as the only cell of a file would be.

import { TWO_READINGS } from '../../src/formats/numbers/number-text.js';
import { type NumberSpec, readNumbers } from '../../src/formats/numbers/numbers.js';
import { SAME_UNIT } from '../../src/formats/numbers/units.js';
import type { DecimalMark } from '../../src/formats/table/table.js';
import { hasCode } from '../../src/notices/say.js';
import { LOCALE, t } from './words.js';

/** One meaning of a text that has two. */
interface Meaning {
  readonly title: string;
  /** A text that has this meaning alone. */
  readonly text: string;
}

/** An empty input has neither values nor a problem. */
export interface Reading {
  /** The first of `values`. */
  readonly value?: number;
  readonly values: readonly number[];
  readonly currency?: string;
  /** Why it has no value, in words. */
  readonly problem?: string;
  /** The user must choose one of these. */
  readonly meanings?: readonly Meaning[];
}

/** An upper limit above this one only guards against slips, and is not worth naming. */
const LARGEST_NAMED_LIMIT = 1e5;
const NO_MARKS = { point: false, comma: false, commaGroups: false };

/** Spaces part the thousands, since a comma or a point there is the very thing in doubt. */
export function echoOf(values: readonly number[]): string {
  const format = new Intl.NumberFormat(LOCALE, { maximumSignificantDigits: 12, useGrouping: 'min2' });
  const spaced = (value: number): string[] =>
    format.formatToParts(value).map((part) => (part.type === 'group' ? '\u00a0' : part.value));
  return new Intl.ListFormat(LOCALE).format(values.map((value) => spaced(value).join('')));
}

/** A number as the text of an input. A last zero keeps 1.125 from having two readings. */
export function textOfNumber(value: number): string {
  const text = String(value);
  return TWO_READINGS.test(text) ? `${text}0` : text;
}

function readCell(cell: string, spec: NumberSpec, decimal?: DecimalMark): ReturnType<typeof readNumbers> {
  const column = { header: '', cell: () => cell, storedNumber: () => undefined };
  return readNumbers(column, 1, spec, { file: '', unit: SAME_UNIT, decimal, fileMarks: () => NO_MARKS });
}

function askWhich(...readings: (readonly number[])[]): Reading {
  const meanings = readings.map((values) => ({ title: echoOf(values), text: values.map(textOfNumber).join('; ') }));
  return {
    values: [],
    problem: t('app.number.which', { first: meanings[0].title, second: meanings[1].title }),
    meanings,
  };
}

function rangeProblem({ min, max }: NumberSpec): string {
  if (min === undefined) return t('app.number.not-a-number');
  return max === undefined || max > LARGEST_NAMED_LIMIT
    ? t('app.number.at-least', { min })
    : t('app.number.in-range', { min, max });
}

/** `spec` gives the range, the units and the notation, as for a column. */
export function readTyped(typed: string, spec: NumberSpec = {}): Reading {
  const cell = typed.trim();
  if (cell === '') return { values: [] };
  const { values, rowProblems, currencies } = readCell(cell, spec);
  const [value] = values;
  const [currency] = currencies;
  if (!Number.isNaN(value)) return { value, values: [value], currency };
  if (!hasCode(rowProblems[0]?.problem, 'number.two-readings')) return { values: [], problem: rangeProblem(spec) };
  const both = (['point', 'comma'] as const).map((mark) => readCell(cell, spec, mark).values[0]);
  return askWhich([Math.max(...both)], [Math.min(...both)]);
}

function readItems(items: readonly string[], spec: NumberSpec): Reading {
  const readings = items.filter(Boolean).map((item) => readTyped(item, spec));
  const problem = readings.find((reading) => reading.problem)?.problem;
  if (problem) return readings.length === 1 ? readings[0] : { values: [], problem };
  const values = readings.flatMap((reading) => reading.values);
  return { value: values[0], values };
}

/** One number or several. A comma between digits may part two of them, or be a decimal mark. */
export function readTypedList(typed: string, spec: NumberSpec = {}): Reading {
  const items = typed.split(/[;\s]+|(?<!\d),|,(?!\d)/).filter(Boolean);
  const asDecimals = readItems(items, spec);
  // Where something else parts the numbers, or in 0,25, the comma is a decimal mark.
  const isDecimal = items.length > 1 || /^0,/.test(items[0]);
  if (!/\d,\d/.test(typed) || (isDecimal && !asDecimals.problem)) return asDecimals;
  const asList = readItems(typed.split(/[,;\s]+/), spec);
  if (asList.problem) return asDecimals;
  return asDecimals.problem ? asList : askWhich(asList.values, asDecimals.values);
}
