import { expect, it, vi } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { IMPORT, metricsOf, runApp, startApp } from '../support/app.ts';
import { startGrpcReceiver } from '../support/grpc-receiver.ts';
import type { Project } from '../support/install.ts';

export function testScrapeAndGrpc(project: Project) {
  it('gives exemplars of stored spans to a scraper and over gRPC', async () => {
    const [grpc, port] = [await startGrpcReceiver(), await freePort()];
    const app = await startApp(project, [...IMPORT, 'apps/express.mjs'], {
      OTEL_METRICS_EXPORTER: 'prometheus,otlp',
      OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1',
      OTEL_EXPORTER_PROMETHEUS_PORT: String(port),
      OTEL_EXPORTER_OTLP_METRICS_PROTOCOL: 'grpc',
      OTEL_EXPORTER_OTLP_METRICS_ENDPOINT: grpc.url,
      OTEL_RESERVOIR_WINDOW_MILLIS: '500ms',
    });
    await app.get('/items/1');
    const headers = { accept: 'application/openmetrics-text' };
    await vi.waitFor(
      async () => {
        const text = await (await fetch(`http://127.0.0.1:${port}/metrics`, { headers })).text();
        const [, named] = /\/items\/:id.* # \{trace_id="(\w+)"/.exec(text)!;
        expect(app.receiver.spans().map(({ traceId }) => traceId)).toContain(named);
        expect(grpc.calls.some(({ body }) => body.includes(named, 0, 'hex'))).toBe(true);
      },
      { timeout: 50_000, interval: 250 },
    );
  });
}

/** These paths use parts of upstream's packages that differ between its versions. */
export function testMetrics(project: Project, { hasSdkMetrics = true } = {}) {
  testScrapeAndGrpc(project);

  it("exports the SDK's own metrics, if it has any", async () => {
    const { receiver, stderr } = await runApp(project, [...IMPORT, 'apps/worker.mjs'], {
      OTEL_NODE_EXPERIMENTAL_SDK_METRICS: 'true',
    });
    const names = metricsOf(receiver).map(({ name }) => name);
    expect(names).toContainEqual(expect.stringMatching(/^otel_reservoir\./));
    expect([names.includes('otel.sdk.span.started'), stderr]).toEqual([hasSdkMetrics, '']);
  });
}
