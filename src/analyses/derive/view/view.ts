// The view of derived curves.

import { measureLabel } from '../../../domain/measures.js';
import type { ModelTables } from '../../../domain/tables.js';
import {
  type Blocks,
  blocksOf,
  group,
  moreNote,
  note,
  paragraph,
  section,
  titled,
} from '../../../domain/view/blocks.js';
import { measureTitle } from '../../../domain/view/chart.js';
import { clipped } from '../../../domain/view/clipped.js';
import { damagedLegend } from '../../../domain/view/legend.js';
import { fromTo, percent, plain, significant, twoDecimals } from '../../../domain/view/numerals.js';
import { assumptionsSection, consultedTables, type InputFile, inputsTable } from '../../../domain/view/sources.js';
import { known, minor, nameColumn, type TableColumn, table, textColumn } from '../../../domain/view/table.js';
import { term } from '../../../domain/view/terms.js';
import type { FullView, View } from '../../../domain/view/view.js';
import { rankWarnings } from '../../../domain/view/warning-ranks.js';
import { bandOfFit, type Fit, type FittedState } from '../../../dynamics/fitting.js';
import { BEYOND_REPAIR, damageRanks, type PerformanceLevels } from '../../../dynamics/park-ang.js';
import { loopChart } from '../../../dynamics/view/charts.js';
import { allOf, joined, type Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { Warning } from '../../../notices/warnings.js';
import type { Lognormal } from '../../../numerics/lognormal-fit.js';
import { curvesOf, type Derivation, type DerivedClass, type DeriveSummary } from '../derivation.js';
import {
  fragilityChart,
  idaChart,
  MAX_RECORD_LINES,
  reachOf,
  recordSpectraChart,
  vulnerabilityChart,
} from './charts.js';

const MAX_CLASSES = 24;
const MAX_CLASSES_IN_TABLE = 100;
const MAX_CLASSES_IN_CHART = 8;
const CLASS_TITLE = say('derive-view.class');
const MEASURE = say('derive-view.measure');

export interface ShownDerivation {
  readonly derivation: Derivation;
  readonly summary: DeriveSummary;
  readonly levels: PerformanceLevels;
  readonly warnings: readonly Warning[];
}

function medianAndBeta(curve: Lognormal | undefined): Text | null {
  return curve
    ? say('derive-view.median-beta', { median: significant(curve.median, 3), beta: twoDecimals(curve.beta) })
    : null;
}

function confidenceBand(state: FittedState, parameter: keyof Lognormal): Text | null {
  const band = bandOfFit(state, (curve) => curve[parameter]);
  return band && fromTo(significant(band[0], 3), significant(band[1], 3));
}

/** Both fits of each state of some classes. */
function fitsTable(classes: readonly DerivedClass[], { scale }: Derivation, namesClasses: boolean): Blocks {
  const rows = classes.flatMap((derived) =>
    derived.states.map((state, k) => ({ derived, state, name: term(scale.states[k + 1]) })),
  );
  const fitOf = (state: FittedState, fit: Fit): Text | null =>
    state.lack === undefined ? medianAndBeta(state.fits[fit]) : null;
  return table(rows, [
    namesClasses && textColumn(CLASS_TITLE, ({ derived }) => derived.name),
    namesClasses && textColumn(MEASURE, ({ derived }) => measureTitle(derived.measure)),
    nameColumn(say('derive-view.state')),
    {
      title: say('derive-view.likelihood'),
      cell: ({ state }) => fitOf(state, 'likelihood') ?? say('derive-view.no-curve'),
    },
    { title: say('derive-view.least-squares'), cell: ({ state }) => fitOf(state, 'least-squares') },
    { title: say('derive-view.median-band'), cell: ({ state }) => confidenceBand(state, 'median') },
    { title: say('derive-view.beta-band'), isMinor: true, cell: ({ state }) => confidenceBand(state, 'beta') },
    minor(textColumn(say('derive-view.why-no-curve'), ({ state }) => state.lack ?? null)),
  ]);
}

function performanceColumns({ elasticG, repairableG }: PerformanceLevels): TableColumn<DerivedClass>[] {
  return [
    {
      title: say('derive-view.elastic-at', { elasticG }),
      cell: ({ performance: met }) => known(met?.elastic, percent),
    },
    {
      title: say('derive-view.repairable-at', { repairableG }),
      cell: ({ performance: met }) => known(met?.repairable, percent),
    },
  ];
}

export function derivationView({ derivation, levels, warnings }: ShownDerivation): View {
  const { classes, origin } = derivation;
  const fitted = classes.filter(curvesOf).length;
  return {
    title: say('derive-view.title'),
    answer: [say('derive-view.answer', { fitted, count: classes.length }), origin],
    body: blocksOf(
      fitsTable(classes, derivation, true),
      table(
        classes.filter(({ performance: met }) => met),
        [nameColumn(CLASS_TITLE), ...performanceColumns(levels)],
      ),
    ),
    warnings: rankWarnings(warnings),
  };
}

function curvesOverview({ derivation, levels }: ShownDerivation): Blocks {
  const { classes, scale, published } = derivation;
  const states = scale.states.slice(1).map(
    (state, k): TableColumn<DerivedClass> => ({
      title: say('derive-view.of-state', { state: term(state) }),
      cell: (derived) => medianAndBeta(derived.states[k].curve) ?? '–',
    }),
  );
  const shareMeasure = classes.every(({ measure }) => measure === classes[0].measure);
  return [
    table(classes.slice(0, MAX_CLASSES_IN_TABLE), [
      nameColumn(CLASS_TITLE),
      textColumn(MEASURE, ({ measure }) => measureTitle(measure)),
      ...states,
      ...performanceColumns(levels),
    ]),
    shareMeasure &&
      group(
        'medium',
        vulnerabilityChart(classes.slice(0, MAX_CLASSES_IN_CHART), derivation, say('derive-view.loss-of-classes')),
      ),
    paragraph(published.length > 0 && say('derive-view.squares')),
  ];
}

function classFacts(
  { ida }: DerivedClass,
  { cases, periodS, collapsed, unconverged }: DeriveSummary['classes'][number],
): Text {
  if (!ida) return say('derive-view.buildings', { count: Math.round(cases) });
  return say('derive-view.runs', {
    storeys: ida.structure.storeys.length,
    period: significant(periodS ?? 0, 3),
    cases,
    collapsed: collapsed ?? 0,
    unconverged: unconverged ?? 0,
  });
}

/** The IDA curves, and the loop under the first record at about the level that damages the class beyond repair. */
function historyCharts(derived: DerivedClass, { records: [record] }: Derivation, tables: ModelTables): Blocks {
  const { ida, states, measure } = derived;
  if (!ida) return null;
  const level = Number((states[BEYOND_REPAIR - 1]?.curve?.median ?? reachOf(derived)).toPrecision(2));
  const title = say('derive-view.hysteresis', {
    record: clipped(record.name, 30),
    measure: measureLabel(measure),
    level: plain(level),
  });
  return [
    idaChart(ida, damageRanks(tables).starts),
    loopChart(ida.structure, record, level / ida.recordLevels[0], title),
  ];
}

function classesInFull({ derivation, summary }: ShownDerivation, tables: ModelTables): Blocks {
  const { classes, scale, fit, lossRatios } = derivation;
  const details = classes
    .slice(0, MAX_CLASSES)
    .map((derived, i) =>
      titled(
        3,
        derived.name,
        paragraph(classFacts(derived, summary.classes[i])),
        fitsTable([derived], derivation, false),
        group(
          'pair',
          fragilityChart(derived, derivation),
          vulnerabilityChart([derived], derivation, say('derive-view.specific-loss')),
          historyCharts(derived, derivation, tables),
        ),
      ),
    );
  return [
    paragraph(say('derive-view.guide', { fit, ratios: joined('comma', lossRatios.map(plain)) })),
    damagedLegend(scale.states.map(term)),
    details,
    moreNote(classes.length, MAX_CLASSES, 'summary.json'),
  ];
}

export function fullDerivationView(
  shown: ShownDerivation,
  tables: ModelTables,
  inputs: readonly InputFile[],
): FullView {
  const { records } = shown.derivation;
  const names = allOf(
    records.map(({ name }) => name),
    MAX_RECORD_LINES,
  );
  return {
    ...derivationView(shown),
    firstPage: blocksOf(curvesOverview(shown)),
    sections: [
      section('curves', say('derive-view.classes'), classesInFull(shown, tables)),
      section(
        'records',
        say('derive-view.records'),
        records.length > 0 && [group('medium', recordSpectraChart(records)), note(names)],
      ),
      assumptionsSection(shown.warnings, consultedTables(tables), inputsTable(inputs)),
    ],
  };
}
