import type { Position } from '../domain/geometry.js';
import type { HazardCurve } from '../domain/hazard-curve.js';
import type { HorizontalComponent, IntensityScale, Measure } from '../domain/measures.js';
import type { Earthquake, Step } from '../domain/method.js';
import { once } from '../domain/once.js';
import type { Text } from '../notices/notice.js';
import { say } from '../notices/say.js';
import type { Conversion } from './conversion.js';
import type { Profile } from './distance-nodes.js';
import type { StationEvidence } from './stations/station.js';

/** A station that holds the fields: its place among the shaking's `stations.positions`, and its error in units of φ. */
export interface Anchor {
  readonly station: number;
  readonly error: number;
}

/** One measure at every site. */
export interface ShakingField {
  readonly measure: Measure;
  /** Where it differs from that of the shaking, or among its branches. */
  readonly component?: HorizontalComponent;
  /** For a motion that was converted to another component: the source's own. */
  readonly asStated?: ShakingField;
  /** The scatter of that conversion, where the field has no sigma to hold it. */
  readonly componentSigma?: number;
  median(site: number): number;
  /** On the measure's axis: in degrees for intensity, and of the natural logarithm for motions. */
  readonly sigma?: (site: number) => number;
  /** The part of the sigma that lies between events, where the source knows it. */
  readonly between?: (site: number) => number;
  /** Whether all sites have the same sigma, so that means over it can be tabulated. */
  readonly steadySigma?: boolean;
  /** Of a branch whose shaking follows from one distance and the soil. Its median and sigmas can then be read at the nodes too. */
  readonly profile?: Profile;
  /** Alternatives, such as models or strikes, of which this field is the mixture. Each measure has the same ones. */
  readonly branches?: readonly { readonly weight: number; readonly field: ShakingField }[];
  /** Given fields, of which the median and the sigma only describe the sites. A level of 0 is no shaking. */
  readonly samples?: {
    readonly count: number;
    readonly weights?: Float64Array;
    at(site: number, field: number): number;
  };
  /** Below this level the site counts as not shaken, with the chance that its other measures lie below theirs. */
  readonly floor?: { readonly level: number; othersBelow(site: number): number };
  /** For annual risk. The median is then the level at 475 years, or NaN where the curve does not reach that. */
  readonly curve?: (site: number) => HazardCurve;
  /** For a field that is conditioned on stations. */
  readonly anchors?: () => readonly Anchor[];
  /** For a motion that rests on felt reports: that from which this conversion, plus so many degrees, gives them back. */
  readonly forIntensity?: (conversion: Conversion, degrees: number) => ShakingField;
  explain(site: number): Step[];
}

/** The shaking of one scenario, or the hazard curves, at the surface at the sites of an inventory's rows. */
export interface Shaking {
  /** Its name in the result files. */
  readonly scenario: string;
  /** The scenario in a heading, where that differs from its name. A name that the user gave has none. */
  readonly title?: Text;
  /** What the shaking is and where it comes from, in a sentence for the report. */
  readonly description: Text;
  readonly earthquake: Earthquake;
  /** The one level that the user stated, against which results can be plotted. */
  readonly level?: { readonly measure: Measure; readonly value: number };
  readonly siteCount: number;
  /** A site for each row, or `missed(k)` for a row that the shaking does not reach for the reason `misses[k]`. */
  readonly siteOfRow: Int32Array;
  readonly misses: readonly Text[];
  /** Whether some measure is unknown at some site, where its median is NaN. */
  readonly hasGaps?: boolean;
  /** An estimate is integrated over its sigma and over that of any conversion. A stated level is exact. */
  readonly isEstimate: boolean;
  readonly isShakeMap?: boolean;
  /** Whether it is the median of an estimate, taken without its scatter. */
  readonly isMedian?: boolean;
  /** The measures that the source itself states. */
  readonly measures: readonly Measure[];
  /** That of its motions, where the source is known to have one. */
  readonly component?: HorizontalComponent;
  readonly intensityScale?: IntensityScale;
  /** Whether its intensity is itself worked out from its motions, as a ShakeMap's largely is. */
  readonly intensityFromMotion?: boolean;
  /** The motion from which to convert intensity before any other. */
  readonly intensityFrom?: Measure;
  /** The periods at which it works out a whole spectrum. It also gives any period between them. */
  readonly periodsS?: readonly number[];
  /** The least distance of a building from the rupture. */
  readonly nearestKm?: number;
  /** Where a site lies, if that is not where its buildings do. */
  readonly positionOf?: (site: number) => Position;
  /** The projection of the rupture, or the epicentre alone, for a map. */
  readonly faultOutlines?: readonly (readonly Position[])[];
  /** Where it is the shaking that hazard curves have at one return period: that period, in years. */
  readonly returnPeriod?: number;
  /** The stations on which it is conditioned. */
  readonly stations?: StationEvidence;
  field(measure: Measure): ShakingField | undefined;
}

export const missed = (reason: number): number => -1 - reason;

export function missReason(shaking: Shaking, row: number): Text | undefined {
  return shaking.misses[-1 - shaking.siteOfRow[row]];
}

/** Keeps the places of a source that some row uses, in the source's order, so that sites ignore the order of rows. */
export function compactSites(
  placeOfRow: Int32Array,
  placeCount: number,
): { siteOfRow: Int32Array; placeOfSite: Int32Array } {
  const siteOfPlace = new Int32Array(placeCount).fill(-1);
  for (const place of placeOfRow) if (place >= 0) siteOfPlace[place] = 0;
  const places: number[] = [];
  for (let place = 0; place < placeCount; place++)
    if (siteOfPlace[place] === 0) siteOfPlace[place] = places.push(place) - 1;
  return {
    siteOfRow: placeOfRow.map((place) => (place < 0 ? place : siteOfPlace[place])),
    placeOfSite: Int32Array.from(places),
  };
}

/** The same shaking without the rows that have a reason to be left out. `reasonOf` also gets the row's site. */
export function withoutRows(shaking: Shaking, reasonOf: (row: number, site: number) => Text | undefined): Shaking {
  const misses = [...shaking.misses];
  const siteOfRow = shaking.siteOfRow.map((site, row) => {
    const reason = site < 0 ? undefined : reasonOf(row, site);
    if (reason === undefined) return site;
    if (!misses.includes(reason)) misses.push(reason);
    return missed(misses.indexOf(reason));
  });
  return { ...shaking, siteOfRow, misses };
}

/** Reads a source's values by site. */
export function pick(values: ArrayLike<number>, placeOfSite: Int32Array): (site: number) => number {
  return (site) => values[placeOfSite[site]];
}

/** Makes each field once, when it is first asked for. */
export function remembered(make: Shaking['field']): Shaking['field'] {
  const fields = new Map<Measure, ShakingField | undefined>();
  return (measure) => {
    if (!fields.has(measure)) fields.set(measure, make(measure));
    return fields.get(measure);
  };
}

/** A field's `forIntensity`, with a change made once to each field that it gives. */
export function changedForIntensity(
  { forIntensity }: ShakingField,
  change: (field: ShakingField) => ShakingField,
): ShakingField['forIntensity'] {
  if (!forIntensity) return undefined;
  const changed = new Map<ShakingField, ShakingField>();
  return (conversion, degrees) => {
    const field = forIntensity(conversion, degrees);
    return once(changed, field, () => change(field));
  };
}

const withoutSigma = (field: ShakingField): ShakingField => ({
  ...field,
  sigma: undefined,
  between: undefined,
  samples: undefined,
  forIntensity: changedForIntensity(field, withoutSigma),
  branches: field.branches?.map((branch) => ({ ...branch, field: withoutSigma(branch.field) })),
});

/** The same shaking taken as exact. */
export function medianOnly(shaking: Shaking): Shaking {
  if (!shaking.isEstimate) return shaking;
  return {
    ...shaking,
    isEstimate: false,
    isMedian: true,
    description: say('shaking.median-only', { description: shaking.description }),
    field: remembered((measure) => {
      const field = shaking.field(measure);
      return field && withoutSigma(field);
    }),
  };
}
