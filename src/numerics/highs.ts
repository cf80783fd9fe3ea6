import type { Highs } from 'highs';
import type { CoreSolver } from './knapsack.js';

let loading: Promise<Highs> | undefined;

function loadHighs(): Promise<Highs> {
  loading ??= import('highs').then(({ default: load }) => load());
  return loading;
}

/** A limit on nodes, and not on time, keeps the answer the same on every machine. */
const MAX_NODES_TIMES_ITEMS = 2e6;
/** The solver's tolerances are absolute, so the largest cost and the largest benefit are scaled to this. */
const SCALED_MAXIMUM = 1e4;

function unitFor(amounts: readonly number[]): number {
  const largest = amounts.reduce((max, amount) => Math.max(max, amount), 0);
  return largest / SCALED_MAXIMUM || 1;
}

/** Solves a multiple-choice knapsack with HiGHS (Huangfu & Hall 2018). */
export const solveWithHighs: CoreSolver = async (groups, budget, slack, effort) => {
  const items = groups
    .flatMap((members, group) => members.map((item, index) => ({ ...item, group, index })))
    .filter(({ benefit, cost }) => benefit > 0 && cost <= budget);
  const picks = groups.map(() => -1);
  if (items.length === 0) return { picks, bound: 0 };

  const highs = await loadHighs();
  const costUnit = unitFor(items.map(({ cost }) => cost));
  const benefitUnit = unitFor(items.map(({ benefit }) => benefit));
  // Each item is a column of 0 or 1. The first row is the budget, and each further row allows one item of a group.
  const numCols = items.length;
  const numRows = groups.length + 1;
  const problem = {
    numCols,
    numRows,
    sense: highs.constants.objectiveSense.maximize,
    colCost: items.map(({ benefit }) => benefit / benefitUnit),
    colLower: items.map(() => 0),
    colUpper: items.map(() => 1),
    integrality: items.map(() => highs.constants.variableType.integer),
    rowLower: new Array<number>(numRows).fill(-highs.infinity),
    rowUpper: [budget / costUnit, ...groups.map(() => 1)],
    matrix: {
      format: 'csc' as const,
      numCols,
      numRows,
      starts: Array.from({ length: numCols + 1 }, (_, i) => 2 * i),
      indices: items.flatMap(({ group }) => [0, group + 1]),
      values: items.flatMap(({ cost }) => [cost / costUnit, 1]),
    },
  };
  return highs.withModel(problem, (model) => {
    model.options.set({
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: slack / benefitUnit,
      mip_max_nodes: Math.ceil((effort * MAX_NODES_TIMES_ITEMS) / items.length),
      mip_feasibility_tolerance: 1e-9,
    });
    model.run();
    const bound = Number(model.info.get('mip_dual_bound')) * benefitUnit;
    const { colValue } = model.getSolution();
    items.forEach(({ group, index }, i) => {
      if (colValue[i] > 0.5) picks[group] = index;
    });
    return Number.isFinite(bound) ? { picks, bound } : undefined;
  });
};
