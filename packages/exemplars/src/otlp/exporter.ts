import { OTLPExporterBase } from '@opentelemetry/otlp-exporter-base';
import {
  convertLegacyHttpOptions,
  createOtlpHttpExportDelegate,
} from '@opentelemetry/otlp-exporter-base/node-http';
// As a namespace, because older versions lack `MetricsExporterMetricsHelper` and do not need it.
import * as transformer from '@opentelemetry/otlp-transformer';
import type {
  AggregationOption,
  AggregationTemporality,
  InstrumentType,
  PushMetricExporter,
  ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import { Warnings } from '@otel-reservoir/common';
import { carriersOf, exemplarsOf, metricsOf } from './carriers.ts';
import { spliceJson } from './json.ts';
import {
  resolveExporterSettings,
  type ExporterSettings,
  type OTLPExemplarExporterOptions,
  type TransportOptions,
} from './options.ts';
import { spliceProtobuf } from './protobuf.ts';

type Serializer = typeof transformer.JsonMetricsSerializer;

const FORMATS = {
  'http/json': {
    contentType: 'application/json',
    component: 'otlp_http_json_metric_exporter',
    stock: transformer.JsonMetricsSerializer,
    splice: spliceJson,
  },
  'http/protobuf': {
    contentType: 'application/x-protobuf',
    component: 'otlp_http_metric_exporter',
    stock: transformer.ProtobufMetricsSerializer,
    splice: spliceProtobuf,
  },
};

/**
 * An OTLP/HTTP metric exporter that also writes exemplars. The transport is upstream's, with its
 * `OTEL_EXPORTER_OTLP_*` variables, gzip, TLS and retries.
 */
export class OTLPExemplarExporter
  extends OTLPExporterBase<ResourceMetrics>
  implements PushMetricExporter
{
  readonly #settings: ExporterSettings;

  constructor(options: OTLPExemplarExporterOptions = {}) {
    const settings = resolveExporterSettings(options);
    const format = FORMATS[settings.protocol];
    const transport = convertLegacyHttpOptions(
      options as TransportOptions,
      'METRICS',
      'v1/metrics',
      {
        'Content-Type': format.contentType,
      },
    );
    super(
      createOtlpHttpExportDelegate(
        transport,
        withExemplars(format),
        format.component,
        transformer.MetricsExporterMetricsHelper,
        options.selfObsMeterProvider,
      ),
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

function withExemplars({ stock, splice }: (typeof FORMATS)[keyof typeof FORMATS]): Serializer {
  const warnings = new Warnings();
  return {
    deserializeResponse: (bytes) => stock.deserializeResponse(bytes),
    serializeRequest(collected) {
      const body = stock.serializeRequest(collected);
      try {
        const metrics = metricsOf(collected);
        if (!body || !metrics.flatMap(exemplarsOf).some(({ length }) => length > 0)) return body;
        return splice(body, stock.serializeRequest(carriersOf(collected))!, metrics);
      } catch (error) {
        warnings.error(
          'encode',
          'metrics go out without exemplars that could not be encoded',
          error,
        );
        return body;
      }
    },
  };
}
