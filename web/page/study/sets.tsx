// The named earthquakes and the variants of a study.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OptionControl } from '../../../src/commands/app/option-controls.js';
import { Input } from '../../app/inputs.js';
import { Control } from '../../app/runs/more-options.js';
import type { Typed } from '../../app/runs/run-draft.js';
import { t } from '../../app/words.js';
import type { StudyProps } from './files.js';
import { PaperMark } from './from-paper.js';
import { isFlat, type Options, RIVALS, setsIn, textOfValue, valueOfText } from './options.js';
import { hasOwnData } from './own-files.js';

function RemoveButton({ name, onClick }: { name: unknown; onClick(): void }): JSX.Element {
  return (
    <button type="button" aria-label={t('app.run.remove-file', { name: String(name) })} onClick={onClick}>
      {t('app.run.remove')}
    </button>
  );
}

export function Earthquakes({ study, form, onStudy }: StudyProps): JSX.Element | null {
  const earthquakes = setsIn(study.options, 'scenario');
  const [typed, setTyped] = useState<Typed>({});
  if (earthquakes.length === 0) return null;
  const setAll = (scenario: readonly Options[]): void => onStudy({ ...study, options: { ...study.options, scenario } });
  const controls: OptionControl[] = [
    { name: 'magnitude', kind: 'number', label: form.options.magnitude.label },
    { name: 'distance', kind: 'number', label: t('app.run.label.km', { label: form.options.distance.label }) },
    { name: 'epicentre', kind: 'text', label: t('page.or-epicentre') },
  ];

  /** Two earthquakes cannot have one name, not even on the way to another. */
  function freeName(wanted: string, index: number): string {
    const isTaken = earthquakes.some(({ name }, other) => other !== index && name === wanted);
    return isTaken || wanted === '' ? freeName(`${wanted} ${index + 1}`.trim(), index) : wanted;
  }

  function type(index: number, name: string, text: string, value: unknown): void {
    const rival = value === undefined ? undefined : RIVALS[name];
    setTyped({ ...typed, [`${name} ${index}`]: text, ...(rival && { [`${rival} ${index}`]: '' }) });
    setAll(earthquakes.with(index, { ...earthquakes[index], [name]: value, ...(rival && { [rival]: undefined }) }));
  }

  function remove(index: number): void {
    setTyped({});
    setAll(earthquakes.toSpliced(index, 1));
  }

  return (
    <>
      <h3>{form.options.scenario.label}</h3>
      {earthquakes.map((earthquake, index) => (
        <fieldset key={index} class="inputs earthquake" aria-label={String(earthquake.name)}>
          <Input
            label={t('page.earthquake-name')}
            value={typed[`name ${index}`] ?? String(earthquake.name)}
            onValue={(text) => type(index, 'name', text, freeName(text.trim(), index))}
          />
          {controls.map((control) => (
            <Control
              key={control.name}
              control={control}
              value={typed[`${control.name} ${index}`] ?? textOfValue(control, earthquake[control.name])}
              onValue={(text) => type(index, control.name, text, valueOfText(control, text, form))}
            />
          ))}
          {earthquakes.length > 1 && <RemoveButton name={earthquake.name} onClick={() => remove(index)} />}
        </fieldset>
      ))}
      <p>
        <button type="button" onClick={() => setAll([...earthquakes, { name: freeName('', earthquakes.length) }])}>
          {t('page.add-earthquake')}
        </button>
      </p>
    </>
  );
}

/** What a variant changes. Its files are in the list of files. */
function changesOf({ name: _, ...changes }: Options, form: StudyProps['form']): string {
  const listed = Object.entries(changes).filter(
    ([name, value]) => form.options[name]?.isFile === false && isFlat(value),
  );
  const texts = listed.map(([name, value]) => {
    const { label } = form.options[name];
    return t('page.labelled', { label, value: textOfValue({ name, label, kind: 'text' }, value) });
  });
  return texts.join('; ');
}

export function Variants({ study, form, onStudy }: StudyProps): JSX.Element | null {
  const variants = setsIn(study.options, 'variant');
  if (variants.length === 0) return null;
  const ofPaper = hasOwnData(study) ? setsIn(study.paper ?? {}, 'variant') : [];
  const remove = (index: number): void =>
    onStudy({ ...study, options: { ...study.options, variant: variants.toSpliced(index, 1) } });
  return (
    <>
      <h3>{form.options.variant.label}</h3>
      <ul class="study-files">
        {variants.map((variant, index) => (
          <li key={String(variant.name)}>
            <div>
              <b>{String(variant.name)}</b>
              <small>{changesOf(variant, form)}</small>
              {ofPaper.some(({ name }) => name === variant.name) && <PaperMark />}
            </div>
            <RemoveButton name={variant.name} onClick={() => remove(index)} />
          </li>
        ))}
      </ul>
    </>
  );
}
