// Two earthquakes of a catalogue for a town's plan: the most likely one that does damage, and that of 475 years.
// A large loss is often a moderate earthquake that happened to shake hard. A scenario has only its expected loss,
// so each candidate is judged by that. The catalogue's tables estimate it, and a few are then run as scenarios.

import { REFERENCE_YEARS } from '../../domain/hazard-curve.js';
import { once } from '../../domain/once.js';
import { evenly } from '../../domain/view/chart.js';
import { FEWEST_EXCEEDANCES } from '../../hazard/events/catalogue.js';
import { radiusKmOf, type StatedEarthquake, scaledRupture } from '../../hazard/events/listed-sources.js';
import { sum } from '../../numerics/sums.js';
import { binOf, type EventBin, keyOfBin } from './contributions.js';
import type { EventLosses, LossRow } from './event-losses.js';
import type { EventWork } from './event-work.js';
import type { LossCurve } from './loss-curves.js';

export interface PlanningEarthquake extends StatedEarthquake {
  /** `nearest` stands in for `rare` where no earthquake is expected to cost about the loss of 475 years. */
  readonly kind: 'likely' | 'rare' | 'nearest';
  readonly row: LossRow;
  /** Its expected loss as a scenario, in the units of the event loss table. */
  readonly expected: number;
  /** How often an earthquake costs as much or more. */
  readonly returnPeriod: number;
  /** Chooses again by what candidates cost as scenarios. Until then, `expected` is an estimate. */
  settle(lossOf: (candidate: Candidate) => number): PlanningEarthquake | undefined;
}

/** A damaging earthquake costs this share of the stock, or this share of the loss of 475 years if that is less. */
const DAMAGING_RATIO = 0.01;
const DAMAGING_SHARE_OF_RARE = 0.1;
/** Below this share of the stock, a loss calls for no plan however rare it is. */
const LEAST_DAMAGING_RATIO = 0.0005;
/** An earthquake that is expected to do damage may have happened to cost so many times less. */
const UNLUCKY_FACTOR = 3;
const MAX_CANDIDATES = 80;
/** An earthquake of 475 years has an expected loss within this factor of the loss of 475 years. */
const NEAR_FACTOR = 1.15;
/** Failing that, one within this factor still bears the name. */
const FAR_FACTOR = 1.4;
/** So many candidates are run as scenarios at most, for each of the two. */
const MAX_RUNS = 12;
/** The estimates need no correction if a run lies within this factor of its own. */
const CONFIRMING_FACTOR = 1.02;

export type Candidate = Omit<PlanningEarthquake, 'kind' | 'returnPeriod' | 'settle'>;
type Choice = Candidate & Pick<PlanningEarthquake, 'kind'>;
type Choose = (candidates: readonly Candidate[]) => Choice | undefined;

const gapBetween = (a: number, b: number): number => Math.abs(Math.log(a / b));

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

function candidateOf(row: LossRow, work: EventWork): Candidate {
  const { sources, tables } = work.strata.catalogue;
  const { tectonic, models } = sources.regions[row.region];
  const hasPlane = !Number.isNaN(row.strike);
  const stated: StatedEarthquake = {
    tectonic,
    magnitude: rounded(row.magnitude, 2),
    epicentre: [rounded(row.lon, 3), rounded(row.lat, 3)],
    depthKm: rounded(row.depthKm, 1),
    rake: Math.round(row.rake),
    strike: hasPlane ? (Math.round(row.strike) + 360) % 360 : undefined,
    dip: hasPlane ? Math.max(1, Math.round(row.dip)) : undefined,
  };
  const rupture = scaledRupture(stated, tables);
  const event = { ...row, ...stated, magnitude: row.magnitude, radiusKm: radiusKmOf(stated, tables) };
  const ofModels = models.map(
    ({ weight }, model) => weight * work.stream().expectedTotal({ ...event, model, rupture: () => rupture }),
  );
  return { ...stated, row, expected: sum(ofModels) };
}

/** Those of the most common magnitude, and among them of the most common source and distance. */
function commonest(candidates: readonly Candidate[]): readonly Candidate[] {
  const largestGroup = (among: readonly Candidate[], keyOf: (bin: EventBin) => number): Candidate[] => {
    const groups = new Map<number, Candidate[]>();
    for (const candidate of among) once(groups, keyOf(binOf(candidate.row)), () => []).push(candidate);
    return [...groups.values()].reduce((most, group) => (group.length > most.length ? group : most));
  };
  const ofMagnitude = largestGroup(candidates, ({ magnitudeFrom }) => magnitudeFrom);
  return largestGroup(ofMagnitude, keyOfBin);
}

/** Each candidate that is run corrects the estimates of those nearest to it, until the choice is confirmed. */
function chooseByRuns(
  candidates: readonly Candidate[],
  choose: Choose,
  lossOf: (candidate: Candidate) => number,
): Choice | undefined {
  const runs = new Map<LossRow, { readonly estimate: number; readonly run: Candidate }>();
  const corrected = (candidate: Candidate): Candidate => {
    const gap = ({ estimate }: { estimate: number }): number => gapBetween(estimate, candidate.expected);
    const nearest = runs.get(candidate.row) ?? [...runs.values()].sort((a, b) => gap(a) - gap(b))[0];
    return nearest
      ? { ...candidate, expected: nearest.run.expected * (candidate.expected / nearest.estimate) }
      : candidate;
  };
  while (runs.size < MAX_RUNS) {
    const choice = choose(candidates.map(corrected));
    if (!choice || runs.has(choice.row)) return choice;
    const candidate = candidates.find(({ row }) => row === choice.row) as Candidate;
    const run = { ...candidate, expected: lossOf(candidate) };
    const confirmed = gapBetween(run.expected, choice.expected) <= Math.log(CONFIRMING_FACTOR) && choose([run]);
    if (confirmed) return confirmed;
    runs.set(run.row, { estimate: candidate.expected, run });
  }
  return choose([...runs.values()].map(({ run }) => run));
}

/** `whole` is what the loss is weighted by, over all buildings. `ratios` ranks the earthquakes by their loss over that. */
export function planningEarthquakes(
  losses: EventLosses,
  work: EventWork,
  whole: number,
  ratios: LossCurve,
): PlanningEarthquake[] {
  const { years } = work.strata.catalogue;
  const totals = losses.column('loss_ratio');
  const rare = years >= FEWEST_EXCEEDANCES * REFERENCE_YEARS ? whole * ratios.at(REFERENCE_YEARS).total : 0;
  const least = LEAST_DAMAGING_RATIO * whole;
  const damaging = Math.max(least, Math.min(DAMAGING_RATIO * whole, DAMAGING_SHARE_OF_RARE * rare || Infinity));

  function likeliest(candidates: readonly Candidate[]): Choice | undefined {
    const harmful = candidates.filter(({ expected }) => expected >= damaging).sort((a, b) => b.expected - a.expected);
    if (harmful.length === 0) return undefined;
    // A single fault may fill the commonest bin with earthquakes that are rare for the town, so only the milder half counts.
    const likely = commonest(harmful.slice(harmful.length >> 1));
    return { ...likely[likely.length >> 1], kind: 'likely' };
  }

  function ofReferencePeriod(candidates: readonly Candidate[]): Choice | undefined {
    const gap = ({ expected }: Candidate): number => gapBetween(expected, rare);
    const byGap = candidates.toSorted((a, b) => gap(a) - gap(b));
    const near = byGap.filter((candidate) => gap(candidate) <= Math.log(NEAR_FACTOR));
    if (near.length > 0) return { ...commonest(near)[0], kind: 'rare' };
    if (byGap.length === 0 || byGap[0].expected < least) return undefined;
    return { ...byGap[0], kind: gap(byGap[0]) <= Math.log(FAR_FACTOR) ? 'rare' : 'nearest' };
  }

  /** Chooses among the earthquakes that happened to cost `smallest` or more. */
  function chosen(choose: Choose, smallest: number): PlanningEarthquake | undefined {
    const rows = [...totals.keys()].filter((row) => totals[row] >= smallest);
    const candidates = evenly(rows, MAX_CANDIDATES)
      .map((row) => candidateOf(losses.row(row), work))
      .filter(({ expected }) => expected > 0);
    const completed = (choice: Choice | undefined): PlanningEarthquake | undefined => {
      if (!choice) return undefined;
      const count = totals.reduce((reached, total) => reached + Number(total >= choice.expected), 0);
      const settle: PlanningEarthquake['settle'] = (lossOf) => completed(chooseByRuns(candidates, choose, lossOf));
      return { ...choice, returnPeriod: years / Math.max(1, count), settle };
    };
    return completed(choose(candidates));
  }

  const likely = chosen(likeliest, damaging / UNLUCKY_FACTOR);
  const ofPeriod = rare < least ? undefined : chosen(ofReferencePeriod, rare / 2);
  return [likely, ofPeriod].filter((earthquake) => earthquake !== undefined);
}
