import { createHash } from 'node:crypto';
import type { ReadableSpan } from '@opentelemetry/sdk-trace-base';
import type { WindowReport } from 'otel-reservoir';
import type { Outcome } from './stage.ts';

/** The aspects are apart, so that a corrected result changes few digests. */
export interface Transcript {
  /** Which spans were exported. */
  spans: string[];
  /** Their counts, `th`, other tracestate and marks. */
  stamps: string[];
  /** The window in which each left. */
  timing: string[];
  /** Each window's report, but for its bytes. */
  reports: string[];
  /** The bytes of each report. */
  bytes: string[];
}

const STAMP = /^(sampling\.|SampleRate$|microsoft\.)/;

/** Neither the order of export nor the size of batches shows in it. */
export function transcribe({ exported, reports }: Outcome): Transcript {
  const perSpan = (detail: (one: Outcome['exported'][0]) => string): string[] =>
    exported.map((one) => `${idOf(one.span)} ${detail(one)}`).sort();
  return {
    spans: perSpan(({ span }) => span.name),
    stamps: perSpan(({ span }) => `${span.name}: ${stampsOf(span)}`),
    timing: perSpan(({ window }) => `window ${window}`),
    reports: reports.flatMap(reportLines),
    bytes: reports.map((report) => `${timeOf(report)} ${pairs(report.bytes)}`),
  };
}

/** For each aspect, its number of lines and their hash. */
export function digests(transcript: Transcript): Record<string, string> {
  const digest = (lines: string[]): string =>
    `${lines.length} ${createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 16)}`;
  return Object.fromEntries(
    Object.entries(transcript).map(([aspect, lines]) => [aspect, digest(lines)]),
  );
}

function idOf(span: ReadableSpan): string {
  const { traceId, spanId } = span.spanContext();
  return `${traceId} ${spanId}`;
}

export function stampsOf(span: ReadableSpan): string {
  const stamps = Object.entries(span.attributes).filter(([key]) => STAMP.test(key));
  const tracestate = (span.spanContext().traceState?.serialize() ?? '').replace(
    /\bth:([0-9a-f]+)/,
    (_, hex: string) => `th:(p=${rounded(probabilityOf(hex))})`,
  );
  return `${pairs(Object.fromEntries(stamps))} ${tracestate}`;
}

function probabilityOf(threshold: string): number {
  return Number(2n ** 56n - BigInt(`0x${threshold.padEnd(14, '0')}`)) / 2 ** 56;
}

function reportLines(report: WindowReport): string[] {
  const { seen, kept, excluded, spans, lost } = report;
  const strata = report.strata.map(
    ({ stratum, seen, kept, failures, probability }) =>
      `'${stratum}' ${pairs({ seen, kept, failures, probability })}`,
  );
  return [
    `traces(${pairs({ seen, kept, excluded })}) spans(${pairs(spans)}) lost(${pairs(lost)})`,
    ...strata.sort(),
  ].map((line) => `${timeOf(report)} ${line}`);
}

function timeOf({ startTimeMillis, endTimeMillis }: WindowReport): string {
  return [startTimeMillis, endTimeMillis]
    .map((millis) => new Date(millis).toISOString().slice(14, 23))
    .join('-');
}

function pairs(values: object): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}=${typeof value === 'number' ? rounded(value) : value}`)
    .sort()
    .join(' ');
}

/** Nine digits, so that the order of floating-point operations does not show. */
function rounded(value: number): number {
  return Number(value.toPrecision(9));
}
