import type { Measure } from '../domain/measures.js';
import { INTENSITY, MEASURE_NAMES, measureLabel, PGA, PGV, SD } from '../domain/measures.js';
import type { ClassModel, Response } from '../domain/method.js';
import { once } from '../domain/once.js';
import type { Demand, Excitation } from '../hazard/demand.js';
import { branchesOf, demandFor, sourceOf, withIntensityTerm } from '../hazard/demand.js';
import { LONG_SA, SHORT_SA } from '../hazard/spectrum.js';
import { throwIfAny } from '../notices/input-error.js';
import { allOf, joined, type Notice, type Text } from '../notices/notice.js';
import type { Problem } from '../notices/problem.js';
import { say } from '../notices/say.js';
import { calibrationUnder } from './calibrated-plan.js';
import type { Onset } from './onset.js';
import { onsetOf } from './onset.js';
import type { Branch, Plan } from './plan.js';

/** How one response reads one source of shaking. */
export interface Reading {
  /** The form of the response that suits the source. */
  readonly response: Response;
  readonly demands: readonly Demand[];
  readonly onset?: Onset;
  /** The distinct shifts of the classes that read it, up to one more than `FEW_SHIFTS`. */
  readonly shifts: Set<number>;
}

/** Writes the mean of a response's outputs at one site; under hazard curves, their annual rates. */
export type Expectation = (site: number, shift: number, out: Float64Array) => void;

/** Up to this number of shifts, each gets an integral of its own. */
export const FEW_SHIFTS = 100;

/** By the response that the class model lists. */
export type Readings = ReadonlyMap<Response, Reading>;

function demandsOf({ measures }: Response, { component }: ClassModel, excitation: Excitation): (Demand | undefined)[] {
  return measures.map((measure) => demandFor(excitation, measure, component));
}

/** Many rows may have the same gap, so each reason is made once. */
const GAP_REASONS = new Map<Measure, Notice>();

/** Why a class cannot be assessed at a site where the shaking lacks a value; undefined if it needs none that is lacking. */
export function gapReason(branches: readonly Branch[], excitation: Excitation, site: number): Notice | undefined {
  const { shaking } = excitation;
  if (!shaking.hasGaps || shaking.measures.every((measure) => !Number.isNaN(shaking.field(measure)?.median(site))))
    return undefined;
  const source = sourceOf(excitation);
  const demands = branches.flatMap(({ model }) =>
    model.responses.flatMap((response) => demandsOf(response.under?.(source) ?? response, model, excitation)),
  );
  const lacking = demands.find((demand) => Number.isNaN(demand?.field.median(site)));
  if (!lacking) return undefined;
  const { measure } = lacking.field;
  return once(GAP_REASONS, measure, () => say('engine.no-measure-here', { measure: measureLabel(measure) }));
}

/** A measure that some classes need and the shaking cannot give. */
export interface MissingMeasure {
  /** What was found, without the method's name. */
  readonly finding: Notice;
  readonly remedy: Text;
}

interface Need {
  readonly classes: Set<string>;
  remedy?: Text;
}

const MAX_NAMED_CLASSES = 5;

function missingMeasure(measure: Measure, { classes, remedy }: Need, { shaking }: Excitation): MissingMeasure {
  return {
    finding: say('engine.class-needs-measure', {
      classes: allOf([...classes], MAX_NAMED_CLASSES),
      label: measureLabel(measure),
      measure,
      scenario: shaking.scenario,
      given: allOf(shaking.measures.map(measureLabel)),
    }),
    remedy: joined('space', [say('engine.give-measure'), remedy ?? say('engine.measures', { names: MEASURE_NAMES })]),
  };
}

/** The readings of the responses that some mixes use, and the measures that the shaking lacks for the others. */
export function tryReadings(
  plan: Plan,
  excitation: Excitation,
  isUsed: (mix: number) => boolean = () => true,
): { readings: Readings; missing: MissingMeasure[] } {
  const readings = new Map<Response, Reading>();
  const needs = new Map<Measure, Need>();
  const source = sourceOf(excitation);
  const term = calibrationUnder(plan, excitation)?.intensityTerm;
  const addReading = (listed: Response, model: ClassModel): void => {
    const response = listed.under?.(source) ?? listed;
    const demands = demandsOf(response, model, excitation).map(
      (demand) => demand && withIntensityTerm(demand, term, excitation),
    );
    if (demands.every((demand) => demand !== undefined)) {
      const onset = model.hasOnset ? onsetOf(response, demands, plan, excitation) : undefined;
      readings.set(listed, { response, demands, onset, shifts: new Set([model.shift ?? 0]) });
    }
    for (const measure of response.measures.filter((_, m) => !demands[m])) {
      const need = once(needs, measure, (): Need => ({ classes: new Set() }));
      need.classes.add(model.className);
      need.remedy = measure === SD || source.gives(PGA) ? response.remedy : undefined;
    }
  };
  plan.mixes.forEach((branches, mix) => {
    if ('reason' in branches || !isUsed(mix)) return;
    for (const { model } of branches) {
      for (const listed of model.responses) {
        const shifts = readings.get(listed)?.shifts;
        if (!shifts) addReading(listed, model);
        else if (shifts.size <= FEW_SHIFTS) shifts.add(model.shift ?? 0);
      }
    }
  });
  return { readings, missing: [...needs].map(([measure, need]) => missingMeasure(measure, need, excitation)) };
}

/** A measure that is missing stops the run: it is never taken as zero. */
export function findReadings(
  plan: Plan,
  excitation: Excitation,
  { siteOfCell, mixOfCell }: { readonly siteOfCell: Int32Array; readonly mixOfCell: Int32Array },
): Readings {
  const used = new Uint8Array(plan.mixes.length);
  for (let cell = 0; cell < mixOfCell.length; cell++) if (siteOfCell[cell] >= 0) used[mixOfCell[cell]] = 1;
  const { readings, missing } = tryReadings(plan, excitation, (mix) => used[mix] === 1);
  const method = plan.method.name;
  throwIfAny(
    missing.map(({ finding, remedy }): Problem => ({ ...say('engine.missing-measure', { method, finding }), remedy })),
  );
  return readings;
}

/** The demands of a reading under one branch of its source. */
export interface ReadingBranch {
  readonly weight: number;
  readonly demands: readonly Demand[];
  /** The demand that decides the onset. */
  readonly ofOnset?: Demand;
}

export function readingBranches({ demands, onset }: Reading): ReadingBranch[] {
  const ofOnset = onset && branchesOf([onset.demand]);
  return branchesOf(demands).map((branch, b) => ({ ...branch, ofOnset: ofOnset?.[b].demands[0] }));
}

/** The reading as if its source had only one of its branches. */
export function underBranch(reading: Reading, { demands, ofOnset }: ReadingBranch): Reading {
  const { onset } = reading;
  const isOwnDemand = onset?.demand === reading.demands[0];
  return { ...reading, demands, onset: onset && ofOnset && { ...onset, demand: isOwnDemand ? demands[0] : ofOnset } };
}

const MAX_SHOWN = 6;
const USUAL_MEASURES = [INTENSITY, PGA, PGV, SHORT_SA, LONG_SA];

/** One demand for each measure that is read; of a whole spectrum, only the usual ordinates. */
export function distinctDemands(readings: Iterable<Reading>): Demand[] {
  const everyDemand = [...readings].flatMap(({ demands }) => demands);
  const all = [...new Map(everyDemand.map((demand) => [demand.measure, demand])).values()];
  const usual = all.filter(({ measure }) => USUAL_MEASURES.includes(measure));
  return all.length > MAX_SHOWN && usual.length > 0 ? usual : all;
}
