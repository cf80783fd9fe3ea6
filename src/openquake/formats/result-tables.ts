// The result tables of OpenQuake 3.24.1, in its columns.

import type { Portfolio } from '../../calculators/portfolio/portfolio.js';
import type { Result } from '../../calculators/result.js';
import { categorise, type TextColumn } from '../../domain/inventory.js';
import type { Exposure, LossColumns, Quantity } from '../../domain/quantities.js';
import { type Cell, type ResultTable, tableOfRows } from '../../domain/result-table.js';
import type { Evaluation } from '../../engine/cells.js';
import { groupRows } from '../../numerics/grouping.js';
import { Sums } from '../../numerics/sums.js';
import { POLICY_TAGS } from '../job/policies.js';

type ValueOfRow = (row: number) => number;

/** A loss type's columns. One that no plan has, as the insured loss, brings its amount in each row. */
export interface TableColumns extends LossColumns {
  readonly amountAt?: ValueOfRow;
  /** What its ratio refers to. */
  readonly baseAt?: ValueOfRow;
}

const distinct = (names: readonly string[]): string[] => [...new Set(names)];
const columnNames = (columns: LossColumns['amounts']): string[] => columns.map(([name]) => name);

/** Returns the amount of a quantity in each assessed row: its rate times its base, or NaN where either is unknown. */
function amountReader({ plan, values, assessedCell }: Evaluation, exposure: Exposure, quantity: Quantity): ValueOfRow {
  const { rate, base } = plan.quantities.find(({ name }) => name === quantity.name) ?? quantity;
  const slot = plan.slots.indexOf(rate);
  const baseOfRow = exposure[base];
  if (!baseOfRow || slot < 0) return () => Number.NaN;
  return (row) => values[assessedCell(row) * plan.slots.length + slot] * baseOfRow[row];
}

/** avg_damages, avg_losses and damages: a row for each asset. */
export function assetTable(
  { inventory, exposure }: Portfolio,
  { classes }: Result,
  evaluation: Evaluation,
  types: readonly TableColumns[],
): ResultTable {
  const amountColumns = types.flatMap(({ lossType, states, amounts, amountAt }) =>
    [...states, ...amounts].map(([name, quantity]) => ({
      header: states.length > 0 ? `${lossType}-${name}` : lossType,
      amountAt: amountAt ?? amountReader(evaluation, exposure, quantity),
    })),
  );
  const tags = inventory.tags.filter(({ header }) => !POLICY_TAGS.includes(header));
  const { lon, lat } = inventory.numbers;
  const taxonomy = inventory.column('typology');
  const cellsOf = (row: number): Cell[] => [
    inventory.id(row),
    ...tags.map((tag) => tag.cell(row)),
    taxonomy?.cell(row) || classes.names[classes.groupOfRow[row]],
    lon?.[row] ?? null,
    lat?.[row] ?? null,
    ...amountColumns.map(({ amountAt }) => amountAt(row)),
  ];
  const tagHeaders = tags.map(({ header }) => header);
  return {
    columns: ['asset_id', ...tagHeaders, 'taxonomy', 'lon', 'lat', ...amountColumns.map(({ header }) => header)],
    size: inventory.size,
    forEach(take) {
      for (let row = 0; row < inventory.size; row++) {
        if (evaluation.assessedCell(row) >= 0) take(cellsOf(row), row);
      }
    },
  };
}

/** aggrisk: a row for each loss type, branch of the logic tree and combination of tags. */
export function aggregateTable(
  { inventory, exposure }: Portfolio,
  branches: readonly Evaluation[],
  types: readonly TableColumns[],
  tags: readonly TextColumn[],
): ResultTable {
  const tagCodes = tags.map((tag) => categorise(tag, inventory.size, (cell) => cell).codes);
  const { firstRow, groupOfRow } = groupRows(inventory.size, tagCodes);
  const amountNames = distinct(types.flatMap(({ amounts }) => columnNames(amounts)));
  const hasBranches = branches.length > 1;

  const rowsOf = (type: TableColumns, evaluation: Evaluation, branch: number): Cell[][] => {
    const { lossType, states, amounts, amountAt, baseAt } = type;
    const sumByGroup = (valueAt: ValueOfRow): Sums => {
      const sums = new Sums(firstRow.length);
      for (let row = 0; row < inventory.size; row++) {
        if (evaluation.assessedCell(row) >= 0) sums.add(groupOfRow[row], valueAt(row) || 0);
      }
      return sums;
    };
    const sumAmounts = (quantity: Quantity): Sums =>
      sumByGroup(amountAt ?? amountReader(evaluation, exposure, quantity));
    const assessedRows = sumByGroup(() => 1);
    const stateSums = states.map(([, quantity]) => sumAmounts(quantity));
    const amountSums = amountNames.map((name) => {
      const quantity = amounts.find(([column]) => column === name)?.[1];
      return (
        quantity && {
          amount: sumAmounts(quantity),
          base: sumByGroup(baseAt ?? ((row) => exposure[quantity.base]?.[row] ?? 0)),
        }
      );
    });

    const rows: Cell[][] = [];
    for (const [group, row] of firstRow.entries()) {
      if (assessedRows.total(group) === 0) continue;
      const cells: Cell[] = [lossType, ...tags.map((tag) => tag.cell(row))];
      if (hasBranches) cells.push(branch);
      for (const sums of stateSums) cells.push(sums.total(group));
      for (const sums of amountSums) {
        if (sums) cells.push(sums.amount.total(group), sums.amount.total(group) / sums.base.total(group));
        else cells.push(null, null);
      }
      rows.push(cells);
    }
    return rows;
  };

  const columns = [
    'loss_type',
    ...tags.map(({ header }) => header),
    ...(hasBranches ? ['rlz_id'] : []),
    ...columnNames(types[0]?.states ?? []),
    ...amountNames.flatMap((name) => [`${name}_value`, `${name}_ratio`]),
  ];
  const rows = types.flatMap((type) => branches.flatMap((evaluation, branch) => rowsOf(type, evaluation, branch)));
  return tableOfRows(columns, rows);
}

/** The total of a quantity in one sampled ground-motion field, or its mean where nothing was sampled. */
function totalInEvent({ spread, totals }: Result, { name }: Quantity, event: number): Cell {
  if (spread) return spread.perField[name]?.[event] ?? null;
  // The buildings in each damage state are the quantities ds0, ds1 and so on.
  return totals.amounts[name] ?? totals.damage?.[Number(name.slice('ds'.length))] ?? null;
}

/** risk_by_event: a row for each loss type and ground-motion field. */
export function eventTable(result: Result, types: readonly LossColumns[]): ResultTable {
  const names = distinct(types.flatMap(({ states, amounts }) => columnNames([...states.slice(1), ...amounts])));
  const events = result.spread?.fields ?? 1;
  const rows = types.flatMap(({ lossType, states, amounts }) => {
    const quantityOfColumn = new Map([...states, ...amounts]);
    const quantities = names.map((name) => quantityOfColumn.get(name));
    return Array.from({ length: events }, (_, event) => {
      const totals = quantities.map((quantity) => (quantity ? totalInEvent(result, quantity, event) : null));
      return [event, ...totals, lossType];
    });
  });
  return tableOfRows(['event_id', ...names, 'loss_type'], rows);
}
