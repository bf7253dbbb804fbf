import type { PushMetricExporter, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { Instances, type EndingQueue } from '@otel-reservoir/common';

/** How a reader's collections leave the process. */
export interface Outlet {
  readonly exporter: PushMetricExporter;
  /** Holds what the receiver has not acknowledged. A stock reader has none. */
  readonly outbox?: EndingQueue<ResourceMetrics> & { enqueue(collection: ResourceMetrics): void };
}

/** A reader's outlet, and the collections that it has not been given, oldest first. */
export interface LastCollections extends Outlet {
  readonly collections: ResourceMetrics[];
}

/** What `flushOnExit` may know of a meter provider. */
export interface ProviderAtExit {
  readonly exporters: readonly PushMetricExporter[];
  /** Whether a flush of the metrics alone would cost the exemplars of traces that leave at exit. */
  readonly needsTracesFirst: boolean;
  /** Returns what each reader has yet to collect, without waiting for anything. */
  collectNow(): LastCollections[];
}

export const METER_PROVIDERS: Instances<ProviderAtExit> = new Instances('meter-providers');
