import {
  context as contextApi,
  INVALID_TRACEID,
  trace,
  ValueType,
  type Attributes,
  type Context,
  type SpanContext,
} from '@opentelemetry/api';
import type { ViewOptions } from '@opentelemetry/sdk-metrics';
import { isSampled } from '@otel-reservoir/traces/internal';
import { Measurement } from './measurement.ts';
import type { Gate, ProviderState, Route, Sink } from './route.ts';
import { Router, type Routes } from './router.ts';
import { OVERFLOW_ATTRIBUTES, OVERFLOW_KEY } from './series-tracker.ts';
import { isMonotonic, type Instrument } from './stream.ts';

export type RecordValue = (value: number, attributes?: Attributes, context?: Context) => void;

/** This is the active span, undefined if there is none, or false if no exemplar may be made. */
type Eligibility = SpanContext | undefined | false;

/**
 * Sees each measurement beside the stock SDK, which still does all the aggregating. To learn what
 * a view leaves of the attributes, it gives the view one more attributes processor, last in line,
 * which changes nothing and reports what it was shown.
 */
export class Recorder {
  readonly #state: ProviderState;
  readonly #sinks: readonly Sink[];
  #gate: Gate | undefined;
  /** While the SDK records through views, this takes each view's attributes in turn. */
  #onView: ((attributes: Attributes) => void) | undefined;

  constructor(state: ProviderState, sinks: readonly Sink[]) {
    this.#state = state;
    this.#sinks = sinks;
  }

  /** The gate follows traces, so it is made only once the SDK has accepted its options. */
  open(gate: Gate | undefined): void {
    this.#gate = gate;
  }

  close(): void {
    this.#gate?.close();
  }

  createRouter(): Router {
    return new Router(this.#state, this.#sinks);
  }

  /** Returns the view to give to the SDK. */
  tap(view: ViewOptions): ViewOptions {
    const process = (attributes: Attributes): Attributes => {
      this.#onView?.(attributes);
      return attributes;
    };
    return { ...view, attributesProcessors: [...(view.attributesProcessors ?? []), { process }] };
  }

  /** Wraps the stock instrument's `record` or `add`. */
  wrap(instrument: Instrument, router: Router, stock: RecordValue): RecordValue {
    try {
      const { byView, byReader } = router.routesOf(instrument);
      return byView.length > 0
        ? this.#throughViews(instrument, byView, stock)
        : this.#toReaders(instrument, byReader, stock);
    } catch (error) {
      this.#state.counters.lose('error', 1, error);
      return stock;
    }
  }

  #toReaders(instrument: Instrument, routes: Routes['byReader'], stock: RecordValue): RecordValue {
    const monotonic = isMonotonic(instrument.type);
    const integral = instrument.options?.valueType === ValueType.INT;
    return (value, attributes = {}, context) => {
      stock(value, attributes, context);
      // The SDK refuses these values, so they take no place among its series.
      if (typeof value !== 'number' || (monotonic && value < 0)) return;
      if (integral && !Number.isFinite((value = Math.trunc(value)))) return;
      const span = this.#eligibility(value, context);
      for (const route of routes) this.#send(route, value, span, attributes, attributes);
    };
  }

  #throughViews(instrument: Instrument, routes: Routes['byView'], stock: RecordValue): RecordValue {
    const integral = instrument.options?.valueType === ValueType.INT;
    return (value, attributes = {}, context) => {
      const span = this.#eligibility(value, context);
      let position = 0;
      // An attributes processor may itself record.
      const outer = this.#onView;
      this.#onView = (processed) => {
        const route = routes[position];
        // Two views can feed one metric. The SDK counts the value twice, but it is one exemplar.
        const offered = routes.indexOf(route) === position++ && span;
        const counted = integral ? Math.trunc(value) : value;
        if (route) this.#send(route, counted, offered, processed, attributes);
      };
      try {
        stock(value, attributes, context);
      } finally {
        this.#onView = outer;
      }
    };
  }

  #eligibility(value: number, context: Context | undefined): Eligibility {
    if (!Number.isFinite(value)) return false;
    try {
      const span = trace.getSpanContext(context ?? contextApi.active());
      if (span && isSampled(span)) return span;
      if (this.#state.settings.exemplarFilter !== 'always_on') return false;
      return span?.traceId === INVALID_TRACEID ? undefined : span;
    } catch (error) {
      this.#state.counters.lose('error', 1, error);
      return false;
    }
  }

  #send(route: Route, value: number, span: Eligibility, kept: Attributes, all: Attributes): void {
    const epoch = (this.#state.epoch.measured = this.#state.epoch.count);
    try {
      const series = route.tracker.locate(kept, epoch);
      if (span === false) return;
      if (series === OVERFLOW_KEY) {
        // A value that a view has masked stays masked.
        all = { ...all, ...kept };
        kept = OVERFLOW_ATTRIBUTES;
      }
      const measurement = new Measurement(route, series, value, span, epoch, all, kept);
      if (span && this.#gate) this.#gate.offer(measurement, span);
      else measurement.deliver();
    } catch (error) {
      this.#state.counters.lose('error', 1, error);
    }
  }
}
