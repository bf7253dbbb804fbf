import type { Result } from './experiment.ts';
import { PERIOD_MINUTES, type Score } from './score.ts';
import { mean, standardError } from './sums.ts';

type Column = readonly [heading: string, key: keyof Score, format: (values: number[]) => string];

const PER_MINUTE: readonly Column[] = [
  ['Stored a minute', 'storedPerMinute', (values) => mean(values).toFixed(1)],
  ['Worst minute', 'worstMinute', (values) => `${mean(values).toFixed(1)}×`],
  ['Routes with a trace', 'routesCovered', percent],
  ['Failing routes with a failure', 'failingRoutesCovered', percent],
  ['Route count error', 'routeCountError', percent],
];

const WHOLE_SERVICE: readonly Column[] = [
  [`Error rate, ${PERIOD_MINUTES} minutes`, 'errorRateError', percentWithSpread],
  [`p99, ${PERIOD_MINUTES} minutes`, 'p99Error', percentWithSpread],
  ['Error rate, whole run', 'wholeRunErrorRateError', percentWithSpread],
  ['p99, whole run', 'wholeRunP99Error', percentWithSpread],
];

const NEEDLES: readonly Column[] = [
  ['Slow request', 'slowKept', finePercent],
  ['TypeError', 'typeErrorsKept', finePercent],
  ['503s', 'unavailableKept', finePercent],
  ['Routes with a trace', 'routesCovered', percent],
  ['Route count error', 'routeCountError', percent],
  [`p99 error, ${PERIOD_MINUTES} minutes`, 'p99Error', percentWithSpread],
];

export function needleTable(results: readonly Result[]): string {
  return table(NEEDLES, results);
}

/** Markdown tables of the means over the seeds. */
export function tables(results: readonly Result[]): string {
  return [
    'Minute by minute:',
    table(PER_MINUTE, results),
    'Relative error of whole-service estimates, ± its standard error over the seeds:',
    table(WHOLE_SERVICE, results),
  ].join('\n\n');
}

/** A measure with each seed that has one: a short run may have had no failure to look for. */
export function valuesOf({ scores }: Result, key: keyof Score): number[] {
  return scores.map((score) => score[key]).filter((value) => !Number.isNaN(value));
}

export function percent(values: number[]): string {
  return values.length === 0 ? 'n/a' : `${(100 * mean(values)).toFixed(0)}%`;
}

function finePercent(values: number[]): string {
  return `${(100 * mean(values)).toFixed(1)}%`;
}

function percentWithSpread(values: number[]): string {
  const spread = values.length > 1 ? ` ± ${(100 * standardError(values)).toFixed(1)}` : '';
  return percent(values) + spread;
}

function table(columns: readonly Column[], results: readonly Result[]): string {
  const heading = ['Sampler', ...columns.map(([name]) => name)];
  const rows = results.map((result) => [
    `${result.contender.ours ? 'Ours' : 'Rival'}: ${result.contender.name.toLowerCase()}`,
    ...columns.map(([, key, format]) => format(valuesOf(result, key))),
  ]);
  const widths = heading.map((name, i) => Math.max(name.length, ...rows.map((r) => r[i]!.length)));
  const rule = widths.map((width, i) => (i === 0 ? '-' : ':').padStart(width, '-'));
  const pad = (cell: string, i: number): string =>
    i === 0 ? cell.padEnd(widths[i]!) : cell.padStart(widths[i]!);
  return [heading, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}
