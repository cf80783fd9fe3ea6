// A study that has a study file, as a form.

import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { StudyForm } from '../../../src/commands/app/study-controls.js';
import { STUDY_FILE } from '../../../src/study/file-names.js';
import { FormError, upload, useAction } from '../../app/api.js';
import { Import } from '../../app/files/import.js';
import { noChoices } from '../../app/files/import-choices.js';
import { FilePicker } from '../../app/inputs.js';
import type { PageProps } from '../../app/page.js';
import { showFirstInvalid } from '../../app/runs/run-form.js';
import { showRun } from '../../app/runs/runs-page.js';
import { Problems } from '../../app/widgets.js';
import { t } from '../../app/words.js';
import type { ImportRequest } from '../engine/town.js';
import { MAX_MB, type StudyFiles } from '../job.js';
import { keep, kept, type WrittenStudy } from '../kept.js';
import { startRun } from '../runs.js';
import { checkedCopies, keptPreview, uploaded } from '../uploads.js';
import { desk, resultOf } from '../workers.js';
import { StudyFileList } from './files.js';
import { readOptions, unfilledEarthquake, writeOptions } from './options.js';
import { type OpenStudy, slotsIn, withBuildings } from './own-files.js';
import { StudySettings } from './settings.js';

/** The text says which command the study is for, and so which options it has. */
function useForm(text: string): StudyForm | undefined {
  const [form, setForm] = useState<StudyForm>();
  const [commandLine] = /^['"]?command.*/im.exec(text) ?? [''];
  useEffect(() => {
    desk.call((engine) => engine.studyForm(commandLine)).then(setForm);
  }, [commandLine]);
  return form;
}

function refuseEarthquake(name: string): never {
  document.querySelector(`.earthquake[aria-label="${CSS.escape(name)}"]`)?.scrollIntoView({ block: 'center' });
  throw new FormError({ message: t('page.unfilled-earthquake', { name }) });
}

export function StudyPage({ stock }: PageProps): JSX.Element {
  const [written, setWritten] = useState(kept.study as WrittenStudy);
  const [files, setFiles] = useState(kept.studyFiles ?? {});
  const preview = keptPreview('study');
  const [isInPreview, setInPreview] = useState(preview.choices !== undefined);
  // The settings start afresh whenever something else than they themselves changes the text.
  const [edition, setEdition] = useState(0);
  const { busy, problems, act } = useAction();
  const form = useForm(written.text);
  const options = useMemo(() => form && readOptions(written.text, form), [form, written.text]);
  // An older page kept no published text, so all that the study holds then counts as the paper's.
  const publishedText = written.published && (written.publishedText ?? written.text);
  const paper = useMemo(() => (form && publishedText ? readOptions(publishedText, form) : undefined), [form]);
  // While the text is typed, it is often unreadable, and the form must not come and go.
  const lastOptions = useRef(options);
  lastOptions.current = options ?? lastOptions.current;
  if (!form) return <progress aria-label={t('app.run.starting')} />;
  const study: OpenStudy = { ...written, files, paper, options: lastOptions.current ?? {} };
  const title = String(study.options.title ?? t('page.untitled', { command: form.command }));

  function change(next: Partial<WrittenStudy>, nextFiles: StudyFiles = files): void {
    setWritten({ ...written, ...next });
    setFiles(nextFiles);
    keep('studyFiles', nextFiles);
    keep('study', { ...written, ...next });
  }

  const setStudy = (next: OpenStudy): void => change({ text: writeOptions(next.options), own: next.own }, next.files);

  function replaceStudy(next: OpenStudy): void {
    setStudy(next);
    setEdition(edition + 1);
  }

  function typeText(text: string): void {
    change({ text, isByHand: true });
    setEdition(edition + 1);
  }

  async function add(chosen: File[]): Promise<void> {
    const added = (await checkedCopies(chosen)).map((file) => [file.name, file]);
    change({}, { ...files, ...Object.fromEntries(added) });
  }

  async function showPreview(chosen: File[], previewVariant?: string): Promise<void> {
    await preview.keep(noChoices(await upload(chosen, MAX_MB)));
    change({ previewVariant });
    setInPreview(true);
  }

  const adopt = async (request: object): Promise<void> => {
    const { job, headers } = await resultOf(desk, (engine) => engine.jobOfImport(request as ImportRequest, uploaded));
    const slot = slotsIn(study, form).find(
      (each) => each.option === 'inventory' && each.within === written.previewVariant,
    );
    replaceStudy(withBuildings(study, slot ?? { option: 'inventory' }, job, headers));
  };

  const run = async (): Promise<void> => {
    const { text, isByHand } = written;
    const { command } = form;
    const unfilled = options && written.published && unfilledEarthquake(options);
    if (unfilled) refuseEarthquake(String(unfilled.name));
    if (!isByHand) await resultOf(desk, (engine) => engine.checkStudy(command, study.options));
    const all = { ...files, [STUDY_FILE]: new Blob([text]) };
    const job = { files: all, studyFile: STUDY_FILE, options: {}, form: isByHand ? ('text' as const) : command };
    showRun(await startRun(job, { title }));
  };

  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (!options || !showFirstInvalid(event.currentTarget as HTMLFormElement)) act(run);
  }

  if (isInPreview) {
    return (
      <div class="study">
        <h2>{title}</h2>
        <Import
          stock={stock}
          prompt={t('page.drop-other', { mb: MAX_MB })}
          draft={preview}
          take={adopt}
          refresh={async () => setInPreview(false)}
          onDiscard={() => setInPreview(false)}
        />
      </div>
    );
  }
  return (
    <form class="study" onSubmit={onSubmit}>
      <h2>{title}</h2>
      {written.published && <p>{t('page.study-help')}</p>}
      <fieldset disabled={!options}>
        <StudyFileList study={study} form={form} onStudy={replaceStudy} onBuildings={showPreview} />
        <StudySettings key={`${form.command} ${edition}`} study={study} form={form} onStudy={setStudy} />
      </fieldset>
      <details>
        <summary>{t('page.advanced')}</summary>
        <textarea
          aria-label={t('page.study-text')}
          rows={written.text.split('\n').length + 2}
          spellcheck={false}
          value={written.text}
          onInput={({ currentTarget }) => typeText(currentTarget.value)}
        />
        <FilePicker label={t('page.add-files')} onFiles={(chosen) => act(() => add(chosen))} />
      </details>
      <div class="bottom">
        {!options && <p class="synthetic">{t('page.unreadable')}</p>}
        <Problems problems={problems} />
        <p>
          <button type="submit" class="primary" disabled={busy}>
            {t('app.run.run')}
          </button>
        </p>
      </div>
    </form>
  );
}
