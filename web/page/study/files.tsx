// The files of a study. The user's own can take the place of each.

import type { JSX } from 'preact';
import type { StudyForm } from '../../../src/commands/app/study-controls.js';
import { kebab } from '../../../src/options/spec.js';
import { useAction } from '../../app/api.js';
import { Problems } from '../../app/widgets.js';
import { t } from '../../app/words.js';
import { saveFile } from '../../report/saving/files.js';
import { checkedCopies } from '../uploads.js';
import { desk, resultOf } from '../workers.js';
import { PaperMark } from './from-paper.js';
import { setsIn } from './options.js';
import {
  fileAt,
  freeFolder,
  hasOwnData,
  isData,
  type OpenStudy,
  type Slot,
  slotsIn,
  withFile,
  withoutFile,
} from './own-files.js';

export interface StudyProps {
  readonly study: OpenStudy;
  readonly form: StudyForm;
  onStudy(next: OpenStudy): void;
}

interface FilesProps extends StudyProps {
  /** A table of buildings goes through the preview. */
  onBuildings(files: File[], variant?: string): Promise<void>;
}

const nameOf = (path: string): string => path.replace(/.*\//, '');

function FileButton({
  text,
  label,
  onFiles,
}: {
  text: string;
  label: string;
  onFiles(files: File[]): void;
}): JSX.Element {
  function onChange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    if (currentTarget.files?.length) onFiles([...currentTarget.files]);
    // The same file can then be chosen again.
    currentTarget.value = '';
  }
  return (
    <label class="button">
      {text}
      <input type="file" multiple aria-label={label} onChange={onChange} />
    </label>
  );
}

function FileName({ study, path, text }: { study: OpenStudy; path: string; text: string }): JSX.Element {
  const file = fileAt(study.files, path);
  if (!file) return <span>{text}</span>;
  return (
    <button type="button" class="plain" onClick={() => saveFile(file, nameOf(path))}>
      {text}
    </button>
  );
}

function Whose({ study, path }: { study: OpenStudy; path: string }): JSX.Element {
  const model = study.own[path];
  const inFolder = Object.keys(study.files).filter((other) => other.startsWith(`${path}/`));
  if (inFolder.length > 0) return <span>{t('page.file-count', { count: inFolder.length })}</span>;
  if (!fileAt(study.files, path)) return <span class="error">{t('page.file-missing', { name: path })}</span>;
  return (
    <>
      <span>
        {study.published?.includes(path) ? t('page.published-file') : t('page.own-file')}{' '}
        <FileName study={study} path={path} text={nameOf(path)} />
      </span>
      {hasOwnData(study) && study.published?.includes(path) && <PaperMark />}
      {model && <FileName study={study} path={model} text={t('page.model-file', { name: model })} />}
    </>
  );
}

/** A table of a stock is known by the published one, whose name says what it holds. */
function headingOf({ option, path = '', within, part }: Slot, study: OpenStudy, label: string): string {
  const published = study.published?.includes(path) ? path : study.own[path];
  const name = typeof part === 'number' && published ? nameOf(published).replace(/\.\w+$/, '') : part;
  const words = option === 'table' && part === 'time_of_day' ? t('page.time-of-day') : name;
  const heading = words === undefined ? label : t('page.labelled', { label, value: String(words) });
  return within ? `${heading} (${within})` : heading;
}

function FileSlot({ slot, study, form, onStudy, onBuildings }: FilesProps & { slot: Slot }): JSX.Element {
  const { problems, act } = useAction();
  const { option, path, within } = slot;
  const { label, help, isFolder } = form.options[option];
  const isOfVariant = setsIn(study.options, 'variant').some(({ name }) => name === within);
  // The user may have no table to put in the place of one of several.
  const isSpare = slot.part !== undefined && hasOwnData(study) && study.published?.includes(path ?? '');

  async function take(chosen: File[]): Promise<void> {
    if (option === 'inventory' && (isData(slot) || isOfVariant)) return onBuildings(chosen, within);
    const folder = freeFolder(study, kebab(option));
    const added = Object.fromEntries((await checkedCopies(chosen)).map((file) => [`${folder}/${file.name}`, file]));
    const named = isFolder ? folder : await resultOf(desk, (engine) => engine.mainFile(Object.keys(added)));
    onStudy(withFile(study, slot, named, added));
  }

  return (
    <li>
      <div>
        <b>{headingOf(slot, study, label)}</b>
        {path && <Whose study={study} path={path} />}
        {!isData(slot) && <small>{help}</small>}
      </div>
      <p class="actions">
        <FileButton
          text={path ? t('page.replace') : t('page.choose')}
          label={path ? t('page.replace-file', { name: nameOf(path) }) : t('page.choose-file', { label })}
          onFiles={(chosen) => act(() => take(chosen))}
        />
        {path && (!isData(slot) || isSpare) && !within && (
          <button
            type="button"
            aria-label={t('app.run.remove-file', { name: nameOf(path) })}
            onClick={() => onStudy(withoutFile(study, slot))}
          >
            {t('app.run.remove')}
          </button>
        )}
      </p>
      <Problems problems={problems} />
    </li>
  );
}

export function StudyFileList(props: FilesProps): JSX.Element {
  const { study, form } = props;
  const slots = slotsIn(study, form);
  const isOffered = (option: string): boolean => option === 'join' || !slots.some((slot) => slot.option === option);
  const listOf = (listed: readonly Slot[]): JSX.Element => (
    <ul class="study-files">
      {listed.map((slot) => (
        <FileSlot key={`${slot.within} ${slot.option} ${slot.path}`} slot={slot} {...props} />
      ))}
    </ul>
  );
  return (
    <>
      <h3>{t('app.run.files')}</h3>
      {listOf(slots)}
      <details>
        <summary>{t('page.further-files')}</summary>
        {listOf(form.furtherFiles.filter(isOffered).map((option) => ({ option })))}
      </details>
    </>
  );
}
