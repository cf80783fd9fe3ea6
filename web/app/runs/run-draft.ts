// What the form of a run holds. It is kept on the device, for each database.

import { openDB } from 'idb';
import { useEffect, useState } from 'preact/hooks';

/** The text of each input, by its name. */
export type Typed = Readonly<Record<string, string>>;

export interface RunDraft {
  readonly typed: Typed;
  /** What was typed under “More options”. */
  readonly moreTyped: Typed;
  readonly methods: readonly string[];
  readonly isRetrofit: boolean;
  readonly surveyNext: boolean;
  readonly skipInvalid: boolean;
  /** The earthquake for which the user chose to use the town's inspections. */
  readonly inspectedEarthquake?: string;
}

/** By the kind of shaking, or `rules`. */
export type RunFiles = Readonly<Record<string, readonly File[] | undefined>>;

const FIRST_DRAFT: RunDraft = {
  typed: {
    source: 'intensity',
    intensity: '8',
    pga: '0.25',
    magnitude: '6',
    rake: '0',
    ground: 'A',
    time: 'night',
    shakingOn: 'rock',
    objective: 'loss',
    life: '50',
    discount: '3',
  },
  moreTyped: {},
  methods: ['macroseismic'],
  isRetrofit: false,
  surveyNext: true,
  skipInvalid: false,
};

const KEY_PREFIX = 'run-form ';

export function useDraft(town: string): [RunDraft, (change: Partial<RunDraft>) => void] {
  const key = KEY_PREFIX + town;
  const [draft, setDraft] = useState<RunDraft>(() => ({
    ...FIRST_DRAFT,
    ...JSON.parse(localStorage.getItem(key) ?? '{}'),
  }));
  function update(change: Partial<RunDraft>): void {
    const next = { ...draft, ...change };
    setDraft(next);
    localStorage.setItem(key, JSON.stringify(next));
  }
  return [draft, update];
}

const STORE = 'files';
const openFiles = (): ReturnType<typeof openDB> =>
  openDB('run-form', 1, { upgrade: (db) => db.createObjectStore(STORE) });

/** A browser refuses to read a chosen file once it has changed on the disk, so the form holds a copy. */
export const copyOf = async (file: File): Promise<File> => new File([await file.arrayBuffer()], file.name);

/** Where the device has no room for the files, they last as long as the page. */
export function useFiles(town: string): [RunFiles, (role: string, files: readonly File[]) => Promise<void>] {
  const [files, setFiles] = useState<RunFiles>({});
  useEffect(() => {
    openFiles()
      .then((db) => db.get(STORE, town))
      .then((stored: RunFiles | undefined) => setFiles((chosen) => ({ ...stored, ...chosen })))
      .catch(() => undefined);
  }, [town]);
  async function update(role: string, chosen: readonly File[]): Promise<void> {
    const next = { ...files, [role]: chosen };
    setFiles(next);
    await openFiles()
      .then((db) => db.put(STORE, next, town))
      .catch(() => undefined);
  }
  return [files, update];
}

/** Of every town. */
export async function forgetForms(): Promise<void> {
  for (const key of Object.keys(localStorage)) if (key.startsWith(KEY_PREFIX)) localStorage.removeItem(key);
  await (await openFiles()).clear(STORE);
}
