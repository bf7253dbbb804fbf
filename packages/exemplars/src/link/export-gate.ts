import type { SpanContext } from '@opentelemetry/api';
import type { TraceLink } from '@otel-reservoir/traces/internal';
import type { Measurement } from '../capture/measurement.ts';
import type { Gate } from '../capture/route.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import type { Settings } from '../config/settings.ts';
import { TraceMeasurements } from './trace-measurements.ts';
import { WaitingTraces } from './waiting-traces.ts';

/**
 * Lets a measurement through to the reservoirs only once its span has been acknowledged. Until then
 * it waits with its trace, and it goes when the trace does. So reservoirs choose among live ones.
 */
export class ExportGate implements Gate {
  readonly #settings: Settings;
  readonly #link: TraceLink;
  readonly #counters: ExemplarCounters;
  readonly #waiting = new WaitingTraces();
  #unsubscribe: (() => void) | undefined;

  constructor(settings: Settings, link: TraceLink, counters: ExemplarCounters) {
    this.#settings = settings;
    this.#link = link;
    this.#counters = counters;
    this.#unsubscribe = link.subscribe({
      onTraceGone: (traceId) => this.#forget(this.#waiting.get(traceId)),
      onSpanExported: (span) => this.#release(span),
    });
  }

  offer(measurement: Measurement, span: SpanContext): void {
    if (!this.#unsubscribe) return;
    if (this.#link.wasExported(span)) return measurement.deliver();
    if (!this.#link.follow(span.traceId)) return;

    const trace = this.#waiting.get(span.traceId);
    if (trace) {
      const before = trace.size;
      trace.add(measurement, this.#settings);
      this.#counters.held += trace.size - before;
      this.#counters.lose('trace_limit', before + 1 - trace.size);
    } else {
      this.#waiting.add(new TraceMeasurements(span.traceId, measurement));
      this.#counters.held++;
    }
    if (this.#counters.held > this.#settings.maxPendingMeasurements) this.#shed();
  }

  close(): void {
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
    for (const trace of this.#waiting) this.#forget(trace);
  }

  #release({ traceId, spanId }: SpanContext): void {
    const trace = this.#waiting.get(traceId);
    if (!trace) return;
    const live = trace.take(spanId);
    this.#counters.held -= live.length;
    if (trace.size === 0) this.#waiting.delete(trace);
    for (const measurement of live) measurement.deliver();
  }

  #forget(trace: TraceMeasurements | undefined): void {
    if (!trace) return;
    this.#counters.held -= trace.size;
    this.#waiting.delete(trace);
  }

  /** Frees more than is needed, so that it is rare. */
  #shed(): void {
    const before = this.#counters.held;
    for (const trace of this.#waiting) {
      if (this.#counters.held <= Math.ceil(0.95 * this.#settings.maxPendingMeasurements)) break;
      this.#forget(trace);
    }
    this.#counters.lose('pending_limit', before - this.#counters.held);
  }
}
