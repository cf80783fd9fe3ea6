// The folded part of the form of a run. The server derives its controls from the declarations of the options.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ControlGroup, OptionControl } from '../../../src/commands/app/option-controls.js';
import { term } from '../../../src/domain/view/terms.js';
import { withModelTitles } from '../../../src/options/model-titles.js';
import { Checkbox, type Choice, Input } from '../inputs.js';
import { NumberInput } from '../number-input.js';
import { andList } from '../widgets.js';
import { t, word, wording } from '../words.js';
import type { Typed } from './run-draft.js';
import { isList, readInput, specOf } from './run-numbers.js';

interface ControlProps {
  readonly control: OptionControl;
  /** It is empty where the option is not given. */
  readonly value: string;
  onValue(value: string): void;
}

const titleOf = (choice: string): string =>
  t('app.run.choice', { name: choice.replace('-', '_'), title: withModelTitles(word(term(choice)), wording) });

export function Control({ control, value, onValue }: ControlProps): JSX.Element {
  const { name, kind, label, help, choices } = control;
  if (kind === 'switch') {
    return (
      <div class="input">
        <Checkbox label={label} checked={value !== ''} onValue={(isOn) => onValue(isOn ? 'on' : '')} />
        <small>{help}</small>
      </div>
    );
  }
  const shared = { label, value, placeholder: control.default, note: help ? { message: help } : undefined, onValue };
  if (kind === 'number')
    return <NumberInput {...shared} spec={specOf(name)} isList={isList(name)} read={(text) => readInput(name, text)} />;
  const notGiven: Choice = [
    '',
    control.default ? t('app.run.default-is', { value: titleOf(control.default) }) : t('app.run.default'),
  ];
  return (
    <Input {...shared} choices={choices && [notGiven, ...choices.map((choice): Choice => [choice, titleOf(choice)])]} />
  );
}

interface Props {
  readonly groups: readonly ControlGroup[];
  readonly typed: Typed;
  /** For options that are given by a study, and not by the user. */
  readonly startsFolded?: boolean;
  onTyped(typed: Typed): void;
}

export function MoreOptions({ groups, typed, startsFolded, onTyped }: Props): JSX.Element {
  const given = groups.flatMap(({ controls }) => controls).filter(({ name }) => typed[name]?.trim());
  // Options that are kept from an earlier run must not be overlooked.
  const [opensAtFirst] = useState(given.length > 0 && !startsFolded);
  return (
    <details class="more" open={opensAtFirst}>
      <summary>
        {t('app.run.more-options', { count: given.length, given: andList(given.map(({ label }) => label)) })}
      </summary>
      {groups.map(({ heading, controls }) => (
        <fieldset key={heading}>
          <legend>{heading}</legend>
          <div class="inputs">
            {controls.map((control) => (
              <Control
                key={control.name}
                control={control}
                value={typed[control.name] ?? ''}
                onValue={(text) => onTyped({ ...typed, [control.name]: text })}
              />
            ))}
          </div>
        </fieldset>
      ))}
    </details>
  );
}
