import { configuredByVariables, messageOf, tapResponses } from '@otel-reservoir/common';
import type { SpanExporter } from '../span/sdk-types.ts';

/**
 * Upstream's OTLP/HTTP exporter, loaded only for those who use it. npm can install a version that
 * does not fit the application's SDK, and a static import of that would stop the application.
 */
export function defaultExporter(): SpanExporter {
  const loading: Promise<SpanExporter> = import('@opentelemetry/exporter-trace-otlp-http')
    .then(({ OTLPTraceExporter }) => tapResponses(new OTLPTraceExporter()))
    .catch((cause: unknown) => {
      throw new Error(
        `the default exporter did not load (${messageOf(cause)}). Pass an exporter, or install the version of @opentelemetry/exporter-trace-otlp-http that fits your SDK`,
        { cause },
      );
    });
  // Each use reports the failure, and there may be none.
  loading.catch(() => undefined);
  const exporter: SpanExporter = {
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- `attemptExport` awaits it.
    export: async (spans, done) => (await loading).export(spans, done),
    forceFlush: async () => (await loading).forceFlush?.(),
    shutdown: async () => (await loading).shutdown(),
  };
  return configuredByVariables(exporter, 'http/json');
}
