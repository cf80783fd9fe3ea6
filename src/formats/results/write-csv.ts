import { type Cell, type ResultTable, tableOfRows } from '../../domain/result-table.js';
import { ByteWriter, type Sink } from './byte-writer.js';

const COMMA = 44;
const LINE_FEED = 10;
const NEEDS_CARE = /^[=+\-@\t\r]|[",\n\r]/;
const FORMULA = /^[=+\-@\t\r]/;
const NUMBER = /^[+-]?[\d.,]+(e[+-]?\d+)?$|^-+$/i;

/** An apostrophe keeps a spreadsheet from running text as a formula; our own readers take it off again. */
export function csvText(text: string): string {
  if (!NEEDS_CARE.test(text)) return text;
  const safe = FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return /[",\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function writeCsv(table: Pick<ResultTable, 'columns' | 'forEach'>, sink: Sink): void {
  const writer = new ByteWriter(sink);
  // A text that needs care, such as the name of a scenario, is mostly that of the row above.
  const above = table.columns.map(() => ({ text: '', escaped: '' }));
  const escapedIn = (column: number, text: string): string => {
    if (above[column]?.text !== text) above[column] = { text, escaped: csvText(text) };
    return above[column].escaped;
  };
  const writeRow = (cells: readonly Cell[]): void => {
    for (let k = 0; k < cells.length; k++) {
      const cell = cells[k];
      if (k > 0) writer.byte(COMMA);
      if (typeof cell === 'string') {
        if (!writer.plainText(cell)) writer.text(escapedIn(k, cell));
      } else if (cell !== null && Number.isFinite(cell)) writer.number(cell);
    }
    writer.byte(LINE_FEED);
  };
  writeRow(table.columns);
  table.forEach(writeRow);
  writer.flush();
}

/** A small table as text. */
export function csvOf(columns: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const decoder = new TextDecoder();
  let text = '';
  writeCsv(tableOfRows(columns, rows), (bytes) => {
    text += decoder.decode(bytes, { stream: true });
  });
  return text;
}
