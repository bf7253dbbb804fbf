import {
  context as contextApi,
  trace,
  TraceFlags,
  ValueType,
  type Attributes,
  type Context,
  type SpanContext,
} from '@opentelemetry/api';
import type { ViewOptions } from '@opentelemetry/sdk-metrics';
import type { Channel, Epoch } from '../collect/channel.ts';
import { LiveGate } from '../link/live-gate.ts';
import type { ExemplarTally } from '../losses.ts';
import type { ExemplarViewOptions } from '../options.ts';
import type { Settings } from '../settings.ts';
import { Measurement, type Route } from './measurement.ts';
import { describeStream, isMonotonic, type Instrument, type StreamConfig } from './stream.ts';

export type RecordValue = (value: number, attributes?: Attributes, context?: Context) => void;

/** The routes of one instrument, each worked out at its first use. */
interface Routes {
  readonly instrument: Instrument;
  readonly byView: Map<ExemplarViewOptions, Route | undefined>;
  /** One per reader, for an instrument that no view selects. */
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

const NO_ATTRIBUTES: Attributes = Object.freeze({});

/**
 * Sees each measurement beside the stock SDK, which still does all the aggregating.
 *
 * Which views select an instrument, and what they leave of the attributes, is not worked out again
 * here. Each view gets one more attributes processor, last in line, which changes nothing and
 * reports what it was shown.
 */
export class Recorder {
  readonly #settings: Settings;
  readonly #tally: ExemplarTally;
  readonly #epoch: Epoch;
  readonly #channels: readonly Channel[];
  #gate: LiveGate | undefined;
  /** The call that the SDK is working on. */
  #current: Call | undefined;

  constructor(
    settings: Settings,
    tally: ExemplarTally,
    epoch: Epoch,
    channels: readonly Channel[],
  ) {
    this.#settings = settings;
    this.#tally = tally;
    this.#epoch = epoch;
    this.#channels = channels;
  }

  /** Starts following traces. Not done in the constructor, as the SDK may yet refuse its options. */
  open(): void {
    const { link } = this.#settings;
    this.#gate = link && new LiveGate(this.#settings, link, this.#tally);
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
    return (value, attributes, context) => {
      const call =
        Number.isFinite(value) && value >= lowest
          ? this.#begin(routes, integral ? Math.trunc(value) : value, attributes, context)
          : undefined;
      // An attributes processor may itself record.
      const outer = this.#current;
      this.#current = call;
      try {
        stock(value, attributes, context);
      } finally {
        this.#current = outer;
      }
      if (call && !call.viewed) this.#unviewed(call);
    };
  }

  close(): void {
    this.#gate?.close();
  }

  #begin(
    routes: Routes,
    value: number,
    attributes: Attributes = NO_ATTRIBUTES,
    context?: Context,
  ): Call | undefined {
    try {
      const span = trace.getSpanContext(context ?? contextApi.active());
      const sampled = span !== undefined && (span.traceFlags & TraceFlags.SAMPLED) !== 0;
      const eligible = sampled || this.#settings.exemplarFilter === 'always_on';
      return eligible ? { routes, value, attributes, span, viewed: false } : undefined;
    } catch (error) {
      return void this.#tally.lose('error', 1, error);
    }
  }

  #viewed(call: Call, view: ExemplarViewOptions, attributes: Attributes): void {
    call.viewed = true;
    try {
      const { instrument, byView } = call.routes;
      if (!byView.has(view)) byView.set(view, this.#viewRoute(instrument, view));
      const route = byView.get(view);
      if (route) this.#send(call, route, attributes);
    } catch (error) {
      this.#tally.lose('error', 1, error);
    }
  }

  #unviewed(call: Call): void {
    try {
      const routes = (call.routes.byDefault ??= this.#defaultRoutes(call.routes.instrument));
      for (const route of routes) this.#send(call, route, call.attributes);
    } catch (error) {
      this.#tally.lose('error', 1, error);
    }
  }

  #send({ value, span, attributes: given }: Call, route: Route, attributes: Attributes): void {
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

  #route(
    instrument: Instrument,
    sinks: readonly Channel[],
    config: StreamConfig,
  ): Route | undefined {
    const stream = describeStream(instrument, config);
    return stream && { stream, settings: this.#settings, sinks };
  }
}
