import { isSpanContextValid, type Attributes, type SpanContext } from '@opentelemetry/api';
import { millisToHrTime } from '@opentelemetry/core';
import type { IMetricReader } from '@opentelemetry/sdk-metrics';
import type { Exemplar } from '../model/exemplar.ts';
import type { ExemplarCandidate } from '../model/reservoirs.ts';
import type { Settings } from '../config/settings.ts';
import { filteredAttributes } from './filtered-attributes.ts';
import type { Stream } from './stream.ts';

/** Goes up as any reader's collection begins and ends. It orders them among the measurements. */
export interface Epoch {
  count: number;
}

/** Takes measurements for one reader. */
export interface Sink {
  readonly reader: IMetricReader;
  accept(measurement: Measurement): void;
}

/** Decides whether, and when, a measurement made in a span is delivered. */
export interface Gate {
  offer(measurement: Measurement, span: SpanContext): void;
  close(): void;
}

/** Where one stream's measurements go. */
export interface Route {
  readonly stream: Stream;
  readonly settings: Settings;
  readonly sinks: readonly Sink[];
}

/** One value on its way to one stream. It copies nothing until it must outlive the call. */
export class Measurement implements ExemplarCandidate {
  readonly route: Route;
  readonly value: number;
  readonly span: SpanContext | undefined;
  /** The `Epoch` count when it was made. */
  readonly epoch: number;
  /** Those of its series. */
  attributes: Attributes;
  /** All that the application gave, or once detached, only the filtered ones. */
  #others: Attributes;
  #timeMillis: number | undefined;

  constructor(
    route: Route,
    value: number,
    span: SpanContext | undefined,
    epoch: number,
    attributes: Attributes,
    given: Attributes,
  ) {
    this.route = route;
    this.value = value;
    this.span = span;
    this.epoch = epoch;
    this.attributes = attributes;
    this.#others = given;
  }

  /** Notes the time, and lets go of objects that the application may change. */
  detach(): void {
    if (this.#timeMillis !== undefined) return;
    this.#others = filteredAttributes(this.route.settings, this.#others, this.attributes);
    this.attributes = { ...this.attributes };
    this.#timeMillis = Date.now();
  }

  deliver(): void {
    for (const sink of this.route.sinks) sink.accept(this);
  }

  toExemplar(): Exemplar {
    this.detach();
    const { value, span } = this;
    const exemplar = {
      value,
      time: millisToHrTime(this.#timeMillis!),
      filteredAttributes: this.#others,
    };
    return span && isSpanContextValid(span)
      ? { ...exemplar, traceId: span.traceId, spanId: span.spanId }
      : exemplar;
  }
}
