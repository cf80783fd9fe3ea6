import { Command, CommanderError } from 'commander';
import version from '#built/version';
import { InputError } from '../../notices/input-error.js';
import type { Text } from '../../notices/notice.js';
import { formatProblems } from '../../notices/problem-text.js';
import { say } from '../../notices/say.js';
import { english } from '../../notices/wording.js';
import { isOfOptions } from '../../options/parse.js';
import { MERGE_GROUPS, SERVE_GROUPS, STUDY_COMMANDS, WORKER_GROUPS } from '../../study/options/command-options.js';
import { addFlags } from './flags.js';
import { findLanguage, wordingFor } from './input-wording.js';
import { setLanguage, terminalWording } from './language.js';
import { printable, tell } from './terminal.js';

const EXAMPLES = `
  quakeloss demo
  quakeloss check town.xlsx
  quakeloss run town.xlsx --intensity 7,8,9 --by district --out results
  quakeloss run town.xlsx --shakemap grid.xml --cost-per-m2 1500 --people-per-dwelling 2.5 --out results
  quakeloss run town.xlsx --pga 0.25 --method all --out results
  quakeloss run town.xlsx --magnitude 6.4 --epicentre 16.26,45.42 --out results
  quakeloss run town.xlsx --hazard-pga 95=0.12,475=0.25 --survey-next --out results
  quakeloss retrofit town.xlsx --hazard-pga 95=0.12,475=0.25 --budget 5M --out plan
  quakeloss explain results --id 17`;

const EXIT_DEFECT = 1;
const EXIT_BAD_INPUT = 2;

const root = new Command('quakeloss')
  .description(english(say('cli.about')))
  .version(version)
  .addHelpText('after', `\n${english(say('cli.examples'))}${EXAMPLES}`)
  .configureOutput({ writeErr: (text) => process.stderr.write(printable(text)) })
  .exitOverride()
  .hook('preAction', async (_, command) => setLanguage(await findLanguage(command.opts().language, command.args[0])));

const LANGUAGE_FLAG = ['--language <CODE>', english(say('option.language.help'))] as const;

/** The input of a command that takes a study file. It decides how problems name options. */
let studyInput: string | undefined;

function addCommand(usage: string, description: Text): Command {
  return root
    .command(usage)
    .description(english(description))
    .option('--json', english(say('cli.json')));
}

/** A saved study is unpacked into the folder of the results, which name its files as their inputs. */
async function unzipped<I extends string | undefined>(input: I, flags: { out?: string }): Promise<I | string> {
  if (!input || !/\.zip$/i.test(input)) return input;
  const unpacked = await (await import('../commands/saved-study.js')).unpackSavedStudy(
    input,
    flags.out ?? 'quakeloss-results',
  );
  studyInput = unpacked ?? input;
  return unpacked ?? input;
}

function addStudyCommand(usage: string, description: Text, kind: keyof typeof STUDY_COMMANDS): Command {
  return addFlags(addCommand(usage, description), STUDY_COMMANDS[kind]).hook('preAction', ({ args }) => {
    studyInput = args[0];
  });
}

// Each command loads its own code, so that none pays for the others.
addFlags(addCommand('demo [name]', say('command.demo')), STUDY_COMMANDS.run, ['out', 'language']).action(
  async (name, flags) => (await import('./demo-command.js')).demo(name ?? 'city', flags),
);
addStudyCommand('run [input]', say('command.run'), 'run').action(async (input, flags) =>
  (await import('./run-command.js')).run(await unzipped(input, flags), flags),
);
addStudyCommand('check [input]', say('command.check'), 'run')
  .option('--write-mapping <FILE>', english(say('command.check.write-mapping')))
  .action(async (input, flags) => (await import('./check-command.js')).check(input, flags));
addCommand('explain <dir>', say('command.explain'))
  .requiredOption('--id <ID>', english(say('command.explain.id')))
  .option(...LANGUAGE_FLAG)
  .action(async (folder, flags) => (await import('./explain-command.js')).explain(folder, flags));
addStudyCommand('retrofit [input]', say('command.retrofit'), 'retrofit').action(async (input, flags) =>
  (await import('./retrofit-command.js')).retrofit(await unzipped(input, flags), flags),
);
addStudyCommand('rank <census>', say('command.rank'), 'rank').action(async (input, flags) =>
  (await import('./rank-command.js')).rank(await unzipped(input, flags), flags),
);
addStudyCommand('record <file>', say('command.record'), 'record').action(async (input, flags) =>
  (await import('./dynamics-commands.js')).record(input, flags),
);
addStudyCommand('derive <model>', say('command.derive'), 'derive').action(async (input, flags) =>
  (await import('./dynamics-commands.js')).derive(await unzipped(input, flags), flags),
);
addStudyCommand('import <file>', say('command.import'), 'import').action(async (file, flags) =>
  (await import('./database-commands.js')).importFile(file, flags),
);
addCommand('export <db>', say('command.export'))
  .requiredOption('--out <FILE>', english(say('command.export.out')))
  .option('--crs <EPSG:N>', english(say('command.export.crs')))
  .option('--force', english(say('command.export.force')))
  .option('--skip-invalid', english(say('command.export.skip-invalid')))
  .option(...LANGUAGE_FLAG)
  .action(async (path, { language: _, ...flags }) => (await import('./database-commands.js')).exportFile(path, flags));
addCommand('history <db>', say('command.history'))
  .option('--id <ID>', english(say('command.history.id')))
  .option('--undo <N>', english(say('command.history.undo')))
  .option(...LANGUAGE_FLAG)
  .action(async (path, flags) => (await import('./database-commands.js')).history(path, flags));
addFlags(addCommand('serve <db>', say('command.serve')), SERVE_GROUPS).action(async (path, flags) =>
  (await import('./serve-command.js')).serveCommand(path, flags),
);
addFlags(addCommand('merge <dirs...>', say('command.merge')), MERGE_GROUPS).action(async (folders, flags) =>
  (await import('./run-command.js')).merge(folders, flags),
);
addFlags(addCommand('worker', say('command.worker')), WORKER_GROUPS).action(async (flags) =>
  (await import('./worker-command.js')).worker(flags),
);
addCommand('models [name]', say('command.models'))
  .option('--csv', english(say('command.models.csv')))
  .action(async (name, flags) => (await import('./models-command.js')).models(name, flags));

/** Commander has said what is wrong, but not which slip lies behind it. */
function tellRemedy({ code }: CommanderError): void {
  const [first] = root.args;
  if (code === 'commander.excessArguments') tell(`    → ${english(say('cli.quote-values'))}`);
  if (code === 'commander.unknownCommand' && /.\.\w+$/.test(first))
    tell(`    → ${english(say('cli.command-first', { file: first }))}`);
}

function tellProblems({ found }: InputError): void {
  // A bad flag is named as it was typed, even beside a study file.
  const areOfFlags = found.every((problem) => isOfOptions(problem) && problem.file === undefined);
  const wording = areOfFlags ? terminalWording : wordingFor(studyInput);
  tell(`\n${wording.text(say('cli.problems', { count: found.length }))}\n${formatProblems(found, wording)}`);
  if (found.every(({ skippable }) => skippable)) tell(`\n${wording.text(say('cli.may-skip'))}`);
}

/** Tells the user of an error, and returns the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) {
    tellRemedy(error);
    return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  }
  if (error instanceof InputError) {
    tellProblems(error);
    return EXIT_BAD_INPUT;
  }
  tell(`${english(say('cli.defect'))}\n${error instanceof Error ? error.stack : error}`);
  return EXIT_DEFECT;
}

// A reader such as `head` may stop listening early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

export async function main(): Promise<void> {
  try {
    if (process.argv.length > 2) await root.parseAsync();
    else root.outputHelp();
  } catch (error) {
    process.exitCode = report(error);
  }
}
