import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { service } from './service.ts';

class PullReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** A `service` whose processor's own metrics can be read. */
export function observedService(...[options, setUp]: Parameters<typeof service>) {
  const reader = new PullReader();
  const selfObsMeterProvider = new MeterProvider({ readers: [reader] });

  const points = async () =>
    (await reader.collect()).resourceMetrics.scopeMetrics
      .flatMap(({ metrics }) => metrics)
      .flatMap(({ descriptor, dataPoints }) =>
        dataPoints.map((point) => ({ name: descriptor.name, ...point })),
      );

  const books = async () => {
    const all = await points();
    const read = (suffix: string) => all.find(({ name }) => name.endsWith(suffix))?.value as number;
    const dropped = all.filter(({ name, value }) => name.endsWith('spans.dropped') && value);
    return {
      seen: read('traces.seen'),
      kept: read('traces.kept'),
      buffered: read('spans.buffered'),
      queued: read('queue.size'),
      exported: read('spans.exported'),
      dropped: Object.fromEntries(
        dropped.map(({ attributes, value }) => [attributes.reason, value]),
      ),
    };
  };
  return { ...service({ selfObsMeterProvider, ...options }, setUp), points, books };
}
