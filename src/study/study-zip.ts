// A study in one file: a zip of its study file and its inputs.

import { zipSync } from 'fflate';
import type { SourceFile } from '../formats/table/table.js';
import { unpackZip } from '../formats/table/zip.js';
import { InputError } from '../notices/input-error.js';
import { say } from '../notices/say.js';
import { STUDY_FILE } from './file-names.js';

/** `inputs` are by their paths from the folder of the study file. */
export function packStudy(studyFile: Uint8Array, inputs: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const entries = [...inputs].map(([path, bytes]) => [path.replace(/^\//, ''), bytes]);
  return zipSync({ ...Object.fromEntries(entries), [STUDY_FILE]: studyFile });
}

/** The list at the end of a zip holds the names as text, so a large Shapefile need not be unpacked to tell. */
const LIST_BYTES = 1 << 20;

const leavesFolder = (path: string): boolean => /^\/|^\w:|(^|\/)\.\.(\/|$)/.test(path);

/** The files by their paths from the study file. Undefined for any file but a zip that holds a study file. */
export async function unpackStudy(file: SourceFile): Promise<Map<string, Uint8Array> | undefined> {
  if (!/\.zip$/i.test(file.name)) return undefined;
  if (!new TextDecoder().decode(file.bytes.subarray(-LIST_BYTES)).includes(STUDY_FILE)) return undefined;
  const { names, open } = await unpackZip(file);
  // A folder that is zipped again brings its own name with it.
  const [study] = names.filter((name) => `/${name}`.endsWith(`/${STUDY_FILE}`)).sort((a, b) => a.length - b.length);
  if (!study) return undefined;
  const folder = study.slice(0, -STUDY_FILE.length);
  const paths = names.filter((name) => name.startsWith(folder)).map((name) => name.slice(folder.length));
  if (paths.some(leavesFolder)) throw new InputError({ ...say('zip.damaged'), file: file.name });
  return new Map(paths.map((path) => [path, open(folder + path).bytes]));
}
