// The flags of a command, and their help, from the declarations of its options.

import { type Command, Help, InvalidArgumentError, type Option } from 'commander';
import { say } from '../../notices/say.js';
import { english } from '../../notices/wording.js';
import { headingOf, helpOf, type OptionGroup, type OptionSpec } from '../../options/spec.js';
import { flagsOf } from '../read-flags.js';

/** A command with more options than this lists only the common ones, unless it is asked for all. */
const MAX_LISTED_OPTIONS = 25;

interface Declared {
  readonly flag: Option;
  readonly name: string;
  readonly spec: OptionSpec<unknown>;
  readonly group: OptionGroup;
}

function describe({ name, spec }: Declared): string {
  const help = helpOf(name, spec);
  const hasDefault = spec.default !== undefined && spec.kind.shape !== 'switch';
  return english(hasDefault ? say('cli.with-default', { help, value: String(spec.default) }) : help);
}

/** The help is worded only when it is shown, and no flag is hidden before then, so that a misspelt one is still recognised. */
function addHelp(command: Command, declared: readonly Declared[], isListed: (each: Declared) => boolean): void {
  let showsAll = declared.length <= MAX_LISTED_OPTIONS;
  command.configureHelp({
    formatHelp(shown, helper) {
      for (const each of declared) {
        each.flag.description = describe(each);
        if (showsAll) each.flag.helpGroup(`${english(headingOf(each.group))}:`);
        else each.flag.hideHelp(!isListed(each));
      }
      return Help.prototype.formatHelp.call(helper, shown, helper);
    },
  });
  if (showsAll) return;
  command.option('--help-all', english(say('cli.help-all')));
  command.on('option:help-all', () => {
    showsAll = true;
    command.help();
  });
  const seeAll = say('cli.see-all', { command: `quakeloss ${command.name()} --help-all`, count: declared.length });
  command.addHelpText('after', () => (showsAll ? '' : `\n${english(seeAll)}`));
}

/** Adds a flag for each option. The short help lists the common ones, or else those of `listed`. */
export function addFlags(command: Command, groups: readonly OptionGroup[], listed?: readonly string[]): Command {
  // All commands together have hundreds of flags, and only one that is named can need its own.
  if (!process.argv.includes(command.name())) return command;
  const declared: Declared[] = [];
  for (const group of groups) {
    for (const [name, spec] of Object.entries(group.options)) {
      if (spec.isInput) continue;
      const [flag, negation] = flagsOf(name, spec, () => new InvalidArgumentError(english(say('cli.only-once'))));
      command.addOption(flag);
      if (negation) command.addOption(negation);
      declared.push({ flag, name, spec, group });
    }
  }
  addHelp(command, declared, ({ name, spec }) => listed?.includes(name) ?? spec.isCommon === true);
  return command;
}

/** The flags that are options, and not about the terminal. */
export function studyOptionsOf({ json: _json, writeMapping: _mapping, ...options }: Record<string, unknown>): object {
  return options;
}
