import type { Measure } from '../../../domain/measures.js';
import { INTENSITY, measureLabel, measureUnit, toAxis } from '../../../domain/measures.js';
import { figure } from '../../../domain/view/numerals.js';
import { allOf, joined } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import { quantileOf, weightedQuantiles } from '../../../numerics/statistics.js';
import { sum } from '../../../numerics/sums.js';
import { withModelComponent } from '../../components.js';
import type { Shaking, ShakingField } from '../../shaking.js';
import { remembered } from '../../shaking.js';

/** Fields of shaking that another program has drawn. */
export interface GivenFields {
  readonly file: string;
  readonly count: number;
  readonly siteCount: number;
  /** They are ordered by site and then by field, and are 0 where the file has no row. */
  readonly levels: ReadonlyMap<Measure, Float32Array>;
  /** The weights of the fields, unless they are equally likely. */
  readonly weights?: Float64Array;
}

/** The standard deviation on the measure's axis, over the fields that shake the site at all. */
function sigmaWhereShaken(measure: Measure, levels: Float32Array): number {
  const xs = Float64Array.from(levels.filter(Boolean), (level) => toAxis(measure, level));
  const mean = sum(xs) / xs.length;
  return Math.sqrt(sum(xs.map((x) => (x - mean) ** 2)) / xs.length) || 0;
}

export function givenShaking({ file, count, siteCount, levels, weights }: GivenFields): Shaking {
  const field = (measure: Measure): ShakingField | undefined => {
    const values = levels.get(measure);
    if (!values) return undefined;
    const medians = new Float64Array(siteCount);
    const sigmas = new Float64Array(siteCount);
    for (let site = 0; site < siteCount; site++) {
      const own = values.subarray(site * count, (site + 1) * count);
      const sorted = own.toSorted();
      medians[site] = weights ? weightedQuantiles(own, weights, [0.5])[0] : quantileOf(sorted, 0.5);
      sigmas[site] = sigmaWhereShaken(measure, sorted);
    }
    return {
      measure,
      median: (site) => medians[site],
      ...(count > 1 && {
        sigma: (site) => sigmas[site],
        samples: { count, weights, at: (site, index) => values[site * count + index] },
      }),
      explain: (site) => [
        {
          label: say('gmf.step.median', { measure: measureLabel(measure), count }),
          value: joined('space', [figure(medians[site]), measureUnit(measure)]),
          source: file,
        },
      ],
    };
  };
  const measures = [...levels.keys()];
  return withModelComponent({
    scenario: `fields ${file}`,
    description: say('gmf.description', { count, measures: allOf(measures.map(measureLabel)), file }),
    earthquake: {},
    siteCount,
    siteOfRow: new Int32Array(siteCount).map((_, site) => site),
    misses: [],
    isEstimate: count > 1,
    measures,
    intensityScale: levels.has(INTENSITY) ? 'MMI' : undefined,
    field: remembered(field),
  });
}
