// The controls of the form of a run, from the declarations of the options that the server accepts.

import { SELF_CONTAINED_METHODS } from '../../damage/parts.js';
import { INVENTORY_FIELDS } from '../../formats/inventory/fields.js';
import type { Wording } from '../../notices/wording.js';
import {
  type ApiSchema,
  headingOf,
  helpOf,
  labelOf,
  type OptionGroup,
  type OptionSpec,
  tableOf,
} from '../../options/spec.js';
import { OPTION_GROUPS, RETROFIT_GROUPS } from '../../study/options/option-table.js';

export interface OptionWords {
  readonly label: string;
  readonly help?: string;
}

export interface OptionControl extends OptionWords {
  readonly name: string;
  readonly kind: 'choice' | 'number' | 'switch' | 'text';
  readonly choices?: readonly string[];
  readonly default?: string;
}

export interface ControlGroup {
  readonly heading: string;
  readonly controls: readonly OptionControl[];
}

const KIND_OF_TYPE: Readonly<Record<string, OptionControl['kind']>> = {
  boolean: 'switch',
  integer: 'number',
  number: 'number',
  string: 'text',
};

/** An option that takes the user's own code has none, since it would offer what the server refuses. */
export function appHelpOf(name: string, spec: OptionSpec<unknown>, wording: Wording): string | undefined {
  return spec.kind.recorded ? undefined : wording.text(helpOf(name, spec));
}

export function wordsOf(name: string, spec: OptionSpec<unknown>, wording: Wording): OptionWords {
  return { label: wording.text(labelOf(name)), help: appHelpOf(name, spec, wording) };
}

/** The page has no catalogue, so it gets the words of every option that it may offer. */
function optionWords(wording: Wording): Record<string, OptionWords> {
  const offered = Object.entries(tableOf(RETROFIT_GROUPS)).filter(([, { api }]) => api);
  return Object.fromEntries(offered.map(([name, spec]) => [name, wordsOf(name, spec, wording)]));
}

/** Uploads, lists and pairs have none: their controls are laid by hand. */
export function controlOf(name: string, spec: OptionSpec<unknown>, wording: Wording): OptionControl | undefined {
  if (typeof spec.api !== 'object') return undefined;
  const { type, enum: choices } = spec.api as ApiSchema & { type: string; enum?: readonly string[] };
  const kind = choices ? 'choice' : KIND_OF_TYPE[type];
  if (!kind) return undefined;
  return { name, kind, ...wordsOf(name, spec, wording), choices, default: spec.default?.toString() };
}

function controlGroups(wording: Wording): ControlGroup[] {
  return OPTION_GROUPS.flatMap((group: OptionGroup) => {
    const controls = Object.entries(group.options).flatMap(([name, spec]) => controlOf(name, spec, wording) ?? []);
    return controls.length > 0 ? { heading: wording.text(headingOf(group)), controls } : [];
  });
}

/** What the forms offer, whatever the town. */
export interface FormFacts {
  /** The fields that a column can be read as. */
  readonly fields: readonly string[];
  /** The damage methods that the server offers, each with its title. */
  readonly methods: readonly { readonly name: string; readonly title: string }[];
  /** The options of a run that take one value, under their headings. */
  readonly controlGroups: readonly ControlGroup[];
  readonly optionWords: Readonly<Record<string, OptionWords>>;
}

export function formFacts(wording: Wording): FormFacts {
  return {
    fields: Object.keys(INVENTORY_FIELDS),
    methods: SELF_CONTAINED_METHODS.map((part) => ({ name: part.name, title: wording.text(headingOf(part)) })),
    controlGroups: controlGroups(wording),
    optionWords: optionWords(wording),
  };
}
