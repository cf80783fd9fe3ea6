// An importer turns the study of another program into options and parts of ours.

import type { Inventory } from '../domain/inventory.js';
import type { DamageMethod } from '../domain/method.js';
import type { Quantity } from '../domain/quantities.js';
import type { Conventions } from '../hazard/inputs/conventions.js';
import type { Text } from '../notices/notice.js';
import type { Part, PartContext } from '../options/part.js';
import type { OptionTable, SettingsOf } from '../options/spec.js';

/** Insurance of one cost of the buildings among several, or of the sum of some. */
export interface Cover {
  readonly name: string;
  readonly costs: readonly Quantity[];
  /** As shares of the value of those costs. Undefined for a row that it does not cover. */
  policyOf(inventory: Inventory, row: number): { readonly deductible: number; readonly limit: number } | undefined;
}

/** What an imported study holds besides the options that it implies. */
export interface Imported {
  readonly conventions: Conventions;
  /** It takes the place of the built-in method of its name, and runs unless others are named. */
  readonly method: DamageMethod;
  /** The costs of an exposure that have a loss under that method. */
  readonly valuedCosts: readonly string[];
  /** They apply under its own method, and no two share a cost. */
  readonly covers?: readonly Cover[];
  /** Checks the inventory, and leaves out the rows that the study does not cover. */
  fitInventory(inventory: Inventory): Inventory;
}

export interface Importer<O extends OptionTable = OptionTable, S extends OptionTable = OptionTable>
  extends Part<O, S, PartContext, Imported> {
  /** The option that names its file. */
  readonly fileOption: string;
  /** A command's input with such a name is its file. */
  readonly fileName: RegExp;
  /** The remedy for a study of its kind that has no shaking. */
  readonly howToGiveShaking: Text;
  /** The options that its file implies, which `given` then overrides. `hasShaking` says whether that has shaking of its own. */
  implyOptions(
    given: Partial<SettingsOf<O & S>>,
    context: Pick<PartContext, 'read'> & { readonly hasShaking: boolean },
  ): Promise<{ readonly file: string; readonly options: object }>;
}
