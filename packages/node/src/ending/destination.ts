import { readFileSync } from 'node:fs';
import type { SecureContextOptions } from 'node:tls';
import { parseKeyPairsIntoRecord } from '@opentelemetry/core';
import type { OtlpProtocol, OtlpVariables } from '@otel-reservoir/common';

export type Signal = 'TRACES' | 'METRICS';

/** Where and how an OTLP exporter sends, as plain data that another thread can use. */
export interface Destination {
  readonly protocol: OtlpProtocol;
  /** For gRPC, the path names the method. */
  readonly url: string;
  readonly headers: Record<string, unknown>;
  readonly gzip: boolean;
  readonly tls: SecureContextOptions & { servername?: string };
}

export const GRPC_PATHS: Record<Signal, string> = {
  TRACES: '/opentelemetry.proto.collector.trace.v1.TraceService/Export',
  METRICS: '/opentelemetry.proto.collector.metrics.v1.MetricsService/Export',
};

/** The TLS options that are plain data. */
export const TLS_OPTIONS: RegExp =
  /^(ca|cert|key|pfx|passphrase|crl|ciphers|(min|max)Version|servername|rejectUnauthorized)$/;

export function pick(values: object, names: RegExp): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([name]) => names.test(name)));
}

/** Reads the variables as upstream's exporters do. Undefined for what only they can reach. */
export function fromVariables(
  signal: Signal,
  { protocol, values }: OtlpVariables,
): Destination | undefined {
  const own = (name: string): string | undefined => values[`${signal}_${name}`]?.trim();
  const general = (name: string): string | undefined => values[name]?.trim();
  const either = (name: string): string | undefined => own(name) || general(name) || undefined;

  const base = (general('ENDPOINT') || 'http://localhost:4318').replace(/\/$/, '');
  const url =
    protocol === 'grpc'
      ? grpcUrl(signal, either('ENDPOINT'), either('INSECURE')?.toLowerCase() === 'true')
      : own('ENDPOINT') || `${base}/v1/${signal.toLowerCase()}`;
  if (!url || !/^https?:/i.test(url) || !URL.canParse(url)) return undefined;
  return {
    protocol,
    url,
    headers: {
      ...parseKeyPairsIntoRecord(general('HEADERS')),
      ...parseKeyPairsIntoRecord(own('HEADERS')),
    },
    gzip: either('COMPRESSION') === 'gzip',
    tls: {
      ca: read(either('CERTIFICATE')),
      cert: read(either('CLIENT_CERTIFICATE')),
      key: read(either('CLIENT_KEY')),
    },
  };
}

function grpcUrl(
  signal: Signal,
  endpoint: string = 'http://localhost:4317',
  insecure: boolean,
): string | undefined {
  const url = endpoint.includes('://') ? endpoint : `${insecure ? 'http' : 'https'}://${endpoint}`;
  if (!URL.canParse(url)) return undefined;
  const { protocol, hostname, port } = new URL(url);
  // gRPC's default port is 443, with or without TLS.
  const origin = `${protocol}//${hostname}:${port || (/:80\b/.test(url) ? 80 : 443)}`;
  return origin + GRPC_PATHS[signal];
}

function read(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch {
    // The exporter has warned of this, and goes on without the file too.
    return undefined;
  }
}
