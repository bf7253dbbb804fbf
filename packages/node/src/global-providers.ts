// A stock `NodeSDK` keeps its providers private and has no `forceFlush`, but the API has them all.
import { metrics, trace, type ProxyTracerProvider } from '@opentelemetry/api';
import { loadPeer, SDK_NODE } from './peers.ts';

interface LogsApi {
  readonly logs?: { getLoggerProvider(): object };
}

export async function flushGlobalProviders(): Promise<void> {
  const tracers = (trace.getTracerProvider() as ProxyTracerProvider).getDelegate();
  await Promise.all([flush(tracers), flush(metrics.getMeterProvider()), flushLogs()]);
}

export function flushLogs(): Promise<void> {
  // Logs had an API package of their own until version 1.10.
  const logs =
    loadPeer<LogsApi>('@opentelemetry/api')?.logs ??
    loadPeer<LogsApi>('@opentelemetry/api-logs', SDK_NODE)?.logs;
  return flush(logs?.getLoggerProvider() ?? {});
}

async function flush(provider: object): Promise<void> {
  await (provider as { forceFlush?(): Promise<void> }).forceFlush?.();
}
