import type { ExportResult } from '@opentelemetry/core';
import { OTLPExporterBase } from '@opentelemetry/otlp-exporter-base';
import { JsonTraceSerializer, ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { emptyResource } from '@opentelemetry/resources';
import { variablesOf, type OtlpProtocol } from '@otel-reservoir/common';
import { exemplarSerializer } from '@otel-reservoir/exemplars/internal';
import type { Signal } from './destination.ts';

/** An exporter of spans or of metrics. */
export interface Exporter {
  export(batch: unknown, done: (result: ExportResult) => void): unknown;
  forceFlush?(): unknown;
}

/** A batch that an OTLP exporter was given, and has not seen. */
export interface OtlpExport {
  readonly exporter: Exporter;
  readonly batch: unknown;
  readonly done: (result: ExportResult) => void;
}

export const EMPTY_BATCH: Record<Signal, () => unknown> = {
  TRACES: () => [],
  METRICS: () => ({ resource: emptyResource(), scopeMetrics: [] }),
};

export function serialize(signal: Signal, protocol: OtlpProtocol, batch: unknown): Uint8Array {
  const json = protocol === 'http/json';
  const forSpans = json ? JsonTraceSerializer : ProtobufTraceSerializer;
  const serializer =
    signal === 'TRACES' ? forSpans : exemplarSerializer(json ? 'json' : 'protobuf');
  return serializer.serializeRequest(batch as never) ?? new Uint8Array();
}

/**
 * Gives `batch` to `exporter`, but stops whatever reaches an OTLP exporter during that call, and
 * returns it. So an exporter that wraps another still filters and redacts what is sent.
 */
export function interceptExport(
  exporter: Exporter,
  batch: unknown,
  done: OtlpExport['done'],
): OtlpExport[] {
  if (variablesOf(exporter)) return [{ exporter, batch, done }];
  const exports: OtlpExport[] = [];
  const stop = function (this: Exporter, given: unknown, callback: OtlpExport['done']): void {
    exports.push({ exporter: this, batch: given, done: callback });
  };
  divert(exporter, 'export', stop, () => exporter.export(batch, done));
  return exports;
}

/**
 * The OTLP exporters that `exporter` is or wraps, as far as it passes `forceFlush` on to them.
 * An export would show them too, but an exporter need not expect an empty batch.
 */
export function otlpExportersIn(exporter: Exporter): Set<Exporter> {
  if (variablesOf(exporter) ?? stockExport(exporter)) return new Set([exporter]);
  const found = new Set<Exporter>();
  const note = function (this: Exporter): Promise<void> {
    found.add(this);
    return Promise.resolve();
  };
  // The executor turns a throw into a rejection.
  divert(exporter, 'forceFlush', note, () => new Promise((go) => go(exporter.forceFlush?.())));
  return found;
}

/** The `export` of an OTLP exporter's base class, which no subclass or patch sees. */
export function stockExport(exporter: Exporter): Exporter['export'] | undefined {
  const isBase = (base: Exporter): boolean => Object.prototype.isPrototypeOf.call(base, exporter);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on the exporter.
  return otlpPrototypes(exporter).find(isBase)?.export;
}

/** Replaces a method of all OTLP exporters for the synchronous part of `call`. */
function divert<Name extends keyof Exporter>(
  exporter: Exporter,
  name: Name,
  replacement: Exporter[Name],
  call: () => unknown,
): void {
  const originals = new Map(otlpPrototypes(exporter).map((base) => [base, base[name]]));
  try {
    for (const base of originals.keys()) base[name] = replacement;
    // An async function throws by rejecting.
    Promise.resolve(call()).catch(() => undefined);
  } finally {
    for (const [base, original] of originals) base[name] = original;
  }
}

/** The base class as we import it, and as the exporter has it if that is another copy. */
function otlpPrototypes(exporter: object): Exporter[] {
  const found: Exporter[] = [OTLPExporterBase.prototype];
  for (let one: object | null = exporter; one; one = Reflect.getPrototypeOf(one)) {
    if (one.constructor?.name.includes('OTLPExporterBase') && Object.hasOwn(one, 'export'))
      found.push(one as Exporter);
  }
  return found;
}
