// Which rows are drawn in each earthquake. Every pass of a run has the same ones, whatever it totals.

import { once } from '../../domain/once.js';
import type { Workload } from '../../engine/cells.js';
import type { DrawnRow } from '../../engine/events/totalled.js';
import type { Branch } from '../../engine/plan.js';
import { isDrawn } from '../../engine/sampling/units.js';
import { sum } from '../../numerics/sums.js';
import type { Portfolio } from '../portfolio/portfolio.js';

/** The independent scatter of smaller rows averages out: 2,000 equal ones leave 2 % of that of one. */
const LEAST_SHARE = 1 / 2000;

export type Stock = Pick<Portfolio, 'exposure' | 'inventory'>;

interface Scatter {
  readonly exists: boolean;
  readonly needsEveryRow: boolean;
  readonly isShared: boolean;
}

function scatterOf({ readings }: Workload, branches: readonly Branch[]): Scatter {
  const drawing = branches
    .flatMap(({ model }) => model.responses.flatMap((listed) => readings.get(listed) ?? []))
    .filter(({ response }) => response.draw);
  return {
    exists: drawing.length > 0,
    needsEveryRow: drawing.some(({ response }) => response.drawScope),
    // The scatter of a conversion is each row's own.
    isShared: drawing.every(({ response, demands }) => response.drawScope === 'group' && !demands[0].relation),
  };
}

/** With `isEveryRow`, also those that have no scatter. */
export function rowsToDraw(workload: Workload, { exposure, inventory }: Stock, isEveryRow = false): DrawnRow[] {
  if (!isEveryRow && !isDrawn(workload)) return [];
  const { plan, cells, assessedCell } = workload;
  const rows = [...cells.cellOfRow.keys()].filter((row) => assessedCell(row) >= 0);
  const bases = new Set(['count', 'value', ...plan.quantities.map(({ base }) => base)] as const);
  const holdings = [...bases].flatMap((base) => {
    const held = exposure[base];
    return held ? { held, least: LEAST_SHARE * sum(rows.map((row) => held[row] || 0)) } : [];
  });
  const isLarge = (row: number): boolean => holdings.some(({ held, least }) => held[row] > 0 && held[row] >= least);
  const ofMixes = new Map<number, Scatter>();
  return rows.flatMap((row) => {
    const mix = cells.mixOfCell[assessedCell(row)];
    const scatter = once(ofMixes, mix, () => scatterOf(workload, plan.mixes[mix] as readonly Branch[]));
    const isWanted = isEveryRow || scatter.needsEveryRow || (scatter.exists && isLarge(row));
    return isWanted ? { row, id: inventory.id(row), buildings: exposure.count[row], isShared: scatter.isShared } : [];
  });
}
