import { basename, dirname, join, resolve } from 'node:path';
import { type Inventory, numberAt, problemAt } from '../../domain/inventory.js';
import { collected } from '../../formats/results/byte-writer.js';
import { writeCsv } from '../../formats/results/write-csv.js';
import { throwIfAny } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import { kindOf, wordWarnings } from '../../notices/warnings.js';
import type { Detail } from '../../openquake/formats/building-details.js';
import { exposureOf } from '../../openquake/formats/write-exposure.js';
import { loadPortfolio } from '../../study/loading/load.js';
import type { Mix } from '../../taxonomy/classify.js';
import { classIn } from '../../taxonomy/crosswalk.js';
import { writeNewFiles } from '../files/new-files.js';
import { openStudy } from '../host.js';
import type { ExportOptions, ExportSummary } from './export-options.js';

/** What a row says beside its taxonomy, in quakeloss's own words. */
function detailOfRow(inventory: Inventory, mix: Mix, row: number, name: Detail): number | string | undefined {
  const kind = mix.branches[0]?.kind;
  // An assumed value yields to what a class says, and would win over it once it is written down.
  const mayYield = Boolean(mix.written && inventory.assumed?.[name]?.[row]);
  switch (name) {
    case 'storeys':
      return mayYield ? kind?.storeys : numberAt(inventory.numbers.storeys, row);
    case 'year':
    case 'height_m':
      return mayYield ? undefined : numberAt(inventory.numbers[name], row);
    case 'vulnerability_index':
    case 'vulnerability_modifier':
      return numberAt(inventory.numbers[name], row);
  }
  // An EMS-98 class that follows from the attributes holds the code level already.
  const isInClass = !mix.written && (name === 'code_level' || name === 'riskue_zone');
  const isGiven = (inventory.words[name]?.codes[row] ?? -1) >= 0;
  return isGiven && !isInClass ? kind?.attributes[name] : undefined;
}

/** Writes an inventory, a database or the buildings of a study file as an OpenQuake exposure: a header and a CSV beside it. */
export async function exportExposure(
  input: string,
  { out, crs, force, skipInvalid }: ExportOptions,
): Promise<ExportSummary> {
  const opened = await openStudy(input, { crs, skipInvalid });
  const { portfolio, tables, currency, warnings } = await loadPortfolio(opened);
  const { inventory, classification, invalid } = portfolio;
  const names = classification.mixes.map(
    ({ written, branches: [{ kind }] }) => written ?? classIn('ems98', kind, tables)?.code,
  );
  const taxonomyOf = (row: number): string => names[classification.mixOfRow[row]] ?? '';
  const all = [...inventory.rowNumbers.keys()].filter((row) => !invalid.has(row));
  const fits = (row: number): boolean => taxonomyOf(row) !== '' && numberAt(inventory.numbers.lon, row) !== undefined;
  const rows = all.filter(fits);
  if (!opened.settings.skipInvalid || rows.length === 0)
    throwIfAny(
      all
        .filter((row) => !fits(row))
        .map((row) => ({
          ...problemAt(inventory, row, say('export-exposure.incomplete-asset')).problem,
          skippable: rows.length > 0,
        })),
    );
  if (rows.length < inventory.size) warnings.add(say('excluded.from-exposure'), inventory.size - rows.length);
  if (rows.some((row) => !classification.mixes[classification.mixOfRow[row]].written))
    warnings.add(say('assumed-table.exposure-classes'));
  // The header lists its tables with spaces between them, so a name can hold none.
  const stem = basename(out).slice(0, -'.xml'.length);
  const tablePath = join(dirname(resolve(out)), `${stem.replace(/[\s\p{Cc}]+/gu, '_')}-assets.csv`);
  const detailOf = (row: number, name: Detail): number | string | undefined =>
    detailOfRow(inventory, classification.mixes[classification.mixOfRow[row]], row, name);
  const assets = { stock: portfolio, rows, taxonomyOf, detailOf, currency };
  const { header, table } = exposureOf(assets, basename(tablePath), warnings);
  const files = { [resolve(out)]: Buffer.from(header), [tablePath]: collected((sink) => writeCsv(table, sink)) };
  return {
    files: writeNewFiles(files, [...opened.files.hashes.keys()], force),
    buildings: rows.length,
    warnings: wordWarnings(warnings.found().filter((warning) => kindOf(warning) !== 'unused-option')),
  };
}
