// Turns what is in the form of a run into a request.

import type { OptionControl } from '../../../src/commands/app/option-controls.js';
import { FormError, upload } from '../api.js';
import { t } from '../words.js';
import type { RunDraft, RunFiles, Typed } from './run-draft.js';
import { hasFaulting, isAnnual, RETURN_PERIODS, STRATEGIC_USES } from './run-inputs.js';
import { isList, readInput } from './run-numbers.js';

interface RunChoices extends RunDraft {
  /** The controls under “More options”. */
  readonly moreControls: readonly OptionControl[];
  readonly files: RunFiles;
}

function valuesIn(typed: Typed, name: string): readonly number[] {
  const { values, problem } = readInput(name, typed[name]);
  if (problem) throw new FormError({ value: typed[name], message: problem });
  return values;
}

/** Undefined for an empty input. */
const numberIn = (typed: Typed, name: string): number | undefined => valuesIn(typed, name)[0];

function levelsIn(typed: Typed, name: string): readonly number[] {
  const levels = valuesIn(typed, name);
  if (levels.length === 0) throw new FormError({ message: t('app.run.no-level') });
  return levels;
}

/** That of its own input, or one that is written with an amount. Nothing is converted, so they must agree. */
function currencyIn({ typed, isRetrofit }: RunChoices): string | undefined {
  const amounts = isRetrofit ? ['costPerM2', 'budget', 'valueOfLife'] : ['costPerM2'];
  const written = amounts.flatMap((name) => readInput(name, typed[name]).currency ?? []);
  const stated = typed.currency?.trim();
  const [first, second] = new Set(
    stated ? [readInput('budget', `1 ${stated}`).currency ?? stated, ...written] : written,
  );
  if (second) throw new FormError({ message: t('app.run.two-currencies', { first, second }) });
  return stated || first;
}

/** The numbers that were typed in the inputs named `prefix` and a key. */
function numbersIn(typed: Typed, prefix: string, keys: readonly (string | number)[]): Record<string, number> {
  const numbers: Record<string, number> = {};
  for (const key of keys) {
    const number = numberIn(typed, `${prefix} ${key}`);
    if (number !== undefined) numbers[key] = number;
  }
  return numbers;
}

function hazardPgaOptions(typed: Typed): object {
  const hazardPga = numbersIn(typed, 'pga', RETURN_PERIODS);
  if (Object.keys(hazardPga).length < 2) throw new FormError({ message: t('app.run.too-few-periods') });
  return { hazardPga, magnitude: numberIn(typed, 'magnitudeOfShaking'), ground: typed.ground };
}

function earthquakeOptions(typed: Typed): object {
  if (!typed.lon || !typed.lat) throw new FormError({ message: t('app.run.no-epicentre') });
  return {
    magnitude: numberIn(typed, 'magnitude'),
    epicentre: [numberIn(typed, 'lon'), numberIn(typed, 'lat')],
    depth: numberIn(typed, 'depth'),
    tectonic: typed.tectonic || undefined,
    rake: hasFaulting(typed) ? numberIn(typed, 'rake') : undefined,
    strike: numberIn(typed, 'strike'),
    ground: typed.ground,
  };
}

async function prepareShaking({ typed, files }: RunChoices, maxUploadMb: number): Promise<object> {
  const { source, ground, shakingOn } = typed;
  if (source === 'intensity') return { intensity: levelsIn(typed, 'intensity') };
  if (source === 'pga') return { pga: levelsIn(typed, 'pga'), ground };
  if (source === 'hazardPga') return hazardPgaOptions(typed);
  if (source === 'magnitude') {
    const { stations = [] } = files;
    return {
      ...earthquakeOptions(typed),
      stations: stations.length > 0 ? await upload(stations, maxUploadMb) : undefined,
    };
  }
  const shakingFiles = files[source] ?? [];
  if (shakingFiles.length === 0) throw new FormError({ message: t('app.run.no-file') });
  const uploads = await upload(shakingFiles, maxUploadMb);
  if (source === 'shakemap') return { shakemap: uploads };
  if (source === 'sources') return { sources: uploads, years: numberIn(typed, 'years'), ground };
  const magnitude = numberIn(typed, 'magnitudeOfShaking');
  const measure = typed.measure || undefined;
  if (source === 'shaking') return { shaking: uploads, measure, magnitude };
  return { hazardCurves: uploads, measure, magnitude, shakingOn, hazardYears: numberIn(typed, 'hazardYears'), ground };
}

async function prepareRetrofit({ typed, files: { rules = [] } }: RunChoices, maxUploadMb: number): Promise<object> {
  const budget = numberIn(typed, 'budget');
  if (budget === undefined) throw new FormError({ message: t('app.run.no-budget') });
  const hasLevels = isList(typed.source) && valuesIn(typed, typed.source).length > 1;
  if (hasLevels) throw new FormError({ message: t('app.run.one-level') });
  const weights = numbersIn(typed, 'weight', STRATEGIC_USES);
  return {
    budget,
    objective: typed.objective,
    rules: rules.length > 0 ? await upload(rules, maxUploadMb) : undefined,
    weight: Object.keys(weights).length > 0 ? weights : undefined,
    valueOfLife: numberIn(typed, 'valueOfLife'),
    // The form asks for a percentage.
    discount: isAnnual(typed) ? (numberIn(typed, 'discount') ?? 0) / 100 : undefined,
  };
}

/** Undefined for a control that was left as it is. */
function valueIn(typed: Typed, { name, kind }: OptionControl): unknown {
  const text = typed[name]?.trim();
  if (!text) return undefined;
  if (kind === 'switch') return true;
  return kind === 'number' ? numberIn(typed, name) : text;
}

/** Uploads the files of a run, and returns the body of its request. */
export async function prepareRun(choices: RunChoices, maxUploadMb: number): Promise<object> {
  const { typed, methods, isRetrofit, surveyNext, skipInvalid } = choices;
  const more = choices.moreControls.map((control) => [control.name, valueIn(choices.moreTyped, control)]);
  const shaking = await prepareShaking(choices, maxUploadMb);
  const priorities = isRetrofit ? await prepareRetrofit(choices, maxUploadMb) : { surveyNext };
  const period = isAnnual(typed) ? { life: numberIn(typed, 'life') } : { time: typed.time };
  return {
    ...Object.fromEntries(more),
    ...shaking,
    ...priorities,
    ...period,
    title: typed.title?.trim() || undefined,
    method: methods,
    skipInvalid,
    costPerM2: numberIn(typed, 'costPerM2'),
    currency: currencyIn(choices),
    peoplePerDwelling: numberIn(typed, 'peoplePerDwelling'),
  };
}
