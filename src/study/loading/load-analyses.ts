import type { Analysis } from '../../analyses/analysis.js';
import type { AnalysisPart } from '../../analyses/part.js';
import { ANALYSIS_PARTS } from '../../analyses/parts.js';
import type { Inventory } from '../../domain/inventory.js';
import type { Plan } from '../../engine/plan.js';
import { settingsFor } from '../../options/part.js';
import type { Findings } from './findings.js';
import { contextOf, type Loading } from './loading.js';

const PARTS: readonly AnalysisPart[] = ANALYSIS_PARTS;

/** Loads either the analyses of one set of settings, or those that span the variants. */
export async function loadAnalyses(
  loading: Loading,
  { inventory, plans, spansVariants }: { inventory: Inventory; plans: readonly Plan[]; spansVariants: boolean },
  findings: Findings,
): Promise<Analysis[]> {
  const context = {
    ...contextOf(loading),
    inventory,
    plans,
    imported: loading.imported,
    scales: plans.flatMap(({ method }) => method.scale ?? []),
    addRowProblems: findings.addRowProblems.bind(findings),
  };
  const analyses: Analysis[] = [];
  for (const part of PARTS.filter((each) => Boolean(each.spansVariants) === spansVariants)) {
    const analysis = await findings.attempt(() => part.load(settingsFor(part, loading.settings), context));
    if (analysis) analyses.push({ ...analysis, spansVariants });
  }
  return analyses;
}
