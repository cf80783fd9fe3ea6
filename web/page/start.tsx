// The first screen: a file of the user's, the demo town, or a published study.

import type { JSX } from 'preact';
import { STUDY_FILE } from '../../src/study/file-names.js';
import { useAction } from '../app/api.js';
import { Import } from '../app/files/import.js';
import { FilePicker } from '../app/inputs.js';
import { linkTo, type PageProps } from '../app/page.js';
import { Problems } from '../app/widgets.js';
import { t } from '../app/words.js';
import { MAX_MB, type StudyFiles } from './job.js';
import { keep, kept } from './kept.js';
import { holdsOwnWork, isOwnTown } from './own-work.js';
import { unpack } from './payload.js';
import { checkedCopies, keptPreview } from './uploads.js';
import { desk, resultOf } from './workers.js';

const STUDIES = ['osijek', 'retfala', 'bitlis', 'algiers', 'algiers-curves', 'croatia'];

async function loadExample(name: string): Promise<StudyFiles> {
  const examples: Record<string, Record<string, string>> = JSON.parse(await (await unpack('packed-examples')).text());
  return Object.fromEntries(Object.entries(examples[name]).map(([path, text]) => [path, new Blob([text])]));
}

function mayReplaceStudy(): boolean {
  const isAtStake = holdsOwnWork(kept.study, kept.studyFiles) || kept.previews?.study !== undefined;
  return !isAtStake || confirm(t('page.replace-study-question'));
}

function mayReplaceTown(): boolean {
  return !isOwnTown(kept.town) || confirm(t('page.replace-town-question', { name: kept.town.name }));
}

async function openStudy({ [STUDY_FILE]: studyFile, ...files }: StudyFiles, isPublished = false): Promise<void> {
  if (!mayReplaceStudy()) return;
  const text = await studyFile.text();
  const study = { text, own: {}, ...(isPublished && { published: Object.keys(files), publishedText: text }) };
  await Promise.all([keptPreview('study').keep(undefined), keep('studyFiles', files), keep('study', study)]);
  location.hash = linkTo('study');
}

async function takeStudy(chosen: File[]): Promise<boolean> {
  const copies = await checkedCopies(chosen);
  const files = await resultOf(desk, (engine) => engine.studyAmong(copies));
  if (files) await openStudy(files);
  return files !== undefined;
}

async function startStudy(command: string, key: string, chosen: File[]): Promise<void> {
  const copies = await checkedCopies(chosen);
  const { name } = copies.find((file) => /\.shp$/i.test(file.name)) ?? copies[0];
  const text = `command: ${command}\n${key}: ${JSON.stringify(name)}\n`;
  await openStudy({ ...Object.fromEntries(copies.map((file) => [file.name, file])), [STUDY_FILE]: new Blob([text]) });
}

function OpenWork(): JSX.Element | null {
  const { study, town } = kept;
  if (!study && !isOwnTown(town)) return null;
  return (
    <p class="actions">
      {study && (
        <a class="button" href={linkTo('study')}>
          {t('page.continue-study')}
        </a>
      )}
      {isOwnTown(town) && (
        <a class="button" href={linkTo('scenarios')}>
          {t('page.continue-town', { name: town.name })}
        </a>
      )}
    </p>
  );
}

export function StartPage({ stock, refresh }: PageProps): JSX.Element {
  const { busy, problems, act } = useAction();

  async function showForm(): Promise<void> {
    await refresh();
    location.hash = linkTo('scenarios');
  }

  async function openDemo(): Promise<void> {
    if (!mayReplaceTown()) return;
    const job = {
      files: await loadExample('city'),
      studyFile: STUDY_FILE,
      options: { inventory: 'buildings.geojson' },
    };
    await keep('town', await resultOf(desk, (engine) => engine.openTown(job)));
    await showForm();
  }

  return (
    <>
      <p class="answer">{t('page.about')}</p>
      <OpenWork />
      <Import
        stock={stock}
        refresh={showForm}
        prompt={t('page.drop', { mb: MAX_MB })}
        divert={takeStudy}
        mayImport={mayReplaceTown}
        draft={keptPreview('start')}
      />
      <div class="offers">
        <p>
          <button type="button" class="primary" disabled={busy} onClick={() => act(openDemo)}>
            {t('page.demo')}
          </button>
        </p>
        <h2>{t('page.examples')}</h2>
        <p class="actions">
          {STUDIES.map((name) => (
            <button
              key={name}
              type="button"
              disabled={busy}
              onClick={() => act(async () => openStudy(await loadExample(name), true))}
            >
              {t('page.example', { name: name.replace('-', '_') })}
            </button>
          ))}
        </p>
        <h2>{t('page.other-work')}</h2>
        <FilePicker label={t('page.drop-census')} onFiles={(files) => act(() => startStudy('rank', 'census', files))} />
        <FilePicker
          label={t('page.drop-models')}
          onFiles={(files) => act(() => startStudy('derive', 'model', files))}
        />
        <Problems problems={problems} />
      </div>
    </>
  );
}
