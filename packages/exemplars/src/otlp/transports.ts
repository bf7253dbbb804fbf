import type { IOtlpExportDelegate } from '@opentelemetry/otlp-exporter-base';
import {
  convertLegacyHttpOptions,
  createOtlpHttpExportDelegate,
} from '@opentelemetry/otlp-exporter-base/node-http';
// This is a namespace import, because older versions lack `MetricsExporterMetricsHelper`.
import * as transformer from '@opentelemetry/otlp-transformer';
import type { ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { stockPackage } from '../model/stock-package.ts';
import type { OTLPExemplarExporterOptions, TransportOptions } from './options.ts';
import { exemplarSerializer } from './serializer.ts';

type Delegate = IOtlpExportDelegate<ResourceMetrics>;

/** The part of `@opentelemetry/otlp-grpc-exporter-base` that is used here. */
interface GrpcPackage {
  convertLegacyOtlpGrpcOptions(options: object, signal: string): unknown;
  readonly createOtlpGrpcExportDelegate: (...args: unknown[]) => Delegate;
}

export function httpTransport(options: OTLPExemplarExporterOptions, json: boolean): Delegate {
  const headers = { 'Content-Type': json ? 'application/json' : 'application/x-protobuf' };
  return createOtlpHttpExportDelegate(
    convertLegacyHttpOptions(options as TransportOptions, 'METRICS', 'v1/metrics', headers),
    exemplarSerializer(json ? 'json' : 'protobuf'),
    json ? 'otlp_http_json_metric_exporter' : 'otlp_http_metric_exporter',
    transformer.MetricsExporterMetricsHelper,
    options.selfObsMeterProvider,
  );
}

export function grpcTransport(options: OTLPExemplarExporterOptions): Delegate {
  const grpc = stockPackage<GrpcPackage>(
    '@opentelemetry/otlp-grpc-exporter-base',
    'createOtlpGrpcExportDelegate',
    options.stockPackage,
  );
  // Versions with self-metrics take three more arguments, in the middle.
  const selfMetrics = [
    'otlp_grpc_metric_exporter',
    transformer.MetricsExporterMetricsHelper,
    options.selfObsMeterProvider,
  ];
  return grpc.createOtlpGrpcExportDelegate(
    grpc.convertLegacyOtlpGrpcOptions(options, 'METRICS'),
    exemplarSerializer('protobuf'),
    ...(grpc.createOtlpGrpcExportDelegate.length > 4 ? selfMetrics : []),
    'MetricsExportService',
    '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
  );
}
