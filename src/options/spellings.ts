// How an option in a message is written for the user of a study file, and for the user of the app.

import englishMessages from '#built/messages';
import type { Notice, OptionUse, Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import { asFlags, type OptionSpelling } from '../notices/spelling.js';
import { type Catalogue, Wording } from '../notices/wording.js';
import { splitPair } from './kinds.js';
import { withModelTitles } from './model-titles.js';
import { kebab, labelOf, type OptionSpec, type OptionTable } from './spec.js';

/** A study file reads every value as text, so only YAML's own punctuation needs quotes. */
function forYaml(value: string, isInBrackets: boolean): string {
  const isPlain = /^(?:[\p{L}\p{N}_./]|-\d)[\p{L}\p{N}_./=+%,() -]*$/u.test(value) && value === value.trim();
  const isSafe = isPlain && value !== 'null' && !(isInBrackets && value.includes(','));
  return isSafe ? value : `'${value.replaceAll("'", "''")}'`;
}

function asKey(key: string, { kind }: OptionSpec<unknown>, values: readonly string[]): string {
  if (values.length === 0) return kind.shape === 'switch' ? `${key}: true` : `"${key}"`;
  const pairs = kind.shape === 'pairs' ? values.map(splitPair).filter((pair) => pair !== undefined) : [];
  if (pairs.length === values.length) {
    const entries = pairs.map(([name, value]) => `${forYaml(name, true)}: ${forYaml(value, true)}`);
    return `${key}: { ${entries.join(', ')} }`;
  }
  if (values.length === 1) return `${key}: ${forYaml(values[0], false)}`;
  return `${key}: [${values.map((value) => forYaml(value, true)).join(', ')}]`;
}

function valuesByOption(uses: readonly OptionUse[]): [string, string[]][] {
  const options = [...new Set(uses.map(({ option }) => option))];
  return options.map((name) => [name, uses.flatMap(({ option, value }) => (option === name ? (value ?? []) : []))]);
}

/** Keys that can be pasted into a study file, each on a line. What no study file can hold stays a flag. */
export function asKeys(table: OptionTable): OptionSpelling {
  const specs = new Map(Object.entries(table).map(([name, spec]) => [kebab(name), spec]));
  return (uses) => {
    const lines = valuesByOption(uses).map(([key, values]) => {
      const spec = specs.get(key);
      return spec ? asKey(key, spec, values) : asFlags(uses.filter(({ option }) => option === key));
    });
    return lines.join('\n');
  };
}

/** It is no character, so no text holds it. It marks the sentence in which it stands. */
const NO_CONTROL = '\uffff';

/** The labels of the app's forms, in the language of `wording`. A value in capitals, such as FILE, is for a terminal. */
export function asLabels(wording: Wording, offered: ReadonlySet<string>): OptionSpelling {
  return (uses) => {
    const labelled = valuesByOption(uses).map(([key, given]) => {
      const values = given.filter((value) => !/^(FILE|KM|LON,LAT|M|N|NAME|COLUMN)$/.test(value));
      const label = `“${wording.text(labelOf(key))}${offered.has(key) ? '' : NO_CONTROL}”`;
      return values.length === 0 ? label : `${label} (${values.join(', ')})`;
    });
    return labelled.join(', ');
  };
}

const IN_APP = 'in-app.';

/** The entry `in-app.CODE` stands in place of `CODE`, also where only English has it. */
function catalogueForApp(catalogue: Catalogue): Catalogue {
  const forApp = { ...catalogue };
  for (const own of Object.keys(englishMessages).filter((code) => code.startsWith(IN_APP))) {
    const code = own.slice(IN_APP.length);
    if (own in catalogue) forApp[code] = catalogue[own];
    else delete forApp[code];
  }
  return forApp;
}

const isHelp = (text: Text): boolean => typeof text === 'object' && 'code' in text && text.code.startsWith('option.');

/** Words for a user who has only forms. It leaves out each sentence that advises an option without a control. */
export class FormWording extends Wording {
  private readonly marking: Wording;
  private readonly sentences: Intl.Segmenter;

  /** `offered` holds the options that have a control, as a study file names them. */
  constructor(offered: ReadonlySet<string>, catalogue: Catalogue = englishMessages, locale = 'en') {
    super(asFlags, catalogue, locale);
    const spelling = asLabels(new Wording(asFlags, catalogue, locale), offered);
    this.marking = new Wording(spelling, catalogueForApp(catalogue), locale, catalogueForApp(englishMessages));
    this.sentences = new Intl.Segmenter(locale, { granularity: 'sentence' });
  }

  private withoutMarked(words: string, keepsFirst: boolean): string {
    if (!words.includes(NO_CONTROL)) return words;
    return Array.from(this.sentences.segment(words), ({ segment }) => segment)
      .filter((sentence, k) => (keepsFirst && k === 0) || !sentence.includes(NO_CONTROL))
      .join('')
      .replaceAll(NO_CONTROL, '')
      .trim();
  }

  /** The first sentence says what was found, so it stays. Only help and advice name a model as it is typed. */
  override text(text: Text): string {
    const words = this.withoutMarked(this.marking.text(text), true);
    return isHelp(text) ? words : withModelTitles(words, this.marking);
  }

  override advice(text: Text): string {
    return this.withoutMarked(this.marking.text(text), false) || this.text(say('form-wording.no-control'));
  }

  override remedy(notice: Notice): string | undefined {
    const remedy = this.marking.remedy(notice);
    return remedy && this.advice(remedy);
  }
}
