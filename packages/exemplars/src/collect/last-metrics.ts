import {
  AggregationTemporality,
  InstrumentType,
  PeriodicExportingMetricReader,
  type IMetricReader,
  type PushMetricExporter,
} from '@opentelemetry/sdk-metrics';
import type { ProviderAtExit } from '../model/at-exit.ts';
import type { Channel } from './channel.ts';

/** Makes one provider's metrics available to a process that is exiting. */
export class LastMetrics implements ProviderAtExit {
  readonly needsTracesFirst: boolean;
  #channels: readonly Channel[];

  /** With exemplars off there are no channels, and so nothing sees the measurements. */
  constructor(channels: readonly Channel[]) {
    this.#channels = channels.filter(({ outlet }) => outlet);
    this.needsTracesFirst = channels.some(({ reader, outlet }) =>
      outlet ? isDelta(reader) : reader instanceof PeriodicExportingMetricReader,
    );
  }

  get exporters(): PushMetricExporter[] {
    const outlets = this.#channels.map(({ outlet }) => outlet!);
    return outlets.filter(({ outbox }) => !outbox?.isClosed).map(({ exporter }) => exporter);
  }

  collectNow(): ReturnType<ProviderAtExit['collectNow']> {
    return this.#channels.map((channel) => ({
      ...channel.outlet!,
      collections: channel.collectNow(),
    }));
  }

  close(): void {
    this.#channels = [];
  }
}

function isDelta(reader: IMetricReader): boolean {
  const temporality = reader.selectAggregationTemporality(InstrumentType.HISTOGRAM);
  return temporality === AggregationTemporality.DELTA;
}
