import type { Attributes, MeterProvider, Observable } from '@opentelemetry/api';
import type { Counts } from './counts.ts';

/** The meter that every part of this package asks for. */
export const OWN_METER = 'otel-reservoir';

const COMPONENT_TYPE = 'reservoir_span_processor';
let components = 0;

/** Publishes the counts as observable instruments, which cost nothing until they are collected. */
export function observeCounts(provider: MeterProvider, counts: Counts, capacity: number): void {
  const meter = provider.getMeter(OWN_METER);
  const component: Attributes = {
    'otel.component.type': COMPONENT_TYPE,
    'otel.component.name': `${COMPONENT_TYPE}/${components++}`,
  };
  const total = (name: string, unit: string, description: string): Observable =>
    meter.createObservableCounter(name, { unit, description });
  const level = (name: string, description: string): Observable =>
    meter.createObservableUpDownCounter(name, { unit: '{span}', description });
  const report = (
    instrument: Observable,
    read: () => number | undefined,
    more?: Attributes,
  ): void =>
    instrument.addCallback((result) => {
      const value = read();
      if (value !== undefined) result.observe(value, { ...component, ...more });
    });

  report(
    total('otel_reservoir.traces.seen', '{trace}', 'Traces that competed for a place.'),
    () => counts.tracesSeen,
  );
  report(
    total('otel_reservoir.traces.kept', '{trace}', 'Traces that won a place.'),
    () => counts.tracesKept,
  );
  report(
    total('otel_reservoir.traces.excluded', '{trace}', 'Traces of weight zero.'),
    () => counts.tracesExcluded,
  );
  report(
    meter.createObservableGauge('otel_reservoir.sampling.probability', {
      unit: '1',
      description: 'Traces kept over traces seen in the last window.',
    }),
    () => counts.probability,
  );
  report(
    level('otel_reservoir.spans.buffered', 'Spans that wait for a decision.'),
    () => counts.spansBuffered,
  );
  report(
    total('otel_reservoir.spans.exported', '{span}', 'Spans that the exporter acknowledged.'),
    () => counts.spansExported,
  );
  report(
    level('otel.sdk.processor.span.queue.size', 'Spans that wait for the exporter.'),
    () => counts.spansQueued,
  );
  report(
    level('otel.sdk.processor.span.queue.capacity', 'Spans that the queue can hold.'),
    () => capacity,
  );

  const dropped = total('otel_reservoir.spans.dropped', '{span}', 'Spans not exported, by reason.');
  const processed = total('otel.sdk.processor.span.processed', '{span}', 'Spans exported or lost.');
  report(processed, () => counts.spansExported);
  for (const reason of Object.keys(counts.spansDropped) as (keyof Counts['spansDropped'])[]) {
    const read = (): number | undefined => counts.spansDropped[reason] || undefined;
    report(dropped, read, { reason });
    if (reason !== 'sampled_out') report(processed, read, { 'error.type': reason });
  }
}
