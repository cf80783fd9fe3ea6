// The map of a run, and beside it the steps behind one building.

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Explanation } from '../../../src/analyses/explain/explanation.js';
import type { RunLayer, RunState } from '../../../src/commands/app/run-state.js';
import type { Position } from '../../../src/domain/geometry.js';
import type { RunTown } from '../../../src/node/server/run-map.js';
import type { WordedWarning } from '../../../src/notices/warnings.js';
import { queryOf, useApi } from '../api.js';
import { Input } from '../inputs.js';
import { linkTo } from '../page.js';
import { port } from '../port.js';
import { type Picked, StockMap } from '../stock-map.js';
import { openForm } from '../survey/open-building.js';
import { Problems, Table } from '../widgets.js';
import { t } from '../words.js';

interface ExplainedProps {
  readonly run: string;
  readonly id: string;
  onPlaced(at: Position): void;
}

/** Each building has one of its own, so the answer to an earlier click has nowhere to go. */
function Explained({ run, id, onPlaced }: ExplainedProps): JSX.Element {
  const { data, problems } = useApi<Explanation & { at?: Position; warnings: readonly WordedWarning[] }>(
    `/runs/${run}/explain?${queryOf({ building: id })}`,
  );
  useEffect(() => {
    if (data?.at) onPlaced(data.at);
  }, [data]);
  if (problems) return <Problems problems={problems} />;
  if (!data) return <p role="status">{t('app.run.working-out', { id })}</p>;
  return (
    <section class="explained" aria-label={t('app.run.steps-of', { id })}>
      {data.warnings.length > 0 && (
        <p class="synthetic">
          {data.warnings.map(({ message }) => `${message} `)}
          {t('app.run.steps-may-differ')}
        </p>
      )}
      {data.sections.map(({ title, steps }) => (
        <Table
          key={title}
          titles={[title, t('app.run.value')]}
          rows={steps.map(({ label, equation, value, source }) => [
            label,
            <>
              {equation && `${equation} = `}
              <b>{value}</b> <small>{source}</small>
            </>,
          ])}
        />
      ))}
      {port.hasServer && <a href={linkTo('survey', id)}>{t('app.run.open-form')}</a>}
    </section>
  );
}

interface MapProps {
  readonly run: RunState;
  readonly layers: readonly RunLayer[];
  readonly isOfPlaces?: boolean;
}

export function OutcomeMap({ run, layers, isOfPlaces }: MapProps): JSX.Element {
  const [layer, setLayer] = useState(
    Math.max(
      0,
      layers.findIndex(({ isLead }) => isLead),
    ),
  );
  const [building, setBuilding] = useState('');
  const [typed, setTyped] = useState('');
  const [marker, setMarker] = useState<Position>();
  const town = useApi<RunTown>(`/runs/${run.id}/town`);
  const isUnplaced = !port.hasServer && town.data?.frame === null;
  const leadsToForm = port.hasServer && layers[layer]?.leadsToForm;
  const clickForSteps = isOfPlaces ? t('page.click-place') : t('app.run.click-for-steps');

  /** The steps of the first building take seconds, so the mark does not wait for them. */
  function onPick(at: Position, picked?: Picked): void {
    if (!picked || picked.key === building) return;
    setMarker(at);
    setBuilding(picked.key);
    setTyped(picked.key);
  }

  function onSubmit(event: Event): void {
    event.preventDefault();
    if (typed.trim() !== building) setMarker(undefined);
    setBuilding(typed.trim());
  }

  return (
    <>
      <form class="inputs wide" onSubmit={onSubmit}>
        <Input
          label={t('app.run.show')}
          value={String(layer)}
          choices={layers.map(({ title }, k) => [String(k), title] as const)}
          onValue={(index) => setLayer(Number(index))}
        />
        <div class="with-button">
          <Input
            label={isOfPlaces ? t('page.explain-place') : t('app.run.explain-id')}
            value={typed}
            onValue={setTyped}
          />
          <button type="submit">{t('app.run.explain')}</button>
        </div>
      </form>
      <Problems problems={town.problems} />
      <div class="split">
        {town.data && !isUnplaced ? (
          <StockMap
            query={queryOf({ run: run.id, layer })}
            bounds={town.data.frame}
            districts={town.data.districts}
            epicentre={run.epicentre}
            marker={marker}
            isSaveable
            isOfPlaces={isOfPlaces}
            onPick={leadsToForm ? (_, picked) => picked && openForm(picked) : onPick}
          />
        ) : (
          <div />
        )}
        {building ? (
          <Explained key={building} run={run.id} id={building} onPlaced={setMarker} />
        ) : (
          !isUnplaced && <p class="note">{leadsToForm ? t('app.run.click-for-form') : clickForSteps}</p>
        )}
      </div>
    </>
  );
}
