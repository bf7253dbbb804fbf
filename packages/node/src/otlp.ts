import { standard } from './settings/environment.ts';
import { expected, listOf, oneOf } from './settings/values.ts';
import { warn } from './warn.ts';

type Signal = 'TRACES' | 'METRICS';
export type Protocol = 'http/protobuf' | 'http/json' | 'grpc';

/** The exporters that `OTEL_<signal>_EXPORTER` names. `none` gives an empty list. */
export function exporterNames<const Name extends string>(
  signal: Signal,
  ...others: Name[]
): ('otlp' | Name)[] {
  const known = ['otlp' as const, ...others];
  const parse = (text: string): 'otlp' | Name =>
    known.find((name) => name === text) ?? expected(`none, or a list of ${known.join(', ')}`);
  return [...new Set(standard(`OTEL_${signal}_EXPORTER`, listOf(parse)) ?? ['otlp' as const])];
}

/** The signal's OTLP protocol. Warns if its endpoint cannot work with it. */
export function otlpProtocol(signal: Signal): Protocol {
  const names = (suffix: string): string[] =>
    [`${signal}_${suffix}`, suffix].map((name) => `OTEL_EXPORTER_OTLP_${name}`);
  const parse = oneOf('http/protobuf', 'http/json', 'grpc');
  const [own, shared] = names('PROTOCOL').map((name) => standard(name, parse));
  const protocol = own ?? shared ?? 'http/protobuf';

  const endpoint = names('ENDPOINT').find((name) => process.env[name]);
  if (endpoint && protocol !== 'grpc' && !/^https?:\/\/\S+$/i.test(process.env[endpoint]!)) {
    warn(`${signal.toLowerCase()} will not arrive: ${endpoint} must be an http:// or https:// URL`);
  }
  return protocol;
}
