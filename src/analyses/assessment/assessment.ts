// A run: the calculation, and then each analysis of its results.

import { calculate } from '../../calculators/calculate.js';
import { withScenariosRun } from '../../calculators/event-sets/as-scenario.js';
import type { Calculating } from '../../calculators/means.js';
import type { AssessedVariant, Assessment, Calculated, Finding, LoadedStudy } from '../analysis.js';
import { addVariantWarnings, calculatingVariant } from './variants.js';

async function assessVariants(study: LoadedStudy, calculating: Calculating): Promise<AssessedVariant[]> {
  const variants: AssessedVariant[] = [];
  for (const [index, variant] of study.variants.entries()) {
    const assessment = await runAssessment(variant.study, calculatingVariant(calculating, variant, index));
    variants.push({ ...variant, assessment });
  }
  addVariantWarnings(variants, study.warnings);
  return variants;
}

/** Runs every method under the hazard, and analyses the results. */
export async function runAssessment(study: LoadedStudy, calculating: Calculating = {}): Promise<Assessment> {
  const { analyses, warnings } = study;
  const subset = analyses.find((analysis) => analysis.subset)?.subset;
  const calculation = withScenariosRun(await calculate(study, { ...calculating, subset }), study.portfolio.exposure);
  const analyse = (run: Calculated, spansVariants: boolean): Finding[] =>
    analyses
      .filter((analysis) => Boolean(analysis.spansVariants) === spansVariants)
      .map((analysis) => analysis.analyse(run, calculating.onProgress));
  const findings = analyse({ ...study, ...calculation, variants: [] }, false);
  const run = { ...study, ...calculation, variants: await assessVariants(study, calculating) };
  findings.push(...analyse(run, true));
  return { ...run, findings, warnings: warnings.found() };
}
