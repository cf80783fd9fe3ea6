import type { JSX } from 'preact';
import type { RunState } from '../../../src/commands/app/run-state.js';
import { api, useAction } from '../api.js';
import { linkTo } from '../page.js';
import { Problems } from '../widgets.js';
import { t } from '../words.js';

/** Runs the earthquakes that a run under seismic sources offers for a plan. */
export function RunPlanningScenarios({ run }: { run: RunState }): JSX.Element {
  const { busy, problems, act } = useAction();
  async function start(): Promise<void> {
    const { id } = await api<RunState>(`/runs/${run.id}/scenarios`, 'POST');
    location.hash = linkTo('scenarios', id);
  }
  return (
    <>
      <p class="actions">
        <button type="button" disabled={busy} onClick={() => act(start)}>
          {t('app.run.planning-scenarios')}
        </button>
      </p>
      <Problems problems={problems} />
    </>
  );
}
