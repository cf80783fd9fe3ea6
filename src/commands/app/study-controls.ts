// The controls of the form of a study file, from the declarations of its command's options.

import { METHOD_PARTS } from '../../damage/parts.js';
import type { Wording } from '../../notices/wording.js';
import { parseOptions } from '../../options/parse.js';
import { headingOf, kebab, type OptionGroup, type OptionSpec, tableOf } from '../../options/spec.js';
import { STUDY_COMMANDS } from '../../study/options/command-options.js';
import { FILE_CONTROLS } from './controls.js';
import { type ControlGroup, controlOf, type OptionControl, type OptionWords, wordsOf } from './option-controls.js';

const COMMANDS = ['run', 'retrofit', 'rank', 'derive'] as const;

export type FormCommand = (typeof COMMANDS)[number];

export interface StudyOption extends OptionWords {
  /** Whether its value is always a path. */
  readonly isFile: boolean;
  readonly isFolder: boolean;
  readonly isPairs: boolean;
}

export interface StudyForm {
  readonly command: FormCommand;
  /** Every option of the command, by its name. */
  readonly options: Readonly<Record<string, StudyOption>>;
  readonly groups: readonly ControlGroup[];
  /** The options for which the form offers a file, even where the study has none. */
  readonly furtherFiles: readonly string[];
  readonly methods: readonly { readonly name: string; readonly title: string }[];
}

const FURTHER_FILES: Readonly<Record<FormCommand, readonly string[]>> = {
  run: ['mapping', 'capacity', 'fragility', 'vulnerability'],
  retrofit: ['mapping', 'rules'],
  rank: ['join', 'hazardMap', 'weights'],
  derive: ['records', 'shakemap', 'shaking'],
};

/** These belong to a machine with a command line. */
const WITHOUT_CONTROL = ['language', 'workers', 'shard', 'queue'];

const isFile = ({ argument, api }: OptionSpec<unknown>): boolean =>
  typeof api === 'string' || /^(NAME=)?(FILE|DIR)\b/.test(argument);

const hasControl = ([name, spec]: [string, OptionSpec<unknown>]): boolean =>
  !isFile(spec) && spec.kind.shape !== 'sets' && !WITHOUT_CONTROL.includes(name);

export const formCommandOf = (command: string): FormCommand => COMMANDS.find((name) => name === command) ?? 'run';

const groupsOf = (command: FormCommand): readonly OptionGroup[] => STUDY_COMMANDS[command];

/** For an option that the server does not take, the type of its value says what the control is. */
function controlOfType(name: string, spec: OptionSpec<unknown>, wording: Wording): OptionControl {
  const { type, shape } = spec.kind;
  const shared = { name, ...wordsOf(name, spec, wording), default: spec.default?.toString() };
  if (shape === 'switch') return { ...shared, kind: 'switch' };
  if (type === 'number' || name === 'intensity' || name === 'pga') return { ...shared, kind: 'number' };
  const isChoice = /^'[^']+'( \| '[^']+')*$/.test(type);
  if (isChoice) return { ...shared, kind: 'choice', choices: type.replaceAll("'", '').split(' | ') };
  return { ...shared, kind: 'text' };
}

/** The options that the form's messages may advise, as a study file names them. */
export function studyControls(command: FormCommand): string[] {
  const names = Object.entries(tableOf(groupsOf(command)))
    .filter(hasControl)
    .map(([name]) => name);
  return [...FILE_CONTROLS, ...[...names, ...FURTHER_FILES[command]].map(kebab)];
}

/** Refuses a bad value by the label of its control. A run would name a line of the study file. */
export function checkStudy(command: FormCommand, options: object): void {
  const table = tableOf(groupsOf(command));
  parseOptions(Object.fromEntries(Object.entries(options).filter(([name]) => name in table)), table);
}

export function studyForm(command: FormCommand, wording: Wording): StudyForm {
  const groups = groupsOf(command).map((group) => ({
    heading: wording.text(headingOf(group)),
    controls: Object.entries(group.options)
      .filter(hasControl)
      .map(([name, spec]) => controlOf(name, spec, wording) ?? controlOfType(name, spec, wording)),
  }));
  const options = Object.entries(tableOf(groupsOf(command))).map(([name, spec]): [string, StudyOption] => [
    name,
    {
      ...wordsOf(name, spec, wording),
      isFile: isFile(spec),
      isFolder: spec.argument === 'DIR',
      isPairs: spec.kind.shape === 'pairs',
    },
  ]);
  return {
    command,
    options: Object.fromEntries(options),
    groups,
    furtherFiles: FURTHER_FILES[command],
    methods: METHOD_PARTS.map((part) => ({ name: part.name, title: wording.text(headingOf(part)) })),
  };
}
