// The study file behind the form. Its text is all that is kept, so the form and the text cannot disagree.

import { parse, stringify } from 'yaml';
import type { OptionControl } from '../../../src/commands/app/option-controls.js';
import type { StudyForm } from '../../../src/commands/app/study-controls.js';
import { isObject } from '../../../src/options/kind.js';
import { writtenSets } from '../../../src/options/named-sets.js';
import { optionNamed } from '../../../src/options/parse.js';
import { kebab } from '../../../src/options/spec.js';
import { readInput } from '../../app/runs/run-numbers.js';
import { readTypedList, textOfNumber } from '../../app/typed-number.js';

/** By the names of the options, with their values as they are written. */
export type Options = Readonly<Record<string, unknown>>;

export const SETS = ['scenario', 'variant'];

export const setsIn = (options: Options, name: string): readonly Options[] => (options[name] as Options[]) ?? [];

export const isSame = (value: unknown, other: unknown): boolean => JSON.stringify(value) === JSON.stringify(other);

/** An earthquake lies at a distance or at an epicentre, so giving one takes the other away. */
export const RIVALS: Readonly<Partial<Record<string, string>>> = { distance: 'epicentre', epicentre: 'distance' };

/** The first earthquake that has only what the form asks for, and not all of that. */
export function unfilledEarthquake(options: Options): Options | undefined {
  const asked = ['name', 'magnitude', 'distance', 'epicentre'];
  return setsIn(options, 'scenario').find((earthquake) => {
    const { magnitude, distance, epicentre } = { ...options, ...earthquake };
    return Object.keys(earthquake).every((name) => asked.includes(name)) && !(magnitude && (distance || epicentre));
  });
}

const EMPTY_VALUES: readonly unknown[] = ['', 'null', '~'];

function byNames(written: unknown, form: StudyForm): Options {
  if (!isObject(written) || Array.isArray(written)) throw new Error('Options are a map');
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(written)) {
    const name = optionNamed(key, Object.keys(form.options)) ?? key.toLowerCase();
    if (name in options) throw new Error('An option stands twice');
    if (EMPTY_VALUES.includes(value)) continue;
    options[name] = SETS.includes(name)
      ? writtenSets(value).map(([setName, own]) => ({ name: setName, ...byNames(own, form) }))
      : value;
  }
  return options;
}

/** Undefined for a text that the form cannot show. A run says what is wrong with it. */
export function readOptions(text: string, form: StudyForm): Options | undefined {
  try {
    return byNames(parse(text.replaceAll('\u00a0', ' '), { schema: 'failsafe', logLevel: 'error' }), form);
  } catch {
    return undefined;
  }
}

const isGiven = (value: unknown): boolean =>
  isObject(value) ? Object.keys(value).length > 0 : value !== undefined && value !== '';

function byKeys(options: Options): Options {
  const given = Object.entries(options).filter(([, value]) => isGiven(value));
  return Object.fromEntries(
    given.map(([name, value]) => [kebab(name), SETS.includes(name) ? setsIn(options, name).map(byKeys) : value]),
  );
}

/** A study file reads every value as text, so none needs quotes to stay one. */
export const writeOptions = (options: Options): string =>
  stringify(byKeys(options), (_, value) => (isObject(value) ? value : String(value)), {
    schema: 'failsafe',
    lineWidth: 0,
    aliasDuplicateObjects: false,
  });

/** Whether one line of a form can hold a value. */
export const isFlat = (value: unknown): boolean => !isObject(value) || !Object.values(value).some(isObject);

/** What a control shows of a value. */
export function textOfValue({ kind }: OptionControl, value: unknown = ''): string {
  if (kind === 'switch') return /^(true|yes|on|1)$/i.test(String(value)) ? 'on' : '';
  if (isObject(value) && !Array.isArray(value))
    return Object.entries(value)
      .map((pair) => pair.join('='))
      .join(', ');
  const items = [value].flat().map(String);
  const isNumber = (item: string): boolean => kind === 'number' && /^-?\d+\.\d+$/.test(item);
  return items.map((item) => (isNumber(item) ? textOfNumber(Number(item)) : item)).join(', ');
}

/** Any other text is left for the check of the study. */
function positionOf(typed: string): unknown {
  const { values } = readTypedList(typed, { min: -180, max: 180, hasNoThousands: true });
  return values.length === 2 ? values.map(String) : typed.trim();
}

/** A number is written as the form has understood it, whatever its decimal mark. */
export function valueOfText({ name, kind }: OptionControl, typed: string, form: StudyForm): unknown {
  if (typed.trim() === '') return undefined;
  if (kind === 'switch') return 'true';
  if (form.options[name].isPairs) return typed.split(/[,;]\s*(?=[^,;=]+=)/);
  if (name === 'epicentre') return positionOf(typed);
  if (kind !== 'number') return typed.trim();
  const { values, currency, problem } = readInput(name, typed);
  if (problem) return typed;
  if (currency) return `${values[0]} ${currency}`;
  return values.length === 1 ? String(values[0]) : values.map(String);
}
