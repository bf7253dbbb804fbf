import { ExportResultCode } from '@opentelemetry/core';
import type { ReservoirSpanProcessorOptions } from '@otel-reservoir/traces';
import { exporterNames, otlpProtocol, type Protocol } from './otlp.ts';
import { requireFrom, SDK_NODE, stockExporter } from './peers.ts';

export type SpanExporter = NonNullable<ReservoirSpanProcessorOptions['exporter']>;

const OTLP_PACKAGES: Record<Protocol, string> = {
  'http/protobuf': 'exporter-trace-otlp-proto',
  'http/json': 'exporter-trace-otlp-http',
  grpc: 'exporter-trace-otlp-grpc',
};

const EXPORTERS = {
  otlp: () => stockExporter(OTLP_PACKAGES[otlpProtocol('TRACES')], 'OTLPTraceExporter'),
  zipkin: () => stockExporter('exporter-zipkin', 'ZipkinExporter'),
  console: () => stockExporter(traceSdk(), 'ConsoleSpanExporter'),
} satisfies Record<string, () => SpanExporter>;

/** What `OTEL_TRACES_EXPORTER` asks for, or undefined for `none`. */
export function spanExporterFromEnvironment(): SpanExporter | undefined {
  const names = exporterNames('TRACES', 'zipkin', 'console');
  // The console never fails, so it must not be the one whose answer decides on a retry.
  names.sort((a, b) => Number(a === 'console') - Number(b === 'console'));
  const [first, ...others] = names.map((name): SpanExporter => EXPORTERS[name]());
  return first && others.length > 0 ? withCopies(first, others) : first;
}

/** The others get a batch once `first` has taken it, so that a retry sends them no duplicate. */
function withCopies(first: SpanExporter, others: SpanExporter[]): SpanExporter {
  const all = [first, ...others];
  return {
    export: (spans, done) =>
      first.export(spans, (result) => {
        if (result.code === ExportResultCode.SUCCESS)
          for (const other of others) other.export(spans, () => undefined);
        done(result);
      }),
    forceFlush: async () => void (await Promise.all(all.map(async (one) => one.forceFlush?.()))),
    shutdown: async () => void (await Promise.all(all.map((one) => one.shutdown()))),
  };
}

/** `sdk-trace` succeeded `sdk-trace-base` in the course of 2.x. */
function traceSdk(): string {
  try {
    requireFrom(SDK_NODE).resolve('@opentelemetry/sdk-trace');
    return 'sdk-trace';
  } catch {
    return 'sdk-trace-base';
  }
}
