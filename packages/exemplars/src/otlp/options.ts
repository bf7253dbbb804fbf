import type { convertLegacyHttpOptions } from '@opentelemetry/otlp-exporter-base/node-http';
import {
  AggregationTemporality,
  AggregationType,
  InstrumentType,
  type AggregationSelector,
  type AggregationTemporalitySelector,
} from '@opentelemetry/sdk-metrics';
import { checkCallback, checkObject, choose, fail } from '@otel-reservoir/common';

/** The two SDK lines export this type from different places. */
export type TransportOptions = Parameters<typeof convertLegacyHttpOptions>[0];

/** All else is passed to upstream's transport, and means what it does for `OTLPMetricExporter`. */
export interface OTLPExemplarExporterOptions extends Omit<TransportOptions, 'compression'> {
  /**
   * Default: `OTEL_EXPORTER_OTLP_METRICS_PROTOCOL`, `OTEL_EXPORTER_OTLP_PROTOCOL`, or
   * `http/protobuf`. JSON is readable, and larger. Only this option can choose `grpc`, which needs
   * `@opentelemetry/otlp-grpc-exporter-base` or `@opentelemetry/sdk-node`.
   */
  protocol?: 'http/protobuf' | 'http/json' | 'grpc';
  /** For gRPC, the `ChannelCredentials` of `@grpc/grpc-js`. Default: as the URL and variables say. */
  credentials?: object;
  /** For gRPC, the `Metadata` of `@grpc/grpc-js`, in place of `headers`. Default: the variables'. */
  metadata?: object;
  /**
   * For gRPC in a bundle, the exports of `@opentelemetry/otlp-grpc-exporter-base`. Default: that
   * package is loaded.
   */
  stockPackage?: object;
  /** Default: `OTEL_EXPORTER_OTLP_METRICS_COMPRESSION`, `OTEL_EXPORTER_OTLP_COMPRESSION`, or `none`. */
  compression?: 'gzip' | 'none';
  /**
   * Default: `OTEL_EXPORTER_OTLP_METRICS_TEMPORALITY_PREFERENCE`, or `cumulative`. `delta` applies
   * to all but up-down counters, and `lowmemory` only to synchronous counters and histograms. The
   * numbers are those of upstream's `AggregationTemporalityPreference`.
   */
  temporalityPreference?: 'delta' | 'cumulative' | 'lowmemory' | 0 | 1 | 2;
  /**
   * The aggregation of instruments that no view selects. Default: the SDK's, with histograms as
   * `OTEL_EXPORTER_OTLP_METRICS_DEFAULT_HISTOGRAM_AGGREGATION` says.
   */
  aggregationPreference?: AggregationSelector;
}

export interface ExporterSettings {
  readonly protocol: NonNullable<OTLPExemplarExporterOptions['protocol']>;
  readonly temporality: AggregationTemporalitySelector;
  readonly aggregation: AggregationSelector;
}

const PREFIX = 'OTEL_EXPORTER_OTLP_';
const OVER_HTTP = ['http/protobuf', 'http/json'] as const;
/** These are in the order of upstream's enum. */
const PREFERENCES = ['delta', 'cumulative', 'lowmemory'] as const;

export function resolveExporterSettings(options: OTLPExemplarExporterOptions): ExporterSettings {
  const { url, protocol, compression, aggregationPreference } = checkObject('options', options);
  const grpc = protocol === 'grpc';
  if (grpc && url !== undefined && typeof url !== 'string') fail('url', 'a string', url);
  if (
    !grpc &&
    url !== undefined &&
    !(URL.canParse(url) && /^https?:/.test(new URL(url).protocol))
  ) {
    fail('url', 'an http or https URL', url);
  }
  choose(['gzip', 'none'], 'compression', compression);
  return {
    protocol:
      choose([...OVER_HTTP, 'grpc'] as const, 'protocol', protocol) ??
      // A variable meant for the other signals must not turn an HTTP URL into a gRPC address.
      choose(OVER_HTTP, 'protocol', undefined, `${PREFIX}METRICS_PROTOCOL`, `${PREFIX}PROTOCOL`) ??
      'http/protobuf',
    temporality: temporalitySelector(options.temporalityPreference),
    aggregation:
      checkCallback('aggregationPreference', aggregationPreference) ?? aggregationFromEnv(),
  };
}

function temporalitySelector(option: unknown): AggregationTemporalitySelector {
  const named = typeof option === 'number' ? (PREFERENCES[option] ?? option) : option;
  const preference = choose(
    PREFERENCES,
    'temporalityPreference',
    named,
    `${PREFIX}METRICS_TEMPORALITY_PREFERENCE`,
  );
  const { COUNTER, HISTOGRAM, GAUGE, OBSERVABLE_COUNTER, OBSERVABLE_GAUGE } = InstrumentType;
  const deltas: InstrumentType[] = {
    cumulative: [],
    lowmemory: [COUNTER, HISTOGRAM],
    delta: [COUNTER, HISTOGRAM, GAUGE, OBSERVABLE_COUNTER, OBSERVABLE_GAUGE],
  }[preference ?? 'cumulative'];
  return (type) =>
    deltas.includes(type) ? AggregationTemporality.DELTA : AggregationTemporality.CUMULATIVE;
}

function aggregationFromEnv(): AggregationSelector {
  const variable = `${PREFIX}METRICS_DEFAULT_HISTOGRAM_AGGREGATION`;
  const choices = ['explicit_bucket_histogram', 'base2_exponential_bucket_histogram'];
  const exponential = choose(choices, variable, undefined, variable) === choices[1];
  return (type) =>
    exponential && type === InstrumentType.HISTOGRAM
      ? { type: AggregationType.EXPONENTIAL_HISTOGRAM }
      : { type: AggregationType.DEFAULT };
}
