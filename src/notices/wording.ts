// Turns notices into sentences, from ICU catalogues.

import { type Formatters, IntlMessageFormat } from 'intl-messageformat';
import englishMessages from '#built/messages';
import type { Notice, OptionUse, Param, Text, TextList } from './notice.js';
import { asFlags, type OptionSpelling } from './spelling.js';

/** A problem has a remedy as well as a message. */
export type Catalogue = Readonly<Record<string, string | { readonly message: string; readonly remedy: string }>>;

const SEPARATORS = { comma: ', ', semicolon: '; ', space: ' ', line: '\n' };

/** `<option>column lon={header}</option>` holds the option's name, then its value. */
function parseOptionTag(chunks: readonly unknown[]): OptionUse {
  const [option, ...words] = chunks.join('').split(' ');
  return { option, value: words.length > 0 ? words.join(' ') : undefined };
}

/** An English message among translated ones keeps its own plurals, but a number must read the same throughout. */
const withEnglishPlurals: Formatters = {
  getNumberFormat: (locale, options) => new Intl.NumberFormat(locale, options as Intl.NumberFormatOptions),
  getDateTimeFormat: (locale, options) => new Intl.DateTimeFormat(locale, options),
  getPluralRules: (_, options) => new Intl.PluralRules('en', options),
};

/** A number with its words. A translation can choose a plural by it, and an option still gets its plain digits. */
class Amount {
  constructor(
    private readonly value: number,
    readonly words: string,
  ) {}

  valueOf(): number {
    return this.value;
  }

  toString(): string {
    return String(this.value);
  }
}

/** ICU leaves a number as it is where the message gives it no format. That suits a year, but not a fraction. */
function withDecimalMark(value: number, locale: string): string {
  const notation = String(value).includes('e') ? 'scientific' : 'standard';
  return value.toLocaleString(locale, { notation, useGrouping: false, maximumSignificantDigits: 15 });
}

const isPlainNumeral = (text: Text): text is Notice => (text as Notice).code === 'numeral.plain';

/** Dates and lists in English are British, as the messages are. */
export const formatLocaleOf = (locale: string): string => (locale === 'en' ? 'en-GB' : locale);

const HAS_DATE = /,\s*(date|time)\s*[,}]/;

/** The stop of an abbreviation, as in Croatian's "4 mil.", also ends its sentence. */
function withSingleStops(sentence: string, values: readonly unknown[]): string {
  const abbreviated = values.filter((value): value is string => typeof value === 'string' && /\p{L}\.$/u.test(value));
  return abbreviated.reduce((text, value) => text.split(`${value}.`).join(value), sentence);
}

export class Wording {
  private readonly formats = new Map<string, IntlMessageFormat>();
  private readonly lists: Partial<Record<'and' | 'or', Intl.ListFormat>> = {};

  /** A message that `catalogue` lacks is taken from `fallback`, which is in English. */
  constructor(
    private readonly spell: OptionSpelling = asFlags,
    private readonly catalogue: Catalogue = englishMessages,
    readonly locale = 'en',
    private readonly fallback: Catalogue = englishMessages,
  ) {}

  get isTranslated(): boolean {
    return this.locale !== 'en';
  }

  text(text: Text): string {
    if (typeof text === 'string') return text;
    if ('join' in text) return this.list(text);
    if ('option' in text) return this.spell([text]);
    if (text.code === 'country.name') return this.countryName(String(text.params.code));
    const entry = this.entry(text);
    return this.format(typeof entry === 'string' ? entry : entry.message, text);
  }

  /** A text that stands as the remedy of a problem. */
  advice(text: Text): string {
    return this.text(text);
  }

  remedy(notice: Notice): string | undefined {
    const entry = this.entry(notice);
    return typeof entry === 'string' ? undefined : this.format(entry.remedy, notice) || undefined;
  }

  /** A country may also be a name in the user's own tables. */
  private countryName(code: string): string {
    const isCode = /^[A-Z]{2}$/.test(code);
    return (isCode && new Intl.DisplayNames(this.locale, { type: 'region' }).of(code)) || code;
  }

  private entry({ code }: Notice): Catalogue[string] {
    const entry = this.catalogue[code] ?? this.fallback[code];
    if (entry === undefined) throw new Error(`No catalogue has the message ${code}`);
    return entry;
  }

  private list({ join, items, more }: TextList): string {
    const words = items.map((item) => this.text(item));
    if (join !== 'and' && join !== 'or') return words.join(SEPARATORS[join]);
    if (more) words.push(this.text({ code: 'list.more', params: { more } }));
    if (words.length < 2) return words.join('');
    // Intl takes several milliseconds to make its first list.
    if (!this.isTranslated) return `${words.slice(0, -1).join(', ')} ${join} ${words.at(-1)}`;
    const type = join === 'and' ? 'conjunction' : 'disjunction';
    this.lists[join] ??= new Intl.ListFormat(this.locale, { type });
    return this.lists[join].format(words);
  }

  private value(param: Param): string | number | Amount {
    if (typeof param === 'number')
      return this.isTranslated && param % 1 ? new Amount(param, withDecimalMark(param, this.locale)) : param;
    if (typeof param === 'boolean') return String(param);
    const words = this.text(param ?? '');
    return this.isTranslated && param && isPlainNumeral(param)
      ? new Amount(param.params.value as number, words)
      : words;
  }

  private format(pattern: string, { code, params }: Notice): string {
    if (!/[{<]/.test(pattern)) return pattern;
    let format = this.formats.get(pattern);
    if (!format) {
      const formatters = code in this.catalogue ? undefined : withEnglishPlurals;
      format = new IntlMessageFormat(
        pattern,
        HAS_DATE.test(pattern) ? formatLocaleOf(this.locale) : this.locale,
        undefined,
        { formatters },
      );
      this.formats.set(pattern, format);
    }
    const values = Object.fromEntries(Object.entries(params).map(([name, param]) => [name, this.value(param)]));
    const parts = format.formatToParts<OptionUse | Amount>({ ...values, option: parseOptionTag });
    const sentence = this.spelled(parts.map(({ value }) => (value instanceof Amount ? value.words : value)));
    return sentence.includes('..') ? withSingleStops(sentence, Object.values(values)) : sentence;
  }

  /** Options with only a space between them are spelled together, since a study file gives them under one key. */
  private spelled(parts: readonly (string | OptionUse)[]): string {
    const runs: (string | OptionUse[])[] = [];
    parts.forEach((part, i) => {
      const last = runs.at(-1);
      if (typeof part !== 'string') {
        if (Array.isArray(last)) last.push(part);
        else runs.push([part]);
      } else if (part !== ' ' || !Array.isArray(last) || typeof parts[i + 1] !== 'object') runs.push(part);
    });
    return runs.map((run) => (typeof run === 'string' ? run : this.spell(run))).join('');
  }
}

/** The wording of the library and of the stored results: English, with options as flags. */
export const ENGLISH = /* @__PURE__ */ new Wording();

export const english = (text: Text): string => ENGLISH.text(text);
