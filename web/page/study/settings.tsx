// The settings of a study: the few that a user with another town must look at, and the others folded.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OptionControl } from '../../../src/commands/app/option-controls.js';
import type { FormCommand } from '../../../src/commands/app/study-controls.js';
import { kebab } from '../../../src/options/spec.js';
import { Checkbox } from '../../app/inputs.js';
import { Control, MoreOptions } from '../../app/runs/more-options.js';
import type { Typed } from '../../app/runs/run-draft.js';
import { t } from '../../app/words.js';
import type { StudyProps } from './files.js';
import { PaperSetting } from './from-paper.js';
import { isFlat, type Options, RIVALS, textOfValue, valueOfText } from './options.js';
import { fileAt, optionsFromPaper } from './own-files.js';
import { Earthquakes, Variants } from './sets.js';

const OF_RUN = ['title', 'ground', 'country', 'by', 'synthetic'];

const ALWAYS_SHOWN: Readonly<Record<FormCommand, readonly string[]>> = {
  run: OF_RUN,
  retrofit: [...OF_RUN, 'budget', 'objective'],
  rank: ['title', 'pga', 'whatIf', 'calibration', 'bandYears', 'ground', 'synthetic'],
  derive: ['title', 'syntheticRecords', 'ground', 'samples', 'measure', 'hardening', 'pDelta', 'synthetic'],
};

/** These describe the place or its shaking, so they are shown wherever a study sets them. */
const SHOWN_IF_SET = [
  'intensity',
  'pga',
  'magnitude',
  'epicentre',
  'distance',
  'depth',
  'hazardPga',
  'years',
  'gmm',
  'rake',
  'vs30',
  'embeddedShare',
  'costPerM2',
  'currency',
  'peoplePerDwelling',
  'peoplePerFloor',
  'peoplePerM2',
];

function Methods({ study, form, onStudy }: StudyProps): JSX.Element {
  const written = [study.options.method ?? []].flat().flatMap((text) =>
    String(text)
      .toLowerCase()
      .split(/\s*[,;]\s*/),
  );
  const chosen = written.includes('all') ? form.methods.map(({ name }) => name) : written;
  function choose(name: string, isChosen: boolean): void {
    const method = isChosen ? [...chosen, name] : chosen.filter((other) => other !== name);
    onStudy({ ...study, options: { ...study.options, method } });
  }
  return (
    <fieldset class="actions">
      <legend>{form.options.method.label}</legend>
      {form.methods.map(({ name, title }) => (
        <Checkbox key={name} label={title} checked={chosen.includes(name)} onValue={(isOn) => choose(name, isOn)} />
      ))}
      {optionsFromPaper(study).includes('method') && (
        <PaperSetting
          label={form.options.method.label}
          onDefault={() => onStudy({ ...study, options: { ...study.options, method: undefined } })}
        />
      )}
    </fieldset>
  );
}

export function StudySettings(props: StudyProps): JSX.Element {
  const { study, form, onStudy } = props;
  const { options } = study;
  // A text that is still being typed, such as "0,", stays as it is.
  const [typed, setTyped] = useState<Typed>({});
  const allControls = form.groups.flatMap((group) => group.controls);
  // A saved study states every default, and what followed from its files. Neither is a choice of the user's.
  const hasFollowed = (name: string): boolean =>
    String(Object(options.defaults)[kebab(name)]) === String(options[name]);
  const isDefault = (name: string): boolean =>
    String(options[name]) === allControls.find((control) => control.name === name)?.default;
  const isChosen = (name: string): boolean => options[name] !== undefined && !(options.defaults && isDefault(name));
  const fromPaper = optionsFromPaper(study);
  const [mainNames] = useState(() => {
    const [first, ...others] = ALWAYS_SHOWN[form.command];
    return [...new Set([first, ...SHOWN_IF_SET.filter(isChosen), ...others, ...fromPaper])];
  });
  const fits = ({ name }: OptionControl): boolean =>
    name !== 'method' &&
    isFlat(options[name]) &&
    ![options[name]].flat().some((each) => fileAt(study.files, `${each}`));
  const controls = allControls.filter(fits);
  const main = mainNames.flatMap((name) => controls.find((control) => control.name === name) ?? []);
  const groups = form.groups
    .map((group) => ({ ...group, controls: group.controls.filter((each) => fits(each) && !main.includes(each)) }))
    .filter((group) => group.controls.length > 0);

  function textOf(control: OptionControl): string {
    const { name } = control;
    const isBlank = hasFollowed(name) || (isDefault(name) && !main.includes(control));
    return typed[name] ?? (isBlank ? '' : textOfValue(control, options[name]));
  }
  const texts = Object.fromEntries(controls.map((control) => [control.name, textOf(control)]));

  function type(given: Typed): void {
    const rivals = Object.keys(given).flatMap(
      (name) => (given[name] && given[name] !== texts[name] && RIVALS[name]) || [],
    );
    const next = { ...given, ...Object.fromEntries(rivals.map((name) => [name, ''])) };
    const changed = controls.filter(({ name }) => next[name] !== texts[name]);
    const values: Options = Object.fromEntries(
      changed.map((control) => [control.name, valueOfText(control, next[control.name], form)]),
    );
    const defaults = Object.entries(options.defaults ?? {}).filter(
      ([key]) => !changed.some(({ name }) => kebab(name) === key),
    );
    setTyped({ ...typed, ...Object.fromEntries(changed.map(({ name }) => [name, next[name]])) });
    onStudy({ ...study, options: { ...options, ...values, defaults: Object.fromEntries(defaults) } });
  }

  return (
    <>
      <h3>{t('page.settings')}</h3>
      <div class="inputs">
        {main.map((control) => (
          <div key={control.name}>
            <Control
              control={control}
              value={texts[control.name]}
              onValue={(text) => type({ ...texts, [control.name]: text })}
            />
            {fromPaper.includes(control.name) && (
              <PaperSetting label={control.label} onDefault={() => type({ ...texts, [control.name]: '' })} />
            )}
          </div>
        ))}
      </div>
      {form.options.method && <Methods {...props} />}
      <Earthquakes {...props} />
      <Variants {...props} />
      <MoreOptions groups={groups} typed={texts} startsFolded onTyped={type} />
    </>
  );
}
