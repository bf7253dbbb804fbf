import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { readSpans, type StoredSpan } from '../../examples/demo/otlp-json.ts';
import { countByThreshold } from '../../test/backends/support/threshold.ts';
import { sum } from '../accuracy/sums.ts';

const SERVER = 2;

export interface StoredTrace {
  /** This is the index of its request in the traffic. */
  readonly index: number;
  readonly spans: readonly StoredSpan[];
  /** It stands for this many requests. */
  readonly count: number;
  /** Its last span arrived at this time. */
  readonly arrivedMillis: number;
}

export interface Backend {
  readonly url: string;
  traces(): StoredTrace[];
  stop(): void;
}

/** Starts an OTLP/JSON endpoint that keeps the spans which a Collector passes on. */
export async function startBackend(): Promise<Backend> {
  const arrived = new Map<string, { spans: StoredSpan[]; arrivedMillis: number }>();
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      for (const span of request.url === '/v1/traces' ? readSpans(body) : []) {
        const spans = [...(arrived.get(span.traceId)?.spans ?? []), span];
        arrived.set(span.traceId, { spans, arrivedMillis: Date.now() });
      }
      response.end();
    }, console.error);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    traces: () =>
      [...arrived.values()].map((trace) => {
        const servers = trace.spans.filter(({ kind }) => kind === SERVER);
        const index = Number(String(servers[0]?.attributes['url.path']).split('/').at(-1));
        return { ...trace, index, count: sum(servers.map(countOf)) };
      }),
    stop: () => server.close().closeAllConnections(),
  };
}

/** Each sampler is counted in its own best way: ours by the attribute, and the peer by `th`. */
function countOf({ attributes, traceState }: StoredSpan): number {
  const count = attributes['sampling.adjusted_count'] ?? countByThreshold(traceState);
  if (count === undefined) throw new Error('A stored span says nothing of its count');
  return Number(count);
}
