import { OTLPExporterBase } from '@opentelemetry/otlp-exporter-base';
import type {
  AggregationOption,
  AggregationTemporality,
  InstrumentType,
  PushMetricExporter,
  ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import {
  resolveExporterSettings,
  type ExporterSettings,
  type OTLPExemplarExporterOptions,
} from './options.ts';
import { grpcTransport, httpTransport } from './transports.ts';

/**
 * An OTLP metric exporter that also writes exemplars. The transport is upstream's, with its
 * `OTEL_EXPORTER_OTLP_*` variables, gzip, TLS and retries.
 */
export class OTLPExemplarExporter
  extends OTLPExporterBase<ResourceMetrics>
  implements PushMetricExporter
{
  readonly #settings: ExporterSettings;

  constructor(options: OTLPExemplarExporterOptions = {}) {
    const settings = resolveExporterSettings(options);
    const { protocol } = settings;
    super(
      protocol === 'grpc'
        ? grpcTransport(options)
        : httpTransport(options, protocol === 'http/json'),
    );
    this.#settings = settings;
  }

  selectAggregationTemporality(type: InstrumentType): AggregationTemporality {
    return this.#settings.temporality(type);
  }

  selectAggregation(type: InstrumentType): AggregationOption {
    return this.#settings.aggregation(type);
  }
}
