import type { MeterProvider } from '@opentelemetry/api';
import type { Resource } from '@opentelemetry/resources';
import {
  ConsoleMetricExporter,
  PeriodicExportingMetricReader,
  type IMetricReader,
  type PushMetricExporter,
} from '@opentelemetry/sdk-metrics';
import {
  checkInteger,
  configuredByVariables,
  MAX_TIMER_MILLIS,
  parseMillis,
} from '@otel-reservoir/common';
import {
  ExemplarMeterProvider,
  OTLPExemplarExporter,
  PrometheusExemplarReader,
  WindowMetricReader,
} from '@otel-reservoir/exemplars';
import { withTraits } from '@otel-reservoir/exemplars/internal';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import type { ReservoirSdkOptions } from './options.ts';
import { exporterNames, otlpProtocol } from './otlp.ts';
import { stockModule } from './peers.ts';
import { reporting } from './reporting-exporter.ts';
import type { SdkMetrics } from './sdk-metrics.ts';
import { standard } from './settings/environment.ts';
import { EXEMPLARS, METRIC_READER } from './settings/groups.ts';
import type { Settings } from './settings/settings.ts';
import { warn } from './warn.ts';

interface Wiring {
  readonly settings: Settings;
  readonly resource: Resource;
  readonly traces: ReservoirSpanProcessor | undefined;
  readonly selfObsMeterProvider: MeterProvider | undefined;
  readonly sdkMetrics: SdkMetrics | undefined;
}

/** Returns the meter provider, or undefined if nothing would read it. */
export function createMeterProvider(
  options: ReservoirSdkOptions,
  wiring: Wiring,
): ExemplarMeterProvider | undefined {
  const { metricExporter, metricReaders, views, exemplars } = options;
  const { settings, resource, traces, selfObsMeterProvider, sdkMetrics } = wiring;
  const chosen =
    metricExporter || metricReaders
      ? [...(metricReaders ?? []), ...(metricExporter ? [pushReader(metricExporter, wiring)] : [])]
      : readersFromEnvironment(wiring);
  if (chosen.length === 0) return undefined;
  const readers = sdkMetrics ? chosen.map((reader) => sdkMetrics.addTo(reader)) : chosen;

  // Without a reservoir, no exemplar is known to lead to a stored trace.
  const link = traces ? { traces } : ({ exemplarFilter: 'always_off' } as const);
  const defaults = { selfObsMeterProvider, sdkMetricsEnabled: sdkMetrics !== undefined, ...link };
  const given = { ...defaults, ...exemplars, resource, readers, views };
  return settings.build(EXEMPLARS, given, (all) => new ExemplarMeterProvider(all));
}

function readersFromEnvironment(wiring: Wiring): IMetricReader[] {
  return exporterNames('METRICS', 'prometheus', 'console').map((name) =>
    name === 'prometheus'
      ? prometheusReader()
      : pushReader(name === 'otlp' ? otlpExporter() : new ConsoleMetricExporter(), wiring),
  );
}

function prometheusReader(): IMetricReader {
  const stockPackage = stockModule('exporter-prometheus');
  return new PrometheusExemplarReader({ stockPackage }, (error) => {
    if (error) warn(`Prometheus cannot scrape this process: ${error.message}`);
  });
}

function otlpExporter(): PushMetricExporter {
  const protocol = otlpProtocol('METRICS');
  const stockPackage = protocol === 'grpc' ? stockModule('otlp-grpc-exporter-base') : undefined;
  return configuredByVariables(new OTLPExemplarExporter({ protocol, stockPackage }), protocol);
}

/** Collects with each window, unless the standard variable asks for an interval. */
function pushReader(exporter: PushMetricExporter, wiring: Wiring): IMetricReader {
  const { settings, traces, selfObsMeterProvider } = wiring;
  const interval = standard('OTEL_METRIC_EXPORT_INTERVAL', timerMillis);
  if (traces && interval === undefined) {
    const given = { exporter, traces, selfObsMeterProvider };
    return settings.build(METRIC_READER, given, (all) => new WindowMetricReader(all));
  }
  const exportTimeoutMillis = standard('OTEL_METRIC_EXPORT_TIMEOUT', timerMillis) ?? 30_000;
  const exportIntervalMillis = interval ?? 60_000;
  const reader = new PeriodicExportingMetricReader({
    exporter: reporting(exporter, exportTimeoutMillis),
    exportIntervalMillis,
    exportTimeoutMillis: Math.min(exportTimeoutMillis, exportIntervalMillis),
  });
  return withTraits(reader, { outlet: { exporter } });
}

function timerMillis(text: string): number {
  return checkInteger('the time', parseMillis(text), 1, MAX_TIMER_MILLIS);
}
