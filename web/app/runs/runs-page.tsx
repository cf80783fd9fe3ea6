import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { RunState } from '../../../src/commands/app/run-state.js';
import { api, useApi } from '../api.js';
import { linkTo, type PageProps } from '../page.js';
import { EmptyStock, Problems, Table, timeText } from '../widgets.js';
import { t } from '../words.js';
import { Outcome } from './outcome.js';
import { RunForm } from './run-form.js';

const POLL_MS = 400;

export function RunView({ id, formLink = linkTo('scenarios') }: { id: string; formLink?: string }): JSX.Element {
  const [tick, setTick] = useState(0);
  const heading = useRef<HTMLHeadingElement>(null);
  const { data, problems } = useApi<RunState>(`/runs/${encodeURIComponent(id)}`, tick);
  useEffect(() => {
    const timer = data?.status === 'running' ? setTimeout(() => setTick(tick + 1), POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [data, problems]);
  // The button that started the run has gone, and the keyboard's focus with it.
  useEffect(() => heading.current?.focus(), [data === undefined]);
  const back = <a href={linkTo('scenarios')}>{t('app.run.all')}</a>;
  if (!data) {
    return (
      <>
        <Problems problems={problems} />
        {problems && <p>{back}</p>}
      </>
    );
  }
  return (
    <div class="run">
      <h2 ref={heading} tabIndex={-1}>
        {t('app.run.heading', { id, title: data.title })}
      </h2>
      <p class="actions">
        <time class="note" dateTime={data.time}>
          {timeText(data.time)}
        </time>
        {back}
      </p>
      {data.status === 'running' && (
        <p class="actions">
          <progress value={data.progress?.done} aria-label={t('app.run.progress')} />
          <span role="status">{data.progress?.task ?? t('app.run.starting')}</span>
          <button type="button" onClick={() => api(`/runs/${id}/cancel`, 'POST')}>
            {t('app.run.cancel')}
          </button>
        </p>
      )}
      {data.status === 'cancelled' && <p class="synthetic">{t('app.run.was-cancelled')}</p>}
      <Problems problems={data.problems ?? problems} />
      {data.status === 'failed' && (
        <a class="button" href={formLink}>
          {t('app.run.back-to-form')}
        </a>
      )}
      {data.outcome && <Outcome run={data} outcome={data.outcome} />}
    </div>
  );
}

export function EarlierRuns(): JSX.Element | null {
  const runs = useApi<RunState[]>('/runs').data ?? [];
  if (runs.length === 0) return null;
  return (
    <>
      <h2>{t('app.run.earlier')}</h2>
      <Table
        titles={[t('app.run.column.run'), t('app.run.column.time'), t('app.run.column.status')]}
        rows={runs.map(({ id, title, time, status }) => [
          <a href={linkTo('scenarios', id)}>{t('app.run.link', { id, title })}</a>,
          timeText(time),
          t(`app.run.status.${status}`),
        ])}
      />
    </>
  );
}

export function showRun({ id }: RunState): void {
  location.hash = linkTo('scenarios', id);
}

export function RunsPage(props: PageProps): JSX.Element {
  const { argument: id, stock } = props;
  if (id) return <RunView key={id} id={id} />;
  return (
    <>
      {stock.rows === 0 ? <EmptyStock /> : <RunForm {...props} onStarted={showRun} />}
      <EarlierRuns />
    </>
  );
}
