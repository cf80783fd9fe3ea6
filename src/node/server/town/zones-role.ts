// An uploaded file of districts: its checks, and what it means for the buildings.

import { parse } from 'node:path';
import { readZones } from '../../../calculators/portfolio/read-zones.js';
import { NO_ZONE, type ZoneOutlines } from '../../../calculators/portfolio/zones.js';
import { outlinesForMap } from '../../../commands/app/outlines.js';
import { TableReader } from '../../../formats/table/reader.js';
import type { SourceFile } from '../../../formats/table/table.js';
import { collecting, InputError } from '../../../notices/input-error.js';
import { anyOf } from '../../../notices/notice.js';
import type { Problem } from '../../../notices/problem.js';
import { hasCode, say } from '../../../notices/say.js';
import { Warnings, wordWarnings } from '../../../notices/warnings.js';
import { sum } from '../../../numerics/sums.js';
import type { KeptFile } from '../../database/kept-files.js';
import { DiskFiles } from '../../files/disk-files.js';
import type { StockView } from '../stock-view.js';
import { appWording } from '../wording.js';
import { decodeZones, districtFinder, encodeZones } from './districts.js';
import type { Checked, Description, ReadingChoices, RoleHandler } from './role.js';

/** The only file, or the one that leads to the others of a Shapefile. */
export function mainFile(paths: readonly string[]): string {
  const main = paths.length > 1 ? paths.filter((path) => /\.shp$/i.test(path)) : paths;
  if (main.length !== 1) throw new InputError(say('api.several-files'));
  return main[0];
}

async function listColumns(file: SourceFile, choices: ReadingChoices): Promise<string[]> {
  const reader = new TableReader(choices, new Warnings());
  const { columns } = await reader.table({ ...file, use: { role: 'zones', column: choices.by } }, () => false);
  return columns.map(({ header }) => header);
}

/** The remedies of a run name an option that this page does not have. */
function forThePage(problem: Problem, columns: readonly string[]): Problem {
  const { file, value } = problem;
  if (hasCode(problem, 'zones.no-polygons')) return { ...say('districts.no-polygons'), file };
  if (hasCode(problem, 'zones.no-name'))
    return { ...say('districts.no-name', { columns: anyOf(columns) }), file, value };
  return problem;
}

async function check(paths: readonly string[], choices: ReadingChoices): Promise<Checked> {
  const path = mainFile(paths);
  const file = new DiskFiles([path]).read(path);
  const reader = new TableReader(choices, new Warnings());
  const problems: Problem[] = [];
  const outlines = await collecting(problems, () => readZones(file, choices.by, false, reader));
  const columns = (await collecting([], () => listColumns(file, choices))) ?? [];
  if (!outlines) throw new InputError(problems.map((problem) => forThePage(problem, columns)));
  if (outlines.zones.length === 0) throw new InputError({ ...say('districts.no-polygons'), file: file.name });
  return {
    files: [{ name: `${parse(path).name}.geojson`, data: encodeZones(outlines.zones) }],
    warnings: wordWarnings(reader.warnings.found(), appWording()),
    naming: columns.length > 0 ? { columns, chosen: outlines.title } : undefined,
  };
}

function countBuildings(zones: ZoneOutlines['zones'], view: StockView): Map<string | null, number> {
  const entries = view.all();
  const districtOf = districtFinder(zones, view.districtColumn);
  const counts = new Map<string | null, number>();
  for (const { values, at } of entries) {
    const district = districtOf(values, at);
    counts.set(district, (counts.get(district) ?? 0) + Number(values.count ?? 1));
  }
  return counts;
}

function describe([file]: readonly KeptFile[], view: StockView): Description {
  const zones = decodeZones(file);
  const counts = countBuildings(zones, view);
  const outside = counts.get(NO_ZONE) ?? 0;
  const buildings = sum([...counts.values()]);
  const holdsNone = buildings > 0 && outside === buildings;
  return {
    summary: appWording().text(say('districts.summary', { districts: zones.length, outside })),
    caution: holdsNone ? appWording().text(say('districts.hold-none')) : undefined,
    table: {
      titles: [say('facet.district'), say('districts.buildings')].map((title) => appWording().text(title)),
      rows: zones.map(({ name }) => [name, counts.get(name) ?? 0]),
    },
    outlines: outlinesForMap(zones),
  };
}

export const ZONES_ROLE: RoleHandler = { check, describe };
