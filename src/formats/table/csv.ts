import Papa from 'papaparse';
import { InputError } from '../../notices/input-error.js';
import type { Notice } from '../../notices/notice.js';
import { say } from '../../notices/say.js';
import { tidy } from './cells.js';
import { detectEncoding, textChunks } from './encoding.js';
import { GridBuilder } from './grid.js';
import { findHeader, HEADER_SEARCH_ROWS } from './header-rows.js';
import { checkCellCount, checkLineCount, checkMemory, checkRowLength } from './limits.js';
import type { IsHeader, SourceFile, Table, TableSettings } from './table.js';

/** Of two that fit equally well, the earlier is taken. */
const SEPARATORS = ['\t', ';', ',', '|'];
const SEPARATOR_NAMES: Readonly<Record<string, string>> = { '\t': 'tab', ';': 'semicolon', ',': 'comma', '|': 'bar' };
/** Excel reads a first line such as `sep=;`. */
const SEPARATOR_LINE = /^"?sep=(.)"?[^\n]*\n/i;

interface Parsed {
  data: string[][];
  errors: { row: number }[];
  meta: { cursor: number };
}

/** Calls Papa's synchronous core, which can hold back a last row that the next chunk completes. */
function parse(text: string, separator: string, holdsLastRow: boolean, maxRows = 0): Parsed {
  const parser = new Papa.Parser({ delimiter: separator, newline: '\n', preview: maxRows });
  return parser.parse(text, 0, holdsLastRow) as Parsed;
}

/** Known headers count most, then rows of one width, and last the number of columns. */
function separatorScore(head: string, separator: string, isHeader: IsHeader): number {
  const { data } = parse(head, separator, false, HEADER_SEARCH_ROWS);
  const rows = data.map((cells) => cells.map(tidy)).filter((cells) => cells.some((cell) => cell !== ''));
  if (rows.length === 0) return 0;
  const { index, known } = findHeader(rows, isHeader);
  const table = rows.slice(index);
  const width = rows[index].length;
  const evenShare = width > 1 ? table.filter((cells) => cells.length === width).length / table.length : 0;
  return 2 * evenShare + known + Math.min(width, 99) / 100;
}

function findSeparator(head: string, isHeader: IsHeader): string {
  const scores = SEPARATORS.map((separator) => separatorScore(head, separator, isHeader));
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/** Two stray quotes, such as ditto marks, make one cell of the rows between them. Each of its lines then fits the table. */
function swallowsRows(cells: readonly string[], separator: string): boolean {
  const lastColumn = cells.length - 1;
  const holdsRows = (cell: string, column: number): boolean => {
    if (!cell.includes('\n')) return false;
    const separators = cell.split('\n').map((line) => line.split(separator).length - 1);
    const between = separators.slice(1, -1);
    return (
      separators[0] === lastColumn - column &&
      separators.at(-1) === column &&
      between.every((count) => count === lastColumn)
    );
  };
  return lastColumn >= 2 && cells.some(holdsRows);
}

/** Lines can take the short cut only once the header is known, so the chunk that holds the header is a short one. */
const FIRST_CHUNK_LENGTH = 1 << 14;

/** Passes the rows of a text to a grid, one chunk at a time. */
class RowSplitter {
  /** The start of a row that a later chunk ends. */
  private unfinished = '';

  constructor(
    private readonly file: string,
    private readonly grid: GridBuilder,
    private readonly separator: string,
    private rowNumber: number,
  ) {}

  addChunk(chunk: string): void {
    // Unlike +, join makes one flat string, which is quicker to scan.
    if (chunk.includes('\n')) this.addLines([this.unfinished, chunk].join(''));
    else this.unfinished += chunk;
    checkRowLength(this.file, this.rowNumber, this.unfinished.length);
  }

  finish(): void {
    this.addParsed(this.unfinished, false);
  }

  private addLines(text: string): void {
    const plainLines = this.grid.addPlainLines(text, this.separator, this.rowNumber);
    this.rowNumber += plainLines;
    if (plainLines > 0) this.unfinished = text.slice(text.lastIndexOf('\n') + 1);
    else this.addParsed(text, true);
  }

  private addParsed(text: string, holdsLastRow: boolean): void {
    const { data, errors, meta } = parse(text, this.separator, holdsLastRow);
    const error = errors.find(({ row }) => row < data.length);
    if (error) this.refuse(say('csv.open-quote'), this.rowNumber + error.row);
    const hasQuotes = text.includes('"');
    const hasSpacedQuotes = text.includes(`${this.separator} "`);
    for (const cells of data) {
      if (hasQuotes && swallowsRows(cells, this.separator)) this.refuse(say('csv.stray-quotes'));
      // A quote after a space does not open a quoted cell. It would stay in the text, and the cell could be split.
      if (hasSpacedQuotes && cells.some((cell) => cell.startsWith(' "'))) this.refuse(say('csv.space-before-quote'));
      this.grid.add(cells, this.rowNumber++);
    }
    this.unfinished = text.slice(meta.cursor);
  }

  private refuse(found: Notice, row = this.rowNumber): never {
    throw new InputError({ ...found, file: this.file, row });
  }
}

/** Refuses a table whose only header is a list of known headers. */
function checkSeparated({ file, columns }: Table, isHeader: IsHeader): void {
  const { header } = columns[0];
  if (columns.length > 1 || isHeader(header)) return;
  const known = header.split(/[,; ]+/).filter(isHeader);
  if (known.length > 2) throw new InputError({ ...say('csv.not-separated'), file, value: header });
}

function describeLayout({ columns }: Table, separator: string): Notice {
  if (columns.length === 1) return say('read-as.one-column');
  return say('read-as.separated', { name: SEPARATOR_NAMES[separator] ?? 'other', separator });
}

export async function readCsv(file: SourceFile, isHeader: IsHeader, settings: TableSettings): Promise<Table> {
  const { name, bytes } = file;
  checkLineCount(name, bytes);
  checkMemory(file, bytes.length);
  const decoding = await detectEncoding(file, settings.encoding);
  const chunks = textChunks(file, decoding);
  const head = chunks.next().value ?? '';
  const [separatorLine = '', declared] = SEPARATOR_LINE.exec(head) ?? [];
  const separator = declared ?? findSeparator(head, isHeader);

  const grid = new GridBuilder(name, isHeader, { onHeader: (columns) => checkCellCount(name, bytes, columns) });
  const rows = new RowSplitter(name, grid, separator, declared ? 2 : 1);
  const firstEnd = separatorLine.length + FIRST_CHUNK_LENGTH;
  rows.addChunk(head.slice(separatorLine.length, firstEnd));
  rows.addChunk(head.slice(firstEnd));
  for (const chunk of chunks) rows.addChunk(chunk);
  rows.finish();

  const table = grid.finish();
  checkSeparated(table, isHeader);
  return {
    ...table,
    separator,
    reading: [say('read-as.text', { encoding: decoding.encoding }), describeLayout(table, separator), ...table.reading],
    warnings: [...decoding.warnings, ...table.warnings],
  };
}
