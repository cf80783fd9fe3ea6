import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { RunState } from '../../../src/commands/app/run-state.js';
import type { Position } from '../../../src/domain/geometry.js';
import type { StockFacts } from '../../../src/node/server/routes/stock.js';
import { api, useAction, useApi } from '../api.js';
import { Checkbox, Input } from '../inputs.js';
import { NumberInput } from '../number-input.js';
import type { PageProps } from '../page.js';
import { port } from '../port.js';
import { StockMap } from '../stock-map.js';
import { Problems } from '../widgets.js';
import { t } from '../words.js';
import { inspectionOptions, SinceInput, UseInspections } from './after-earthquake.js';
import { belongTogether, ChosenFiles } from './chosen-files.js';
import { MoreOptions } from './more-options.js';
import { type Typed, useDraft, useFiles } from './run-draft.js';
import {
  consequenceInputs,
  filePromptOf,
  type RunInput,
  remainingControls,
  retrofitInputs,
  shakingInputs,
  wordInput,
} from './run-inputs.js';
import { isList, readInput, specOf } from './run-numbers.js';
import { prepareRun } from './run-request.js';

/** About 100 m, which is finer than any epicentre is known. */
const EPICENTRE_DECIMALS = 3;

function epicentreIn(typed: Typed): Position | undefined {
  const lon = readInput('lon', typed.lon).value;
  const lat = readInput('lat', typed.lat).value;
  return lon === undefined || lat === undefined ? undefined : [lon, lat];
}

/** The refusal stands by the button, which may be far from the input that it is about. */
export function showFirstInvalid(form: HTMLFormElement): boolean {
  const input = form.querySelector<HTMLElement>('[aria-invalid=true]');
  input?.closest('details')?.setAttribute('open', '');
  input?.focus();
  return input !== null;
}

export function RunForm({ stock, version, onStarted }: PageProps & { onStarted(run: RunState): void }): JSX.Element {
  const [draft, update] = useDraft(stock.name);
  const [files, setFiles] = useFiles(stock.name);
  const { busy, problems, act } = useAction();
  const [since, setSince] = useState('');
  const { typed, methods, isRetrofit } = draft;
  // Inspectors may have saved more since this page was loaded.
  const { inspections } = useApi<StockFacts>('/stock', version).data ?? stock;
  const evidence = { draft, files, days: inspections };
  const moreGroups = remainingControls(stock.controlGroups, typed);
  const type = (change: Typed): void => update({ typed: { ...typed, ...change } });

  async function start(): Promise<void> {
    const moreControls = moreGroups.flatMap(({ controls }) => controls);
    const request = await prepareRun({ ...draft, moreControls, files }, stock.mostUploadMb);
    const comparison = since && !isRetrofit ? { since } : {};
    onStarted(await api('/runs', 'POST', { ...request, ...inspectionOptions(evidence), ...comparison }));
  }

  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    showFirstInvalid(event.currentTarget as HTMLFormElement);
    act(start);
  }

  /** The methods keep the order of the list, whatever the order of the clicks. */
  function setMethod(name: string, isChosen: boolean): void {
    const names = stock.methods.map((method) => method.name);
    update({ methods: names.filter((each) => (each === name ? isChosen : methods.includes(each))) });
  }

  function drawInput(input: RunInput): JSX.Element {
    const { name, choices, isWide, isText } = input;
    const onValue = (text: string): void => type({ [name]: text });
    const shared = { ...wordInput(input, stock.optionWords), isWide, value: typed[name] ?? '', onValue };
    if (choices || isText) return <Input key={name} {...shared} choices={choices} />;
    return (
      <NumberInput
        key={name}
        {...shared}
        spec={specOf(name)}
        isList={isList(name)}
        read={(text) => readInput(name, text)}
      />
    );
  }

  const optionLabel = (name: string): string => stock.optionWords[name].label;
  const group = (inputs: readonly RunInput[]): JSX.Element => <div class="inputs">{inputs.map(drawInput)}</div>;
  const filePrompt = filePromptOf(typed);
  return (
    <form class="run-form" onSubmit={onSubmit}>
      <h2>{t('app.run.new')}</h2>
      {group(shakingInputs(typed))}
      {filePrompt && (
        <ChosenFiles
          key={typed.source}
          prompt={filePrompt}
          files={files[typed.source] ?? []}
          joins={typed.source === 'shaking' ? belongTogether : () => true}
          onFiles={(chosen) => setFiles(typed.source, chosen)}
        />
      )}
      {typed.source === 'magnitude' && (
        <StockMap
          query="colour=vulnerability"
          bounds={stock.frame}
          version={version}
          epicentre={epicentreIn(typed)}
          onPick={([lon, lat]) => type({ lon: lon.toFixed(EPICENTRE_DECIMALS), lat: lat.toFixed(EPICENTRE_DECIMALS) })}
        />
      )}
      {typed.source === 'magnitude' && (
        <ChosenFiles
          prompt={t('app.run.drop.stations')}
          files={files.stations ?? []}
          onFiles={([file]) => setFiles('stations', file ? [file] : [])}
        />
      )}
      <UseInspections {...evidence} update={update} />
      <fieldset class="actions">
        <legend>{optionLabel('method')}</legend>
        {stock.methods.map(({ name, title }) => (
          <Checkbox
            key={name}
            label={title}
            checked={methods.includes(name)}
            onValue={(isChosen) => setMethod(name, isChosen)}
          />
        ))}
      </fieldset>
      {group(consequenceInputs(typed))}
      <fieldset class="actions">
        <legend>{t('app.run.priorities')}</legend>
        <Checkbox
          label={t('app.run.strengthen')}
          checked={isRetrofit}
          onValue={(isOn) => update({ isRetrofit: isOn })}
        />
        {!isRetrofit && (
          <Checkbox
            label={optionLabel('surveyNext')}
            checked={draft.surveyNext}
            onValue={(surveyNext) => update({ surveyNext })}
          />
        )}
      </fieldset>
      {isRetrofit && (
        <>
          {group(retrofitInputs(typed))}
          <ChosenFiles
            prompt={t('app.run.drop.rules')}
            files={files.rules ?? []}
            onFiles={([file]) => setFiles('rules', file ? [file] : [])}
          />
        </>
      )}
      <div class="inputs">
        <Input
          label={optionLabel('title')}
          value={typed.title ?? ''}
          placeholder={t('app.run.default-title')}
          isWide
          onValue={(title) => type({ title })}
        />
        {!isRetrofit && port.hasServer && <SinceInput value={since} onValue={setSince} />}
      </div>
      <MoreOptions groups={moreGroups} typed={draft.moreTyped} onTyped={(moreTyped) => update({ moreTyped })} />
      <Problems problems={problems} />
      <p class="actions">
        <button type="submit" class="primary" disabled={busy || methods.length === 0}>
          {t('app.run.run')}
        </button>
        <Checkbox
          label={optionLabel('skipInvalid')}
          checked={draft.skipInvalid}
          onValue={(skipInvalid) => update({ skipInvalid })}
        />
      </p>
    </form>
  );
}
