import { setImmediate as nextTurn } from 'node:timers/promises';
import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace, type HrTime } from '@opentelemetry/api';
import { ExportResultCode, hrTimeToMilliseconds, millisToHrTime } from '@opentelemetry/core';
import {
  AlwaysOnSampler,
  BasicTracerProvider,
  type ReadableSpan,
  type Sampler,
  type SpanExporter,
  type SpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { install } from '@sinonjs/fake-timers';
import { byPeriod, MINUTE, type Request, type Stored } from './traffic.ts';

const START_SECONDS = Date.UTC(2026, 0, 1) / 1000;

export interface Pipeline {
  readonly processor: SpanProcessor;
  readonly sampler?: Sampler;
  /** How many requests an exported span stands for. */
  readonly countOf: (span: ReadableSpan) => number;
}

/**
 * Plays each request as a root span through the real SDK, in simulated time, and returns what
 * the exporter received. The clock moves a window at a time; spans carry their own times.
 */
export async function replay(
  requests: readonly Request[],
  build: (exporter: SpanExporter) => Pipeline,
): Promise<Stored[]> {
  const clock = install({
    now: START_SECONDS * 1000,
    toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'],
  });
  try {
    const exported: ReadableSpan[] = [];
    const { processor, sampler, countOf } = build({
      export(spans, done) {
        exported.push(...spans.filter(({ parentSpanContext }) => !parentSpanContext));
        done({ code: ExportResultCode.SUCCESS });
      },
      shutdown: () => Promise.resolve(),
    });
    let [traceId, spanCount] = ['', 0];
    const provider = new BasicTracerProvider({
      spanProcessors: [processor],
      // Named, so that OTEL_TRACES_SAMPLER cannot change the result.
      sampler: sampler ?? new AlwaysOnSampler(),
      idGenerator: {
        generateTraceId: () => traceId,
        generateSpanId: () => String(++spanCount).padStart(16, '0'),
      },
    });
    const tracer = provider.getTracer('accuracy');

    for (const minute of byPeriod(requests)) {
      for (const request of minute) {
        traceId = request.traceId;
        const span = tracer.startSpan(request.name ?? 'GET', {
          kind: request.kind ?? SpanKind.SERVER,
          startTime: hrTime(request.atMillis - request.latencyMillis),
          attributes: {
            'http.route': request.route,
            'error.type': request.errorType,
            ...request.attributes,
            'true.route': request.route,
            needle: request.needle,
          },
        });
        for (const { thrown, ...options } of request.inner ?? []) {
          const inner = tracer.startSpan('inner', options, trace.setSpan(ROOT_CONTEXT, span));
          if (thrown) inner.recordException(thrown);
          if (thrown || options.attributes?.['error.type'])
            inner.setStatus({ code: SpanStatusCode.ERROR });
          inner.end();
        }
        if (request.failed) span.setStatus({ code: SpanStatusCode.ERROR });
        span.end(hrTime(request.atMillis));
      }
      clock.tick(MINUTE);
      await nextTurn();
    }
    await provider.shutdown();
    return exported.map((span) => read(span, countOf(span)));
  } finally {
    clock.uninstall();
  }
}

function hrTime(atMillis: number): HrTime {
  const seconds = Math.floor(atMillis / 1000);
  return [START_SECONDS + seconds, millisToHrTime(atMillis - seconds * 1000)[1]];
}

function read(span: ReadableSpan, count: number): Stored {
  const [seconds, nanos] = span.endTime;
  return {
    atMillis: hrTimeToMilliseconds([seconds - START_SECONDS, nanos]),
    route: String(span.attributes['true.route']),
    failed: span.status.code === SpanStatusCode.ERROR,
    latencyMillis: hrTimeToMilliseconds(span.duration),
    needle: span.attributes.needle as string | undefined,
    count,
    stratum: span.attributes['sampling.stratum'] as string | undefined,
  };
}
