import { ROOT_CONTEXT, trace, type Span } from '@opentelemetry/api';
import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import {
  AggregationTemporality,
  MeterProvider,
  MetricReader,
  type MetricReaderOptions,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import { seededRandom } from 'otel-reservoir/algorithms';
import {
  ExemplarMeterProvider,
  type Exemplar,
  type ExemplarDataPoint,
  type ExemplarMeterProviderOptions,
} from 'otel-reservoir/exemplars';
import { seededIds } from '../../../test/support/service.ts';

export { freePort } from '../../../bench/support/redis-server.ts';

export const { DELTA, CUMULATIVE } = AggregationTemporality;

export function pointsOf(collected: ResourceMetrics, name?: string) {
  return collected.scopeMetrics
    .flatMap(({ metrics }) => metrics)
    .filter(({ descriptor }) => name === undefined || descriptor.name === name)
    .flatMap(({ descriptor, dataPoints }) =>
      dataPoints.map((point: ExemplarDataPoint) => ({ name: descriptor.name, ...point })),
    );
}

export const exemplarsIn = (points: ExemplarDataPoint[]) =>
  points.flatMap(({ exemplars }) => exemplars ?? []);
export const valuesOf = (exemplars: readonly Exemplar[] = []) =>
  exemplars.map(({ value }) => value).sort((a, b) => a - b);
export const millisOf = ([seconds, nanos]: [number, number]) => seconds * 1e3 + nanos / 1e6;

/** Collects when asked to. */
export class PullReader extends MetricReader {
  constructor(temporality = CUMULATIVE, options: MetricReaderOptions = {}) {
    super({ aggregationTemporalitySelector: () => temporality, ...options });
  }
  async points(name?: string) {
    return pointsOf((await this.collect()).resourceMetrics, name);
  }
  async exemplars(name?: string) {
    return exemplarsIn(await this.points(name));
  }
  async onForceFlush() {}
  async onShutdown() {}
}

/** Keeps what it is given, unless `fail` returns an error for it. */
export class MemoryMetricExporter {
  exports: ResourceMetrics[] = [];
  fail: (metrics: ResourceMetrics) => Error | undefined = () => undefined;
  closed = 0;
  selectAggregationTemporality: () => AggregationTemporality;

  constructor(temporality = CUMULATIVE) {
    this.selectAggregationTemporality = () => temporality;
  }
  export(metrics: ResourceMetrics, done: (result: ExportResult) => void) {
    const error = this.fail(metrics);
    if (!error) this.exports.push(metrics);
    done(error ? { code: ExportResultCode.FAILED, error } : { code: ExportResultCode.SUCCESS });
  }
  /** The points that have arrived since the last call. */
  take(name?: string) {
    return this.exports.splice(0).flatMap((metrics) => pointsOf(metrics, name));
  }
  async forceFlush() {}
  async shutdown() {
    this.closed++;
  }
}

/** A `selfObsMeterProvider`, and a way to read the counts that start with `prefix`. */
export function selfMetrics(prefix: string) {
  const reader = new PullReader();
  const read = async () =>
    Object.fromEntries(
      (await reader.points())
        .filter(
          ({ name, attributes, value }) => name.startsWith(prefix) && (value || !attributes.reason),
        )
        .map(({ name, attributes, value }) => [attributes.reason ?? name.split('.').at(-1), value]),
    );
  return { selfObsMeterProvider: new MeterProvider({ readers: [reader] }), read };
}

/** A seeded provider with one reader to pull from, unless `readers` says otherwise. */
export function meters(options: ExemplarMeterProviderOptions = {}, reader = new PullReader()) {
  const { selfObsMeterProvider, read } = selfMetrics('otel_reservoir.exemplars');
  const provider = new ExemplarMeterProvider({
    readers: [reader],
    random: seededRandom(1),
    // Tests tell measurements apart by the attributes that their points lack.
    exemplarAttributeFilter: () => true,
    selfObsMeterProvider,
    ...options,
  });
  return { provider, reader, meter: provider.getMeter('test'), counts: read };
}

const ids = seededIds(9);

/** The context of a new span that no processor knows. */
export function inNewSpan(traceFlags = 1) {
  return trace.setSpanContext(ROOT_CONTEXT, {
    traceId: ids.generateTraceId(),
    spanId: ids.generateSpanId(),
    traceFlags,
  });
}

export const inSpan = (span: Span) => trace.setSpan(ROOT_CONTEXT, span);
