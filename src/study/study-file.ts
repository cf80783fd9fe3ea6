// Reads and writes study files.

import { type Document, isMap, isScalar, LineCounter, parseDocument, stringify, type YAMLMap } from 'yaml';
import version from '#built/version';
import { nameKey } from '../domain/text.js';
import { readText } from '../formats/table/encoding.js';
import { checkMemory } from '../formats/table/limits.js';
import type { SourceFile } from '../formats/table/table.js';
import { checkSize } from '../formats/xml/document.js';
import { InputError } from '../notices/input-error.js';
import type { Notice } from '../notices/notice.js';
import { say } from '../notices/say.js';
import { type FlagReader, parseOptions, recordable, withPaths } from '../options/parse.js';
import { kebab, type OptionTable } from '../options/spec.js';
import { STUDY_FILE } from './file-names.js';
import { OPTIONS } from './options/option-table.js';
import type { Paths } from './ports.js';
import { withoutDefaults } from './recorded-defaults.js';
import type { StudyFile } from './study.js';
import { checkNesting, checkNodes } from './study-yaml.js';

const FORMAT_VERSION = 1;
const MAX_MB = 2;
/** What the parser's tree can take for each byte of a file of short values. */
const MEMORY_PER_BYTE = 600;
/** The keys that record a run, and are no options. */
const RECORD_KEYS = ['formatversion', 'version', 'inputs', 'defaults', 'command'];
const EMPTY_VALUES: readonly unknown[] = ['', 'null', '~'];

async function readStudyText(file: SourceFile): Promise<string> {
  checkSize(file, MAX_MB, say('study-file.kind'), say('study-file.keep-buildings-apart'));
  checkMemory(file, MEMORY_PER_BYTE * file.bytes.length);
  return (await readText(file)).text;
}

export const commandIn = (text: string): string =>
  /^['"]?command['"]?\s*:\s*['"]?(\w+)/im.exec(text)?.[1].toLowerCase() ?? 'run';

/** The command that a study file is for. */
export const commandOf = async (source: SourceFile): Promise<string> => commandIn(await readStudyText(source));

/** It is read apart from the other keys, since their problems are told in it. */
export async function languageOf(source: SourceFile): Promise<string | undefined> {
  return /(?:^|[{,])\s*['"]?language['"]?\s*:\s*['"]?([\w-]+)/im.exec(
    (await readStudyText(source)).replace(/#.*/g, ''),
  )?.[1];
}

interface Keys {
  readonly entries: readonly [string, unknown][];
  lineOf(key: string): number | undefined;
}

function parseYaml(file: string, text: string): Keys {
  const refusal = (finding: Notice, row?: number): InputError =>
    new InputError({ ...finding, file, row, remedy: say('study-file.how-to-write') });
  checkNesting(file, text);
  const lines = new LineCounter();
  // Text that is pasted from a page brings no-break spaces with it.
  const plain = text.replaceAll('\u00a0', ' ');
  // Every value is read as text, so that a column named 007 or a country NO stays what it is.
  const document: Document = parseDocument(plain, { schema: 'failsafe', lineCounter: lines, logLevel: 'silent' });
  const [error] = document.errors;
  if (error) {
    const reason = error.message.replace(/ at line \d+[\s\S]*/, '');
    throw refusal(say('study-file.invalid-yaml', { reason }), error.linePos?.[0].line);
  }
  if (!isMap(document.contents)) throw refusal(say(document.contents ? 'study-file.not-a-study' : 'study-file.empty'));
  checkNodes(file, text, document, lines);

  const keys = (document.contents as YAMLMap).items.map(({ key }) => key).filter(isScalar);
  const lineOf = (key: string): number | undefined => {
    const range = keys.find(({ value }) => value === key)?.range;
    return range ? lines.linePos(range[0]).line : undefined;
  };
  try {
    return { entries: Object.entries(document.toJS()), lineOf };
  } catch (cause) {
    throw refusal(say('study-file.invalid-yaml', { reason: (cause as Error).message }));
  }
}

export async function readStudyFile<G extends object>(
  source: SourceFile & { readonly path: string },
  { paths, readFlags }: { readonly paths: Paths; readonly readFlags?: FlagReader },
  command: string,
  table: OptionTable,
): Promise<StudyFile<G>> {
  const { name: file, path } = source;
  const text = await readStudyText(source);
  const meant = commandIn(text);
  if (meant !== command && meant !== 'run')
    throw new InputError({ ...say('study-file.other-command', { command: meant, file }), file });

  const { entries, lineOf } = parseYaml(file, text);
  const recorded = (name: string): unknown => entries.find(([key]) => nameKey(key) === name)?.[1];
  const format = recorded('formatversion');
  if (format !== undefined && Number(format) !== FORMAT_VERSION)
    throw new InputError({
      ...say('study-file.other-format', { format: String(format), known: FORMAT_VERSION }),
      file,
    });

  const options = entries.filter(
    ([key, value]) => !RECORD_KEYS.includes(nameKey(key)) && !EMPTY_VALUES.includes(value),
  );
  const written = parseOptions<G>(Object.fromEntries(options), table, { file, lineOf, readFlags });
  const given = withoutDefaults(file, written, Object(recorded('defaults'))) as G;
  const beside = (name: string): string => paths.resolve(name.replaceAll('\\', '/'), paths.resolve('..', path));
  const hashes = Object.entries(recorded('inputs') ?? {});
  return {
    path,
    given: withPaths(given, table, beside),
    version: recorded('version')?.toString(),
    hashes: new Map(hashes.map(([name, hash]) => [beside(name), String(hash).replace('sha256:', '')])),
  };
}

/** Settings under their keys, in the order of the table. The folder of the results is left for the next run to give. */
function underKeys(settings: object, table: OptionTable): object {
  const values: Record<string, unknown> = { ...settings };
  const names = Object.keys(table).filter((name) => name !== 'out');
  const entries = names.map((name) => {
    if (table[name].kind.shape !== 'sets') return [kebab(name), values[name]];
    const sets = values[name] as { name: string }[] | undefined;
    return [kebab(name), sets?.map((set) => ({ name: set.name, ...underKeys(set, table) }))];
  });
  return Object.fromEntries(entries);
}

/** The text of a study file in `folder` that repeats a run. */
export function studyFileText(
  settings: object,
  hashes: ReadonlyMap<string, string>,
  folder: string,
  paths: Paths,
  command = 'run',
  table: OptionTable = OPTIONS,
  defaults?: object,
): string {
  // Without a dot, a path would be read as the name of a model.
  const near = (path: string): string => {
    const name = paths.relative(folder, path);
    return name.includes('.') ? name : `./${name}`;
  };
  const written = recordable(withPaths(settings, table, near), table);
  const options = { ...(command !== 'run' && { command }), ...underKeys(written, table) };
  const record = {
    'format-version': FORMAT_VERSION,
    version,
    defaults,
    inputs: Object.fromEntries([...hashes].map(([path, hash]) => [near(path), `sha256:${hash}`])),
  };
  const yaml = (value: object): string => stringify(value, { lineWidth: 0, aliasDuplicateObjects: false });
  return [
    `# Repeat this run with: quakeloss ${command} ${STUDY_FILE} --out FOLDER`,
    yaml(options),
    '# What it was run with.',
    yaml(record),
  ].join('\n');
}
