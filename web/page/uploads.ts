// The files that the user has chosen. Those of a preview are kept on the device, with its corrections.

import { FormError } from '../app/api.js';
import type { ImportDraft } from '../app/files/import.js';
import type { ImportChoices } from '../app/files/import-choices.js';
import { copyOf } from '../app/runs/run-draft.js';
import { t } from '../app/words.js';
import { MAX_MB } from './job.js';
import { keep, kept, type Previews } from './kept.js';

export const uploaded: Record<string, File> = {};

/** The size is checked first, since a copy is held in memory. */
export function checkedCopies(files: readonly File[]): Promise<File[]> {
  if (files.reduce((total, { size }) => total + size, 0) > MAX_MB * 2 ** 20)
    throw new FormError({ message: t('page.too-large', { maxMb: MAX_MB }), remedy: t('page.use-command') });
  return Promise.all(files.map(copyOf));
}

export async function addUpload(file: File): Promise<{ id: string }> {
  const copy = await copyOf(file);
  const id = String(Math.max(0, ...Object.keys(uploaded).map(Number)) + 1);
  uploaded[id] = copy;
  return { id };
}

const idsOf = (previews: Previews): string[] =>
  Object.values(previews).flatMap((choices) => [...(choices?.uploads ?? []), ...(choices?.register?.uploads ?? [])]);

async function keepPreviews(previews: Previews): Promise<void> {
  const ids = idsOf(previews);
  // The files are large, so a correction alone does not store them again.
  const isSame = String(ids) === String(idsOf(kept.previews ?? {}));
  const files = isSame ? kept.previewFiles : Object.fromEntries(ids.map((id) => [id, uploaded[id]]));
  await Promise.all([keep('previewFiles', files), keep('previews', previews)]);
}

export function keptPreview(screen: keyof Previews): ImportDraft {
  return {
    choices: kept.previews?.[screen],
    keep: (choices: ImportChoices | undefined) => keepPreviews({ ...kept.previews, [screen]: choices }),
  };
}
