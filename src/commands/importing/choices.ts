// How a file is read: the user's choices, over any that are remembered.

import { nameKey } from '../../domain/text.js';
import { matchInventoryHeader } from '../../formats/inventory/fields.js';
import type { ReaderSettings } from '../../formats/table/reader.js';
import type { Mapping } from '../../taxonomy/mapping.js';

/** Rows to keep are not among them, since a copy may have its rows in another order. */
export interface ReadingChoices {
  readonly column?: Readonly<Record<string, string>>;
  readonly crs?: string;
  readonly encoding?: string;
  readonly decimal?: 'point' | 'comma';
  readonly sheet?: string;
}

export interface Choices {
  readonly reading: ReadingChoices;
  readonly mappings: readonly Mapping[];
}

export interface RememberedChoices extends Choices {
  readonly id: number;
  /** The file for which they were made. */
  readonly file: string;
}

const withoutUnset = <T extends object>(settings: T): T =>
  Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as T;

export function readingChoicesOf({ column = {}, crs, encoding, decimal, sheet }: ReaderSettings): ReadingChoices {
  return withoutUnset({ column: Object.keys(column).length > 0 ? column : undefined, crs, encoding, decimal, sheet });
}

export const hasChoices = ({ reading, mappings }: Choices): boolean =>
  Object.keys(reading).length > 0 || mappings.length > 0;

/** What the user gives takes the place of what is remembered for the same field or the same column. */
export function overlaid(remembered: ReadingChoices, given: ReadingChoices): ReadingChoices {
  const fieldOf = (name: string): string => matchInventoryHeader(name)?.field ?? nameKey(name);
  const chosen = Object.entries(given.column ?? {});
  const isReplaced = ([name, header]: [string, string]): boolean =>
    chosen.some(
      ([own, ownHeader]) => fieldOf(own) === fieldOf(name) || (header !== '' && nameKey(ownHeader) === nameKey(header)),
    );
  const kept = Object.entries(remembered.column ?? {}).filter((choice) => !isReplaced(choice));
  return readingChoicesOf({ ...remembered, ...given, column: Object.fromEntries([...kept, ...chosen]) });
}

/** The remembered translations of the labels that the given ones leave alone. */
export function remainingMappings(remembered: readonly Mapping[], given: readonly Mapping[]): Mapping[] {
  const keyOf = ({ field, from, keys }: Mapping, pattern: string): string => `${field} ${from ?? keys} ${pattern}`;
  const replaced = new Set(given.flatMap((mapping) => mapping.rules.map(({ pattern }) => keyOf(mapping, pattern))));
  return remembered
    .map((mapping) => ({
      ...mapping,
      rules: mapping.rules.filter(({ pattern }) => !replaced.has(keyOf(mapping, pattern))),
    }))
    .filter(({ rules }) => rules.length > 0);
}
