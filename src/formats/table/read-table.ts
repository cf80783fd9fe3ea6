// Tells the format of a file from its content, since extensions are often wrong. Rarer readers are loaded on demand.

import { InputError } from '../../notices/input-error.js';
import { say } from '../../notices/say.js';
import { sheetFor, sheetOptionWith } from '../geo/layer-names.js';
import { withWktShapes } from '../geo/wkt.js';
import { readCsv } from './csv.js';
import { readGeoJson } from './geojson.js';
import type { IsHeader, SourceFile, Table, TableSettings } from './table.js';
import type { Archive } from './zip.js';

/** The first characters of a file in any Unicode form, without a byte order mark and white space. */
function opening({ bytes }: SourceFile): string {
  return String.fromCharCode(...bytes.subarray(0, 400).filter((byte) => byte > 32 && byte < 127));
}

/** The first bytes, in which a binary format names itself. */
const signature = ({ bytes }: SourceFile): string => String.fromCharCode(...bytes.subarray(0, 15));

export const isXml = (file: SourceFile): boolean => /^<[?!a-z]/i.test(opening(file));
/** JSON below a comment counts too, so that it is refused as JSON. */
const isJson = (file: SourceFile): boolean => /^(\{"|\[\{|\{\/)|^\/[/*].*\{"/.test(opening(file));
export const isZip = (file: SourceFile): boolean => signature(file).startsWith('PK') && file.bytes[2] <= 5;
const isParquet = (file: SourceFile): boolean => /^PAR1[^ -~]/.test(signature(file));
const isSqlite = (file: SourceFile): boolean => signature(file) === 'SQLite format 3';
const isShapefile = (file: SourceFile): boolean =>
  signature(file).startsWith('\0\0\x27\x0a') || /\.dbf$/i.test(file.name);
const isOldWorkbook = (file: SourceFile): boolean => signature(file).startsWith('\xd0\xcf');
const isWorkbook = ({ names }: Archive): boolean => names.includes('[Content_Types].xml');
const isDocument = ({ names }: Archive): boolean =>
  names.some((name) => /^(word\/document|ppt\/presentation)\d*\.xml$/.test(name));

async function unpack(file: SourceFile): Promise<Archive> {
  const { unpackZip } = await import('./zip.js');
  return unpackZip(file);
}

/** The Shapefiles of an archive, or else its other tables. */
function layerEntries({ names }: Archive): string[] {
  const shapefiles = names.filter((name) => /\.shp$/i.test(name));
  return shapefiles.length > 0 ? shapefiles : names.filter((name) => /\.(csv|tsv|geojson)$/i.test(name));
}

async function readZip(file: SourceFile, isHeader: IsHeader, settings: TableSettings): Promise<Table> {
  const archive = await unpack(file);
  if (isDocument(archive)) throw new InputError({ ...say('zip.document'), file: file.name });
  if (isWorkbook(archive)) {
    const { readXlsx } = await import('../workbook/xlsx.js');
    return readXlsx(file.name, archive, isHeader, {
      names: sheetFor(settings.sheet, file.use),
      optionFor: (sheets) => sheetOptionWith(settings.sheet, file.use, sheets),
    });
  }
  const entries = layerEntries(archive);
  if (entries.length === 0) throw new InputError({ ...say('zip.no-table'), file: file.name });
  const readEntry = async (entry: string): Promise<Table> => {
    const inner = archive.open(entry);
    if (isZip(inner)) throw new InputError({ ...say('zip.nested'), file: inner.name });
    return readTable(inner, isHeader, settings);
  };
  const { readZippedLayer } = await import('../geo/zipped-layers.js');
  return readZippedLayer(file, entries, readEntry, isHeader, settings.sheet);
}

async function readFormat(file: SourceFile, isHeader: IsHeader, settings: TableSettings): Promise<Table> {
  if (isZip(file)) return readZip(file, isHeader, settings);
  if (isParquet(file)) return (await import('./parquet.js')).readParquet(file);
  if (isSqlite(file)) {
    if (!file.readGeoPackage) throw new InputError({ ...say('table.no-sqlite'), file: file.name });
    return file.readGeoPackage(file, isHeader, settings);
  }
  if (isShapefile(file)) return (await import('../shapefile/read-shapefile.js')).readShapefile(file, settings);
  if (isOldWorkbook(file)) throw new InputError({ ...say('table.old-workbook'), file: file.name });
  if (isXml(file)) throw new InputError({ ...say('table.xml'), file: file.name });
  if (opening(file).startsWith('```')) throw new InputError({ ...say('table.code-fence'), file: file.name });
  return isJson(file) ? readGeoJson(file, settings) : readCsv(file, isHeader, settings);
}

/** Reads any tabular file. */
export async function readTable(file: SourceFile, isHeader: IsHeader, settings: TableSettings): Promise<Table> {
  return withWktShapes(await readFormat(file, isHeader, settings));
}

/** The names of a workbook's sheets; none for any other file. */
export async function readSheetNames(file: SourceFile): Promise<string[]> {
  if (!isZip(file)) return [];
  const archive = await unpack(file);
  if (!isWorkbook(archive) || isDocument(archive)) return [];
  const { openSheets } = await import('../workbook/workbook.js');
  return openSheets(file.name, archive).map(({ name }) => name);
}
