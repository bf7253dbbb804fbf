// What exporters take from the environment and then keep where it cannot be read back, or not at once.
import { readFileSync } from 'node:fs';
import { BlockList, isIPv4 } from 'node:net';
import type { SecureContextOptions } from 'node:tls';
import { parseKeyPairsIntoRecord } from '@opentelemetry/core';
import type { Signal } from '@otel-reservoir/common';

/** The signal's own `OTEL_EXPORTER_OTLP_*` variable of this name, and the general one. */
function both(env: NodeJS.ProcessEnv, signal: Signal, name: string): (string | undefined)[] {
  const names = [`${signal.toUpperCase()}_${name}`, name];
  return names.map((one) => env[`OTEL_EXPORTER_OTLP_${one}`]?.trim() || undefined);
}

export function headersFrom(env: NodeJS.ProcessEnv, signal: Signal): Record<string, string> {
  const [own, general] = both(env, signal, 'HEADERS');
  return { ...parseKeyPairsIntoRecord(general), ...parseKeyPairsIntoRecord(own) };
}

export function certificatesFrom(env: NodeJS.ProcessEnv, signal: Signal): SecureContextOptions {
  const [ca, cert, key] = ['CERTIFICATE', 'CLIENT_CERTIFICATE', 'CLIENT_KEY'].map((name) =>
    readPem(both(env, signal, name).find(Boolean)),
  );
  return cert && key ? { ca, cert, key } : { ca };
}

/** The proxy through which `@grpc/grpc-js` reaches this host, if there is one. */
export function grpcProxy(host: string): string | undefined {
  const { grpc_proxy, https_proxy, http_proxy, no_grpc_proxy, no_proxy } = process.env;
  const proxy = grpc_proxy || https_proxy || http_proxy || '';
  const exempt = (no_grpc_proxy || no_proxy || undefined)?.split(',') ?? [];
  if (!URL.canParse(proxy) || new URL(proxy).protocol !== 'http:') return undefined;
  const isExempt = (rule: string): boolean => host.endsWith(rule) || isInSubnet(host, rule);
  return exempt.some(isExempt) ? undefined : proxy;
}

function isInSubnet(host: string, rule: string): boolean {
  const [network = '', bits] = rule.split('/');
  if (!isIPv4(host) || !isIPv4(network) || !(Number(bits) <= 32)) return false;
  const subnet = new BlockList();
  subnet.addSubnet(network, Number(bits));
  return subnet.check(host);
}

export function readPem(path: string | undefined): string | undefined {
  try {
    return path ? readFileSync(path, 'utf8') : undefined;
  } catch {
    // The exporter has warned of this, and goes on without the file too.
    return undefined;
  }
}
