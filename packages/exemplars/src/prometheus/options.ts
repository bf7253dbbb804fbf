import { getNumberFromEnv, getStringFromEnv } from '@opentelemetry/core';
import type { MetricProducer, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import {
  checkBoolean,
  checkInteger,
  checkList,
  checkMethods,
  checkObject,
  checkText,
  warnOfUnknown,
} from '@otel-reservoir/common';
import { stockPackage } from '../model/stock-package.ts';

/** All but the last mean what they do for the stock `PrometheusExporter`. */
export interface PrometheusExemplarReaderOptions {
  /** Where to listen. Default: `OTEL_EXPORTER_PROMETHEUS_HOST`, or the stock exporter's default. */
  host?: string;
  /** Default: `OTEL_EXPORTER_PROMETHEUS_PORT`, or 9464. */
  port?: number;
  /** The path to scrape. Default: `/metrics`. */
  endpoint?: string;
  /** Set it to serve scrapes from your own server, with `getMetricsRequestHandler`. */
  preventServerStart?: boolean;
  /** This goes before each metric's name. Default: none. */
  prefix?: string;
  /** Whether samples have a timestamp. Default: false. Exemplars always have one. */
  appendTimestamp?: boolean;
  /** The resource attributes that match become labels of every series. Default: none. */
  withResourceConstantLabels?: RegExp;
  /** Leaves out the `otel_scope_*` labels, on SDK versions that write them. Default: false. */
  withoutScopeInfo?: boolean;
  /** Leaves out `target_info`, on SDK versions that can. Default: false. */
  withoutTargetInfo?: boolean;
  /** Further sources of metrics. Default: none. */
  metricProducers?: MetricProducer[];
  /** The exports of `@opentelemetry/exporter-prometheus`, for a bundle. Default: it is loaded. */
  stockPackage?: object;
}

export interface TextSerializer {
  serialize(metrics: ResourceMetrics): string;
}

/** The part of `@opentelemetry/exporter-prometheus` that is used here. */
interface PrometheusPackage {
  readonly PrometheusExporter: { readonly DEFAULT_OPTIONS: { host?: string; port: number } };
  readonly PrometheusSerializer: new (...options: unknown[]) => TextSerializer;
}

export interface PrometheusSettings {
  readonly host: string | undefined;
  readonly port: number;
  readonly endpoint: string;
  readonly metricProducers: MetricProducer[];
  readonly serializer: TextSerializer;
}

const TEXTS = ['host', 'endpoint', 'prefix'] as const;
const FLAGS = [
  'preventServerStart',
  'appendTimestamp',
  'withoutScopeInfo',
  'withoutTargetInfo',
] as const;
const OTHERS = ['port', 'withResourceConstantLabels', 'metricProducers', 'stockPackage'];

export function resolvePrometheusSettings(
  options: PrometheusExemplarReaderOptions,
): PrometheusSettings {
  const { host, port, endpoint, withResourceConstantLabels } = checkObject('options', options);
  // An empty text stands for the default, as it does for the stock exporter.
  for (const name of TEXTS) {
    if (options[name] !== undefined && options[name] !== '') checkText(name, options[name]);
  }
  for (const name of FLAGS) if (options[name] !== undefined) checkBoolean(name, options[name]);
  if (port !== undefined) checkInteger('port', port, 1, 65_535);
  if (withResourceConstantLabels) {
    checkMethods('withResourceConstantLabels', withResourceConstantLabels, 'a RegExp', ['test']);
  }
  warnOfUnknown(options, [...TEXTS, ...FLAGS, ...OTHERS]);

  const { PrometheusExporter, PrometheusSerializer } = stockPackage<PrometheusPackage>(
    '@opentelemetry/exporter-prometheus',
    'PrometheusSerializer',
    options.stockPackage,
  );
  const defaults = PrometheusExporter.DEFAULT_OPTIONS;
  return {
    host: host || getStringFromEnv('OTEL_EXPORTER_PROMETHEUS_HOST') || defaults.host,
    port: port ?? (getNumberFromEnv('OTEL_EXPORTER_PROMETHEUS_PORT') || defaults.port),
    endpoint: (endpoint || '/metrics').replace(/^\/?/, '/'),
    metricProducers: checkList('metricProducers', options.metricProducers).map((producer, i) =>
      checkMethods(`metricProducers[${i}]`, producer, 'a MetricProducer', ['collect']),
    ),
    serializer: new PrometheusSerializer(
      options.prefix,
      options.appendTimestamp,
      withResourceConstantLabels,
      options.withoutTargetInfo,
      options.withoutScopeInfo,
    ),
  };
}
