// buildings.csv: a block of rows for each result, in the inventory's order.

import { type Portfolio, storeysOf } from '../../calculators/portfolio/portfolio.js';
import type { Alternative, AnnualResult, Result } from '../../calculators/result.js';
import { overYears, REFERENCE_YEARS } from '../../domain/hazard-curve.js';
import { type Measure, measureUnit } from '../../domain/measures.js';
import { once } from '../../domain/once.js';
import type { Cell, ResultTable } from '../../domain/result-table.js';
import { nameKey } from '../../domain/text.js';
import type { Evaluation } from '../../engine/cells.js';
import { type Branch, classNameOf, detailOf } from '../../engine/plan.js';
import { medianOf, sigmaOf } from '../../hazard/demand.js';
import type { AddedColumn, Assessment } from '../analysis.js';
import { amountColumns, LEADING_COLUMNS, stateColumns } from './total-columns.js';

/** Writes some of what a result says of one row into `out`. */
type Writer = (row: number, cell: number, out: Cell[]) => void;

/** What the writers of one result share. */
interface Block {
  readonly result: Result;
  readonly evaluation: Evaluation;
  readonly portfolio: Portfolio;
  at(column: string): number;
}

/** What depends on the kind of a result. */
interface Layout {
  readonly columns: readonly string[];
  readonly hasSigma: boolean;
  levelColumn(measure: Measure): string;
  writer?(block: Block): Writer;
}

const periodColumns = (years: number): string[] => [overYears('loss_ratio_at', years), overYears('loss_at', years)];

function annualWriter({ returnPeriods }: AnnualResult, { evaluation: { plan, values }, portfolio, at }: Block): Writer {
  const deathRisk = at('death_risk');
  const deaths = plan.slots.indexOf('deaths');
  const periods = returnPeriods.map(({ years, lossRatioOfCell }) => ({
    lossRatioOfCell: lossRatioOfCell(),
    columns: periodColumns(years).map(at),
  }));
  return (row, cell, out) => {
    out[deathRisk] = values[cell * plan.slots.length + deaths];
    for (const { lossRatioOfCell, columns } of periods) {
      out[columns[0]] = lossRatioOfCell[cell];
      out[columns[1]] = lossRatioOfCell[cell] * (portfolio.exposure.value?.[row] ?? Number.NaN);
    }
  };
}

function layoutOf(result: Result): Layout {
  switch (result.kind) {
    case 'scenario':
      return { columns: [], hasSigma: result.shaking.isEstimate, levelColumn: (measure) => measure };
    case 'annual':
      return {
        columns: ['death_risk', ...result.returnPeriods.flatMap(({ years }) => periodColumns(years))],
        hasSigma: false,
        levelColumn: (measure) => overYears(measure, REFERENCE_YEARS),
        writer: (block) => annualWriter(result, block),
      };
  }
}

function sigmaColumn(measure: Measure): string {
  return measureUnit(measure) ? `sigma_ln_${measure.replace(/_(g|m|cm_s)$/, '')}` : `sigma_${measure}`;
}

function rangeColumns({ label }: Alternative): string[] {
  const suffix = label.replaceAll(' ', '_');
  return [`mean_grade_${suffix}`, `loss_ratio_${suffix}`];
}

function resultColumns(result: Result): string[] {
  const { plan, measures, alternatives } = result;
  const { columns, hasSigma, levelColumn } = layoutOf(result);
  return [
    ...(plan.method.detailColumns ?? []),
    ...plan.outputColumns,
    ...columns,
    ...measures.flatMap(({ read, source }) => [
      levelColumn(read),
      levelColumn(source),
      ...(hasSigma ? [sigmaColumn(read)] : []),
    ]),
    ...alternatives.filter(({ perCell }) => perCell).flatMap(rangeColumns),
  ];
}

function damageWriter({ evaluation: { plan, values }, portfolio: { exposure }, at }: Block): Writer {
  const { stateCount, slots } = plan;
  const firstState = at('ds0');
  const meanGrade = at('mean_grade');
  const lossRatio = at('loss_ratio');
  const loss = slots.indexOf('loss');
  const amounts = plan.consequences.quantities.map(({ name, rate, base }) => ({
    column: at(name),
    slot: slots.indexOf(rate),
    base: exposure[base],
  }));
  return (row, cell, out) => {
    const offset = cell * slots.length;
    let grade = 0;
    for (let k = 0; k < stateCount; k++) {
      out[firstState + k] = values[offset + k] * exposure.count[row];
      grade += k * values[offset + k];
    }
    out[meanGrade] = stateCount > 0 ? grade : null;
    out[lossRatio] = values[offset + loss];
    for (const { column, slot, base } of amounts) out[column] = base ? values[offset + slot] * base[row] : null;
  };
}

function methodWriter({ evaluation: { plan, values, cells }, at }: Block): Writer {
  const className = at('class');
  const names: string[] = [];
  const details = (plan.method.detailColumns ?? []).map(at);
  const outputs = plan.outputColumns.map((name) => ({ column: at(name), slot: plan.slots.indexOf(name) }));
  return (_, cell, out) => {
    const mix = cells.mixOfCell[cell];
    names[mix] ??= classNameOf(plan.mixes[mix] as Branch[]);
    out[className] = names[mix];
    for (let k = 0; k < details.length; k++)
      out[details[k]] = detailOf(plan.mixes[cells.mixOfCell[cell]] as Branch[], k);
    for (const { column, slot } of outputs) out[column] = values[cell * plan.slots.length + slot];
  };
}

/** Motions are shown as the source states them, whatever component a model takes. */
function shakingWriter({ result, evaluation: { demands, cells }, at }: Block): Writer {
  const { hasSigma, levelColumn } = layoutOf(result);
  const shown = demands.map((demand) => {
    const stated = demand.field.asStated ?? demand.field;
    return {
      stated,
      demand: demand.relation ? demand : { ...demand, field: stated },
      source: at(levelColumn(demand.field.measure)),
      column: at(levelColumn(demand.measure)),
      sigma: hasSigma ? at(sigmaColumn(demand.measure)) : -1,
    };
  });
  return (_, cell, out) => {
    const site = cells.siteOfCell[cell];
    for (const { stated, demand, source, column, sigma } of shown) {
      if (source !== column) out[source] = stated.median(site);
      // No shaking at all has no intensity.
      const level = medianOf(demand, site);
      out[column] = level === -Infinity ? null : level;
      if (sigma >= 0) out[sigma] = sigmaOf(demand, site);
    }
  };
}

function rangeWriter({ result, at }: Block): Writer {
  const ranges = result.alternatives.flatMap((alternative) =>
    alternative.perCell ? { perCell: alternative.perCell.borrow(), columns: rangeColumns(alternative).map(at) } : [],
  );
  return (_, cell, out) => {
    for (const { perCell, columns } of ranges) {
      out[columns[0]] = perCell[2 * cell];
      out[columns[1]] = perCell[2 * cell + 1];
    }
  };
}

function addedWriter({ result, at }: Block, added: readonly AddedColumn[]): Writer {
  const filled = added.flatMap(({ name, cellsOf }) => {
    const cellAt = cellsOf(result);
    return cellAt ? { column: at(name), cellAt } : [];
  });
  return (row, _, out) => {
    for (const { column, cellAt } of filled) out[column] = cellAt(row);
  };
}

function rowWriter(block: Block, added: readonly AddedColumn[]): Writer {
  const writeDamage = damageWriter(block);
  const writeMethod = methodWriter(block);
  const writeShaking = shakingWriter(block);
  const writeOfKind = layoutOf(block.result).writer?.(block);
  const writeRanges = rangeWriter(block);
  const writeAdded = addedWriter(block, added);
  return (row, cell, out) => {
    writeDamage(row, cell, out);
    writeMethod(row, cell, out);
    writeAdded(row, cell, out);
    writeShaking(row, cell, out);
    writeOfKind?.(row, cell, out);
    writeRanges(row, cell, out);
  };
}

type RowColumn = [name: string, cell: (row: number) => Cell];

/** What is known of each row whatever the result. */
function portfolioColumns({
  inventory,
  classification,
  exposure,
  estimates,
  estimatedInRow,
  zones,
}: Portfolio): RowColumn[] {
  const namesOfBits = new Map<number, string>();
  const estimated = (bits: number): string =>
    once(namesOfBits, bits, () => estimates.flatMap(({ base }, k) => (bits & (1 << k) ? base : [])).join(' '));
  const { lon, lat, year } = inventory.numbers;
  const hasStoreys = classification.mixes.some(({ branches }) => branches.every(({ kind }) => kind.storeys));
  const storeys = hasStoreys
    ? new Float64Array(inventory.size).map((_, row) => storeysOf(classification, row))
    : undefined;
  const { area_m2, value, residents, occupants } = exposure;
  const { occupancy } = inventory.words;
  const columns: RowColumn[] = [];
  if (inventory.words.typology)
    columns.push(['typology', (row) => classification.mixes[classification.mixOfRow[row]].written ?? null]);
  if (zones.title) columns.push(['zone', (row) => zones.names[zones.groupOfRow[row]]]);
  if (occupancy) columns.push(['occupancy', (row) => occupancy.labels[occupancy.codes[row]] ?? null]);
  for (const [name, numbers] of Object.entries({ lon, lat, storeys, year, area_m2, value, residents, occupants })) {
    if (numbers) columns.push([name, (row) => numbers[row]]);
  }
  if (estimates.length > 0) columns.push(['estimated', (row) => estimated(estimatedInRow[row])]);
  return columns;
}

/** The inventory's other columns, under names that no column has yet. */
function tagColumns({ inventory }: Portfolio, others: readonly string[]): RowColumn[] {
  const taken = new Set(others.map(nameKey));
  return inventory.tags.map((tag) => {
    let name = tag.header;
    while (taken.has(nameKey(name))) name += '_input';
    taken.add(nameKey(name));
    return [name, (row) => tag.cell(row)];
  });
}

export function buildingsTable(assessment: Assessment): ResultTable {
  const { portfolio, results, plans, findings } = assessment;
  const { inventory, exposure } = portfolio;
  const totals = [...LEADING_COLUMNS, ...stateColumns(plans), ...amountColumns(plans)];
  const added = findings.flatMap(({ buildingColumns = [] }) => buildingColumns);
  const addedNames = added.map(({ name }) => name);
  const ofResults = [...new Set(['id', ...totals, 'class', ...addedNames, ...results.flatMap(resultColumns)])];
  const ofRows = portfolioColumns(portfolio);
  ofRows.push(...tagColumns(portfolio, [...ofResults, ...ofRows.map(([name]) => name)]));
  const columns = [...ofResults, ...ofRows.map(([name]) => name)];
  const at = (column: string): number => columns.indexOf(column);
  const count = at('count');
  return {
    columns,
    size: results.reduce((total, result) => total + result.totals.rows, 0),
    forEach(take) {
      for (const result of results) {
        const evaluation = result.evaluation.borrow();
        const write = rowWriter({ result, evaluation, portfolio, at }, added);
        const out = new Array<Cell>(columns.length).fill(null);
        out[at('scenario')] = result.scenario;
        out[at('method')] = result.method;
        out[at('scale')] = result.plan.method.scale?.name ?? null;
        for (let row = 0; row < inventory.size; row++) {
          const cell = evaluation.assessedCell(row);
          if (cell < 0) continue;
          out[0] = inventory.id(row);
          out[count] = exposure.count[row];
          write(row, cell, out);
          for (let k = 0; k < ofRows.length; k++) out[ofResults.length + k] = ofRows[k][1](row);
          take(out, row);
        }
      }
    },
  };
}
