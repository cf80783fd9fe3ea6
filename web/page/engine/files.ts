import type { Host } from '../../../src/commands/host.js';
import { memoryHost } from '../../../src/commands/memory-host.js';
import { InputError } from '../../../src/notices/input-error.js';
import { say } from '../../../src/notices/say.js';
import { MAX_MB, type StudyFiles, type Uploaded } from '../job.js';

export const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

export const blobOf = (content: Uint8Array | string): Blob => new Blob([content as BlobPart]);

export function checkSize(files: readonly Blob[]): void {
  const bytes = files.reduce((total, { size }) => total + size, 0);
  if (bytes > MAX_MB * 2 ** 20)
    throw new InputError({ ...say('page.too-large', { maxMb: MAX_MB }), remedy: say('page.use-command') });
}

const MAX_ROWS = 300_000;

function checkRows(count: number): void {
  if (count > MAX_ROWS)
    throw new InputError({ ...say('page.too-many', { count, max: MAX_ROWS }), remedy: say('page.use-command') });
}

export async function hostOf(files: StudyFiles, written = new Map<string, Uint8Array>()): Promise<Host> {
  checkSize(Object.values(files));
  const contents: Record<string, Uint8Array> = {};
  for (const [path, blob] of Object.entries(files)) contents[path] = await bytesOf(blob);
  return { ...memoryHost(contents, written), checkRows };
}

/** Puts uploads into a folder of `files` under their own names, so that those that belong together lie side by side. */
export function placeInto(
  files: Record<string, Blob>,
  folder: string,
  uploaded: Uploaded,
  ids: readonly string[],
): string[] {
  return ids.map((id) => {
    const file = uploaded[id];
    if (!file) throw new InputError({ ...say('api.upload-gone'), value: id });
    const path = `${folder}/${file.name}`;
    if (path in files) throw new InputError({ ...say('api.upload-twins'), value: file.name });
    files[path] = file;
    return path;
  });
}
