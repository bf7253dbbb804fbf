import { diag, metrics, type Meter } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';
import { checkObject } from '@otel-reservoir/algorithms/internal';
import { nameFastifyRoutes } from './fastify.ts';
import { createMeterProvider } from './meters.ts';
import type { ReservoirSdk, ReservoirSdkOptions } from './options.ts';
import { createProcessor } from './processor.ts';
import { createResource, serviceNameOf } from './resource.ts';
import { chooseSampler } from './sampler.ts';
import {
  fromEnvironment,
  sdkDisabled,
  warnOfGarbled,
  withTidyEnvironment,
} from './settings/environment.ts';
import { ALL_GROUPS, SWITCHES } from './settings/groups.ts';
import { spanExporterFromEnvironment } from './span-exporter.ts';

type Step = () => Promise<void> | undefined;

/**
 * Starts a `NodeSDK` with the trace budget and live exemplars, on one shared resource. Call it once,
 * in place of `new NodeSDK(options).start()`. A bad option throws; a bad variable gets a warning.
 */
export function startReservoirSdk(options: ReservoirSdkOptions = {}): ReservoirSdk {
  checkObject('options', options);
  return withTidyEnvironment(() =>
    sdkDisabled() ? { forceFlush: () => inOrder(), shutdown: () => inOrder() } : start(options),
  );
}

function start(options: ReservoirSdkOptions): ReservoirSdk {
  const settings = fromEnvironment();
  settings.warnOfUnknown(ALL_GROUPS);
  warnOfGarbled();
  const { headSampler, selfMetrics } = settings.read(SWITCHES);
  // The parts ask for a meter at first use. That may be at shutdown, when a provider gives none.
  let ownMeter: Meter | undefined;
  const selfObsMeterProvider = selfMetrics
    ? { getMeter: (): Meter => (ownMeter ??= metrics.getMeter('otel-reservoir')) }
    : undefined;
  const resource = createResource(options);

  const exporter = options.traceExporter ?? spanExporterFromEnvironment();
  const given = { exporter, selfObsMeterProvider, ...options.reservoir };
  const traces = exporter && createProcessor(settings, given, serviceNameOf(resource));
  const sampler = traces ? chooseSampler(options, headSampler, settings, traces) : options.sampler;
  const meters = createMeterProvider(options, { settings, resource, traces, selfObsMeterProvider });
  const spanProcessors = [...(options.spanProcessors ?? []), ...(traces ? [traces] : [])];

  // Older versions of `NodeSDK` know no `metricReaders`, and would make a provider of their own.
  process.env.OTEL_METRICS_EXPORTER = 'none';
  // `NodeSDK` is about to set a logger, and would complain of finding one.
  if (process.env.OTEL_LOG_LEVEL) diag.disable();
  const sdk = new NodeSDK({
    ...options,
    resource,
    autoDetectResources: false,
    sampler,
    spanProcessors,
    metricReaders: [],
  });
  if (meters) metrics.setGlobalMeterProvider(meters);
  selfObsMeterProvider?.getMeter();
  sdk.start();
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
    forceFlush: () =>
      stopped ??
      inOrder(...spanProcessors.map((one) => () => one.forceFlush()), () => meters?.forceFlush()),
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
