import { ROOT_CONTEXT, trace, type Span } from '@opentelemetry/api';
import { LoggerProvider, type ReadableLogRecord } from '@opentelemetry/sdk-logs';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import type { ReservoirSpanProcessor } from 'otel-reservoir';
import { ReservoirLogProcessor, type ReservoirLogProcessorOptions } from 'otel-reservoir/logs';
import { MemoryExporter, service } from '../../../test/support/service.ts';
import { sum } from '../../../test/support/statistics.ts';

export const [DEBUG, INFO, WARN, ERROR] = [5, 9, 13, 17];

type Options = Partial<ReservoirLogProcessorOptions>;

class Reader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

/** A real logger provider with our processor between any others, and an exporter to look into. */
export function logging(
  traces: ReservoirSpanProcessor,
  options: Options = {},
  { before = [], after = [] } = {},
) {
  const exporter = new MemoryExporter();
  const reader = new Reader();
  const selfObsMeterProvider = new MeterProvider({ readers: [reader] });
  const logs = new ReservoirLogProcessor({ traces, exporter, selfObsMeterProvider, ...options });
  const logger = new LoggerProvider({ processors: [...before, logs, ...after] }).getLogger('test');
  return {
    logs,
    logger,
    logExporter: exporter,
    lines: exporter.spans as unknown as ReadableLogRecord[],
    log(span: Span | undefined, body: unknown, severityNumber = INFO, attributes = {}) {
      const context = span ? trace.setSpan(ROOT_CONTEXT, span) : ROOT_CONTEXT;
      logger.emit({ context, body, severityNumber, attributes });
    },
    /** The processor's own metrics, with drops by reason. */
    async counts() {
      const { resourceMetrics } = await reader.collect();
      const points = resourceMetrics.scopeMetrics[0].metrics
        .filter(({ descriptor }) => descriptor.name.startsWith('otel_reservoir'))
        .flatMap(({ descriptor, dataPoints }) =>
          dataPoints
            .filter(({ attributes, value }) => value || !attributes.reason)
            .map(({ attributes, value }) => [
              attributes.reason ?? descriptor.name.split('.').at(-1),
              value,
            ]),
        );
      return Object.fromEntries(points);
    },
  };
}

/** A service that traces and logs. */
export function shop(budget: Parameters<typeof service>[0] = {}, options: Options = {}, more = {}) {
  const traced = service(budget, more);
  const logged = logging(traced.processor, options, more);
  /** One finished request with these lines. Returns its root. */
  const serve = (bodies: unknown[], shape: Parameters<typeof traced.begin>[0] = {}) => {
    const root = traced.begin(shape);
    for (const body of bodies) logged.log(root, body);
    if (shape.error) root.setStatus({ code: 2 });
    root.end();
    return root;
  };
  return { ...traced, ...logged, serve };
}

export const countOfLine = (line: ReadableLogRecord) =>
  line.attributes['sampling.adjusted_count'] as number;
export const total = (lines: ReadableLogRecord[]) => sum(lines.map(countOfLine));
export const bodiesAndCounts = (lines: ReadableLogRecord[]) =>
  lines.map((line) => [line.body, countOfLine(line)]);
