// The parts of the form of a run that follow a real earthquake: its inspections, and an earlier run to compare with.

import type { JSX } from 'preact';
import type { RunState } from '../../../src/commands/app/run-state.js';
import type { InspectionDays } from '../../../src/node/server/town/inspection-days.js';
import { useApi } from '../api.js';
import { Checkbox, type Choice, Input } from '../inputs.js';
import { dayText } from '../town/buildings-table.js';
import { t } from '../words.js';
import type { RunDraft, RunFiles } from './run-draft.js';
import { isAnnual } from './run-inputs.js';
import { isList, readInput } from './run-numbers.js';

interface Chosen {
  readonly draft: RunDraft;
  readonly files: RunFiles;
  readonly days: InspectionDays;
}

/** What tells the form's one earthquake from another. Undefined where the run is not of one earthquake. */
function earthquakeIn({ draft: { typed, isRetrofit }, files }: Chosen): string | undefined {
  const { source } = typed;
  const hasLevels = isList(source) && readInput(source, typed[source]).values.length > 1;
  if (isRetrofit || isAnnual(typed) || hasLevels) return undefined;
  const place = source === 'magnitude' ? [typed.lon, typed.lat] : [];
  return JSON.stringify([source, typed[source], place, files[source]?.map(({ name, size }) => [name, size])]);
}

/** Inspections belong to one earthquake, so the choice to use them lapses when the form describes another. */
function isUsed(chosen: Chosen): boolean {
  const earthquake = earthquakeIn(chosen);
  return chosen.days.counts.length > 0 && earthquake !== undefined && earthquake === chosen.draft.inspectedEarthquake;
}

const firstDayIn = (chosen: Chosen): string | undefined =>
  (isUsed(chosen) && chosen.draft.typed.inspectedFrom) || chosen.days.from;

export function inspectionOptions(chosen: Chosen): object {
  if (!isUsed(chosen)) return {};
  return { useInspections: true, inspected: chosen.draft.typed.inspected, inspectedFrom: firstDayIn(chosen) };
}

function offer(chosen: Chosen): string {
  const counted = chosen.days.counts.filter(([day]) => day >= (firstDayIn(chosen) ?? ''));
  const count = counted.reduce((total, [, ofDay]) => total + ofDay, 0);
  const dates = counted.map(([day]) => dayText(day)).filter(Boolean);
  return t('app.run.inspections.use', { count, days: dates.length, first: dates[0], last: dates.at(-1) });
}

export function UseInspections(props: Chosen & { update(change: Partial<RunDraft>): void }): JSX.Element | null {
  const { draft, days, update } = props;
  const earthquake = earthquakeIn(props);
  if (days.counts.length === 0 || earthquake === undefined) return null;
  const type = (name: string) => (text: string) => update({ typed: { ...draft.typed, [name]: text } });
  // What was typed for an earlier earthquake does not hold for this one.
  const fresh = { ...draft.typed, inspected: 'targeted', inspectedFrom: '' };
  const onUse = (isOn: boolean): void => update({ typed: fresh, inspectedEarthquake: isOn ? earthquake : undefined });
  return (
    <fieldset class="inspections">
      <legend>{t('app.run.inspections.legend')}</legend>
      <Checkbox label={offer(props)} checked={isUsed(props)} onValue={onUse} />
      <p class="note">{t('app.run.inspections.only-real')}</p>
      {isUsed(props) && (
        <div class="inputs">
          <Input
            label={t('app.run.inspections.how')}
            value={draft.typed.inspected ?? 'targeted'}
            choices={[
              ['targeted', t('app.run.inspections.targeted')],
              ['random', t('app.run.inspections.random')],
            ]}
            isWide
            onValue={type('inspected')}
          />
          <Input
            label={t('app.run.inspections.from')}
            value={firstDayIn(props) ?? ''}
            isDate
            onValue={type('inspectedFrom')}
          />
        </div>
      )}
    </fieldset>
  );
}

export function SinceInput(props: { value: string; onValue(id: string): void }): JSX.Element | null {
  const finished = (useApi<RunState[]>('/runs').data ?? []).filter(({ status }) => status === 'done');
  if (finished.length === 0) return null;
  const choices = finished.map(({ id, title }): Choice => [id, t('app.run.link', { id, title })]);
  return <Input {...props} label={t('app.run.since')} choices={[['', t('app.run.since-none')], ...choices]} isWide />;
}
