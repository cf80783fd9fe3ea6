// The loss of the whole portfolio at return periods, from seismic sources.

import { simulationsOf } from '../../calculators/calculate.js';
import type { EventTotals } from '../../calculators/event-set.js';
import type { Shares } from '../../calculators/event-sets/contributions.js';
import { SCENARIOS_FILE } from '../../calculators/event-sets/scenario-options.js';
import { type PlanningScenario, SCENARIO_NAMES, summariseSimulation } from '../../calculators/event-sets/summary.js';
import type { AnnualResult, Result } from '../../calculators/result.js';
import { REFERENCE_YEARS } from '../../domain/hazard-curve.js';
import { type Blocks, group, moreNote, note, paragraph, present, section, titled } from '../../domain/view/blocks.js';
import {
  type Format,
  figure,
  fine,
  finePercent,
  fromTo,
  money,
  orMore,
  percent,
  plain,
  under,
} from '../../domain/view/numerals.js';
import { known, minor, nameColumn, table, textColumn } from '../../domain/view/table.js';
import { term } from '../../domain/view/terms.js';
import { someBranch } from '../../engine/plan.js';
import { joined, type Text } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { Assessment, FindingView } from '../analysis.js';
import { shareOfRebuilding } from '../assessment/view/answer.js';
import { someYears } from '../assessment/view/sections/annual.js';
import { withVariants } from '../assessment/view/sections/variants.js';
import { DEATHS, LOSS_RATIO, METHOD, REPAIR_COST, withBrackets } from '../assessment/view/titles.js';
import { comparisonTable, curveCharts, lossOf, REACHED_ONCE_IN, type Series } from './curves-view.js';

const MAX_SOURCES = 8;
/** From this many equal buildings, drawing their states changes a rare loss by about 1 %: see docs/sources.md. */
const MANY_BUILDINGS = 50;

/** Smaller figures come from the far tails of the curves, and say nothing. */
const LEAST_DEATHS = 1e-6;

const fewDeaths: Format = (deaths) => (deaths > 0 && deaths < LEAST_DEATHS ? under(plain(LEAST_DEATHS)) : fine(deaths));

type Summary = ReturnType<typeof summariseSimulation>;

function summariesOf(assessment: Assessment): Summary[] {
  return simulationsOf(assessment).map((each, m) => summariseSimulation(each, assessment.results[m] as AnnualResult));
}

function summaryOf(assessment: Assessment, { method }: Result): Summary {
  return summariesOf(assessment).find((summary) => summary.method === method) as Summary;
}

function costOf({ loss, lossRatio }: Omit<EventTotals, 'deaths'>, currency: string | undefined): Text | undefined {
  if (loss !== null) return money(loss, currency);
  return lossRatio === null ? undefined : shareOfRebuilding(finePercent(lossRatio));
}

/** The loss at 475 years, or else at the longest period that was asked for. */
function rareLoss({ returnPeriods }: Summary, currency: string | undefined): Text | undefined {
  const rare = returnPeriods.find(({ years }) => years === REFERENCE_YEARS) ?? returnPeriods.at(-1);
  const cost = rare && costOf(rare, currency);
  return rare?.lossRatio ? say('sources-view.rare-loss', { years: rare.years, cost }) : undefined;
}

/** The number of equal buildings whose total would scatter as much. One that holds most of the value counts as few. */
function equivalentBuildings({ portfolio: { exposure } }: Assessment, { coverage, totals }: Result): number {
  const { count } = exposure;
  const weights = exposure[totals.lossWeight?.base ?? 'count'] ?? count;
  let total = 0;
  let squares = 0;
  for (let row = 0; row < count.length; row++) {
    if (!(weights[row] > 0 && count[row] > 0 && coverage.isAssessed(row))) continue;
    total += weights[row];
    squares += weights[row] ** 2 / count[row];
  }
  return total ** 2 / squares;
}

function fewBuildingsNote(assessment: Assessment, lead: Result): Blocks {
  const isDrawn = someBranch(lead.plan, ({ model }) => model.responses.some(({ draw }) => draw));
  const isFew = Math.round(equivalentBuildings(assessment, lead)) < MANY_BUILDINGS;
  return !isDrawn && isFew && note(say('sources-view.few-buildings'));
}

function returnPeriodTable(summaries: readonly Summary[], currency: string | undefined): Blocks {
  const rows = summaries.flatMap(({ method, annual, returnPeriods }) => [
    { method, name: say('events-view.annual-average'), ...annual },
    ...returnPeriods.map((totals) => ({
      method,
      name: say('insurance.once-in', { years: someYears(totals.years) }),
      ...totals,
    })),
  ]);
  return table(rows, [
    summaries.length > 1 && textColumn(METHOD, ({ method }) => term(method)),
    nameColumn(''),
    { title: LOSS_RATIO, cell: ({ lossRatio }) => known(lossRatio, finePercent) },
    {
      title: withBrackets(REPAIR_COST, currency),
      cell: ({ loss }) => known(loss, (cost) => money(cost, undefined, 3)),
    },
    minor({
      title: say('sources-view.standard-error'),
      cell: ({ lossRatio, standardError }) =>
        lossRatio ? percent((standardError?.lossRatio ?? 0) / lossRatio, 1) : null,
    }),
    { title: DEATHS, cell: ({ deaths }) => known(deaths, fewDeaths) },
  ]);
}

function yearsTable(
  { returnPeriods, yearMax, yearSum }: Summary,
  series: Series,
  currency: string | undefined,
): Blocks {
  const { name, title, format } = lossOf(series, currency);
  const cell = (totals: EventTotals): Text | null => known(name === 'loss' ? totals.loss : totals.lossRatio, format);
  return titled(
    4,
    say('sources-view.by-year', { title }),
    table(
      [...returnPeriods.keys()],
      [
        textColumn(REACHED_ONCE_IN, (p) => someYears(returnPeriods[p].years)),
        { title: say('sources-view.one-earthquake'), cell: (p) => cell(returnPeriods[p]) },
        { title: say('sources-view.year-max'), cell: (p) => cell(yearMax[p]) },
        { title: say('sources-view.year-sum'), cell: (p) => cell(yearSum[p]) },
      ],
    ),
  );
}

function contributionTables({ bySource, byMagnitude, byDistance, annual }: Summary): Blocks {
  const sharesTable = <Row extends Shares>(rows: readonly Row[], title: Text, nameOf: (row: Row) => Text): Blocks =>
    table(rows, [
      textColumn(title, nameOf),
      { title: say('sources-view.loss-share'), cell: ({ lossShare }) => percent(lossShare) },
      annual.deaths !== null && { title: say('sources-view.deaths-share'), cell: (row) => percent(row.deathsShare) },
    ]);
  return titled(
    3,
    say('sources-view.contributions'),
    group(
      'triple',
      group(
        'together',
        sharesTable(bySource.slice(0, MAX_SOURCES), say('sources-view.source'), ({ source }) => source),
        moreNote(bySource.length, MAX_SOURCES, 'contributions.csv'),
      ),
      sharesTable(byMagnitude, say('sources-view.magnitude'), ({ from, to }) => fromTo(plain(from), plain(to))),
      sharesTable(byDistance, say('sources-view.distance'), ({ fromKm, toKm }) =>
        toKm === null ? orMore(plain(fromKm)) : fromTo(plain(fromKm), plain(toKm)),
      ),
    ),
  );
}

function scenarioSentence(scenario: PlanningScenario, currency: string | undefined): Text {
  const { magnitude, epicentre, source, distanceKm, returnPeriod } = scenario;
  const sentence = say('sources-view.scenario', {
    kind: scenario.name === SCENARIO_NAMES.likely ? 'likely' : 'rare',
    magnitude,
    km: Math.round(distanceKm),
    lon: figure(epicentre[0], 6),
    lat: figure(epicentre[1], 6),
    source,
    cost: costOf(scenario, currency),
    years: Number(returnPeriod.toPrecision(2)),
  });
  return joined('space', [sentence, scenario.name === SCENARIO_NAMES.nearest && say('sources-view.only-nearest')]);
}

function scenarioBlocks({ scenarios }: Summary, currency: string | undefined, level: 3 | 4): Blocks {
  if (scenarios.length === 0)
    return titled(level, say('sources-view.for-plan'), paragraph(say('sources-view.none-to-plan')));
  const lacksRare = scenarios.every(({ name }) => name === SCENARIO_NAMES.likely);
  return titled(
    level,
    say('sources-view.for-plan'),
    { kind: 'list', items: scenarios.map((scenario) => scenarioSentence(scenario, currency)) },
    lacksRare && paragraph(say('sources-view.no-rare')),
    level === 3 && paragraph(say('sources-view.to-run', { command: `quakeloss run ${SCENARIOS_FILE}` })),
  );
}

/** The lead's method in the study as it is given, and in each variant. A variant may have chosen another method. */
function variantSeries(assessment: Assessment, { method }: Result): Series[] {
  return withVariants(assessment).flatMap(({ name, assessment: each }) => {
    const simulations = simulationsOf(each);
    const simulation = simulations.find((own) => own.method === method) ?? simulations[0];
    return simulation ? { name, curves: simulation.curves } : [];
  });
}

function variantsTable(assessment: Assessment, lead: Result): Blocks {
  const series = variantSeries(assessment, lead);
  const periods = summaryOf(assessment, lead).returnPeriods.map(({ years }) => years);
  const compared = comparisonTable(series, say('variants-view.variant'), periods, assessment.currency);
  return series.length > 1 && titled(4, say('sources-view.under-variants'), compared);
}

export const SIMULATION_VIEW: FindingView = {
  position: 12,
  answer: (assessment, lead) => present([rareLoss(summaryOf(assessment, lead), assessment.currency)]),
  briefing(assessment, lead) {
    const summary = summaryOf(assessment, lead);
    const scenario = summary.scenarios.at(-1);
    return {
      happens: rareLoss(summary, assessment.currency),
      action:
        scenario &&
        say('sources-view.plan-for', {
          magnitude: Number(scenario.magnitude.toFixed(1)),
          km: Math.round(scenario.distanceKm),
        }),
    };
  },
  body: (assessment, lead) => [
    titled(4, say('sources-view.whole-stock'), returnPeriodTable(summariesOf(assessment), assessment.currency)),
    fewBuildingsNote(assessment, lead),
    variantsTable(assessment, lead),
    scenarioBlocks(summaryOf(assessment, lead), assessment.currency, 4),
  ],
  section(assessment, { lead }) {
    const { currency } = assessment;
    const summary = summaryOf(assessment, lead);
    const ofMethods = simulationsOf(assessment).map(({ method, curves }) => ({ name: term(method), curves }));
    const ofVariants = variantSeries(assessment, lead);
    const { years, events, eventsWithLoss } = summary;
    return section(
      'years',
      say('sources-view.whole-stock'),
      paragraph(rareLoss(summary, currency), say('sources-view.guide', { years, events, eventsWithLoss })),
      curveCharts(ofMethods, currency),
      group(
        'pair',
        titled(4, say('sources-view.at-periods'), returnPeriodTable(summariesOf(assessment), currency)),
        yearsTable(summary, ofVariants[0], currency),
      ),
      fewBuildingsNote(assessment, lead),
      note(say('sources-view.errors')),
      summary.annual.deaths !== null && lead.plan.isCalibrated && note(say('events-view.average-toll')),
      ofVariants.length > 1 && [variantsTable(assessment, lead), curveCharts(ofVariants, currency)],
      contributionTables(summary),
      scenarioBlocks(summary, currency, 3),
    );
  },
};
