import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { STUDY_FILE } from '../../study/file-names.js';
import { unpackStudy } from '../../study/study-zip.js';
import { onDisk } from '../files/disk.js';

type Contents = readonly (readonly [name: string, bytes: Uint8Array])[];

const holdsOther = (folder: string, contents: Contents): boolean =>
  contents.some(([name, bytes]) => existsSync(join(folder, name)) && !readFileSync(join(folder, name)).equals(bytes));

/** Returns the path of the study file, or undefined for another kind of zip. It replaces no file that differs. */
export async function unpackSavedStudy(zip: string, out: string): Promise<string | undefined> {
  if (!statSync(zip, { throwIfNoEntry: false })?.isFile()) return undefined;
  const unpacked = await unpackStudy({ name: zip, bytes: onDisk(zip, () => readFileSync(zip)) });
  if (!unpacked) return undefined;
  const contents = [...unpacked];
  return onDisk(out, () => {
    let folder = join(out, 'inputs');
    for (let number = 2; holdsOther(folder, contents); number++) folder = join(out, `inputs-${number}`);
    for (const [name, bytes] of contents) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), bytes);
    }
    return join(folder, STUDY_FILE);
  });
}
