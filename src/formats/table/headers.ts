import { lazily } from '../../domain/once.js';
import { nameKey, plainWords } from '../../domain/text.js';
import type { NumberSpec } from '../numbers/numbers.js';
import { SAME_UNIT, spellSymbols, type Unit, unitKey } from '../numbers/units.js';

export interface FieldSpec extends NumberSpec {
  /** Other headers for the field, separated by commas. `name:unit` is a header whose unit is known from its format. */
  readonly aliases?: string;
  /** Headers that mean the field only where no other does; earlier ones win. */
  readonly fallbacks?: string;
}

export interface HeaderMatch<F extends string> {
  readonly field: F;
  /** The `nameKey` of the alias that matched. */
  readonly alias: string;
  /** 0 for the field's name and aliases, higher for fallbacks. */
  readonly rank: number;
  /** Undefined where the header states a unit that is not known. */
  readonly unit: Unit | undefined;
  /** Whether the unit comes from the header's format and not from its text. */
  readonly unitImplied: boolean;
}

export type HeaderMatcher<F extends string> = (header: string) => HeaderMatch<F> | undefined;

const BRACKETS = /\s*[([]([^()[\]]*)[)\]]\s*$/;
const MAX_NAME_LENGTH = 200;

/** What brackets may say of a plain number without changing its meaning, unlike `storeys (basement)` or `rate (%)`. */
const HARMLESS =
  /^(|n|no|nr|number|count|total|aboveground|abovegrade|zeminustu|zeminuzeri|yerustu|nadzemn[aeio]h?|iznad(zemlje|tla)|horssol|audessusdusol|enelevation|fuoriterra|yyyy|1?(per)?(y|yrs?|years?)|approx|estimated?|ln|01|ratio|ems(98)?)$/;

const wordsOf = (text: string): string[] => plainWords(spellSymbols(text)).split(' ');

/** The unit that a header states in brackets or in its last words, whatever comes before. */
export function statedUnit(header: string, spec: NumberSpec): Unit | undefined {
  const words = wordsOf(header);
  for (let i = 1; i < words.length; i++) {
    const unit = spec.units?.(words.slice(i).join(''));
    if (unit) return unit;
  }
  return undefined;
}

/** The unit in the brackets at a header's end. */
export function bracketedUnit(header: string, { units }: NumberSpec): Unit | undefined {
  const brackets = BRACKETS.exec(header);
  return brackets ? units?.(unitKey(brackets[1])) : undefined;
}

/** Whether a header ends in brackets that hold no known unit of the field, as in `Area (dunam)`. */
export function hasUnknownUnit(header: string, spec: NumberSpec): boolean {
  return spec.units !== undefined && BRACKETS.test(header) && !bracketedUnit(header, spec);
}

interface KnownName<F extends string> {
  readonly field: F;
  readonly rank: number;
  readonly impliedUnit?: string;
}

/** Every name of the fields, by its `nameKey`. */
function indexNames<F extends string>(specs: Readonly<Record<F, FieldSpec>>): Map<string, KnownName<F>> {
  const known = new Map<string, KnownName<F>>();
  const add = (entry: string, field: F, rank: number): void => {
    const [name, impliedUnit] = entry.split(':');
    const key = nameKey(name);
    if (key) known.set(key, { field, rank, impliedUnit });
  };
  for (const field of Object.keys(specs) as F[]) {
    const { aliases = '', fallbacks = '' } = specs[field];
    for (const alias of [field, ...aliases.split(',')]) add(alias, field, 0);
    for (const [i, fallback] of fallbacks.split(',').entries()) add(fallback, field, i + 1);
  }
  return known;
}

/** The unit that the end of a header gives. Undefined where it is not known, or changes what a number means. */
function suffixUnit({ units, min }: FieldSpec, suffix: string, impliedUnit: string | undefined): Unit | undefined {
  const key = suffix || impliedUnit;
  if (key && units) return units(key);
  const isNumber = min !== undefined;
  return isNumber && !HARMLESS.test(suffix) ? undefined : SAME_UNIT;
}

/** Recognises headers in any case and spacing, with a unit in brackets or at the end. */
export function headerMatcher<F extends string>(specs: Readonly<Record<F, FieldSpec>>): HeaderMatcher<F> {
  const knownNames = lazily(() => indexNames(specs));

  const match = (alias: string, suffix: string, isBracketed: boolean): HeaderMatch<F> | undefined => {
    const name = knownNames().get(alias);
    if (!name) return undefined;
    const { field, rank, impliedUnit } = name;
    const unit = suffixUnit(specs[field], suffix, impliedUnit);
    // Further words that are neither a unit nor in brackets make it another header.
    if (suffix && !isBracketed && !(specs[field].units && unit)) return undefined;
    return { field, alias, rank, unit, unitImplied: !suffix && impliedUnit !== undefined };
  };

  return (header) => {
    if (header.length > MAX_NAME_LENGTH) return undefined;
    const words = wordsOf(header);
    for (let i = words.length; i > 0; i--) {
      const found = match(words.slice(0, i).join(''), words.slice(i).join(''), false);
      if (found) return found;
    }
    const brackets = BRACKETS.exec(header);
    return brackets ? match(nameKey(header.slice(0, brackets.index)), unitKey(brackets[1]), true) : undefined;
  };
}
