// From options as they were written to their values.

import { nameKey, suggestion } from '../domain/text.js';
import { throwIfAny } from '../notices/input-error.js';
import { optionUse, type Param, type Text } from '../notices/notice.js';
import type { Place, Problem } from '../notices/problem.js';
import { say } from '../notices/say.js';
import { isObject, Refusal } from './kind.js';
import { writtenSets } from './named-sets.js';
import { hintOf, kebab, type OptionSpec, type OptionTable } from './spec.js';

/** Reads a text such as `--ground D --median`. It throws a `Refusal`. */
export type FlagReader = (flags: string, table: OptionTable) => object;

/** Where options come from. */
export interface Origin {
  readonly file?: string;
  lineOf?(key: string): number | undefined;
  /** Only a host with a command line has one. */
  readonly readFlags?: FlagReader;
}

const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  variants: 'variant',
  scenarios: 'scenario',
  epicenter: 'epicentre',
  references: 'reference',
};

/** The remedies of these quote the option's hint. */
const HINTED = new Set(['bad-value.not-number', 'bad-value.out-of-range', 'bad-value.not-whole']);

const shown = (value: unknown): string | undefined =>
  typeof value === 'object' ? JSON.stringify(value) : value?.toString();

/** The one among `names` that a key means, in any case style. */
export function optionNamed(key: string, names: readonly string[]): string | undefined {
  const plain = nameKey(key);
  return names.find((name) => name.toLowerCase() === plain || name === OTHER_SPELLINGS[plain]);
}

class Parser {
  readonly problems: Problem[] = [];

  constructor(
    private readonly table: OptionTable,
    private readonly origin: Origin,
  ) {}

  /** `within` names the variant or scenario that holds these options, and `row` is its line. */
  parse(options: object, within: Text = '', row?: number): Record<string, unknown> {
    const { file, lineOf } = this.origin;
    const parsed: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(options)) {
      if (value === undefined || value === null) continue;
      const place = { file, row: row ?? lineOf?.(key) };
      const name = optionNamed(key, Object.keys(this.table));
      if (!name) {
        const remedy = suggestion(key, Object.keys(this.table).map(kebab));
        this.problems.push({ ...say('bad-option.unknown', { within }), ...place, value: key, remedy });
      } else if (name in parsed) this.problems.push({ ...say('bad-option.twice', { within }), ...place, value: key });
      else parsed[name] = this.parseValue(name, value, within, place);
    }
    return parsed;
  }

  private parseValue(name: string, value: unknown, within: Text, place: Place): unknown {
    const spec = this.table[name];
    try {
      if (spec.kind.shape !== 'sets') return spec.kind.parse(value);
      return writtenSets(value).map(([setName, options]) => this.parseSet(name, setName, options, place));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A key that stands in a file is named as it stands there, whoever reads the message.
      const given = place.file ? kebab(name) : optionUse(kebab(name));
      const params: Record<string, Param> = { ...error.params, within, given };
      if (HINTED.has(error.code)) params.hint = hintOf(name, spec);
      // An example is a value of this option, which each interface spells in its own way.
      if (typeof params.example === 'string') params.example = optionUse(kebab(name), params.example);
      this.problems.push({ code: error.code, params, remedy: error.remedy, ...place, value: shown(error.value) });
      return undefined;
    }
  }

  private parseSet(holder: string, name: string, written: unknown, place: Place): object {
    const within = say('bad-option.within', { holder, name });
    const options = this.parse(isObject(written) ? written : this.readFlags(String(written ?? '')), within, place.row);
    const fits = ({ scope }: OptionSpec<unknown>): boolean =>
      holder === 'scenario' ? scope === 'scenario' : scope !== 'study';
    const misplaced = Object.keys(options).find((key) => !fits(this.table[key]));
    if (misplaced)
      this.problems.push({ ...say('bad-option.of-study', { within, holder }), ...place, value: kebab(misplaced) });
    return { name, ...options };
  }

  private readFlags(flags: string): object {
    const { readFlags } = this.origin;
    if (!/^\s*--/.test(flags)) throw new Refusal('bad-value.set-without-flags', flags.trim());
    if (!readFlags) throw new Refusal('bad-value.flags-not-here', flags.trim());
    return readFlags(flags.trim(), this.table);
  }
}

/** Reads options whose keys are in any case style. A key that is not known is an error, never ignored. */
export function parseOptions<G>(options: object, table: OptionTable, origin: Origin = {}): G {
  const parser = new Parser(table, origin);
  const parsed = parser.parse(options);
  throwIfAny(parser.problems);
  return parsed as G;
}

/** Whether `parseOptions` found this problem. */
export const isOfOptions = ({ code }: Problem): boolean => /^bad-(option|value)\./.test(code ?? '');

type Change = (value: unknown, spec: OptionSpec<unknown>) => unknown;

/** Changes the value of each option that is given, those in variants and scenarios included. */
export function mapValues<S extends object>(settings: S, table: OptionTable, change: Change): S {
  const entries = Object.entries(settings).map(([name, value]) => {
    const spec = table[name];
    if (!spec || value === undefined) return [name, value];
    if (spec.kind.shape === 'sets') return [name, (value as object[]).map((set) => mapValues(set, table, change))];
    return [name, change(value, spec)];
  });
  return Object.fromEntries(entries);
}

export function withPaths<S extends object>(settings: S, table: OptionTable, replace: (path: string) => string): S {
  return mapValues(settings, table, (value, { kind }) => (kind.withPaths ? kind.withPaths(value, replace) : value));
}

export function pathsIn(settings: object, table: OptionTable): string[] {
  const paths: string[] = [];
  withPaths(settings, table, (path) => {
    paths.push(path);
    return path;
  });
  return paths;
}

/** The settings with a name in place of each method or model that a program gave as an object. */
export function recordable<S extends object>(settings: S, table: OptionTable): S {
  return mapValues(settings, table, (value, { kind }) => (kind.recorded ? kind.recorded(value) : value));
}

/** Whether a program gave a method or a model as an object, which cannot leave its thread. */
export function holdsObjects(settings: object, table: OptionTable): boolean {
  let found = false;
  mapValues(settings, table, (value, { kind }) => {
    if (kind.recorded) found ||= [value].flat().some(isObject);
    return value;
  });
  return found;
}
