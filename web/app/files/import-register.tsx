// Positions from an address register, for a sheet that has addresses and no coordinates.

import type { JSX } from 'preact';
import type { RegisterColumns, Unlocated } from '../../../src/commands/importing/register.js';
import type { ImportSummary } from '../../../src/node/commands/import.js';
import { api, upload, useAction } from '../api.js';
import { type Choice, FilePicker, Input } from '../inputs.js';
import { port } from '../port.js';
import { Problems, Table } from '../widgets.js';
import { t } from '../words.js';
import { type ImportChoices, type Register, readDifferently } from './import-choices.js';

interface RegisterProps {
  readonly summary: ImportSummary;
  readonly choices: ImportChoices;
  /** Whether the summary is that of these choices. */
  readonly isCurrent: boolean;
  readonly hasPositions: boolean;
  readonly mostUploadMb: number;
  choose(next: ImportChoices): void;
}

function UnlocatedRows({ unlocated: { count, rows }, header }: { unlocated: Unlocated; header: string }): JSX.Element {
  return (
    <>
      <p role="status">{t('app.register.unlocated', { count })}</p>
      {count > 0 && (
        <div class="kept-table">
          <Table titles={[t('app.register.row'), header]} rows={rows.map(({ row, key }) => [row, key])} />
        </div>
      )}
    </>
  );
}

export function ImportRegister(props: RegisterProps): JSX.Element {
  const { summary, choices, isCurrent, hasPositions, mostUploadMb, choose } = props;
  const { register } = choices;
  const { problems, act } = useAction();
  const change = (next: Register | undefined): void => choose(readDifferently(choices, { register: next }));
  const withBlank = (headers: readonly string[]): Choice[] => [['', t('app.register.pick')], ...headers];

  async function takeFiles(files: File[]): Promise<void> {
    const uploads = await upload(files, mostUploadMb);
    const { columns, address = '' }: RegisterColumns = await api('/registers', 'POST', { uploads });
    const own = summary.columns.find(({ field }) => field === 'address')?.header ?? '';
    change({ uploads, name: files[0].name, columns, own, other: address });
  }

  return (
    <details open={!hasPositions || register !== undefined}>
      <summary>{t('app.register.title')}</summary>
      {!register && (
        <FilePicker
          label={port.hasServer ? t('app.register.choose') : t('page.choose-register')}
          onFiles={(files) => act(() => takeFiles(files))}
        />
      )}
      <Problems problems={problems} />
      {register && (
        <>
          <div class="inputs">
            <Input
              label={t('app.register.column', { file: summary.file })}
              value={register.own}
              choices={withBlank(summary.columns.map(({ header }) => header))}
              onValue={(own) => change({ ...register, own })}
            />
            <Input
              label={t('app.register.column', { file: register.name })}
              value={register.other}
              choices={withBlank(register.columns)}
              onValue={(other) => change({ ...register, other })}
            />
          </div>
          {!(register.own && register.other) && <p role="status">{t('app.register.pick-both')}</p>}
          {isCurrent && summary.unlocated && <UnlocatedRows unlocated={summary.unlocated} header={register.own} />}
          <p class="actions">
            <button type="button" onClick={() => change(undefined)}>
              {t('app.register.remove')}
            </button>
          </p>
        </>
      )}
    </details>
  );
}
