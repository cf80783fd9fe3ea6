import { SEISMIC_SOURCES } from '../../hazard/events/part.js';
import { say } from '../../notices/say.js';
import { analysisPart } from '../part.js';
import type { ResultEntries } from './analysis.js';
import { policyTerms } from './fields.js';

export const INSURANCE = analysisPart({
  name: 'insurance',
  options: {},
  shares: { sources: SEISMIC_SOURCES.options.sources },
  emptyResultSummary: { insured: null } as ResultEntries,
  async load({ sources }, context) {
    const { imported, plans, warnings } = context;
    if (imported?.covers) {
      const isApplicable = sources !== undefined && plans.every(({ method }) => method === imported.method);
      if (isApplicable) return (await import('./analysis.js')).coversAnalysis(imported.covers);
      warnings.add(say('model-limit.insured-costs'));
      return undefined;
    }
    const { tags, headers } = context.inventory;
    if (policyTerms(tags).size > 0)
      return (await import('./analysis.js')).loadInsurance(context, sources !== undefined);
    // An OpenQuake exposure keeps only the tags that it declares.
    const [header] = imported ? policyTerms(headers.map((each) => ({ header: each }))).keys() : [];
    if (header) warnings.add(say('openquake-convention.unused-term', { header }));
    return undefined;
  },
});
