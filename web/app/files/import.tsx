import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { ImportSummary } from '../../../src/node/commands/import.js';
import { api, upload, useAction } from '../api.js';
import { Checkbox, type Choice, FilePicker, Input } from '../inputs.js';
import { linkTo, type PageProps } from '../page.js';
import { Problems } from '../widgets.js';
import { t } from '../words.js';
import {
  columnsText,
  type ImportChoices,
  noChoices,
  parseColumns,
  readDifferently,
  requestOf,
  withRemembered,
} from './import-choices.js';
import type { PreviewMap } from './import-map.js';
import { ImportPreview, isHalfChosen } from './import-preview.js';
import { ImportRegister } from './import-register.js';

type Preview = ImportSummary & { readonly map?: PreviewMap };

const READING_OPTIONS = ['crs', 'sheet', 'keepRows', 'encoding', 'decimal'] as const;
/** No way of reading makes a table of such a file. */
const OF_ANOTHER_KIND = ['zip.document', 'zip.no-table', 'table.no-sqlite', 'table.old-workbook', 'table.xml'];

const countsText = ({ added, updated, unchanged, leftOut }: ImportSummary): string =>
  t('app.import.counts', { added, updated, unchanged, leftOut });

interface ReadingProps {
  readonly choices: ImportChoices;
  /** Without a preview there are no lists in which to choose the columns. */
  readonly hasPreview: boolean;
  setChoices(next: ImportChoices): void;
}

function ReadingOptions({ choices, hasPreview, setChoices }: ReadingProps): JSX.Element {
  const marks: Choice[] = [
    ['', t('app.import.mark.own')],
    ['point', t('app.import.mark.point')],
    ['comma', t('app.import.mark.comma')],
  ];
  return (
    <div class="inputs">
      {READING_OPTIONS.map((name) => (
        <Input
          key={name}
          label={t(`app.import.option.${name === 'keepRows' ? 'keep-rows' : name}`)}
          choices={name === 'decimal' ? marks : undefined}
          value={choices.reading[name] ?? ''}
          onValue={(value) => setChoices(readDifferently(choices, { reading: { ...choices.reading, [name]: value } }))}
        />
      ))}
      {!hasPreview && (
        <Input
          label={t('app.import.option.column')}
          value={columnsText(choices.column)}
          onValue={(text) => setChoices(readDifferently(choices, { column: parseColumns(text) }))}
        />
      )}
    </div>
  );
}

interface ConfirmProps {
  readonly preview: ImportSummary;
  /** Whether the preview is not yet that of the present choices. */
  readonly isOutdated: boolean;
  readonly skipInvalid: boolean;
  onSkipInvalid(skipInvalid: boolean): void;
  onImport(): void;
}

function Confirm({ preview, isOutdated, skipInvalid, onSkipInvalid, onImport }: ConfirmProps): JSX.Element {
  const { problems, counts } = preview;
  const hasBadRows = problems.some((problem) => !isHalfChosen(problem));
  const isReady = !isOutdated && counts.open === 0 && !problems.some(isHalfChosen) && (skipInvalid || !hasBadRows);
  return (
    <p class="actions bottom">
      {hasBadRows && <Checkbox label={t('option.skip-invalid.label')} checked={skipInvalid} onValue={onSkipInvalid} />}
      <button type="button" class="primary" disabled={!isReady} onClick={onImport}>
        {t('app.import.import')}
      </button>
      <span role="status">{t('app.import.pending', { counts: countsText(preview), open: counts.open })}</span>
    </p>
  );
}

/** Where the choices about a file outlast a reload. */
export interface ImportDraft {
  readonly choices?: ImportChoices;
  keep(choices: ImportChoices | undefined): Promise<void>;
}

interface ImportProps extends Pick<PageProps, 'stock' | 'refresh'> {
  readonly prompt?: string;
  /** Is offered the files first, and says whether it has taken them. */
  divert?(files: File[]): Promise<boolean>;
  readonly draft?: ImportDraft;
  /** Is given the request, in place of an import into the town. */
  take?(request: object): Promise<void>;
  /** Is asked last, and can stop the import. */
  mayImport?(): boolean;
  onDiscard?(): void;
}

export function Import(props: ImportProps): JSX.Element {
  const { stock, refresh, prompt, divert, draft, take, mayImport, onDiscard } = props;
  const [choices, setChoices] = useState<ImportChoices>();
  const [shown, setShown] = useState<{ preview: Preview; choices: ImportChoices }>();
  const [imported, setImported] = useState<ImportSummary>();
  const { busy, problems, act } = useAction();
  // The controls stay usable while a preview is on its way, so an older answer may arrive after a newer one.
  const latest = useRef<ImportChoices | undefined>(undefined);
  // The tick changes no preview, so it stands apart from the choices, and joins them only where they are kept.
  const [skipInvalid, setSkipInvalid] = useState(draft?.choices?.skipInvalid ?? false);
  const latestSkip = useRef(skipInvalid);
  const status = useRef<HTMLParagraphElement>(null);

  function change(next: ImportChoices | undefined, skip = latestSkip.current): void {
    latest.current = next;
    // The next file starts without the tick.
    latestSkip.current = next !== undefined && skip;
    setChoices(next);
    setSkipInvalid(latestSkip.current);
    draft?.keep(next && { ...next, skipInvalid: skip });
  }

  async function fetchPreview(next: ImportChoices): Promise<void> {
    change(next);
    const preview: Preview = await api('/imports', 'POST', { ...requestOf(next), preview: true });
    if (latest.current !== next) return;
    const adopted = withRemembered(next, preview);
    change(adopted);
    setShown({ preview, choices: adopted });
  }

  async function takeFiles(files: File[]): Promise<void> {
    setImported(undefined);
    setShown(undefined);
    change(undefined);
    if (await divert?.(files)) return;
    await fetchPreview(noChoices(await upload(files, stock.mostUploadMb)));
  }

  async function commit(chosen: ImportChoices): Promise<void> {
    if (mayImport && !mayImport()) return;
    const request = { ...requestOf(chosen), skipInvalid };
    if (take) await take(request);
    else setImported(await api('/imports', 'POST', request));
    change(undefined);
    status.current?.focus();
    await refresh();
  }

  const choose = (next: ImportChoices): Promise<void> => act(() => fetchPreview(next));
  useEffect(() => {
    if (draft?.choices) choose(draft.choices);
  }, []);

  async function discard(): Promise<void> {
    setShown(undefined);
    change(undefined);
    onDiscard?.();
  }

  return (
    <div class="import">
      <FilePicker
        label={prompt ?? t('app.import.drop', { mb: stock.mostUploadMb })}
        onFiles={(files) => act(() => takeFiles(files))}
      />
      <p role="status" class={imported && 'answer'} tabIndex={-1} ref={status}>
        {busy && t('app.import.reading')}
        {!busy && imported && (
          <>
            {t('app.import.done', { counts: countsText(imported) })}{' '}
            <a href={linkTo('buildings')}>{t('app.import.see-buildings')}</a>
          </>
        )}
      </p>
      <Problems problems={problems} />
      {draft && (choices || onDiscard) && (
        <p>
          <button type="button" onClick={() => act(discard)}>
            {t('app.import.discard')}
          </button>
        </p>
      )}
      {choices && (shown || !OF_ANOTHER_KIND.includes(problems?.[0].code ?? '')) && (
        <div aria-busy={busy}>
          {shown && (
            <ImportPreview
              summary={shown.preview}
              map={shown.preview.map}
              choices={choices}
              fields={stock.fields}
              choose={choose}
            />
          )}
          {shown && (
            <ImportRegister
              summary={shown.preview}
              choices={choices}
              isCurrent={shown.choices === choices}
              hasPositions={Boolean(shown.preview.map?.file.length)}
              mostUploadMb={stock.mostUploadMb}
              choose={choose}
            />
          )}
          <details open={Boolean(problems) || Object.keys(choices.reading).length > 0}>
            <summary>{t('app.import.misread')}</summary>
            <ReadingOptions choices={choices} hasPreview={Boolean(shown)} setChoices={change} />
            <p class="actions">
              <button type="button" onClick={() => choose(choices)}>
                {t('app.import.read-again')}
              </button>
              {!shown && (
                <button type="button" onClick={() => choose({ ...noChoices(choices.uploads), forget: true })}>
                  {t('app.import.read-afresh')}
                </button>
              )}
            </p>
          </details>
          {shown && !problems && (
            <Confirm
              preview={shown.preview}
              isOutdated={busy || shown.choices !== choices}
              skipInvalid={skipInvalid}
              onSkipInvalid={(skip) => change(latest.current, skip)}
              onImport={() => act(() => commit(choices))}
            />
          )}
        </div>
      )}
    </div>
  );
}
