// A study that has a study file: its files, which the user's own can replace, and its settings.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { STUDY_FILE } from '../../src/study/file-names.js';
import { FormError, useAction } from '../app/api.js';
import { FilePicker } from '../app/inputs.js';
import { copyOf } from '../app/runs/run-draft.js';
import { showRun } from '../app/runs/runs-page.js';
import { Problems } from '../app/widgets.js';
import { t } from '../app/words.js';
import { saveFile } from '../report/saving/files.js';
import { MAX_MB } from './job.js';
import { keep, kept, type WrittenStudy } from './kept.js';
import { startRun } from './runs.js';

/** The size is checked first, since a copy is held in memory. */
export function checkedCopies(files: readonly File[]): Promise<File[]> {
  if (files.reduce((total, { size }) => total + size, 0) > MAX_MB * 2 ** 20)
    throw new FormError({ message: t('page.too-large', { maxMb: MAX_MB }), remedy: t('page.use-command') });
  return Promise.all(files.map(copyOf));
}

/** The file keeps its own name, by which the report lists it, as far as a study file needs no quotes for it. */
function withReplaced({ text, files: all }: WrittenStudy, path: string, file: File): WrittenStudy {
  const { [path]: _, ...files } = all;
  let name = file.name.replace(/[^\p{L}\p{N}._-]/gu, '_');
  while (name in files) name = `_${name}`;
  const mention = new RegExp(`(?<=^|[\\s[{,'"])${path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?=$|[\\s\\]},:'"])`, 'g');
  // A file that the settings do not name is found beside another by its name, which must therefore stay.
  if (text.search(mention) < 0) return { text, files: { ...all, [path]: file } };
  return { text: text.replace(mention, name), files: { ...files, [name]: file } };
}

export function StudyPage(): JSX.Element {
  const [study, setStudy] = useState(kept.study as WrittenStudy);
  const { busy, problems, act } = useAction();
  const { text, files } = study;
  const title = /^title:\s*(.+)/m.exec(text)?.[1] ?? t('page.study');

  function change(next: WrittenStudy): void {
    setStudy(next);
    keep('study', next);
  }

  async function replace(path: string, chosen: File[]): Promise<void> {
    const [file] = await checkedCopies(chosen);
    if (file) change(withReplaced(study, path, file));
  }

  async function add(chosen: File[]): Promise<void> {
    const added = (await checkedCopies(chosen)).map((file) => [file.name, file]);
    change({ text, files: { ...files, ...Object.fromEntries(added) } });
  }

  async function run(): Promise<void> {
    const job = {
      files: { ...files, [STUDY_FILE]: new Blob([text]) },
      studyFile: STUDY_FILE,
      options: {},
      isWritten: true,
    };
    showRun(await startRun(job, { title }));
  }

  return (
    <div class="study">
      <h2>{title}</h2>
      <p>{t('page.study-help')}</p>
      <p>
        <button type="button" class="primary" disabled={busy} onClick={() => act(run)}>
          {t('app.run.run')}
        </button>
      </p>
      <Problems problems={problems} />
      <h3>{t('app.run.files')}</h3>
      <ul>
        {Object.entries(files).map(([path, file]) => (
          <li key={path}>
            <button type="button" class="plain" onClick={() => saveFile(file, path.replace(/.*\//, ''))}>
              {path}
            </button>
            <label class="button">
              {t('page.replace')}
              <input
                type="file"
                aria-label={t('page.replace-file', { name: path })}
                onChange={({ currentTarget }) => act(() => replace(path, [...(currentTarget.files ?? [])]))}
              />
            </label>
          </li>
        ))}
      </ul>
      <FilePicker label={t('page.add-files')} onFiles={(chosen) => act(() => add(chosen))} />
      <h3>
        <label for="settings">{t('page.settings')}</label>
      </h3>
      <textarea
        id="settings"
        rows={text.split('\n').length + 2}
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => change({ files, text: currentTarget.value })}
      />
    </div>
  );
}
