import { getNumberFromEnv, getStringFromEnv } from '@opentelemetry/core';
import type { MetricProducer, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import {
  arrayOf,
  checkText,
  flag,
  instance,
  integer,
  optional,
  resolveOptions,
  type OptionsOf,
  type Rule,
  type SettingsOf,
} from '@otel-reservoir/common';
import { stockPackage } from '../model/stock-package.ts';

/** All but the last mean what they do for the stock `PrometheusExporter`. */
export interface PrometheusExemplarReaderOptions extends OptionsOf<typeof OPTIONS> {}

const OPTIONS = {
  /** Where to listen. Default: `OTEL_EXPORTER_PROMETHEUS_HOST`, or the stock exporter's default. */
  host: text(),
  /** Default: `OTEL_EXPORTER_PROMETHEUS_PORT`, or 9464. */
  port: optional(integer(9464, 1, 65_535)),
  /** The path to scrape. Default: `/metrics`. */
  endpoint: text(),
  /** Set it to serve scrapes from your own server, with `getMetricsRequestHandler`. */
  preventServerStart: flag(),
  /** This goes before each metric's name. Default: none. */
  prefix: text(),
  /** Whether samples have a timestamp. Default: false. Exemplars always have one. */
  appendTimestamp: flag(),
  /** The resource attributes that match become labels of every series. Default: none. */
  withResourceConstantLabels: optional(instance<RegExp>('a RegExp', 'test')),
  /** Leaves out the `otel_scope_*` labels, on SDK versions that write them. Default: false. */
  withoutScopeInfo: flag(),
  /** Leaves out `target_info`, on SDK versions that can. Default: false. */
  withoutTargetInfo: flag(),
  /** Further sources of metrics. Default: none. */
  metricProducers: arrayOf(instance<MetricProducer>('a MetricProducer', 'collect')),
  /** The exports of `@opentelemetry/exporter-prometheus`, for a bundle. Default: it is loaded. */
  stockPackage: optional(instance<object>('the exports of a package')),
};

export interface TextSerializer {
  serialize(metrics: ResourceMetrics): string;
}

/** The part of `@opentelemetry/exporter-prometheus` that is used here. */
interface PrometheusPackage {
  readonly PrometheusExporter: { readonly DEFAULT_OPTIONS: { host?: string; port: number } };
  readonly PrometheusSerializer: new (...options: unknown[]) => TextSerializer;
}

export type PrometheusSettings = SettingsOf<typeof OPTIONS> & { serializer: TextSerializer };

export function resolvePrometheusSettings(
  options: PrometheusExemplarReaderOptions,
): PrometheusSettings {
  const given = resolveOptions(OPTIONS, options);
  const { PrometheusExporter, PrometheusSerializer } = stockPackage<PrometheusPackage>(
    '@opentelemetry/exporter-prometheus',
    'PrometheusSerializer',
    given.stockPackage,
  );
  const defaults = PrometheusExporter.DEFAULT_OPTIONS;
  return {
    ...given,
    host: given.host || getStringFromEnv('OTEL_EXPORTER_PROMETHEUS_HOST') || defaults.host,
    port: given.port ?? (getNumberFromEnv('OTEL_EXPORTER_PROMETHEUS_PORT') || defaults.port),
    endpoint: (given.endpoint ?? '/metrics').replace(/^\/?/, '/'),
    serializer: new PrometheusSerializer(
      given.prefix,
      given.appendTimestamp,
      given.withResourceConstantLabels,
      given.withoutTargetInfo,
      given.withoutScopeInfo,
    ),
  };
}

/** An empty text stands for the default, as it does for the stock exporter. */
function text(): Rule<string | undefined> {
  return { resolve: (name, value = '') => (value === '' ? undefined : checkText(name, value)) };
}
