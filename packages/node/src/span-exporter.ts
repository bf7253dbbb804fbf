import { withCopies, type OtlpProtocol } from '@otel-reservoir/common';
import type { ReservoirSpanProcessorOptions } from '@otel-reservoir/traces';
import { exporterNames, otlpProtocol, stockOtlp } from './otlp.ts';
import { stockExporter, traceSdk } from './peers.ts';
import { withoutSecrets } from './print/destination.ts';

export type SpanExporter = NonNullable<ReservoirSpanProcessorOptions['exporter']>;

interface Choice {
  readonly exporter: SpanExporter;
  /** Where it sends, in words that may be printed. */
  readonly destination: string;
}

const EXPORTERS = {
  otlp() {
    const protocol = otlpProtocol('TRACES');
    const exporter = stockOtlp<SpanExporter>('trace', protocol);
    return { exporter, destination: `${withoutSecrets(traceEndpoint(protocol))} (${protocol})` };
  },
  zipkin() {
    const endpoint =
      process.env.OTEL_EXPORTER_ZIPKIN_ENDPOINT ?? 'http://localhost:9411/api/v2/spans';
    const exporter = stockExporter<SpanExporter>('exporter-zipkin', 'ZipkinExporter');
    return { exporter, destination: `${withoutSecrets(endpoint)} (zipkin)` };
  },
  console: () => ({
    exporter: stockExporter(traceSdk(), 'ConsoleSpanExporter'),
    destination: 'the console',
  }),
} satisfies Record<string, () => Choice>;

/** What `OTEL_TRACES_EXPORTER` asks for. There is no exporter for `none`. */
export function spanExporterFromEnvironment(): { exporter?: SpanExporter; destination: string } {
  const names = exporterNames('TRACES', 'zipkin', 'console');
  // The console never fails, so it must not be the one that the counts go by.
  names.sort((a, b) => Number(a === 'console') - Number(b === 'console'));
  const choices = names.map((name): Choice => EXPORTERS[name]());
  return {
    exporter: withCopies(choices.map(({ exporter }) => exporter)),
    destination: choices.map(({ destination }) => destination).join(' and '),
  };
}

function traceEndpoint(protocol: OtlpProtocol): string {
  const { OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: own, OTEL_EXPORTER_OTLP_ENDPOINT: base } =
    process.env;
  if (protocol === 'grpc') return own ?? base ?? 'http://localhost:4317';
  return own ?? (base ?? 'http://localhost:4318').replace(/\/?(?=\?|$)/, '/v1/traces');
}
