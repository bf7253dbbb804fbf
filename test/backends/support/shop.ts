import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { seededIds } from '../../../bench/support/seeded-ids.ts';
import { CHECKOUT, IMPORT, startApp } from '../../support/app.ts';
import { tagOf, type JaegerTrace } from './jaeger.ts';
import type { Protocol, Service } from './service.ts';

const CONNECTIONS = 8;

export const eventually = <T>(check: () => T | Promise<T>) =>
  vi.waitFor(check, { timeout: 60_000, interval: 200 });

export function sendingTo(backend: Service, protocol: Protocol = 'http/protobuf') {
  return {
    OTEL_EXPORTER_OTLP_ENDPOINT: backend.endpoint(protocol),
    OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
  };
}

/** Starts `shop.cjs` under the preload. It sends only traces, unless the variables say more. */
export async function startShop(variables: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'otel-reservoir-shop-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const list = join(folder, 'spans');
  const app = await startApp(CHECKOUT, [...IMPORT, '../backends/shop.cjs', list], {
    OTEL_METRICS_EXPORTER: 'none',
    OTEL_LOGS_EXPORTER: 'none',
    // Once gRPC has loaded `dns`, the lookup in the app's `listen` would be one more trace.
    OTEL_NODE_DISABLED_INSTRUMENTATIONS: 'dns',
    ...variables,
  });
  const [, port] = await app.printed(/port (\d+)\n/);

  return {
    port,
    /** Ends the app with SIGTERM, which sends what it holds. */
    stop: () => app.signal(),
    /** Makes that many requests, a few at a time. With a seed, their trace IDs are repeatable. */
    async request(count: number, pathOf: (index: number) => string, seed?: number) {
      const ids = seed === undefined ? undefined : seededIds(seed);
      let next = 0;
      const keepBusy = async () => {
        while (next < count) {
          const headers = ids && {
            traceparent: `00-${ids.generateTraceId()}-${ids.generateSpanId()}-01`,
          };
          await (await fetch(`http://127.0.0.1:${port}${pathOf(next++)}`, { headers })).text();
        }
      };
      await Promise.all(Array.from({ length: CONNECTIONS }, keepBusy));
    },
    /** Checks that each trace has exactly the spans that the app started for it, once each. */
    expectWhole(traces: JaegerTrace[]) {
      const started = Map.groupBy(readFileSync(list, 'utf8').split('\n'), (line) =>
        line.slice(0, 32),
      );
      for (const { traceID, spans } of traces) {
        const id = traceID.padStart(32, '0');
        const stored = spans.map(({ spanID }) => `${id} ${spanID}`);
        expect(stored.sort()).toEqual(started.get(id)?.sort());
      }
    },
  };
}

/** Returns how many requests the traces stand for, by the attribute on their server spans. */
export function requestsIn(traces: JaegerTrace[]): number {
  return traces
    .flatMap(({ spans }) => spans.filter((span) => tagOf(span, 'span.kind') === 'server'))
    .reduce((total, span) => total + Number(tagOf(span, 'sampling.adjusted_count')), 0);
}
