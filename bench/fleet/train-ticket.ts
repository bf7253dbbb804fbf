import { readFileSync } from 'node:fs';
import { ROOT_CONTEXT, SpanKind, trace } from '@opentelemetry/api';
import { parse } from 'csv-parse/sync';
import type { Redis } from 'ioredis';
import { byRoute } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { TimedFleet, type TimedMember } from './timed-fleet.ts';
import { storedTraces } from './traffic.ts';

const [WINDOWS, WINDOW_MILLIS, COPIES_PER_WINDOW] = [3, 60_000, 10];

type Row = Record<
  | 'TraceID'
  | 'SpanID'
  | 'ParentID'
  | 'PodName'
  | 'OperationName'
  | 'StartTimeUnixNano'
  | 'EndTimeUnixNano',
  string
>;

export interface Replay {
  readonly requests: number;
  readonly stored: number;
  readonly complete: number;
  readonly places: number;
}

/**
 * Replays a CSV file of spans with one member for each pod, by route and with a budget of 100. Each
 * trace comes ten times a window, with a new ID and at a random time. A span whose parent is in
 * another pod is a server span, and its name is its route.
 */
export async function replayTrainTicket(
  redis: Redis,
  path: string,
  completeTraces: boolean,
): Promise<Replay> {
  const rows = parse<Row>(readFileSync(path), { columns: true });
  const children = new Map<string, Row[]>();
  for (const row of rows) children.set(row.ParentID, [...(children.get(row.ParentID) ?? []), row]);
  const fleet = new TimedFleet(redis);
  let places = 0;
  const pods = new Map<string, TimedMember>();
  for (const pod of new Set(rows.map(({ PodName }) => PodName))) {
    const options = {
      stratify: byRoute(),
      onWindow: ({ kept }: { kept: number }) => (places += kept),
    };
    pods.set(
      pod,
      fleet.join(pod, { name: `train-ticket ${completeTraces}`, completeTraces }, options),
    );
  }

  const spansMade = new Map<string, number>();
  const play = (row: Row, offsetMillis: number, parent = ROOT_CONTEXT, parentPod?: string): void =>
    fleet.at(Number(row.StartTimeUnixNano) / 1e6 + offsetMillis, () => {
      const entry = { kind: SpanKind.SERVER, attributes: { 'http.route': row.OperationName } };
      const options = row.PodName === parentPod ? {} : entry;
      const span = pods.get(row.PodName)!.tracer.startSpan(row.OperationName, options, parent);
      const context = span.spanContext();
      spansMade.set(context.traceId, (spansMade.get(context.traceId) ?? 0) + 1);
      for (const child of children.get(row.SpanID) ?? []) {
        const asSeen = child.PodName === row.PodName ? context : { ...context, isRemote: true };
        play(child, offsetMillis, trace.setSpanContext(ROOT_CONTEXT, asSeen), row.PodName);
      }
      // Time moves in steps, so a span ends a step late to let its children start first.
      fleet.at(Number(row.EndTimeUnixNano) / 1e6 + offsetMillis + 50, () => span.end());
    });
  const random = seededRandom(1);
  for (const root of children.get('root') ?? []) {
    for (let copy = 0; copy < WINDOWS * COPIES_PER_WINDOW; copy++)
      play(root, WINDOWS * WINDOW_MILLIS * random() - Number(root.StartTimeUnixNano) / 1e6);
  }
  await fleet.runUntil((WINDOWS + 1.2) * WINDOW_MILLIS);
  await fleet.close();
  const { stored, incomplete } = storedTraces(fleet.members, spansMade);
  return {
    requests: spansMade.size,
    stored: stored.length,
    complete: stored.length - incomplete.length,
    places,
  };
}
