// An exposure in NRML that is zipped with its tables. Read alone, a table would lose the meaning of its costs.

import type { SourceFile } from '../../formats/table/table.js';
import { unpackZip } from '../../formats/table/zip.js';
import { InputError } from '../../notices/input-error.js';
import { allOf } from '../../notices/notice.js';
import { say } from '../../notices/say.js';

/** The root's child comes within so many bytes, after any comments. */
const OPENING_BYTES = 8192;

const isExposure = ({ bytes }: SourceFile): boolean =>
  /<(\w+:)?exposureModel\b/.test(new TextDecoder().decode(bytes.subarray(0, OPENING_BYTES)));

/** The exposure, and a way to read the files that it names. Undefined for an archive without one. */
export async function findZippedExposure(
  zip: SourceFile,
): Promise<{ source: SourceFile; read(path: string): SourceFile } | undefined> {
  const { names, open } = await unpackZip(zip);
  const found = names.filter((name) => /\.xml$/i.test(name) && isExposure(open(name)));
  if (found.length === 0) return undefined;
  if (found.length > 1)
    throw new InputError({ ...say('oq-exposure.several-zipped', { names: allOf(found) }), file: zip.name });
  const folder = found[0].replace(/[^/]*$/, '');
  function read(path: string): SourceFile {
    const entry = folder + path.replace(/^\.\//, '');
    if (names.includes(entry)) return open(entry);
    throw new InputError({ ...say('oq-exposure.not-zipped'), file: zip.name, value: entry });
  }
  return { source: open(found[0]), read };
}
