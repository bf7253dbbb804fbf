import type { SpanContext } from '@opentelemetry/api';
import type { TraceFates } from '@otel-reservoir/traces/internal';
import type { Measurement } from '../capture/measurement.ts';
import type { Gate } from '../capture/route.ts';
import type { Settings } from '../config/settings.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import { WaitingList } from './waiting-trace.ts';

/**
 * Lets a measurement through to the reservoirs only once its span has been acknowledged. Until then
 * it waits with its trace, and it goes when the trace does. So reservoirs choose among live ones.
 */
export class ExportGate implements Gate {
  readonly #link: TraceFates;
  readonly #list: WaitingList;
  #unsubscribe: (() => void) | undefined;

  constructor(settings: Settings, link: TraceFates, counters: ExemplarCounters) {
    this.#link = link;
    this.#list = new WaitingList(settings, counters);
    // The processor notes which spans were exported only while it has a subscriber.
    this.#unsubscribe = link.subscribe({});
  }

  offer(measurement: Measurement, span: SpanContext): void {
    if (!this.#unsubscribe) return;
    if (this.#link.countOf(span) !== undefined) return measurement.deliver();
    const trace = this.#link.follow(span, this.#list);
    if (!trace) return;

    trace.add(measurement);
    const { counters, settings } = this.#list;
    if (counters.held <= settings.maxPendingMeasurements) return;
    const before = counters.held;
    // More is freed than is needed, so that this is rare.
    this.#shedTo(Math.ceil(0.95 * settings.maxPendingMeasurements));
    counters.lose('pending_limit', before - counters.held);
  }

  close(): void {
    this.#unsubscribe?.();
    this.#unsubscribe = undefined;
    this.#shedTo(0);
  }

  #shedTo(limit: number): void {
    const list = this.#list;
    while (list.first && list.counters.held > limit) list.first.onGone();
  }
}
