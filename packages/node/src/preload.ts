import { diag, DiagConsoleLogger, DiagLogLevel } from '@opentelemetry/api';
import {
  getNodeAutoInstrumentations,
  getResourceDetectors,
} from '@opentelemetry/auto-instrumentations-node';
import { diagLogLevelFromString } from '@opentelemetry/core';
import * as sdkNode from '@opentelemetry/sdk-node';
import { messageOf } from '@otel-reservoir/common';
import type { ReservoirSpanProcessor } from '@otel-reservoir/traces';
import { logsInFile, reservoirComponents } from './components.ts';
import { hookImports } from './esm-hook.ts';
import { flushOnExit, forceFlush, type Stoppable } from './exit.ts';
import { traceExpressOnce } from './express.ts';
import { nameFastifyRoutes } from './fastify.ts';
import { unfloodedLogger } from './print/logger.ts';
import { setRunning, startedBy } from './running.ts';
import { samplerInFile } from './sampler.ts';
import { startReservoirSdk } from './sdk.ts';
import { warnOfUnreadEnvFiles } from './settings/env-files.ts';
import { fromEnvironment, logLevel } from './settings/environment.ts';
import { warnOfVariablesBeside } from './settings/mistakes.ts';
import { PRELOAD } from './settings/groups.ts';
import { warn } from './warn.ts';

type Instrumentations = ReturnType<typeof getNodeAutoInstrumentations>;

/** Instruments the application that is about to load, as the tidy environment says. */
export function preload(): void {
  startedBy.preload = true;
  setUpLogging();
  const instrumentations = getNodeAutoInstrumentations();
  traceExpressOnce(instrumentations);
  const sdk = startFromFile(instrumentations) ?? startFromVariables(instrumentations);
  flushOnExit(sdk);
  if (fromEnvironment().read(PRELOAD).importHook === false) return;
  try {
    hookImports(instrumentations);
  } catch (error) {
    warn(`libraries loaded by import are not instrumented: ${messageOf(error)}`);
  }
}

function setUpLogging(): void {
  const level = diagLogLevelFromString(logLevel());
  if (level === undefined) diag.setLogger(unfloodedLogger(), DiagLogLevel.WARN);
  else diag.setLogger(new DiagConsoleLogger(), level);
  if (level === DiagLogLevel.NONE) return;
  process.env.OTEL_RESERVOIR_LOG ??= (level ?? 0) >= DiagLogLevel.DEBUG ? 'windows' : 'start';
}

function startFromVariables(instrumentations: Instrumentations): Stoppable {
  // Without the variable, upstream would ask every cloud's metadata server. Our default is local.
  const resourceDetectors = process.env.OTEL_NODE_RESOURCE_DETECTORS
    ? getResourceDetectors()
    : undefined;
  return startReservoirSdk({ instrumentations, resourceDetectors });
}

function startFromFile(instrumentations: Instrumentations): Stoppable | undefined {
  if (process.env.OTEL_CONFIG_FILE === undefined) return undefined;
  const { startNodeSdk } = sdkNode as { startNodeSdk?: (options: object) => Stoppable };
  if (!startNodeSdk) {
    warn('OTEL_CONFIG_FILE is ignored: it needs SDK 3.x');
    return undefined;
  }
  warnOfUnreadEnvFiles();
  warnOfVariablesBeside(process.env.OTEL_CONFIG_FILE);
  // The SDK sets the file's logger, and would complain of finding ours.
  diag.disable();
  nameFastifyRoutes();
  const processors: ReservoirSpanProcessor[] = [];
  const reservoir: typeof reservoirComponents.SpanProcessor.reservoir = (registry, properties) => {
    const processor = reservoirComponents.SpanProcessor.reservoir(registry, properties);
    processors.push(processor);
    return processor;
  };
  const sampler = samplerInFile(processors);
  const Sampler = { ...reservoirComponents.Sampler, reservoir_counted: sampler.component };
  const logs = logsInFile(processors);
  const LogRecordProcessor = { ...reservoirComponents.LogRecordProcessor, ...logs.components };
  const sdk = startNodeSdk({
    instrumentations,
    componentProviderRegistries: [{ SpanProcessor: { reservoir }, Sampler, LogRecordProcessor }],
    customizeConfig: (file: object) => {
      warnOfNoBudget(file);
      sampler.customize(file);
      logs.customize(file);
    },
  });
  return setRunning({
    update: (budget) => processors.length > 0 && processors.every((one) => one.update(budget)),
    forceFlush: () => forceFlush(sdk),
    shutdown: () => sdk.shutdown(),
  });
}

function warnOfNoBudget(file: { tracer_provider?: { processors?: object[] } }): void {
  if (file.tracer_provider?.processors?.every((processor) => !('reservoir' in processor)))
    warn('OTEL_CONFIG_FILE names no reservoir processor, so traces have no budget');
}
