import type { Step } from '../../domain/method.js';
import { figure } from '../../domain/view/numerals.js';
import { term } from '../../domain/view/terms.js';
import { joined } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import type { AddedColumn, Analysis, RowOutcome } from '../analysis.js';
import {
  basisOf,
  type Comparison,
  comparedValue,
  compareMethods,
  comparisonOf,
  disagreementAmong,
} from './comparison.js';
import { type ComparisonSummary, summariseComparison } from './summary.js';
import { comparisonView } from './view.js';

export interface SummaryEntries {
  readonly comparisons: readonly ComparisonSummary[];
}

/** There are no steps unless two of the methods can be compared. */
function explainDisagreement(assessing: readonly RowOutcome[]): Step[] {
  const basis = basisOf(assessing.map(({ plan }) => plan));
  const values = assessing.map(({ plan, slots }) => comparedValue(plan, basis)(slots, 0));
  const disagreement = disagreementAmong(values);
  if (Number.isNaN(disagreement)) return [];
  const states = basis.scale?.states ?? [];
  const measure =
    basis.measure === 'loss_ratio'
      ? say('explain.loss-ratio')
      : say('explain.mean-grade', {
          lowest: term(states[0]),
          highest: term(states[states.length - 1]),
          top: states.length - 1,
        });
  return [
    ...assessing.flatMap(({ plan }, m) =>
      Number.isNaN(values[m])
        ? []
        : { label: joined('comma', [measure, term(plan.method.name)]), value: figure(values[m]) },
    ),
    { label: say('explain.disagreement'), equation: say('explain.highest-less-lowest'), value: figure(disagreement) },
  ];
}

function disagreementColumn(comparisons: readonly Comparison[]): AddedColumn {
  return {
    name: 'disagreement',
    cellsOf(result) {
      const compared = comparisonOf(result, comparisons);
      return compared && ((row) => compared.disagreementOfRow[row]);
    },
  };
}

export const COMPARISON_ANALYSIS: Analysis<SummaryEntries> = {
  analyse({ results, portfolio }) {
    const comparisons = compareMethods(results, portfolio);
    if (comparisons.length === 0) return {};
    return {
      view: comparisonView(comparisons),
      buildingColumns: [disagreementColumn(comparisons)],
      summary: () => ({ comparisons: comparisons.map(summariseComparison) }),
    };
  },
  explainScenario(scenario, outcomes) {
    const steps = explainDisagreement(outcomes);
    return steps.length > 0 ? [{ title: say('explain.title.compared', { scenario }), steps }] : [];
  },
};
