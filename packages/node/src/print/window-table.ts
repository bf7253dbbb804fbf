import type { LogReport } from '@otel-reservoir/logs/internal';
import type { StratumReport, WindowReport } from '@otel-reservoir/traces';
import { number, plural, printable, size, timeOfDay } from './format.ts';

/** Further strata are added up in one row, except in a dry run, which is there to be checked. */
const MAX_ROWS = 20;
/** Outcomes of `auto` that are no failures, from the less to the more notable. */
const NOTABLE = [/ refused( |$)/, / handled( |$)/, / slow (16|64)x( |$)/];

type Amount = WindowReport['spans'];
type Row = Pick<StratumReport, 'stratum' | 'learned' | 'seen' | 'kept' | 'failures'>;

/** A headline and a small table. In a dry run they say what would have been kept. */
export function windowTable(report: WindowReport, dryRun: boolean, logs?: LogReport): string {
  const { seen, kept, excluded, spans, bytes, lost, fleet } = report;
  const amounts = [
    `${number(kept)} of ${plural(seen, 'trace')}`,
    `${number(spans.kept)} of ${plural(spans.seen, 'span')}`,
    `${size(bytes.kept)} of ${size(bytes.seen)}`,
  ].join(', ');
  const outcome = dryRun
    ? `dry run, would have kept ${amounts}${saving('spans', spans, bytes)}`
    : `kept ${amounts}`;
  const notes = [
    excluded > 0 && `excluded: ${plural(excluded, 'trace')}`,
    fleet &&
      `fleet: ${plural(fleet.members, 'member')}, ${fleet.shared ? 'decided together' : 'this one decided alone'}`,
    ...Object.entries(lost).map(([cause, count]) => `lost: ${plural(count, 'span')} (${cause})`),
    logs && logsNote(logs, dryRun),
  ].filter((note) => typeof note === 'string');
  const headline = `window to ${timeOfDay(report.endTimeMillis)}: ${outcome}`;
  return [headline, ...table(rowsOf(report.strata, dryRun ? Infinity : MAX_ROWS)), ...notes].join(
    '\n  ',
  );
}

function logsNote({ lines, bytes, unsampled, lost }: LogReport, dryRun: boolean): string {
  const amounts = `${number(lines.kept)} of ${plural(lines.seen, 'line')}, ${size(bytes.kept)} of ${size(bytes.seen)}`;
  return [
    `logs: ${dryRun ? `would have kept ${amounts}${saving('lines', lines, bytes)}` : `kept ${amounts}`}`,
    ...(unsampled > 0 ? [`${number(unsampled)} of those kept are never sampled`] : []),
    ...Object.entries(lost).map(([cause, count]) => `lost: ${plural(count, 'line')} (${cause})`),
  ].join('; ');
}

function saving(noun: string, items: Amount, bytes: Amount): string {
  if (items.seen === 0) return '';
  // It rounds down, so that it never says that nothing would be left.
  const percent = Math.floor(1000 * Math.max(0, 1 - items.kept / items.seen)) / 10;
  return `, and saved ${percent}% of the ${noun} and ${size(Math.max(0, bytes.seen - bytes.kept))}`;
}

/** Strata with failures come first, then what else `auto` sets apart, and then the busiest. */
function rowsOf(strata: readonly StratumReport[], most: number): Row[] {
  const notable = ({ stratum }: Row): number => NOTABLE.findLastIndex((one) => one.test(stratum));
  const sorted = strata.toSorted(
    (a, b) => b.failures - a.failures || notable(b) - notable(a) || b.seen - a.seen,
  );
  if (sorted.length <= most) return sorted;
  const rest = sorted.splice(most - 1);
  const total = (key: 'seen' | 'kept' | 'failures'): number =>
    rest.reduce((sum, row) => sum + row[key], 0);
  const stratum = `(${rest.length} more strata)`;
  return [
    ...sorted,
    { stratum, seen: total('seen'), kept: total('kept'), failures: total('failures') },
  ];
}

/** The name is the last column, so that its width matters to no other. */
function table(rows: readonly Row[]): string[] {
  if (rows.length === 0) return [];
  const line = (cells: string[], name: string): string =>
    `${cells.map((cell) => cell.padStart(10)).join('')}  ${name}`;
  return [
    line(['seen', 'kept', 'failures'], 'stratum'),
    ...rows.map(({ stratum, learned, seen, kept, failures }) => {
      const name = learned ? `${stratum}  (${learned})` : stratum || '(all)';
      return line([seen, kept, failures].map(number), printable(name));
    }),
  ];
}
