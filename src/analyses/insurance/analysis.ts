import { simulationsOf } from '../../calculators/calculate.js';
import { curvesOf, relativeErrorOfSum } from '../../calculators/event-sets/loss-curves.js';
import { inputsOf } from '../../calculators/hazard.js';
import { evaluateInput } from '../../calculators/means.js';
import type { Result } from '../../calculators/result.js';
import type { Study } from '../../calculators/study.js';
import type { Step } from '../../domain/method.js';
import { once } from '../../domain/once.js';
import { type Cell, type ResultTable, tableOfRows } from '../../domain/result-table.js';
import { figure, finePercent } from '../../domain/view/numerals.js';
import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import { Sums, sum } from '../../numerics/sums.js';
import type { Analysis, Calculated, Explained, Finding, InsuredLoss } from '../analysis.js';
import type { Cover } from '../importer.js';
import type { AnalysisContext } from '../part.js';
import { insuredByCovers, insuredValue } from './covers.js';
import { insuredInEvents, insuredRows } from './insured-loss.js';
import { type PolicyOf, readPolicies } from './policies.js';
import { type InsuredSummary, insuranceView } from './view.js';

export interface ResultEntries {
  readonly insured: InsuredSummary | null;
}

const COLUMN = 'insured_loss';
const EVENTS_FILE = 'insured-losses.csv';

/** How the policies of a run apply. */
interface Insurer {
  lossOf(result: Result): InsuredLoss;
  /** It is 0 for a row that is not insured. */
  coveredValue(row: number): number;
}

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

function insuredLossOf({ portfolio, hazard }: Calculated, result: Result, policyOf: PolicyOf): InsuredLoss {
  const rows = insuredRows(result.evaluation.borrow(), portfolio.exposure.value as Float64Array, policyOf);
  const catalogue = hazard.kind === 'curves' ? hazard.catalogue : undefined;
  if (!catalogue) return { ofRow: rows.ofRow };
  const ofEventsAmong: InsuredLoss['ofEventsAmong'] = (isCounted) =>
    insuredInEvents(rows, portfolio, catalogue, isCounted);
  return { ofRow: rows.ofRow, ofEvents: ofEventsAmong(() => true), ofEventsAmong };
}

function summaryOf(run: Calculated, { ofRow, ofEvents }: InsuredLoss, insurer: Insurer): InsuredSummary {
  const { count } = run.portfolio.exposure;
  const known = [...ofRow.keys()].filter((row) => !Number.isNaN(ofRow[row]));
  const insured = known.filter((row) => insurer.coveredValue(row) > 0);
  const loss = known.length > 0 ? sum(known.map((row) => ofRow[row])) : null;
  const totals = {
    loss,
    buildings: sum(insured.map((row) => count[row])),
    value: sum(insured.map(insurer.coveredValue)),
  };
  if (!ofEvents || loss === null || run.hazard.kind !== 'curves') return totals;
  const curves = curvesOf(ofEvents.total(0), ofEvents.column('year'), run.hazard.catalogue?.years ?? 0);
  return {
    ...totals,
    standardError: loss * relativeErrorOfSum(ofEvents.total(0)),
    returnPeriods: run.hazard.returnPeriods.map((years) => ({
      years,
      loss: curves.event.at(years).total,
      standardError: curves.event.at(years).standardError,
      yearMax: curves.year_max.at(years).total,
      yearSum: curves.year_sum.at(years).total,
    })),
  };
}

/** `event` and `year` are those of event-losses.csv. */
function eventsTable({ results, hazard }: Calculated, lossOf: (result: Result) => InsuredLoss): ResultTable {
  const firstYear = (hazard.kind === 'curves' && hazard.catalogue?.sources.catalogue?.firstYear) || 1;
  const rows = results.flatMap((result): Cell[][] => {
    const { ofEvents } = lossOf(result);
    if (!ofEvents) return [];
    const places = ofEvents.column('place');
    const years = ofEvents.column('year');
    return Array.from(ofEvents.total(0), (paid, i) => [result.method, places[i] + 1, years[i] + firstYear, paid]);
  });
  return tableOfRows(['method', 'event', 'year', COLUMN], rows);
}

function analyse(run: Calculated, insurer: Insurer): Finding<object, ResultEntries> {
  const { zones } = run.portfolio;
  const losses = new Map<Result, InsuredLoss>();
  const summaries = new Map<Result, InsuredSummary>();
  const lossOf = (result: Result): InsuredLoss => once(losses, result, () => insurer.lossOf(result));
  const summarise = (result: Result): InsuredSummary =>
    once(summaries, result, () => summaryOf(run, lossOf(result), insurer));

  function ofZones(result: Result): (zone: number) => Cell {
    const totals = new Sums(zones.count);
    lossOf(result).ofRow.forEach((paid, row) => {
      totals.add(zones.groupOfRow[row], paid || 0);
    });
    return (zone) => (result.byZone[zone].amounts.loss === null ? null : totals.total(zone));
  }

  return {
    view: insuranceView(summarise),
    insuredLoss: lossOf,
    tables: { [EVENTS_FILE]: () => eventsTable(run, lossOf) },
    buildingColumns: [{ name: COLUMN, cellsOf: (result) => (row) => orNull(lossOf(result).ofRow[row]) }],
    zoneColumns: [{ name: COLUMN, cellsOf: ofZones }],
    resultSummary: (result) => ({ insured: summarise(result) }),
  };
}

function explainRow(study: Omit<Study, 'warnings'>, row: number, policyOf: PolicyOf): Explained[] {
  const values = study.portfolio.exposure.value;
  const policy = values && policyOf(row, values[row]);
  if (!policy) return [];
  const paid = [...inputsOf(study.hazard)].flatMap((input) =>
    study.plans.map((plan): Step => {
      const { ofRow } = insuredRows(evaluateInput(study, input, plan), values, policyOf);
      return {
        label: say('insurance.step.paid', { scenario: input.name, method: plan.method.name }),
        equation: say('insurance.step.equation'),
        value: Number.isNaN(ofRow[row]) ? say('strategic.not-assessed') : figure(ofRow[row]),
      };
    }),
  );
  const steps = [
    { label: say('insurance.step.deductible'), value: finePercent(policy.deductible) },
    { label: say('insurance.step.limit'), value: finePercent(policy.limit) },
    ...paid,
  ];
  return [{ title: say('insurance.title'), steps }];
}

/** For a study under seismic sources. */
export function coversAnalysis(covers: readonly Cover[]): Analysis<object, ResultEntries> {
  return {
    tableNames: [EVENTS_FILE],
    analyse(run) {
      const { portfolio } = run;
      const [{ catalogue }] = simulationsOf(run);
      return analyse(run, {
        lossOf: (result) => insuredByCovers(portfolio, result.evaluation.borrow(), catalogue, covers),
        coveredValue: (row) => insuredValue(portfolio, covers, row),
      });
    },
  };
}

export function loadInsurance(context: AnalysisContext, hasSources: boolean): Analysis<object, ResultEntries> {
  const policyOf = readPolicies(context);
  return {
    tableNames: hasSources ? [EVENTS_FILE] : [],
    check({ portfolio }) {
      if (!portfolio.exposure.value)
        throw new InputError({ ...say('policy.no-value'), file: portfolio.inventory.file });
    },
    analyse(run) {
      const values = run.portfolio.exposure.value as Float64Array;
      return analyse(run, {
        lossOf: (result) => insuredLossOf(run, result, policyOf),
        coveredValue: (row) => (policyOf(row, values[row]) ? values[row] : 0),
      });
    },
    explainRow: (study, row) => explainRow(study, row, policyOf),
  };
}
