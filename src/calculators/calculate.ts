// Hands a study to the calculator of its kind of hazard.

import { InputError } from '../notices/input-error.js';
import { joined, type Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import { type AnnualCalculation, calculateAnnualRisk } from './annual/annual.js';
import type { EventSet } from './event-set.js';
import type { Simulation } from './event-sets/simulation.js';
import { calculateEvents, type EventCalculation } from './events.js';
import { warnOfGaps } from './gaps.js';
import { type Ledger, ledgerOf } from './ledger.js';
import type { Calculating } from './means.js';
import type { Portfolio } from './portfolio/portfolio.js';
import type { Result } from './result.js';
import { calculateScenarios, type ScenarioCalculation } from './scenario.js';
import type { Study } from './study.js';

type OfKind = ScenarioCalculation | AnnualCalculation | EventCalculation;

export type Calculation = OfKind & {
  /** A row counts as assessed if any result assesses it. */
  readonly ledger: Ledger;
};

function runCalculator(study: Study, calculating: Calculating): OfKind | Promise<OfKind> {
  const { hazard } = study;
  switch (hazard.kind) {
    case 'scenarios':
      return calculateScenarios(study, hazard, calculating);
    case 'curves':
      return calculateAnnualRisk(study, hazard, calculating);
    case 'events':
      return calculateEvents(study, hazard, calculating);
  }
}

function firstInvalidRow({ inventory, invalid }: Portfolio): Text | undefined {
  const found = [...invalid].find(([row]) => !inventory.notBuildings.has(row));
  if (!found) return undefined;
  const [row, reason] = found;
  const file = inventory.fileOf?.(row) ?? inventory.file;
  return say('calculation.first-invalid-row', { row: inventory.rowNumbers[row], file, reason });
}

function nothingLeft(portfolio: Portfolio, { exclusions }: Result): InputError {
  const reasons = exclusions.map(({ reason, rows }) => joined('space', [reason, `(${rows})`]));
  // The largest group of rows comes first, and the remedy is for that.
  const isByShaking = exclusions[0]?.isByShaking;
  return new InputError({
    ...say('calculation.nothing-left', { reasons: joined('semicolon', reasons) }),
    file: portfolio.inventory.file,
    remedy: isByShaking ? undefined : firstInvalidRow(portfolio),
  });
}

/** Runs every method under the whole hazard. */
export async function calculate(study: Study, calculating: Calculating): Promise<Calculation> {
  const { portfolio, warnings } = study;
  const calculation = await runCalculator(study, calculating);
  const results: readonly Result[] = calculation.results;
  const isAssessed = (row: number): boolean => results.some(({ coverage }) => coverage.isAssessed(row));
  const ledger = results.length === 1 ? results[0].ledger : ledgerOf(portfolio.exposure, isAssessed);
  if (ledger.assessed.rows === 0) throw nothingLeft(portfolio, results[0]);
  for (const result of results) warnOfGaps(result, warnings);
  return { ...calculation, ledger };
}

/** One for each method where the earthquakes have annual rates, and otherwise none. */
export const eventSetsOf = (calculation: Calculation): readonly EventSet[] =>
  calculation.kind === 'events' ? calculation.eventSets : [];

/** One for each method under seismic sources, and otherwise none. */
export const simulationsOf = (calculation: Calculation): readonly Simulation[] =>
  calculation.kind === 'curves' ? calculation.simulations : [];
