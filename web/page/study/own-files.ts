// Which files a study names, and what changes when the user's own take their place.

import type { StudyForm } from '../../../src/commands/app/study-controls.js';
import { nameKey } from '../../../src/domain/text.js';
import { isObject } from '../../../src/options/kind.js';
import type { Job, StudyFiles } from '../job.js';
import type { WrittenStudy } from '../kept.js';
import { type Options, SETS, setsIn } from './options.js';

export interface OpenStudy extends Pick<WrittenStudy, 'own' | 'published'> {
  readonly options: Options;
  readonly files: StudyFiles;
}

export interface Slot {
  readonly option: string;
  /** Undefined where the study has no such file yet. */
  readonly path?: string;
  /** The name of the variant or the earthquake that holds it. */
  readonly within?: string;
}

/** The options that hold the town itself, and not a model. */
const DATA = ['inventory', 'stock', 'census', 'model', 'job'];
/** What the preview of a table of buildings settles. */
const OF_PREVIEW = ['column', 'crs', 'encoding', 'decimal', 'sheet', 'keepRows', 'skipInvalid', 'locations', 'on'];

export const isData = ({ option, within }: Slot): boolean => DATA.includes(option) && within === undefined;

export const fileAt = (files: StudyFiles, path: string): Blob | undefined => files[path.replace(/^\.\//, '')];

const textsIn = (value: unknown): string[] =>
  (isObject(value) ? Object.values(value) : [value]).filter((item) => typeof item === 'string');

function slotsOf(options: Options, files: StudyFiles, form: StudyForm, within?: string): Slot[] {
  return Object.entries(options).flatMap(([option, value]) => {
    if (SETS.includes(option))
      return setsIn(options, option).flatMap((set) => slotsOf(set, files, form, `${set.name}`));
    if (!form.options[option] || option === 'title' || option === 'out') return [];
    const paths = textsIn(value).filter((path) => form.options[option].isFile || fileAt(files, path));
    return paths.map((path) => ({ option, path, within }));
  });
}

/** The town's own files come first. */
export function slotsIn({ options, files }: OpenStudy, form: StudyForm): Slot[] {
  return slotsOf(options, files, form).sort((a, b) => Number(isData(b)) - Number(isData(a)));
}

function withPath(value: unknown, earlier: string, path: string | undefined): unknown {
  if (!isObject(value)) return value === earlier ? path : value;
  const entries = Object.entries(value).map(([key, item]) => [key, withPath(item, earlier, path)]);
  const left = entries.filter(([, item]) => item !== undefined);
  return Array.isArray(value) ? left.map(([, item]) => item) : Object.fromEntries(left);
}

const folderOf = (path: string): string => path.replace(/\/.*/, '');

/** A published file stays, since it is the model for the next try. An own one goes, with those in its folder. */
function withoutOwn(study: OpenStudy, path: string | undefined): OpenStudy {
  if (path === undefined || !(path in study.own)) return study;
  const { [path]: _, ...own } = study.own;
  const files = Object.entries(study.files).filter(([other]) => folderOf(other) !== folderOf(path));
  return { ...study, own, files: Object.fromEntries(files) };
}

export function withoutFile(study: OpenStudy, { path = '' }: Slot): OpenStudy {
  return { ...withoutOwn(study, path), options: withPath(study.options, path, undefined) as Options };
}

/** What a published study says of its own town would be wrong for another. */
function forAnotherTown(study: OpenStudy, isFirst: boolean): OpenStudy {
  const { options, own } = study;
  const isAllOwn = DATA.flatMap((name) => textsIn(options[name])).every((path) => path in own);
  const ofTown = isFirst && {
    title: undefined,
    reference: undefined,
    country: undefined,
    whatIf: undefined,
    variant: setsIn(options, 'variant').filter((variant) => !DATA.some((name) => variant[name])),
  };
  return { ...study, options: { ...options, ...ofTown, ...(isAllOwn && { synthetic: undefined }) } };
}

/** Each choice of files has a folder of its own, so that they keep their names and replace no other. */
export function freeFolder({ files }: OpenStudy, name: string): string {
  const taken = new Set(Object.keys(files).map(folderOf));
  let folder = name;
  for (let number = 2; taken.has(folder); number++) folder = `${name}-${number}`;
  return folder;
}

/** `path` is the one among `added` that the study is to name. */
export function withFile(study: OpenStudy, slot: Slot, path: string, added: StudyFiles): OpenStudy {
  const { option, path: earlier } = slot;
  const { files, own } = withoutOwn(study, earlier);
  const others = textsIn(study.options[option]);
  const options = earlier
    ? (withPath(study.options, earlier, path) as Options)
    : { ...study.options, [option]: others.length > 0 ? [...others, path] : path };
  const model = earlier && study.published?.includes(earlier) ? earlier : (study.own[earlier ?? ''] ?? '');
  const next = { ...study, options, files: { ...files, ...added }, own: { ...own, [path]: model } };
  if (!study.published || !isData(slot)) return next;
  const hadOwnData = DATA.flatMap((name) => textsIn(study.options[name])).some((each) => each in study.own);
  return forAnotherTown(next, !hadOwnData);
}

/** The user's buildings, as `job` reads them, in place of the study's. `headers` are their columns. */
export function withBuildings(study: OpenStudy, slot: Slot, job: Job, headers: readonly string[]): OpenStudy {
  const folder = freeFolder(study, 'own');
  const moved = (path: unknown): string | undefined => (path ? `${folder}/${path}` : undefined);
  const added = Object.fromEntries(Object.entries(job.files).map(([path, file]) => [moved(path), file]));
  const next = withFile(study, slot, moved(job.options.inventory) as string, added);
  const { mapping, by, zones } = next.options;
  const isGone = (path: string): boolean => path in study.files && !(path in next.files);
  const lacksColumn = study.published && !zones && !headers.some((header) => nameKey(header) === nameKey(`${by}`));
  const options = {
    ...next.options,
    ...Object.fromEntries(OF_PREVIEW.map((name) => [name, job.options[name] || undefined])),
    locations: moved(job.options.locations),
    mapping: textsIn([moved(job.options.mapping), ...textsIn(mapping)]).filter((path) => !isGone(path)),
    by: lacksColumn ? undefined : by,
  };
  return { ...next, options };
}
