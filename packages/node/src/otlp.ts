import {
  configuredByVariables,
  HEADER_FORM,
  HEADER_VARIABLES,
  oneOf,
  show,
} from '@otel-reservoir/common';
import type { OtlpProtocol } from '@otel-reservoir/common';
import { stockExporter } from './peers.ts';
import { list, standard } from './settings/environment.ts';
import { warn } from './warn.ts';

type Signal = 'TRACES' | 'METRICS' | 'LOGS';

/** How the name of each protocol's exporter package ends. */
const PACKAGES = { 'http/protobuf': 'proto', 'http/json': 'http', grpc: 'grpc' };

/**
 * The exporters that `OTEL_<signal>_EXPORTER` names. As in `NodeSDK`, an unknown name is skipped, and
 * `none` turns metrics and logs off wherever it stands, but traces only if it is first.
 */
export function exporterNames<const Name extends string>(
  signal: Signal,
  ...others: Name[]
): ('otlp' | Name)[] {
  const variable = `OTEL_${signal}_EXPORTER`;
  const known = ['otlp' as const, ...others];
  const names = [...new Set(list(process.env[variable] ?? ''))].filter((name) => name !== 'null');
  if (names.includes('none')) {
    const off = signal !== 'TRACES' || names[0] === 'none';
    if (names.length > 1)
      warn(`${variable} has none among other names, so it is taken as ${off ? 'none' : 'otlp'}`);
    return off ? [] : ['otlp'];
  }
  if (names.length === 0) return ['otlp'];
  return names.filter((name): name is Name => {
    const usable = known.some((one) => one === name);
    if (!usable)
      warn(
        `${variable} is ignored for ${show(name)}: it must be none, or a list of ${known.join(', ')}`,
      );
    return usable;
  });
}

/** The signal's OTLP protocol. Warns if its endpoint cannot work with it. */
export function otlpProtocol(signal: Signal): OtlpProtocol {
  const names = (suffix: string): string[] =>
    [`${signal}_${suffix}`, suffix].map((name) => `OTEL_EXPORTER_OTLP_${name}`);
  const parse = oneOf(['http/protobuf', 'http/json', 'grpc']);
  const [own, shared] = names('PROTOCOL').map((name) => standard(name, parse));
  const protocol = own ?? shared ?? 'http/protobuf';

  const endpoint = names('ENDPOINT').find((name) => process.env[name]);
  if (endpoint && protocol !== 'grpc' && !/^https?:\/\/\S+$/i.test(process.env[endpoint]!)) {
    warn(`${signal.toLowerCase()} will not arrive: ${endpoint} must be an http:// or https:// URL`);
  }
  return protocol;
}

/** Makes the stock OTLP exporter of spans or log records, which reads its own variables. */
export function stockOtlp<Exporter extends object>(
  kind: 'trace' | 'logs',
  protocol: OtlpProtocol,
): Exporter {
  const name = kind === 'trace' ? 'OTLPTraceExporter' : 'OTLPLogExporter';
  const exporter = stockExporter<Exporter>(`exporter-${kind}-otlp-${PACKAGES[protocol]}`, name);
  return configuredByVariables(exporter, protocol);
}

/**
 * Takes from the tidy environment each header that an exporter would skip or refuse, and says so.
 * A refusal would fail every export, with an error that quotes the header.
 */
export function dropBadHeaders(): void {
  for (const variable of HEADER_VARIABLES) {
    const protocols = [variable.replace('HEADERS', 'PROTOCOL'), 'OTEL_EXPORTER_OTLP_PROTOCOL'];
    const grpc = protocols.map((name) => process.env[name]).find(Boolean) === 'grpc';
    const pairs = list(process.env[variable] ?? '');
    const valid = pairs.filter((pair) => isHeader(pair, grpc));
    if (valid.length === pairs.length) continue;
    process.env[variable] = valid.join(',');
    warn(
      `some or all of ${variable} is lost: ${HEADER_FORM}, and any "," or "%" in a value percent-encoded`,
    );
  }
}

function isHeader(pair: string, grpc: boolean): boolean {
  const form = grpc ? /^[\w.-]+ *=[ -~]*$/ : /^[\w!#$%&'*+.^`|~-]+\s*=[\t -~\x80-\xff]*$/;
  try {
    return form.test(decodeURIComponent(pair));
  } catch {
    return false;
  }
}
