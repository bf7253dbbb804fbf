import { defaultResource, type Resource } from '@opentelemetry/resources';
import {
  PeriodicExportingMetricReader,
  type IMetricReader,
  type PushMetricExporter,
} from '@opentelemetry/sdk-metrics';
import { outletOf, type ProviderAtExit } from '../model/at-exit.ts';
import type { Channel } from './channel.ts';

/** Makes one provider's metrics available to a process that is exiting. */
export class LastMetrics implements ProviderAtExit {
  readonly exporters: readonly PushMetricExporter[];
  readonly missesReader: boolean;
  readonly #resource: Resource;
  #channels: readonly Channel[];

  /** With exemplars off there are no channels, and so nothing sees the measurements. */
  constructor(
    readers: readonly IMetricReader[],
    channels: readonly Channel[],
    resource: Resource = defaultResource(),
  ) {
    this.#resource = resource;
    this.#channels = channels.filter(({ outlet }) => outlet);
    this.exporters = this.#channels.map(({ outlet }) => outlet!.exporter);
    const pushing = readers.filter(
      (reader) => outletOf(reader) ?? reader instanceof PeriodicExportingMetricReader,
    );
    this.missesReader = pushing.length > this.#channels.length;
  }

  collectNow(): ReturnType<ProviderAtExit['collectNow']> {
    return this.#channels.map((channel) => ({
      exporter: channel.outlet!.exporter,
      collections: channel.collectNow(this.#resource),
    }));
  }

  close(): void {
    this.#channels = [];
  }
}
