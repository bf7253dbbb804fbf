import { diag, metrics, trace, type Meter } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { checkObject, fail, OWN_METER } from '@otel-reservoir/common';
import type { LogReport } from '@otel-reservoir/logs/internal';
import { hasGlobalProvider, warnOfOtherProvider } from '@otel-reservoir/traces/internal';
import { noteEndHooks } from './ending/end-hooks.ts';
import { holdsExporter } from './exporting.ts';
import { nameFastifyRoutes } from './fastify.ts';
import { flushLogs } from './global-providers.ts';
import { createLogs } from './logs.ts';
import { createMeterProvider } from './meters.ts';
import type { ReservoirSdk, ReservoirSdkOptions } from './options.ts';
import { createProcessor } from './processor.ts';
import { createResource, serviceNameOf } from './resource.ts';
import { setRunning } from './running.ts';
import { chooseSampler } from './sampler.ts';
import { SdkMetrics } from './sdk-metrics.ts';
import { warnOfUnreadEnvFiles } from './settings/env-files.ts';
import { fromEnvironment, isOn, logLevel, withTidyEnvironment } from './settings/environment.ts';
import { ALL_GROUPS, MODE, SWITCHES } from './settings/groups.ts';
import { warnOfMistakes } from './settings/mistakes.ts';
import { spanExporterFromEnvironment } from './span-exporter.ts';

type Step = () => Promise<void> | undefined;

/**
 * Starts a `NodeSDK` with the trace budget and live exemplars, on one shared resource. Call it once,
 * in place of `new NodeSDK(options).start()`. A bad option throws; a bad variable gets a warning.
 */
export function startReservoirSdk(options: ReservoirSdkOptions = {}): ReservoirSdk {
  checkObject('options', options);
  // `NodeSDK` would drop these deprecated ones in favour of the lists that it is given below.
  for (const name of ['metricReader', 'spanProcessor']) {
    const value: unknown = Reflect.get(options, name);
    if (value !== undefined) fail(name, `given in ${name}s`, value);
  }
  return withTidyEnvironment(() =>
    isOn('OTEL_SDK_DISABLED')
      ? { update: () => false, forceFlush: () => inOrder(), shutdown: () => inOrder() }
      : setRunning(start(options)),
  );
}

function start(options: ReservoirSdkOptions): ReservoirSdk {
  const settings = fromEnvironment();
  settings.warnOfUnknown(ALL_GROUPS);
  warnOfUnreadEnvFiles();
  warnOfMistakes();
  const sdkMetricsEnabled = isOn('OTEL_NODE_EXPERIMENTAL_SDK_METRICS');
  const { headSampler, sampleLogs, selfMetrics = sdkMetricsEnabled } = settings.read(SWITCHES);
  // The parts ask for a meter at first use. That may be at shutdown, when a provider gives none.
  let ownMeter: Meter | undefined;
  const selfObsMeterProvider = selfMetrics
    ? { getMeter: (): Meter => (ownMeter ??= metrics.getMeter(OWN_METER)) }
    : undefined;
  const resource = createResource(options);

  const mode = settings.read(MODE);
  const { exporter, destination } = options.traceExporter
    ? { exporter: options.traceExporter, destination: 'the exporter given in code' }
    : spanExporterFromEnvironment();
  // Under `NodeSDK` their exporter would be the only one, and it may be where spans are redacted.
  if (exporter && !options.traceExporter && holdsExporter(options.spanProcessors ?? []))
    fail(
      'traceExporter',
      'given in place of a processor in spanProcessors that exports',
      undefined,
    );
  const given = { exporter, selfObsMeterProvider, ...options.reservoir };
  const serviceName = serviceNameOf(resource);
  const reportLogs = (): LogReport | undefined => logs.ours?.report();
  const processor =
    exporter && createProcessor(settings, given, { ...mode, destination, serviceName, reportLogs });
  const logs = createLogs(options, {
    ...mode,
    sampleLogs,
    settings,
    traces: processor,
    selfObsMeterProvider,
  });
  // In a dry run every span is exported, so sampling and metrics stay as they would be without us.
  const traces = mode.dryRun ? undefined : processor;
  const sampler = traces ? chooseSampler(options, headSampler, settings, traces) : options.sampler;
  const sdkMetrics = sdkMetricsEnabled ? new SdkMetrics() : undefined;
  const meters = createMeterProvider(options, {
    settings,
    resource,
    traces,
    selfObsMeterProvider,
    sdkMetrics,
  });
  if (processor) settings.warnOfUnread(ALL_GROUPS);
  const spanProcessors = [...(options.spanProcessors ?? []), ...(processor ? [processor] : [])];

  // Older versions of `NodeSDK` know no `metricReaders`. This variable, or views, would make them
  // set up a meter provider of their own.
  process.env.OTEL_METRICS_EXPORTER = 'none';
  // `NodeSDK` is about to set a logger, and would complain of finding one.
  if (logLevel()) diag.disable();
  const configuration = {
    ...options,
    resource,
    autoDetectResources: false,
    sampler,
    spanProcessors,
    logRecordProcessors: logs.processors,
  };
  const registerMeters = (): void => {
    if (meters) metrics.setGlobalMeterProvider(meters);
    selfObsMeterProvider?.getMeter();
  };
  if (processor && hasGlobalProvider()) warnOfOtherProvider();
  let sdk: NodeSDK;
  if (meters && sdkMetrics) sdk = sdkMetrics.start(configuration, registerMeters);
  else {
    sdk = new NodeSDK({ ...configuration, metricReaders: [], views: undefined });
    registerMeters();
    sdk.start();
  }
  // `NodeSDK` registers them before it has a provider, and Lambda's needs one to flush.
  const instrumentations = options.instrumentations?.flat() ?? [];
  for (const one of instrumentations) one.setTracerProvider(trace.getTracerProvider());
  noteEndHooks(instrumentations);
  nameFastifyRoutes();

  const stop = (): Promise<void> => {
    // Logs and the other processors need not wait for anything.
    const rest = sdk.shutdown();
    rest.catch(() => undefined);
    return inOrder(
      () => traces?.shutdown(),
      () => meters?.shutdown(),
      () => rest,
    );
  };
  let stopped: Promise<void> | undefined;
  return {
    update: (budget) => processor?.update(budget) ?? false,
    forceFlush: () =>
      stopped ??
      inOrder(
        ...spanProcessors.map((one) => () => one.forceFlush()),
        () => meters?.forceFlush(),
        flushLogs,
      ),
    shutdown: () => (stopped ??= stop()),
  };
}

/** Runs every step, whether or not those before it failed, and throws the first failure. */
async function inOrder(...steps: Step[]): Promise<void> {
  const failures: unknown[] = [];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
