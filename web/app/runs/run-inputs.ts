// The inputs of the form of a run, and which of them each kind of shaking needs.

import type { ControlGroup, OptionWords } from '../../../src/commands/app/option-controls.js';
import type { Choice } from '../inputs.js';
import { t } from '../words.js';
import type { Typed } from './run-draft.js';

export const RETURN_PERIODS = [95, 225, 475, 975, 2475];
/** The uses that a retrofit can give more weight. */
export const STRATEGIC_USES = ['hospital', 'school', 'public'];

export const isAnnual = ({ source }: Typed): boolean => ['hazardPga', 'hazardCurves', 'sources'].includes(source);

/** The models of subduction zones take no style of faulting. */
export const hasFaulting = ({ tectonic }: Typed): boolean => tectonic !== 'interface' && tectonic !== 'slab';

export interface RunInput {
  readonly name: string;
  /** The option whose words it shows, where that has another name. */
  readonly option?: string;
  /** What the option's label needs besides, such as a unit. */
  readonly addition?: 'degrees' | 'km' | 'if-known' | 'percent' | 'intensities' | 'pgas';
  /** For an input that is no option. */
  readonly label?: string;
  readonly isWide?: boolean;
  /** An input with neither of these two takes a number. */
  readonly isText?: boolean;
  readonly choices?: readonly Choice[];
}

/** The input of an option has the label by which the server's messages call it. */
export function wordInput(input: RunInput, words: Readonly<Record<string, OptionWords>>): OptionWords {
  const { name, option = name, addition } = input;
  if (input.label !== undefined) return { label: input.label };
  const { label, help } = words[option];
  return { label: addition ? t(`app.run.label.${addition}`, { label }) : label, help };
}

const LIFE = { name: 'life' };
/** It starts empty, unlike the magnitude of an earthquake on the map. */
const MAGNITUDE_OF_SHAKING: RunInput = { name: 'magnitudeOfShaking', option: 'magnitude', addition: 'if-known' };

function earthquakeInputs(typed: Typed): RunInput[] {
  const regions: Choice[] = [
    ['', t('app.run.region.by-depth')],
    ...(['crustal', 'stable', 'interface', 'slab'] as const).map((name): Choice => [name, t(`app.run.region.${name}`)]),
  ];
  const faulting: Choice[] = [
    ['0', t('app.run.faulting.strike-slip')],
    ['90', t('app.run.faulting.reverse')],
    ['-90', t('app.run.faulting.normal')],
  ];
  return [
    { name: 'magnitude' },
    { name: 'depth', addition: 'km' },
    { name: 'tectonic', choices: regions },
    ...(hasFaulting(typed) ? [{ name: 'rake', choices: faulting }] : []),
    { name: 'strike', addition: 'degrees' },
    { name: 'lon', label: t('app.run.longitude') },
    { name: 'lat', label: t('app.run.latitude') },
  ];
}

const MEASURES = [
  'intensity',
  'MCS',
  'MMI',
  'pga_g',
  'PGA (%g)',
  'PGA (m/s2)',
  'PGA (cm/s2)',
  'pgv_cm_s',
  'sa_0.3_g',
  'sa_1_g',
  'ln(pga_g)',
];

function measureInput(): RunInput {
  const wordOf = (measure: string): string =>
    t('app.run.measure', { measure: measure.replace(/[\W_]+/g, '_').replace(/_$/, '') });
  const choices = MEASURES.map((measure): Choice => [measure, wordOf(measure)]);
  return { name: 'measure', choices: [['', t('app.run.measure-of-file')], ...choices] };
}

const SOURCES = [
  'intensity',
  'pga',
  'shakemap',
  'shaking',
  'magnitude',
  'hazardPga',
  'hazardCurves',
  'sources',
] as const;

function inputsOfSource(typed: Typed): RunInput[] {
  const ground: RunInput = { name: 'ground', choices: [['A', t('app.run.ground-a')], 'B', 'C', 'D', 'E'] };
  switch (typed.source) {
    case 'intensity':
      return [{ name: 'intensity', addition: 'intensities' }];
    case 'pga':
      return [{ name: 'pga', addition: 'pgas' }, ground];
    case 'shaking':
      return [measureInput(), MAGNITUDE_OF_SHAKING];
    case 'magnitude':
      return [...earthquakeInputs(typed), ground];
    case 'hazardPga': {
      const pgas = RETURN_PERIODS.map((years) => ({ name: `pga ${years}`, label: t('app.run.pga-at', { years }) }));
      return [...pgas, MAGNITUDE_OF_SHAKING, LIFE, ground];
    }
    case 'hazardCurves': {
      const choices = (['rock', 'surface'] as const).map((name): Choice => [name, t(`app.run.curves-on.${name}`)]);
      return [
        measureInput(),
        { name: 'shakingOn', choices },
        { name: 'hazardYears' },
        MAGNITUDE_OF_SHAKING,
        LIFE,
        ground,
      ];
    }
    case 'sources':
      return [{ name: 'years' }, LIFE, ground];
    default:
      return [];
  }
}

/** Undefined where the shaking comes from no file. */
export function filePromptOf({ source }: Typed): string | undefined {
  const hasFiles = source === 'shakemap' || source === 'shaking' || source === 'hazardCurves' || source === 'sources';
  return hasFiles ? t(`app.run.drop.${source}`) : undefined;
}

export function shakingInputs(typed: Typed): RunInput[] {
  const choices = SOURCES.map((name): Choice => [name, t(`app.run.source.${name}`)]);
  return [{ name: 'source', label: t('app.run.shaking'), choices, isWide: true }, ...inputsOfSource(typed)];
}

export function consequenceInputs(typed: Typed): RunInput[] {
  const times = (['night', 'day'] as const).map((name): Choice => [name, t(`app.run.time.${name}`)]);
  return [
    { name: 'costPerM2' },
    { name: 'currency', isText: true },
    { name: 'peoplePerDwelling' },
    ...(isAnnual(typed) ? [] : [{ name: 'time', choices: times }]),
  ];
}

export function retrofitInputs(typed: Typed): RunInput[] {
  const objectives = (['loss', 'lives'] as const).map((name): Choice => [name, t(`app.run.objective.${name}`)]);
  const discount: RunInput = { name: 'discount', addition: 'percent' };
  return [
    { name: 'budget' },
    { name: 'objective', choices: objectives },
    ...(isAnnual(typed) ? [discount] : []),
    { name: 'valueOfLife' },
    ...STRATEGIC_USES.map((use) => ({ name: `weight ${use}`, label: t('app.run.weight', { use }) })),
  ];
}

/** The first part of the form shows each of these wherever it has a meaning. */
const LAID_BY_HAND = [
  'magnitude',
  'depth',
  'tectonic',
  'rake',
  'strike',
  'hazardYears',
  'years',
  'life',
  'time',
  'inspected',
  'inspectedFrom',
  'surveyNext',
  'skipInvalid',
  'title',
];

/** The controls of the options that the first part of the form lacks. */
export function remainingControls(groups: readonly ControlGroup[], typed: Typed): ControlGroup[] {
  const shown = [...shakingInputs(typed), ...consequenceInputs(typed)].map(({ name }) => name);
  const laid = new Set([...LAID_BY_HAND, ...shown]);
  return groups
    .map(({ heading, controls }) => ({ heading, controls: controls.filter(({ name }) => !laid.has(name)) }))
    .filter(({ controls }) => controls.length > 0);
}
