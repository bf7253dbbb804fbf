import { parse } from 'csv-parse/sync';
import { looksLikeDate, looksLikeNumber, parseTimestamp, type Unit } from './timestamp.ts';
import { MINUTE } from './traffic.ts';

const DELIMITERS = ['\t', ';', '|', ','];
/** Every minute is simulated, so one stray date could keep the run going for hours. */
const MAX_DAYS = 31;

export interface CsvOptions {
  /** The heading of the column of times. Default: the first that holds a date or is named so. */
  readonly column?: string;
  /** The unit of numeric times. Default: told from the size of a Unix time. */
  readonly unit?: Unit;
}

interface Row {
  readonly cells: string[];
  readonly line: number;
}

/** A CSV's times, sorted, in whole milliseconds since the start of the first one's minute. */
export function readArrivals(file: Uint8Array, { column, unit }: CsvOptions = {}): number[] {
  const rows = readRows(decode(file));
  const first = rows.findIndex(({ cells }) => cells.some(looksLikeValue));
  if (first < 0) throw new Error('the file holds no times');
  const index = findColumn(rows[first - 1]?.cells ?? [], rows[first]!.cells, column);

  const times = rows.slice(first).map(({ cells, line }) => {
    try {
      return Math.floor(parseTimestamp(cells[index] ?? '', unit));
    } catch (cause) {
      throw new Error(`line ${line}, column ${index + 1}: ${(cause as Error).message}`, { cause });
    }
  });
  times.sort((a, b) => a - b);
  const start = Math.floor(times[0]! / MINUTE) * MINUTE;
  const days = (times.at(-1)! - start) / (24 * 60 * MINUTE);
  if (days > MAX_DAYS) {
    throw new Error(`the times span ${Math.ceil(days)} days, and the limit is ${MAX_DAYS}`);
  }
  return times.map((time) => time - start);
}

function looksLikeValue(cell: string): boolean {
  return looksLikeDate(cell) || looksLikeNumber(cell);
}

/** Times are ASCII, so only UTF-16 needs telling apart. The decoder drops a byte-order mark. */
function decode(file: Uint8Array): string {
  if (file[0] === 0xff || file[1] === 0) return new TextDecoder('utf-16le').decode(file);
  if (file[0] === 0xfe || file[0] === 0) return new TextDecoder('utf-16be').decode(file);
  return new TextDecoder().decode(file);
}

function readRows(text: string): Row[] {
  const lastLine = /[^\r\n]*$/.exec(text.trimEnd().slice(-4096))![0].replace(/"[^"]*"/g, '');
  const rows: Row[] = [];
  parse(text, {
    delimiter: DELIMITERS.find((delimiter) => lastLine.includes(delimiter)) ?? ',',
    record_delimiter: ['\r\n', '\n', '\r'],
    comment: '#',
    comment_no_infix: true,
    relax_column_count: true,
    relax_quotes: true,
    on_record(record, { lines }) {
      const cells = record.map((cell) => cell.trim());
      if (cells.some((cell) => cell !== '')) rows.push({ cells, line: lines });
      return null;
    },
  });
  return rows;
}

function findColumn(headings: string[], values: string[], name: string | undefined): number {
  const candidates =
    name === undefined
      ? [
          values.findIndex(looksLikeDate),
          headings.findIndex((heading) => /timestamp|arriv|^(time|date|ts)$/i.test(heading)),
          values.length === 1 ? 0 : -1,
        ]
      : [headings.findIndex((heading) => heading.toLowerCase() === name.toLowerCase())];
  const index = candidates.find((candidate) => candidate >= 0);
  if (index !== undefined) return index;
  const problem =
    name === undefined ? 'no column looks like times' : `no column is named "${name}"`;
  const choice = headings.length > 0 ? `one of: ${headings.join(', ')}` : 'and add a heading row';
  throw new Error(`${problem}. Pass --column, ${choice}`);
}
