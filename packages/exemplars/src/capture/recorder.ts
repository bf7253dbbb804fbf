import {
  context as contextApi,
  INVALID_TRACEID,
  trace,
  TraceFlags,
  ValueType,
  type Attributes,
  type Context,
  type SpanContext,
} from '@opentelemetry/api';
import type { ViewOptions } from '@opentelemetry/sdk-metrics';
import type { ExemplarCounters } from '../model/losses.ts';
import type { ExemplarViewOptions } from '../config/options.ts';
import type { Settings } from '../config/settings.ts';
import { Measurement, type Epoch, type Gate, type Route, type Sink } from './measurement.ts';
import { describeStream, isMonotonic, type Instrument, type StreamConfig } from './stream.ts';

export type RecordValue = (value: number, attributes?: Attributes, context?: Context) => void;

/** The routes of one instrument, each worked out at its first use. */
interface Routes {
  readonly instrument: Instrument;
  readonly byView: Map<ExemplarViewOptions, Route | undefined>;
  /** One per reader, once it has turned out that no view selects the instrument. */
  byDefault: Route[] | undefined;
}

/** A call to `record` or `add` that may yield an exemplar. */
interface Call {
  readonly routes: Routes;
  readonly value: number;
  readonly attributes: Attributes;
  readonly span: SpanContext | undefined;
  viewed: boolean;
}

/**
 * Sees each measurement beside the stock SDK, which still does all the aggregating.
 *
 * Which views select an instrument, and what they leave of the attributes, is not worked out again
 * here. Each view gets one more attributes processor, last in line, which changes nothing and
 * reports what it was shown.
 */
export class Recorder {
  readonly #settings: Settings;
  readonly #counters: ExemplarCounters;
  readonly #epoch: Epoch;
  readonly #channels: readonly Sink[];
  #gate: Gate | undefined;
  /** The call that the SDK is working on. */
  #current: Call | undefined;

  constructor(
    settings: Settings,
    counters: ExemplarCounters,
    epoch: Epoch,
    channels: readonly Sink[],
  ) {
    this.#settings = settings;
    this.#counters = counters;
    this.#epoch = epoch;
    this.#channels = channels;
  }

  /** Starts following traces. Not done in the constructor, as the SDK may yet refuse its options. */
  open(gate: Gate | undefined): void {
    this.#gate = gate;
  }

  /** The view to give to the SDK. */
  tap(view: ExemplarViewOptions): ViewOptions {
    const process = (attributes: Attributes): Attributes => {
      if (this.#current) this.#viewed(this.#current, view, attributes);
      return attributes;
    };
    return { ...view, attributesProcessors: [...(view.attributesProcessors ?? []), { process }] };
  }

  /** Wraps the stock instrument's `record` or `add`. */
  wrap(instrument: Instrument, stock: RecordValue): RecordValue {
    const routes: Routes = { instrument, byView: new Map(), byDefault: undefined };
    const lowest = isMonotonic(instrument.type) ? 0 : -Infinity;
    const integral = instrument.options?.valueType === ValueType.INT;
    return (value, attributes = {}, context) => {
      const span = Number.isFinite(value) && value >= lowest && this.#eligibleSpan(context);
      const kept = span !== false && integral ? Math.trunc(value) : value;
      if (routes.byDefault) {
        stock(value, attributes, context);
      } else {
        const call =
          span === false ? undefined : { routes, value: kept, attributes, span, viewed: false };
        // An attributes processor may itself record.
        const outer = this.#current;
        this.#current = call;
        try {
          stock(value, attributes, context);
        } finally {
          this.#current = outer;
        }
        if (call?.viewed) return;
      }
      if (span !== false) this.#unviewed(routes, kept, span, attributes);
    };
  }

  close(): void {
    this.#gate?.close();
  }

  /** The active span if there is one, or false if the filter refuses the measurement. */
  #eligibleSpan(context: Context | undefined): SpanContext | undefined | false {
    try {
      const span = trace.getSpanContext(context ?? contextApi.active());
      if (span && span.traceFlags & TraceFlags.SAMPLED) return span;
      if (this.#settings.exemplarFilter !== 'always_on') return false;
      return span?.traceId === INVALID_TRACEID ? undefined : span;
    } catch (error) {
      this.#counters.lose('error', 1, error);
      return false;
    }
  }

  #viewed(call: Call, view: ExemplarViewOptions, attributes: Attributes): void {
    call.viewed = true;
    try {
      const { instrument, byView } = call.routes;
      if (!byView.has(view)) byView.set(view, this.#viewRoute(instrument, view));
      const route = byView.get(view);
      if (route) this.#send(route, call.value, call.span, attributes, call.attributes);
    } catch (error) {
      this.#counters.lose('error', 1, error);
    }
  }

  #unviewed(
    routes: Routes,
    value: number,
    span: SpanContext | undefined,
    attributes: Attributes,
  ): void {
    try {
      routes.byDefault ??= this.#defaultRoutes(routes.instrument);
      for (const route of routes.byDefault) this.#send(route, value, span, attributes, attributes);
    } catch (error) {
      this.#counters.lose('error', 1, error);
    }
  }

  #send(
    route: Route,
    value: number,
    span: SpanContext | undefined,
    attributes: Attributes,
    given: Attributes,
  ): void {
    const measurement = new Measurement(route, value, span, this.#epoch.count, attributes, given);
    if (span && this.#gate) this.#gate.offer(measurement, span);
    else measurement.deliver();
  }

  #viewRoute(instrument: Instrument, view: ExemplarViewOptions): Route | undefined {
    // An instrument renamed to another's name shares that one's view, so the selector comes first.
    const selected = /[*?]/.test(view.instrumentName ?? '*') ? undefined : view.instrumentName;
    return this.#route(instrument, this.#channels, {
      name: view.name ?? selected ?? instrument.name,
      aggregation: view.aggregation,
      cardinalityLimit: view.aggregationCardinalityLimit,
      reservoir: view.exemplarReservoir ?? this.#settings.exemplarReservoir,
    });
  }

  #defaultRoutes(instrument: Instrument): Route[] {
    return this.#channels.flatMap(
      (channel) =>
        this.#route(instrument, [channel], {
          name: instrument.name,
          aggregation: channel.reader.selectAggregation(instrument.type),
          cardinalityLimit: channel.reader.selectCardinalityLimit?.(instrument.type),
          reservoir: this.#settings.exemplarReservoir,
        }) ?? [],
    );
  }

  #route(instrument: Instrument, sinks: readonly Sink[], config: StreamConfig): Route | undefined {
    const stream = describeStream(instrument, config);
    return stream && { stream, settings: this.#settings, sinks };
  }
}
