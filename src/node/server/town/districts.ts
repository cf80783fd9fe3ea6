// The districts of the town. They are kept as GeoJSON in degrees, whatever file they came in.

import { NO_ZONE, type ZoneOutlines, zoneFinder } from '../../../calculators/portfolio/zones.js';
import { collectionOf, type Outlines } from '../../../commands/app/outlines.js';
import type { Position } from '../../../domain/geometry.js';
import { once } from '../../../domain/once.js';
import type { Answers } from '../../../domain/survey-form.js';
import { isMissing, labelKey } from '../../../domain/text.js';
import { matchInventoryHeader } from '../../../formats/inventory/fields.js';
import type { BuildingDatabase } from '../../database/database.js';
import { type KeptFile, readKeptFiles } from '../../database/kept-files.js';

type Zones = ZoneOutlines['zones'];

export function encodeZones(zones: Zones): Uint8Array {
  const shapes = zones.map(({ polygons }) => polygons);
  const properties = zones.map(({ name }) => ({ district: name }));
  return Buffer.from(JSON.stringify(collectionOf(shapes, properties)));
}

export function decodeZones(file: KeptFile): Zones {
  const { features }: Outlines<{ district: string }> = JSON.parse(Buffer.from(file.data).toString());
  return features.map(({ properties, geometry }) => ({ name: properties.district, polygons: geometry.coordinates }));
}

export const readKeptZones = (database: BuildingDatabase): Zones =>
  readKeptFiles(database, 'zones').flatMap(decodeZones);

/** The column that a run takes for the district: the best name among those that have values. */
export function findDistrictColumn(
  buildings: readonly { readonly values: Answers }[],
  columns: readonly string[],
): string | undefined {
  const rankOf = (column: string): number => matchInventoryHeader(column)?.rank ?? 0;
  return columns
    .filter((column) => matchInventoryHeader(column)?.field === 'zone')
    .sort((a, b) => rankOf(a) - rankOf(b))
    .find((column) => buildings.some(({ values }) => column in values));
}

export type DistrictOf = (values: Answers, at: Position | undefined) => string | null;

/** As in a run: the smallest outline that holds the building, or without outlines the name in its column. */
export function districtFinder(zones: Zones, column: string | undefined): DistrictOf {
  const writtenIn = (values: Answers): string => String((column && values[column]) ?? '').trim();
  if (zones.length > 0) {
    const findZones = zoneFinder(zones);
    return (values, at) => {
      const [zone] = findZones(at?.[0] ?? Number.NaN, at?.[1] ?? Number.NaN, writtenIn(values));
      return zone === undefined ? NO_ZONE : zones[zone].name;
    };
  }
  const firstSpellings = new Map<string, string>();
  return (values) => {
    const written = writtenIn(values);
    return isMissing(written) ? null : once(firstSpellings, labelKey(written), () => written);
  };
}
