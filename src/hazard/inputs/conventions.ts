// Settings that no option gives. An importer changes them to read a study as its own program does.

import type { Measure } from '../../domain/measures.js';
import { INTENSITY } from '../../domain/measures.js';
import { digits } from '../../domain/text.js';
import { figure } from '../../domain/view/numerals.js';
import type { SourceFile } from '../../formats/table/table.js';
import { say } from '../../notices/say.js';
import type { Warning } from '../../notices/warnings.js';
import { normalCdf } from '../../numerics/normal.js';
import type { Shaking, ShakingField } from '../shaking.js';
import { remembered } from '../shaking.js';
import type { SiteTraits } from '../sites/site-traits.js';
import type { Sites } from '../sites/sites.js';
import type { SourceRules } from '../sources/source.js';

export interface Conventions {
  /** Whether the inputs are run as they are written: nothing is refused for being implausible, and no sigma or use is assumed. */
  readonly isTakenAsGiven: boolean;
  /** Whether a ShakeMap's motions are means, and not medians. */
  readonly shakeMapGivesMeans: boolean;
  /** Whether hazard curves are neither extended nor given a scatter. */
  readonly curvesAsGiven: boolean;
  /** Whether a spectral acceleration may be interpolated between the periods of a source. */
  readonly interpolatesPeriods: boolean;
  /** Files of fields that hold every event, so that no list of events is read beside them. */
  readonly wholeFields?: readonly string[];
  /** The file of uncertainties that goes with a ShakeMap's grid, where it need not lie beside it. */
  uncertaintyOf?(grid: string): string | undefined;
  /** The sites of a study that has no file of them. */
  sites?(): Sites | undefined;
  /** What holds for every site that does not say otherwise. */
  siteTraits?(): SiteTraits['ofAll'];
  /** The levels below which an earthquake does not shake a site. */
  minimumLevels?(): ReadonlyMap<Measure, number>;
  /** How seismic sources are cut into ruptures. */
  sourceRules?(): SourceRules;
  earthquakeWarnings?(rupture: SourceFile | undefined): readonly Warning[];
}

export const OWN_CONVENTIONS: Conventions = {
  isTakenAsGiven: false,
  shakeMapGivesMeans: false,
  curvesAsGiven: false,
  interpolatesPeriods: true,
};

function chanceBelow({ median, sigma }: ShakingField, site: number, level: number): number {
  return sigma ? normalCdf(Math.log(level / median(site)) / sigma(site)) : Number(median(site) < level);
}

/** A site is not shaken in a field in which all of these measures lie below their floors. The measures are independent. */
export function withFloors(shaking: Shaking, floors: ReadonlyMap<Measure, number>): Shaking {
  if ([...floors.values()].some((level) => !(level > 0))) return shaking;

  function floored(field: ShakingField, branch?: number): ShakingField {
    const others = [...floors].flatMap(([measure, level]) => {
      const whole = measure === field.measure ? undefined : shaking.field(measure);
      if (!whole) return [];
      const ofBranch = branch === undefined ? undefined : whole.branches?.[branch].field;
      return { level, other: ofBranch ?? whole };
    });
    const known = new Float32Array(shaking.siteCount).fill(-1);
    const othersBelow = (site: number): number => {
      if (known[site] < 0)
        known[site] = others.reduce((chance, { other, level }) => chance * chanceBelow(other, site, level), 1);
      return known[site];
    };
    return {
      ...field,
      profile: undefined,
      floor: { level: floors.get(field.measure) ?? 0, othersBelow },
      branches: field.branches?.map((own, b) => ({ ...own, field: floored(own.field, b) })),
    };
  }

  return {
    ...shaking,
    field: remembered((measure) => {
      const field = shaking.field(measure);
      return field && floors.has(measure) ? floored(field) : field;
    }),
  };
}

/**
 * OpenQuake takes a ShakeMap's motions as means, so its medians are lower by exp(−σ²/2). It correlates residuals
 * between the map's nodes, but draws independent ones at the buildings.
 */
export function takenAsMeans(shaking: Shaking, isCorrelated: boolean): Shaking {
  return {
    ...shaking,
    positionOf: isCorrelated ? shaking.positionOf : undefined,
    field: remembered((measure) => {
      const field = shaking.field(measure);
      const sigma = field?.sigma;
      if (!sigma || measure === INTENSITY) return field;
      const median = (site: number): number => field.median(site) * Math.exp(-(sigma(site) ** 2) / 2);
      return {
        ...field,
        median,
        explain: (site) => [
          ...field.explain(site),
          {
            label: say('shakemap.step.as-mean'),
            equation: `× exp(−${digits(sigma(site), 3)}² / 2)`,
            value: figure(median(site)),
            source: 'OpenQuake',
          },
        ],
      };
    }),
  };
}
