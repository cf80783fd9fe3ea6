// Which files a study names, and what changes when the user's own take their place.

import type { StudyForm } from '../../../src/commands/app/study-controls.js';
import { nameKey } from '../../../src/domain/text.js';
import { isObject } from '../../../src/options/kind.js';
import type { Job, StudyFiles } from '../job.js';
import type { WrittenStudy } from '../kept.js';
import { isSame, type Options, SETS, setsIn } from './options.js';

export interface OpenStudy extends Pick<WrittenStudy, 'own' | 'published'> {
  readonly options: Options;
  readonly files: StudyFiles;
  /** The options as they were published. */
  readonly paper?: Options;
}

export interface Slot {
  readonly option: string;
  /** Undefined where the study has no such file yet. */
  readonly path?: string;
  /** The name of the variant or the earthquake that holds it. */
  readonly within?: string;
  /** What tells it from the other files of its option: its key, or its number among them. */
  readonly part?: string | number;
}

/** The options that hold the town itself, and not a model. */
const DATA = ['inventory', 'stock', 'census', 'model', 'job'];
/** What the preview of a table of buildings settles. */
const OF_PREVIEW = ['column', 'crs', 'encoding', 'decimal', 'sheet', 'keepRows', 'skipInvalid', 'locations', 'on'];
/** What a paper says of its own place. */
const OF_PLACE = ['title', 'reference', 'country', 'whatIf', 'calibration'];

export const isData = ({ option, within }: Slot): boolean => DATA.includes(option) && within === undefined;

export const fileAt = (files: StudyFiles, path: string): Blob | undefined => files[path.replace(/^\.\//, '')];

const textsIn = (value: unknown): string[] =>
  (isObject(value) ? Object.values(value) : [value]).filter((item) => typeof item === 'string');

const dataOf = (options: Options): string[] => DATA.flatMap((name) => textsIn(options[name]));

/** Whether a published study has the user's buildings, census or models, if only in a variant. */
export function hasOwnData({ options, own, paper }: OpenStudy): boolean {
  return paper !== undefined && [options, ...setsIn(options, 'variant')].flatMap(dataOf).some((path) => path in own);
}

const isPublished = ({ options, paper }: OpenStudy, name: string): boolean =>
  options[name] !== undefined && isSame(options[name], paper?.[name]);

/** The options whose published values now act on the user's data. */
export const optionsFromPaper = (study: OpenStudy): string[] =>
  hasOwnData(study) ? Object.keys(study.options).filter((name) => isPublished(study, name)) : [];

function partOf(value: unknown, path: string): Slot['part'] {
  if (Array.isArray(value)) return value.length > 1 ? value.indexOf(path) + 1 : undefined;
  return isObject(value) ? Object.entries(value).find(([, item]) => item === path)?.[0] : undefined;
}

function slotsOf(options: Options, files: StudyFiles, form: StudyForm, within?: string): Slot[] {
  return Object.entries(options).flatMap(([option, value]) => {
    if (SETS.includes(option))
      return setsIn(options, option).flatMap((set) => slotsOf(set, files, form, `${set.name}`));
    if (!form.options[option] || option === 'title' || option === 'out') return [];
    const paths = textsIn(value).filter((path) => form.options[option].isFile || fileAt(files, path));
    return paths.map((path) => ({ option, path, within, part: partOf(value, path) }));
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

/** The mark of invented buildings goes with the last table of the published place. */
function withTrueMark(study: OpenStudy): OpenStudy {
  const { options, own, published } = study;
  const isAllOwn = published && dataOf(options).every((path) => path in own);
  return isAllOwn ? { ...study, options: { ...options, synthetic: undefined } } : study;
}

export function withoutFile(study: OpenStudy, slot: Slot): OpenStudy {
  const { path = '' } = slot;
  const next = { ...withoutOwn(study, path), options: withPath(study.options, path, undefined) as Options };
  return isData(slot) ? withTrueMark(next) : next;
}

/** What the user has typed in place of a published value stays. */
function withoutPublished(study: OpenStudy, names: readonly string[]): OpenStudy {
  const left = Object.entries(study.options).filter(([name]) => !(names.includes(name) && isPublished(study, name)));
  return { ...study, options: Object.fromEntries(left) };
}

/** Where none is left, an empty one waits for the user. */
function ownEarthquakes({ options, paper = {} }: OpenStudy): readonly Options[] {
  const all = setsIn(options, 'scenario');
  const isOfPaper = (earthquake: Options): boolean =>
    setsIn(paper, 'scenario').some((other) => isSame({ ...earthquake, name: other.name }, other));
  const own = all.filter((earthquake) => !isOfPaper(earthquake));
  return all.length > 0 && own.length === 0 ? [{ name: '1' }] : own;
}

/** What a published study says of its own town would be wrong for another. */
function forAnotherTown(study: OpenStudy): OpenStudy {
  const { options } = withoutPublished(study, OF_PLACE);
  const variant = setsIn(options, 'variant').filter((each) => dataOf(each).every((path) => path in study.own));
  return { ...study, options: { ...options, variant, scenario: ownEarthquakes(study) } };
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
  if (!study.published || !DATA.includes(option)) return next;
  if (!isData(slot)) return withoutPublished(next, ['reference']);
  const hadOwnData = dataOf(study.options).some((each) => each in study.own);
  return withTrueMark(hadOwnData ? next : forAnotherTown(next));
}

/** The user's buildings, as `job` reads them, in place of the study's or a variant's. `headers` are their columns. */
export function withBuildings(study: OpenStudy, slot: Slot, job: Job, headers: readonly string[]): OpenStudy {
  const folder = freeFolder(study, 'own');
  const moved = (path: unknown): string | undefined => (path ? `${folder}/${path}` : undefined);
  const added = Object.fromEntries(Object.entries(job.files).map(([path, file]) => [moved(path), file]));
  const next = withFile(study, slot, moved(job.options.inventory) as string, added);
  const isGone = (path: string): boolean => path in study.files && !(path in next.files);
  const withReading = (options: Options): Options => ({
    ...options,
    ...Object.fromEntries(OF_PREVIEW.map((name) => [name, job.options[name] || undefined])),
    locations: moved(job.options.locations),
    mapping: textsIn([moved(job.options.mapping), ...textsIn(options.mapping)]).filter((path) => !isGone(path)),
  });
  if (slot.within !== undefined) {
    const variant = setsIn(next.options, 'variant').map((each) =>
      each.name === slot.within ? withReading(each) : each,
    );
    return { ...next, options: { ...next.options, variant } };
  }
  const { by, zones } = next.options;
  const lacksColumn = study.published && !zones && !headers.some((header) => nameKey(header) === nameKey(`${by}`));
  return { ...next, options: { ...withReading(next.options), by: lacksColumn ? undefined : by } };
}
