import {
  bucketOf,
  type HistogramPoint,
  type StoredExemplar,
  type StoredSpan,
} from './otlp-json.ts';
import { printTable } from './table.ts';

/**
 * Prints the latency histogram of all routes, with each bucket's latest exemplar looked up among the
 * stored spans. `exports` are cumulative, oldest first. Returns whether every exemplar was found.
 */
export function printHistogramReport(exports: HistogramPoint[][], spans: StoredSpan[]): boolean {
  const stored = new Map(spans.map((span) => [span.traceId + span.spanId, span]));
  const lookUp = ({ traceId, spanId }: StoredExemplar): StoredSpan | undefined =>
    stored.get(`${traceId}${spanId}`);
  const exemplars = exports.flat().flatMap((point) =>
    (point.exemplars ?? []).map((exemplar) => ({
      ...exemplar,
      bucket: bucketOf(point, exemplar),
    })),
  );

  const totals = exports.at(-1) ?? [];
  const limits = totals[0]?.explicitBounds ?? [];
  const rows = [...limits, Infinity].flatMap((limit, bucket) => {
    const requests = totals.reduce((total, { bucketCounts }) => total + bucketCounts[bucket]!, 0);
    if (requests === 0) return [];
    const label = limit < Infinity ? `<= ${limit * 1000} ms` : 'slower';
    const exemplar = exemplars.findLast((candidate) => candidate.bucket === bucket);
    if (!exemplar) return [[label, requests, '-', '-', '-']];
    const millis = `${(exemplar.asDouble * 1000).toFixed(1)} ms`;
    return [
      [label, requests, millis, exemplar.traceId ?? '-', lookUp(exemplar)?.name ?? 'MISSING'],
    ];
  });

  console.log(
    '\nhttp.server.request.duration counts every request. Its exemplars are of stored ones:\n',
  );
  printTable(['bucket', 'requests', 'exemplar', 'trace', 'stored span'], rows);
  const live = exemplars.filter(lookUp).length;
  console.log(`\n${live} of ${exemplars.length} exemplars name a span that the receiver has.`);
  return live === exemplars.length;
}
