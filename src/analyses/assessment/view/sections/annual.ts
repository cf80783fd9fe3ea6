// What is shown only under hazard curves.

import { damageOverYears } from '../../../../calculators/annual/annual.js';
import { type DeathRisk, deathRisks } from '../../../../calculators/annual/death-risk.js';
import type { Portfolio } from '../../../../calculators/portfolio/portfolio.js';
import type { AnnualResult } from '../../../../calculators/result.js';
import type { Point } from '../../../../domain/diagram.js';
import { REFERENCE_YEARS } from '../../../../domain/hazard-curve.js';
import { fromAxis, INTENSITY, type Measure } from '../../../../domain/measures.js';
import { type Blocks, group, moreNote, paragraph, section, titled } from '../../../../domain/view/blocks.js';
import {
  type Axis,
  BASELINE,
  chart,
  dots,
  evenly,
  FROM_ZERO,
  line,
  measureTitle,
} from '../../../../domain/view/chart.js';
import { clipped } from '../../../../domain/view/clipped.js';
import { seriesLegend } from '../../../../domain/view/legend.js';
import { exact, fine, finePercent, oneIn, percent, rounded } from '../../../../domain/view/numerals.js';
import { BLUES, seriesColour } from '../../../../domain/view/palette.js';
import { known, nameColumn, type TableColumn, table } from '../../../../domain/view/table.js';
import { classTitle, term } from '../../../../domain/view/terms.js';
import { RateCurve } from '../../../../hazard/rate-curve.js';
import type { ShakingField } from '../../../../hazard/shaking.js';
import type { Text } from '../../../../notices/notice.js';
import { say } from '../../../../notices/say.js';
import type { AnalysisView, Assessment } from '../../../analysis.js';
import { classColumn, damageBar, legendsOf, type StatesRow, statesTable, worstClasses } from '../columns.js';
import { comparableMap } from '../maps/maps.js';
import { meansBy } from '../maps/values.js';
import { LOSS_RATIO, METHOD, RETURN_PERIOD, statesOf } from '../titles.js';

const MAX_CLASSES = 25;
const MAX_LINES = 8;
const MAX_MEASURES = 4;
const MAX_SITES = 2000;
const SHORTEST_YEARS = 1;
const LONGEST_YEARS = 1e5;

const ABOVE_LIMIT = say('annual-view.above-limit');

export function deathRiskTable(assessment: Assessment): Blocks {
  if (assessment.kind !== 'curves') return null;
  const rows = assessment.results.flatMap(({ method, evaluation }) => {
    const [risk] = deathRisks(evaluation.keep(), assessment.portfolio.exposure);
    return risk ? { name: term(method), ...risk } : [];
  });
  return titled(
    4,
    say('annual-view.death-risk'),
    table(rows, [
      nameColumn(METHOD),
      { title: say('spread-view.mean'), cell: ({ mean }) => oneIn(mean) },
      { title: say('annual-view.highest'), cell: ({ highest }) => oneIn(highest) },
      { title: ABOVE_LIMIT, cell: ({ buildingsAbove }) => rounded(buildingsAbove, 3) },
    ]),
  );
}

function worstStates(result: AnnualResult): Blocks {
  const { totals, spanYears: years } = result;
  const inSpan = damageOverYears(totals, years);
  if (!totals.damage || !inSpan) return null;
  const chances = (counts: readonly number[], span: number): StatesRow => ({
    name: say('annual-view.chance-in', { years: span }),
    cells: counts.map((count) => finePercent(count / totals.buildings)),
  });
  const buildings = { name: say('annual-view.buildings-in', { years }), cells: inSpan.map((count) => fine(count, 3)) };
  return titled(
    4,
    say('annual-view.worst-damage'),
    damageBar(inSpan, result.plan.method.scale, true),
    legendsOf([result]),
    statesTable([chances(totals.damage, 1), chances(inSpan, years), buildings], statesOf(result)),
  );
}

interface ClassRisk {
  readonly name: string;
  /** The mean loss ratio of its buildings at each return period. */
  readonly ratios: readonly number[];
  readonly risk: DeathRisk | null;
}

function classRisks(result: AnnualResult, portfolio: Portfolio): ClassRisk[] {
  const evaluation = result.evaluation.keep();
  const means = result.returnPeriods.map(({ lossRatioOfCell }) =>
    meansBy(portfolio, result.classes, (row) => lossRatioOfCell()[evaluation.assessedCell(row)] ?? Number.NaN),
  );
  const risks = deathRisks(evaluation, portfolio.exposure, result.classes);
  return worstClasses(result).map(({ name, index }) => ({
    name,
    ratios: means.map((atPeriod) => atPeriod[index]),
    risk: risks[index],
  }));
}

function lossAtPeriodsChart(classes: readonly ClassRisk[], periods: readonly number[]): Blocks {
  const lines = classes.map(({ ratios }) =>
    periods.map((years, p): Point => [years, 100 * ratios[p]]).filter(([, ratio]) => !Number.isNaN(ratio)),
  );
  if (lines.every((points) => points.length < 2)) return null;
  return chart({
    title: say('annual-view.loss-of-building'),
    description: againstReturnPeriod(LOSS_RATIO),
    legend: seriesLegend(classes.map(({ name }) => classTitle(clipped(name, 30)))),
    x: { type: 'log', inset: 12, ticks: periods.length <= 6 ? periods : 4, format: 'plain', label: RETURN_PERIOD },
    y: FROM_ZERO,
    marks: [BASELINE, lines.map((points, i) => [line(points, seriesColour(i)), dots(points, seriesColour(i))])],
  });
}

export const againstReturnPeriod = (title: Text): Text => say('annual-view.against-period', { title });

export const someYears = (years: number): Text => say('annual-view.years', { years });

function riskByClass(result: AnnualResult, { portfolio }: Assessment): Blocks {
  const periods = result.returnPeriods.map(({ years }) => years);
  const rows = classRisks(result, portfolio);
  return titled(
    4,
    say('annual-view.by-class'),
    paragraph(say('annual-view.by-class-guide')),
    group('medium', lossAtPeriodsChart(rows.slice(0, MAX_LINES), periods)),
    table(rows.slice(0, MAX_CLASSES), [
      classColumn(result),
      ...periods.map(
        (years, p): TableColumn<ClassRisk> => ({
          title: someYears(years),
          cell: ({ ratios }) => known(ratios[p], percent),
        }),
      ),
      { title: say('annual-view.risk-of-death'), cell: ({ risk }) => known(risk?.mean, oneIn) },
      { title: ABOVE_LIMIT, cell: ({ risk }) => known(risk?.buildingsAbove, exact) },
    ]),
    moreNote(rows.length, MAX_CLASSES, 'buildings.csv'),
  );
}

export function annualDetails(result: AnnualResult, assessment: Assessment): Blocks {
  const [risk] = deathRisks(result.evaluation.keep(), assessment.portfolio.exposure);
  const maps = group(
    'pair',
    result.totals.lossRatio !== null && comparableMap(assessment, result, 'annualLossRatio'),
    risk && comparableMap(assessment, result, 'deathRisk'),
  );
  return [worstStates(result), group('together', maps), riskByClass(result, assessment)];
}

/** The part of a curve between the return periods that matter, if it has one. */
function pointsOfCurve({ xs, lnYears }: RateCurve, measure: Measure): Point[] {
  const points = Array.from(xs, (x, i): Point => [fromAxis(measure, x), Math.exp(lnYears[i])]);
  const inRange = points.filter(([, years]) => years >= SHORTEST_YEARS / 1.01 && years <= LONGEST_YEARS * 1.01);
  return inRange.length > 1 ? inRange : points;
}

/** The curves of the mildest, the middle and the most severe site. */
function hazardChart({ measure, curve }: ShakingField, sites: readonly number[]): Blocks {
  if (!curve) return null;
  const curves = sites
    .map((site) => new RateCurve(measure, curve(site)))
    .filter(({ xs }) => xs.length > 1)
    .map((own) => ({ own, level: own.levelAt(REFERENCE_YEARS) }))
    .sort((a, b) => a.level - b.level);
  if (curves.length === 0) return null;
  const lines = [...new Set([0, curves.length >> 1, curves.length - 1])].map((i) =>
    pointsOfCurve(curves[i].own, measure),
  );
  const colours = lines.length > 1 ? [BLUES[0], BLUES[2], BLUES[3]].slice(-lines.length) : [BLUES[2]];
  const label = measureTitle(measure);
  const scale: Axis = measure === INTENSITY ? { format: 'plain' } : { type: 'log', format: 'one-two-five' };
  return chart({
    title: label,
    description: say('annual-view.curves-of', { label }),
    frame: { marginLeft: 56, marginRight: 20 },
    x: { ...scale, nice: true, ticks: 4, label },
    y: { type: 'log', reverse: true, nice: true, ticks: 4, format: 'powers-of-ten', label: RETURN_PERIOD },
    marks: lines.map((points, i) => [line(points, colours[i]), dots(points, colours[i], { radius: 2 })]),
  });
}

export const HAZARD_VIEW: AnalysisView = {
  section(_, { lead }) {
    if (lead.kind !== 'annual') return undefined;
    const { demands, cells } = lead.evaluation.keep();
    const allSites = [...new Set(cells.siteOfCell)].filter((site) => site >= 0).sort((a, b) => a - b);
    const sites = evenly(allSites, MAX_SITES);
    const fields = [...new Map(demands.map(({ field }) => [field.measure, field.asStated ?? field])).values()];
    return section(
      'hazard',
      say('annual-view.section'),
      paragraph(lead.shaking.description, say('annual-view.at-surface', { sites: sites.length })),
      group(
        fields.length > 1 ? 'pair' : 'medium',
        fields.slice(0, MAX_MEASURES).map((field) => hazardChart(field, sites)),
      ),
    );
  },
};
