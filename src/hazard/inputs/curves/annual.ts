// Hazard curves as a source of shaking.

import type { HazardCurve } from '../../../domain/hazard-curve.js';
import { ANNUAL, REFERENCE_YEARS } from '../../../domain/hazard-curve.js';
import type { Inventory } from '../../../domain/inventory.js';
import type { HorizontalComponent, IntensityScale, Measure } from '../../../domain/measures.js';
import { measureLabel, measureUnit, PGA, periodOf } from '../../../domain/measures.js';
import { digits } from '../../../domain/text.js';
import { figure } from '../../../domain/view/numerals.js';
import { allOf, type Text } from '../../../notices/notice.js';
import { say } from '../../../notices/say.js';
import type { Warnings } from '../../../notices/warnings.js';
import { groupRows } from '../../../numerics/grouping.js';
import { withModelComponent } from '../../components.js';
import type { SpectrumShape } from '../../eurocode8.js';
import { LONGEST_PERIOD_S, spectralRatio } from '../../eurocode8.js';
import { POINT_REACH_KM } from '../../options.js';
import { RateCurve } from '../../rate-curve.js';
import type { Shaking, ShakingField } from '../../shaking.js';
import { missed, remembered } from '../../shaking.js';
import type { KeyedTable } from '../table/shaking-table.js';
import { joinTable } from '../table/shaking-table.js';
import { EXTENDED_TO_YEARS, extendedCurve, lacksSlope } from './extended-curve.js';

/** The curves of one file: for each measure, one for each row. */
export interface HazardTable extends KeyedTable {
  readonly curves: ReadonlyMap<Measure, readonly HazardCurve[]>;
  /** For a reader, where the curves come from no file. */
  readonly title?: Text;
  /** What the file itself says. */
  readonly on?: 'rock' | 'surface';
  readonly component?: HorizontalComponent;
  readonly intensityScale?: IntensityScale;
}

export const levelText = (measure: Measure, level: number): string =>
  `${digits(level, 3)} ${measureUnit(measure)}`.trim();

export function fieldOfCurves(
  measure: Measure,
  curve: (site: number) => HazardCurve,
  source: (site: number) => Text,
): ShakingField {
  const medians: number[] = [];
  return {
    measure,
    curve,
    median(site) {
      if (medians[site] === undefined) {
        const usable = new RateCurve(measure, curve(site));
        medians[site] = usable.reaches(REFERENCE_YEARS) ? usable.levelAt(REFERENCE_YEARS) : Number.NaN;
      }
      return medians[site];
    },
    explain: (site) => [{ label: say('annual.step.curve', { measure: measureLabel(measure) }), value: source(site) }],
  };
}

interface CurveSettings {
  readonly reachKm?: number;
  readonly onRock: boolean;
  /** Whether the scatter of a conversion is added to that which the curves hold. */
  readonly withScatter: boolean;
  /** Whether the curves end where they are given, as in OpenQuake. */
  readonly asGiven: boolean;
}

type Join = ReturnType<typeof joinTable>;

/** Rows share a site if they have the same place in every table. */
function commonSites(
  joins: readonly Join[],
  rowCount: number,
): Pick<Shaking, 'siteOfRow' | 'misses'> & { firstRow: Int32Array; usedSites: number[] } {
  const { groupOfRow, firstRow } = groupRows(
    rowCount,
    joins.map(({ placeOfRow }) => placeOfRow),
  );
  const misses = [...new Set(joins.flatMap((join) => join.misses))];
  const siteOfGroup = firstRow.map((row, group) => {
    const failed = joins.find(({ placeOfRow }) => placeOfRow[row] < 0);
    return failed ? missed(misses.indexOf(failed.misses[missed(failed.placeOfRow[row])])) : group;
  });
  const usedSites = [...siteOfGroup].filter((site) => site >= 0);
  return { siteOfRow: groupOfRow.map((group) => siteOfGroup[group]), misses, firstRow, usedSites };
}

/**
 * Tables of different measures make one hazard, which reaches the buildings that all of them reach. `isExtended` tells
 * whether some curve goes on beyond its given points.
 */
export function shakingOfCurves(
  tables: readonly HazardTable[],
  inventory: Inventory,
  { reachKm = POINT_REACH_KM, onRock, withScatter, asGiven }: CurveSettings,
  warnings: Warnings,
): { shaking: Shaking; isExtended: boolean } {
  const joins = tables.map((table) => joinTable(table, inventory, reachKm, warnings));
  const { siteOfRow, misses, firstRow, usedSites } = commonSites(joins, inventory.size);
  const measures = tables.flatMap(({ curves }) => [...curves.keys()]);
  const fields = new Map<Measure, ShakingField>();
  let isExtended = false;
  tables.forEach(({ file, key, curves, rowNumbers }, t) => {
    const placeOf = (site: number): number => joins[t].placeOfRow[firstRow[site]];
    const source = (site: number): Text => {
      if (key && 'sourceOf' in key) return key.sourceOf(placeOf(site));
      const row = rowNumbers[placeOf(site)];
      return row > 0 ? say('annual.curve-row', { file, row }) : file;
    };
    for (const [measure, all] of curves) {
      const given = (site: number): HazardCurve => all[placeOf(site)];
      const whole = asGiven ? given : (site: number): HazardCurve => extendedCurve(measure, given(site));
      isExtended ||= usedSites.some((site) => whole(site) !== given(site));
      if (!asGiven && usedSites.some((site) => lacksSlope(given(site))))
        warnings.add(say('assumed-value.curve-slope', { file, measure: measureLabel(measure) }));
      fields.set(measure, fieldOfCurves(measure, whole, source));
    }
  });
  const [shortest, longest] = EXTENDED_TO_YEARS;
  const origin = say('annual.description', {
    measures: allOf(measures.map(measureLabel)),
    onRock,
    files: allOf(tables.map(({ file, title }) => title ?? file)),
    how: joins[0].how,
  });
  const shaking: Shaking = {
    scenario: ANNUAL,
    title: say('annual.title'),
    description: isExtended ? say('annual.extended', { origin, shortest, longest }) : origin,
    earthquake: {},
    siteCount: firstRow.length,
    siteOfRow,
    misses,
    isEstimate: withScatter,
    measures,
    component: tables.find((table) => table.component)?.component,
    intensityScale: tables.find((table) => table.intensityScale)?.intensityScale,
    field: (measure) => fields.get(measure),
  };
  return { shaking: withModelComponent(shaking), isExtended };
}

/** A hazard in PGA on rock, with the code's spectrum at every return period. */
export function withCodeSpectrum(shaking: Shaking, rock: SpectrumShape): Shaking {
  const { curve, explain } = shaking.field(PGA) as Required<ShakingField>;
  return {
    ...shaking,
    field: remembered((measure) => {
      const periodS = periodOf(measure);
      if (periodS === undefined || periodS > LONGEST_PERIOD_S) return undefined;
      const ratio = spectralRatio(rock, periodS);
      return fieldOfCurves(
        measure,
        (site) => ({ ...curve(site), levels: curve(site).levels.map((level) => level * ratio) }),
        (site) => {
          const source = explain(site)[0].value;
          return ratio === 1 ? source : say('annual.by-code-spectrum', { source, ratio: figure(ratio) });
        },
      );
    }),
  };
}

/** The same hazard with each curve changed. */
export function withCurves(shaking: Shaking, change: (curve: RateCurve) => HazardCurve): Shaking {
  return {
    ...shaking,
    field: remembered((measure) => {
      const field = shaking.field(measure);
      const curve = field?.curve;
      return curve && { ...field, curve: (site) => change(new RateCurve(measure, curve(site))) };
    }),
  };
}

/** The shaking that each site has at a return period, or the nearest that its curve has. It is no earthquake. */
export function atReturnPeriod(shaking: Shaking, years: number): Shaking {
  return {
    ...shaking,
    returnPeriod: years,
    field: remembered((measure) => {
      const field = shaking.field(measure);
      const curve = field?.curve;
      if (!curve) return undefined;
      const levels: number[] = [];
      const median = (site: number): number => {
        levels[site] ??= new RateCurve(measure, curve(site)).levelAt(years);
        return levels[site];
      };
      return {
        measure,
        median,
        steadySigma: true,
        explain(site) {
          const isReached = new RateCurve(measure, curve(site)).reaches(years);
          const label = say('annual.step.level', { measure: measureLabel(measure), isReached, years });
          // A curve that does not reach the reference period has no median to show.
          return [
            ...field.explain(site).filter(({ value }) => value !== 'NaN'),
            { label, value: levelText(measure, median(site)) },
          ];
        },
      };
    }),
  };
}
