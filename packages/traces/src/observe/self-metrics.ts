import type { MeterProvider, Observable } from '@opentelemetry/api';
import type { CounterNames } from '@otel-reservoir/common';
import type { Counts } from './counts.ts';

const SPAN_METRICS: CounterNames = {
  component: 'reservoir_span_processor',
  unit: '{span}',
  passed: {
    name: 'otel_reservoir.spans.exported',
    description: 'Spans that the exporter acknowledged.',
  },
  held: {
    name: 'otel.sdk.processor.span.queue.size',
    description: 'Spans that wait for the exporter.',
  },
  lost: { name: 'otel_reservoir.spans.dropped', description: 'Spans not exported, by reason.' },
  processed: { name: 'otel.sdk.processor.span.processed', description: 'Spans exported or lost.' },
};

const TOTALS = [
  ['tracesSeen', 'traces.seen', '{trace}', 'Traces that competed for a place.'],
  ['tracesKept', 'traces.kept', '{trace}', 'Traces that won a place.'],
  ['tracesExcluded', 'traces.excluded', '{trace}', 'Traces left out of sampling.'],
  ['spansSeen', 'spans.seen', '{span}', 'Spans judged, in windows that have ended.'],
  ['spansKept', 'spans.kept', '{span}', 'Spans kept, in windows that have ended.'],
  ['bytesSeen', 'bytes.seen', 'By', 'The estimated OTLP size of the spans judged.'],
  ['bytesKept', 'bytes.kept', 'By', 'The OTLP size of the spans kept.'],
] as const;

/** Publishes the processor's own metrics. */
export function observeCounts(
  provider: MeterProvider,
  counts: Counts,
  capacity: () => number,
): void {
  counts.spans.publish(provider, SPAN_METRICS, (meter, report) => {
    const total = (name: string, unit: string, description: string): Observable =>
      meter.createObservableCounter(name, { unit, description });
    const level = (name: string, unit: string, description: string): Observable =>
      meter.createObservableUpDownCounter(name, { unit, description });

    for (const [field, name, unit, description] of TOTALS)
      report(total(`otel_reservoir.${name}`, unit, description), () => counts[field]);
    report(
      level(
        'otel_reservoir.bytes.buffered',
        'By',
        'Heap retained by spans that wait for a decision.',
      ),
      () => counts.bytesBuffered,
    );
    report(
      meter.createObservableGauge('otel_reservoir.sampling.probability', {
        unit: '1',
        description: 'Traces kept over traces seen in the last window.',
      }),
      () => counts.probability,
    );
    report(
      level('otel_reservoir.spans.buffered', '{span}', 'Spans that wait for a decision.'),
      () => counts.spansBuffered,
    );
    report(
      level('otel.sdk.processor.span.queue.capacity', '{span}', 'Spans that the queue can hold.'),
      capacity,
    );
  });
}
