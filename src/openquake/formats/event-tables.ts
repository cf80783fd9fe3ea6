// The result tables of OpenQuake's event-based calculators. All branches of the logic trees are pooled as one realization.

import type { EventPayments, InsuredLoss } from '../../analyses/analysis.js';
import type { EventLosses } from '../../calculators/event-sets/event-losses.js';
import { totalsInEvents } from '../../calculators/event-sets/event-work.js';
import { type CurveKind, curvesOf } from '../../calculators/event-sets/loss-curves.js';
import type { Simulation } from '../../calculators/event-sets/simulation.js';
import type { Portfolio } from '../../calculators/portfolio/portfolio.js';
import { categorise, type TextColumn } from '../../domain/inventory.js';
import { once } from '../../domain/once.js';
import type { LossColumns, Quantity } from '../../domain/quantities.js';
import { type Cell, type ResultTable, tableOfRows } from '../../domain/result-table.js';
import type { Evaluation } from '../../engine/cells.js';
import { groupRows } from '../../numerics/grouping.js';
import { sum } from '../../numerics/sums.js';

/** One column of one loss type, over some of the rows. */
interface EventColumn {
  readonly lossType: string;
  readonly name: string;
  /** What its ratio refers to. */
  readonly exposed: number;
  readonly events: Pick<EventPayments, 'column'>;
  readonly totals: Float64Array;
}

/** That of a loss which is not insured. */
interface LossColumn extends EventColumn {
  readonly events: EventLosses;
}

export interface EventRun {
  readonly portfolio: Portfolio;
  readonly evaluation: Evaluation;
  readonly simulation: Simulation;
  readonly types: readonly LossColumns[];
  /** By the cost that is insured, or by some joined with +. */
  readonly insured: ReadonlyMap<string, InsuredLoss>;
}

/** A pass through the earthquakes holds a table for each total at each site, so it takes only so many. */
const TOTALS_PER_PASS = 32;

const isOwnLoss = ({ name, base }: Quantity): boolean => name === 'loss' && base === 'value';

/** The columns of each group of rows. `withStates` adds the buildings in each state of damage. */
function columnsByGroup(
  run: EventRun,
  groupOfRow: Int32Array,
  groupCount: number,
  withStates: boolean,
): LossColumn[][] {
  const { portfolio, evaluation, simulation } = run;
  const { plan, assessedCell } = evaluation;
  const wanted = run.types.flatMap(({ lossType, states, amounts }) =>
    [...(withStates ? states.slice(1) : []), ...amounts].map(([name, quantity]) => ({ lossType, name, quantity })),
  );
  const heldBy = (group: number, { name, base }: Quantity): Float64Array => {
    const given = portfolio.exposure[plan.quantities.find((own) => own.name === name)?.base ?? base];
    const isIn = (row: number): boolean => groupOfRow[row] === group && assessedCell(row) >= 0;
    return Float64Array.from(groupOfRow, (_, row) => (isIn(row) && given?.[row]) || 0);
  };
  if (groupCount === 1 && wanted.length === 1 && isOwnLoss(wanted[0].quantity)) {
    const { losses: events } = simulation;
    return [
      [{ ...wanted[0], exposed: sum(heldBy(0, wanted[0].quantity)), events, totals: events.column('loss_ratio') }],
    ];
  }

  const all = Array.from({ length: groupCount }, (_, group) => wanted.map((column) => ({ ...column, group }))).flat();
  const columns: LossColumn[][] = Array.from({ length: groupCount }, () => []);
  for (let from = 0; from < all.length; from += TOTALS_PER_PASS) {
    const batch = all.slice(from, from + TOTALS_PER_PASS);
    const terms = batch.map(({ group, quantity }, total) => ({
      total,
      slot: plan.slots.indexOf(quantity.rate),
      held: heldBy(group, quantity),
    }));
    const events = totalsInEvents(evaluation, portfolio, simulation.catalogue, terms);
    batch.forEach(({ group, lossType, name }, t) => {
      columns[group].push({ lossType, name, exposed: sum(terms[t].held), events, totals: events.total(t) });
    });
  }
  return columns;
}

/** Each insured loss is a loss type of its own. */
function withInsured(
  { insured }: EventRun,
  columns: EventColumn[],
  eventsOf: (loss: InsuredLoss) => EventPayments | undefined,
): EventColumn[] {
  const added = [...insured].flatMap(([costs, loss]): EventColumn[] => {
    const covered = columns.filter(
      ({ lossType, name }) => costs.split('+').includes(lossType) && name.startsWith('loss'),
    );
    const events = eventsOf(loss);
    if (!events || covered.length === 0) return [];
    const exposed = sum(covered.map((column) => column.exposed));
    return [{ name: covered[0].name, lossType: `${costs}_ins`, exposed, events, totals: events.total(0) }];
  });
  return [...columns, ...added];
}

export function wholeColumns(run: EventRun): { losses: LossColumn[]; all: EventColumn[] } {
  const [losses] = columnsByGroup(run, new Int32Array(run.portfolio.inventory.size), 1, true);
  return { losses, all: withInsured(run, losses, ({ ofEvents }) => ofEvents) };
}

const KIND_OF_TYPE: Readonly<Record<string, CurveKind>> = { ep: 'event', aep: 'year_sum', oep: 'year_max' };

/** What a job asks of its curves. */
export interface CurveChoices {
  readonly returnPeriods: readonly number[];
  /** Some of ep, aep and oep. */
  readonly curveTypes: readonly string[];
}

function curveTable(
  { types, simulation }: EventRun,
  { returnPeriods, curveTypes }: CurveChoices,
  headers: readonly string[],
  groups: readonly { readonly labels: readonly string[]; readonly columns: readonly EventColumn[] }[],
): ResultTable {
  const names = [...new Set(types.flatMap(({ amounts }) => amounts.map(([name]) => name)))];
  const wanted = Object.keys(KIND_OF_TYPE).filter((type) => curveTypes.includes(type));
  const rows = groups.flatMap(({ labels, columns }) =>
    [...new Set(columns.map(({ lossType }) => lossType))].flatMap((lossType) => {
      const ofNames = names.map((name) => {
        const column = columns.find((each) => each.lossType === lossType && each.name === name);
        return (
          column && {
            ...column,
            curves: curvesOf(column.totals, column.events.column('year'), simulation.catalogue.years),
          }
        );
      });
      const cellsAt = (years: number): Cell[] =>
        ofNames.flatMap((column) =>
          wanted.flatMap((type) => {
            const total = column?.curves[KIND_OF_TYPE[type]].at(years).total;
            return column && total !== undefined ? [total, total / column.exposed] : [null, null];
          }),
        );
      return returnPeriods.map((years): Cell[] => [...labels, years, lossType, ...cellsAt(years)]);
    }),
  );
  const stems = names.flatMap((name) =>
    wanted.map((type) => (name === 'losses' ? 'loss' : name) + (type === 'ep' ? '' : `_${type}`)),
  );
  const columns = stems.flatMap((stem) => [`${stem}_value`, `${stem}_ratio`]);
  return tableOfRows([...headers, 'return_period', 'loss_type', ...columns], rows);
}

/** aggcurves of the whole portfolio. */
export function wholeCurveTable(run: EventRun, choices: CurveChoices, columns: readonly EventColumn[]): ResultTable {
  return curveTable(run, choices, [], [{ labels: [], columns }]);
}

/** aggcurves for each combination of some tags. */
export function taggedCurveTable(run: EventRun, choices: CurveChoices, tags: readonly TextColumn[]): ResultTable {
  const { size } = run.portfolio.inventory;
  const codes = tags.map((tag) => categorise(tag, size, (cell) => cell).codes);
  const { firstRow, groupOfRow } = groupRows(size, codes);
  const groups = columnsByGroup(run, groupOfRow, firstRow.length, false).map((columns, group) => ({
    labels: tags.map((tag) => tag.cell(firstRow[group])),
    columns: withInsured(run, columns, ({ ofEventsAmong }) => ofEventsAmong?.((row) => groupOfRow[row] === group)),
  }));
  const headers = tags.map(({ header }) => header);
  return curveTable(run, choices, headers, groups);
}

/** risk_by_event. Every earthquake has a rupture of its own, with the same number. */
export function riskByEventTable(columns: readonly EventColumn[]): ResultTable {
  const names = [...new Set(columns.map(({ name }) => name))];
  const rows = new Map<string, Cell[]>();
  for (const { lossType, name, events, totals } of columns) {
    const places = events.column('place');
    const years = events.column('year');
    totals.forEach((total, i) => {
      if (total === 0) return;
      const blank = (): Cell[] => [places[i], ...names.map(() => 0), lossType, places[i], years[i] + 1];
      once(rows, `${lossType} ${places[i]}`, blank)[1 + names.indexOf(name)] = total;
    });
  }
  return tableOfRows(['event_id', ...names, 'loss_type', 'rup_id', 'year'], [...rows.values()]);
}

/** src_loss: the sum over all the years. */
export function sourceLossTable({ simulation }: EventRun, { events, totals }: LossColumn): ResultTable {
  const { sourceIds } = simulation.catalogue.sources;
  const ofSources = new Float64Array(sourceIds.length);
  events.column('source').forEach((source, i) => {
    ofSources[source] += totals[i];
  });
  const rows = sourceIds.map((id, source) => [id, ofSources[source]]);
  return tableOfRows(['source', 'value'], rows);
}

/** Gives a row of cells for each earthquake that did harm. */
function eventTable(
  { losses }: Simulation,
  columns: readonly string[],
  cellsOf: (row: ReturnType<EventLosses['row']>) => Cell[],
): ResultTable {
  return {
    columns,
    size: losses.size,
    forEach(take) {
      for (let index = 0; index < losses.size; index++) take(cellsOf(losses.row(index)), index);
    },
  };
}

export function eventsTable({ simulation }: EventRun): ResultTable {
  const columns = ['event_id', 'rup_id', 'rlz_id', 'year', 'ses_id'];
  return eventTable(simulation, columns, ({ place, year }) => [place, place, 0, year + 1, year + 1]);
}

export function rupturesTable({ simulation }: EventRun): ResultTable {
  const { sourceIds, regions } = simulation.catalogue.sources;
  const columns = [
    ...['rup_id', 'source_id', 'multiplicity', 'mag', 'centroid_lon', 'centroid_lat', 'centroid_depth'],
    ...['trt', 'strike', 'dip', 'rake'],
  ];
  return eventTable(simulation, columns, (row) => [
    row.place,
    sourceIds[row.source],
    1,
    row.magnitude,
    row.lon,
    row.lat,
    row.depthKm,
    regions[row.region].name,
    row.strike,
    row.dip,
    row.rake,
  ]);
}
