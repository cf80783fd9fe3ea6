import type { RowProblem, TextColumn } from '../../domain/inventory.js';
import { PLACE_FIELDS, type Places, readPlaces } from '../../formats/geo/places.js';
import type { NumberSpec } from '../../formats/numbers/numbers.js';
import { Fields, findColumn } from '../../formats/table/fields.js';
import { headerMatcher } from '../../formats/table/headers.js';
import type { TableReader } from '../../formats/table/reader.js';
import type { Column, SourceFile, Table } from '../../formats/table/table.js';
import { allowOnly, childOf, childrenOf, type XmlElement } from '../../formats/xml/read-xml.js';
import { InputError, throwIfAny } from '../../notices/input-error.js';
import type { Notice } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { lastAtOrBelow } from '../../numerics/interpolation.js';
import { readInlineAssets } from './inline-assets.js';
import { splitFileNames } from './job-file.js';

/** This is above any stock in any currency, and small enough for a cost times an area times a number. */
const MAX_AMOUNT = 1e18;

type Part = Fields<'lon' | 'lat'>;
/** The header that `exposureFields` gives to each of OpenQuake's names. */
type MappedHeaders = ReadonlyMap<string | undefined, string | undefined>;

function readMappedHeaders(model: XmlElement): MappedHeaders {
  const mapping = childOf(model, 'exposureFields');
  allowOnly(mapping, ['field']);
  return new Map(childrenOf(mapping, 'field').map(({ attributes }) => [attributes.oq, attributes.input]));
}

/** Binds the coordinates alone, and by their exact headers: an exposure leaves nothing to be guessed. */
function bindCoordinates(table: Table, mapped: MappedHeaders, { settings, warnings }: TableReader): Part {
  const column = { lon: mapped.get('lon') ?? 'lon', lat: mapped.get('lat') ?? 'lat' };
  // The format has decimal points. Only a spreadsheet program that saves with semicolons may have changed that.
  const decimal = settings.decimal ?? (table.separator === ';' ? undefined : 'point');
  const match = headerMatcher(PLACE_FIELDS);
  const matchExactly: typeof match = (header) => (header === 'lon' || header === 'lat' ? match(header) : undefined);
  return new Fields(table, PLACE_FIELDS, matchExactly, { column, decimal }, warnings);
}

/** The assets of an exposure, from its own elements or from the files that it names, as one list. */
export class AssetTables {
  readonly size: number;
  readonly rowNumbers: Int32Array;
  /** The index of the first asset of each part. */
  private readonly starts: number[] = [];

  private constructor(
    readonly parts: readonly Part[],
    private readonly mapped: MappedHeaders,
  ) {
    let size = 0;
    for (const { table } of parts) {
      this.starts.push(size);
      size += table.size;
    }
    this.size = size;
    this.rowNumbers = new Int32Array(size);
    for (const [p, { table }] of parts.entries()) this.rowNumbers.set(table.rowNumbers, this.starts[p]);
  }

  static async read(
    file: SourceFile,
    model: XmlElement,
    costNames: readonly string[],
    read: (path: string) => SourceFile,
    reader: TableReader,
  ): Promise<AssetTables> {
    const assets = childOf(model, 'assets');
    allowOnly(assets, ['asset']);
    const mapped = readMappedHeaders(model);
    const isHeader = (cell: string): boolean =>
      /^(id|lon|lat|taxonomy|number)$/i.test(cell) || [...mapped.values()].includes(cell);

    const tables: Table[] = [];
    if (assets?.children.length) tables.push(readInlineAssets(file.name, childrenOf(assets, 'asset'), costNames));
    for (const name of splitFileNames(assets?.text.trim() ?? '')) {
      const path = file.pathOf?.(name.replaceAll('\\', '/')) ?? name;
      tables.push(await reader.table(read(path), isHeader));
    }
    if (tables.length === 0) throw new InputError({ ...say('oq-exposure.no-assets'), file: file.name });
    const parts = tables.map((table) => bindCoordinates(table, mapped, reader));
    return new AssetTables(parts, mapped);
  }

  /** OpenQuake also takes the headers that it uses internally, such as value-number and occupants_night. */
  private columnIn({ columns }: Table, name: string): Column | undefined {
    const mapped = this.mapped.get(name);
    if (mapped !== undefined) return findColumn(columns, mapped);
    const isInternal = ({ header }: Column): boolean => header === `value-${name}` || header === `occupants_${name}`;
    return findColumn(columns, name) ?? columns.find(isInternal);
  }

  /** The column in each part; undefined unless every part has it. */
  private columnsOf(name: string): Column[] | undefined {
    const found = this.parts.map(({ table }) => this.columnIn(table, name));
    return found.every((column) => column !== undefined) ? found : undefined;
  }

  private concatenate(ofParts: readonly Float64Array[]): Float64Array {
    if (ofParts.length === 1) return ofParts[0];
    const all = new Float64Array(this.size);
    for (const [p, values] of ofParts.entries()) all.set(values, this.starts[p]);
    return all;
  }

  column(name: string): TextColumn | undefined {
    const columns = this.columnsOf(name);
    if (!columns) return undefined;
    if (columns.length === 1) return columns[0];
    const cell = (row: number): string => {
      const part = lastAtOrBelow(this.starts, row);
      return columns[part].cell(row - this.starts[part]);
    };
    return { header: columns[0].header, cell };
  }

  /** Stops unless every table has all these columns. */
  require(names: readonly string[]): void {
    const problems = this.parts.flatMap(({ table }) => {
      const absent = names.filter((name) => !this.columnIn(table, name));
      const headers = absent.map((name) => this.mapped.get(name) ?? name);
      return headers.map((value) => ({ ...say('oq-exposure.no-column'), file: table.file, value }));
    });
    throwIfAny(problems);
  }

  readNumbers(name: string, spec: NumberSpec = { min: 0, max: MAX_AMOUNT }): Float64Array | undefined {
    const columns = this.columnsOf(name);
    if (!columns) return undefined;
    return this.concatenate(columns.map((column, p) => this.parts[p].numbersOf(column, spec)));
  }

  /** The columns lon and lat must have been required. */
  async readPositions(crs: string | undefined): Promise<{ lon: Float64Array; lat: Float64Array }> {
    const ofParts: Places[] = [];
    for (const part of this.parts) ofParts.push((await readPlaces(part, crs)) as Places);
    return {
      lon: this.concatenate(ofParts.map(({ lon }) => lon)),
      lat: this.concatenate(ofParts.map(({ lat }) => lat)),
    };
  }

  fail(row: number, name: string, finding: Notice): void {
    const part = lastAtOrBelow(this.starts, row);
    this.parts[part].fail(row - this.starts[part], this.columnsOf(name)?.[part] as Column, finding);
  }

  get rowProblems(): RowProblem[] {
    return this.parts.flatMap(({ rowProblems }, p) =>
      rowProblems.map(({ index, problem }) => ({ index: index + this.starts[p], problem })),
    );
  }
}
