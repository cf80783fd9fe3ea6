// Conversions between ground motion and intensity. The published ones are lines, I = a + b log10(motion), in one or two pieces:
// - Faenza & Michelini (2010), Geophys. J. Int. 180, 1138–1152, for PGA and PGV. doi:10.1111/j.1365-246X.2009.04467.x
// - Faenza & Michelini (2011), Geophys. J. Int. 186, 1415–1430, for spectra. doi:10.1111/j.1365-246X.2011.05125.x
// - Wald, Quitoriano, Heaton & Kanamori (1999), Earthq. Spectra 15, 557–564. doi:10.1193/1.1586058
// - Worden, Gerstenberger, Rhoades & Wald (2012), Bull. Seismol. Soc. Am. 102, 204–221, without its terms of magnitude
//   and distance. doi:10.1785/0120110156
// Check values: test/fixtures/checks/intensity_conversions.csv

import {
  type HorizontalComponent,
  type IntensityScale,
  type Measure,
  PGA,
  PGV,
  STANDARD_GRAVITY_CM_S2,
} from '../domain/measures.js';
import type { ModelTables, TableRow } from '../domain/tables.js';
import { figure } from '../domain/view/numerals.js';
import { InputError } from '../notices/input-error.js';
import type { Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import type { Warning } from '../notices/warnings.js';

interface Segment {
  readonly from: number;
  readonly intercept: number;
  readonly slope: number;
}

/** A rising broken line from the axis of one measure to that of another, with normal scatter about it. */
export class Relation {
  constructor(
    readonly segments: readonly Segment[],
    readonly sigma: number,
  ) {}

  segmentAt(x: number): Segment {
    const { segments } = this;
    let last = segments.length - 1;
    while (last > 0 && !(segments[last].from <= x)) last--;
    return segments[last];
  }

  apply(x: number): number {
    const { intercept, slope } = this.segmentAt(x);
    return intercept + slope * x;
  }

  /** The same line with a constant added to what it gives. */
  raised(by: number): Relation {
    const segments = this.segments.map((segment) => ({ ...segment, intercept: segment.intercept + by }));
    return new Relation(segments, this.sigma);
  }

  inverse(sigma: number): Relation {
    const segments = this.segments.map(({ from, intercept, slope }) => ({
      from: intercept + slope * from,
      intercept: -intercept / slope,
      slope: 1 / slope,
    }));
    return new Relation(segments, sigma);
  }
}

export interface Conversion {
  readonly name: string;
  readonly scale: IntensityScale;
  /** The component of the motions to which it was fitted, where that is known. */
  readonly component?: HorizontalComponent;
  /** The intensities between which a table of pairs is valid. */
  readonly range?: readonly [number, number];
  readonly warnings?: readonly Warning[];
  toIntensity(measure: Measure): Relation | undefined;
  fromIntensity(measure: Measure): Relation | undefined;
}

/** Published relations take accelerations in cm/s². */
const publishedUnit = (measure: Measure): number => (measure === PGV ? 1 : STANDARD_GRAVITY_CM_S2);

/** The line that applies at ln(motion) = x, in the form in which such relations are published. */
export function publishedForm(relation: Relation, measure: Measure, x: number): Text {
  const { intercept, slope } = relation.segmentAt(x);
  return say('conversion.equation', {
    intercept: figure(intercept - slope * Math.log(publishedUnit(measure))),
    slope: figure(slope * Math.LN10),
    unit: measure === PGV ? 'cm/s' : 'cm/s²',
  });
}

interface BothWays {
  readonly toIntensity: Relation;
  readonly fromIntensity: Relation;
}

function bothWays(segments: readonly Segment[], sigmaIntensity: number, sigmaLnMotion: number): BothWays {
  const toIntensity = new Relation(segments, sigmaIntensity);
  return { toIntensity, fromIntensity: toIntensity.inverse(sigmaLnMotion) };
}

function conversionOf(
  base: Pick<Conversion, 'name' | 'scale' | 'component' | 'range'>,
  relations: ReadonlyMap<Measure, BothWays>,
): Conversion {
  return {
    ...base,
    toIntensity: (measure) => relations.get(measure)?.toIntensity,
    fromIntensity: (measure) => relations.get(measure)?.fromIntensity,
  };
}

function groupedBy(rows: readonly TableRow[], column: string): [string, TableRow[]][] {
  const keys = new Set(rows.map((row) => row[column]));
  return [...keys].map((key) => [key, rows.filter((row) => row[column] === key)]);
}

/** Brings the lines of one measure from log10 of the published unit to the measure's own axis. */
function publishedRelation(measure: Measure, lines: readonly TableRow[]): BothWays {
  const lnUnit = Math.log(publishedUnit(measure));
  const segments = lines
    .map((row) => ({
      from: row.log10_motion_from === '' ? -Infinity : Number(row.log10_motion_from) * Math.LN10 - lnUnit,
      intercept: Number(row.intercept) + (Number(row.slope) * lnUnit) / Math.LN10,
      slope: Number(row.slope) / Math.LN10,
    }))
    .sort((a, b) => a.from - b.from);
  return bothWays(segments, Number(lines[0].sigma_intensity), Number(lines[0].sigma_log10_motion) * Math.LN10);
}

export const DEFAULT_CONVERSION = 'faenza_michelini_2010';

export function publishedConversions(tables: ModelTables): Conversion[] {
  return groupedBy(tables.rows('conversions'), 'model').map(([name, rows]) => {
    const relations = new Map<Measure, BothWays>();
    for (const [measure, lines] of groupedBy(rows, 'measure'))
      relations.set(measure, publishedRelation(measure, lines));
    // ShakeMap's relations were all fitted to the larger of the two horizontal peaks.
    return conversionOf({ name, scale: rows[0].scale as IntensityScale, component: 'larger' }, relations);
  });
}

/** A conversion through pairs that rise in both columns. Intensity is linear in ln(motion) between and beyond them. */
export function conversionOfPairs(
  name: string,
  intensities: readonly number[],
  motions: ReadonlyMap<Measure, readonly number[]>,
): Conversion {
  const relations = new Map<Measure, BothWays>();
  for (const [measure, levels] of motions) {
    const segments = intensities.slice(1).map((next, i) => {
      const slope = (next - intensities[i]) / Math.log(levels[i + 1] / levels[i]);
      return {
        from: i === 0 ? -Infinity : Math.log(levels[i]),
        intercept: intensities[i] - slope * Math.log(levels[i]),
        slope,
      };
    });
    relations.set(measure, bothWays(segments, 0, 0));
  }
  const range = [intensities[0], intensities[intensities.length - 1]] as const;
  return conversionOf({ name, scale: 'EMS-98', range }, relations);
}

/** The conversions that studies give as pairs. */
export function pairedConversions(tables: ModelTables): Conversion[] {
  return groupedBy(tables.rows('conversion_pairs'), 'model').map(([name, rows]) => {
    const pairs = rows.toSorted((a, b) => Number(a.intensity) - Number(b.intensity));
    const intensities = pairs.map((row) => Number(row.intensity));
    const levels = pairs.map((row) => Number(row[PGA]));
    if (pairs.length < 2 || levels.some((level, i) => level <= (levels[i - 1] ?? 0)))
      throw new InputError({ ...say('conversion.unusable-pairs'), value: name });
    return {
      ...conversionOfPairs(name, intensities, new Map([[PGA, levels]])),
      warnings: tables.caveats('conversion_pairs', say('conversion.pairs-of', { name })),
    };
  });
}
