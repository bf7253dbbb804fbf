import { isSpanContextValid, type Attributes, type SpanContext } from '@opentelemetry/api';
import { millisToHrTime } from '@opentelemetry/core';
import type { Exemplar } from '../model/exemplar.ts';
import type { ExemplarCandidate } from '../model/reservoirs.ts';
import { filteredAttributes } from './filtered-attributes.ts';
import type { Route } from './route.ts';

/** One value on its way to one metric. It copies nothing until it must outlive the call. */
export class Measurement implements ExemplarCandidate {
  readonly route: Route;
  /** The `seriesKey` of the point that counted it, if that is known. */
  readonly series: string | undefined;
  readonly value: number;
  readonly span: SpanContext | undefined;
  /** The `Epoch` count when it was made. */
  readonly epoch: number;
  /** While it waits, this is the one that was made before it in its trace. */
  earlier: Measurement | undefined = undefined;
  /** When it was made. This is 0 until it is detached. */
  timeMillis = 0;
  /** These are all its attributes, or once it is detached, those that its point lacks. */
  #attributes: Attributes;
  /** These are its point's attributes, until it is detached. */
  #kept: Attributes | undefined;

  constructor(
    route: Route,
    series: string | undefined,
    value: number,
    span: SpanContext | undefined,
    epoch: number,
    all: Attributes,
    kept: Attributes,
  ) {
    this.route = route;
    this.series = series;
    this.value = value;
    this.span = span;
    this.epoch = epoch;
    this.#attributes = all;
    this.#kept = kept;
  }

  /** Notes the time, and lets go of objects that the application may change. */
  detach(): void {
    const kept = this.#kept;
    if (!kept) return;
    this.#attributes = filteredAttributes(this.route.settings, this.#attributes, kept);
    this.#kept = undefined;
    this.timeMillis = Date.now();
  }

  deliver(): void {
    for (const sink of this.route.sinks) sink.accept(this);
  }

  toExemplar(): Exemplar {
    this.detach();
    const { value, span } = this;
    const time = millisToHrTime(this.timeMillis);
    const exemplar = { value, time, filteredAttributes: this.#attributes };
    return span && isSpanContextValid(span)
      ? { ...exemplar, traceId: span.traceId, spanId: span.spanId }
      : exemplar;
  }
}
