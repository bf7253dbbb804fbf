import type { SpanContext } from '@opentelemetry/api';
import type { IMetricReader } from '@opentelemetry/sdk-metrics';
import type { Settings } from '../config/settings.ts';
import type { Collections, Epoch } from '../model/collections.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import type { Measurement } from './measurement.ts';
import type { SeriesTracker } from './series-tracker.ts';
import type { Stream } from './stream.ts';

/** What all the parts of one provider share. */
export interface ProviderState {
  readonly settings: Settings;
  readonly counters: ExemplarCounters;
  readonly epoch: Epoch;
  /** These are the collections of all readers together. */
  readonly collections: Collections;
}

/** Takes measurements for one reader. */
export interface Sink {
  readonly reader: IMetricReader;
  /** These are the collections of this reader alone. */
  readonly collections: Collections;
  accept(measurement: Measurement): void;
}

/** Decides whether, and when, a measurement made in a span is delivered. */
export interface Gate {
  offer(measurement: Measurement, span: SpanContext): void;
  close(): void;
}

/** One metric that the SDK aggregates, and the readers that get it. */
export interface Route {
  readonly stream: Stream;
  readonly tracker: SeriesTracker;
  readonly settings: Settings;
  readonly sinks: readonly Sink[];
}
