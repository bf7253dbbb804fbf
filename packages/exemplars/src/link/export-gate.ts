import type { SpanContext } from '@opentelemetry/api';
import type { FollowedTrace, TraceLink } from '@otel-reservoir/traces/internal';
import type { Measurement } from '../capture/measurement.ts';
import type { Gate } from '../capture/route.ts';
import type { Settings } from '../config/settings.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import { WaitingTrace, type WaitingList } from './waiting-trace.ts';

/**
 * Lets a measurement through to the reservoirs only once its span has been acknowledged. Until then
 * it waits with its trace, and it goes when the trace does. So reservoirs choose among live ones.
 */
export class ExportGate implements Gate {
  readonly #link: TraceLink;
  readonly #list: WaitingList;
  #unsubscribe: (() => void) | undefined;

  constructor(settings: Settings, link: TraceLink, counters: ExemplarCounters) {
    this.#link = link;
    this.#list = { settings, counters, oldest: undefined, newest: undefined };
    // The processor notes which spans were exported only while it has a subscriber.
    this.#unsubscribe = link.subscribe({});
  }

  offer(measurement: Measurement, span: SpanContext): void {
    if (!this.#unsubscribe) return;
    if (this.#link.wasExported(span)) return measurement.deliver();
    const trace = this.#link.find(span.traceId);
    if (!trace) return;

    this.#followerOf(trace).add(measurement);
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

  /** Other providers may follow the same trace. */
  #followerOf(trace: FollowedTrace): WaitingTrace {
    for (let one = trace.follower; one; one = one.nextFollower) {
      if (one instanceof WaitingTrace && one.list === this.#list) return one;
    }
    return (trace.follower = new WaitingTrace(this.#list, trace.follower));
  }

  #shedTo(limit: number): void {
    const list = this.#list;
    while (list.oldest && list.counters.held > limit) list.oldest.onGone();
  }
}
