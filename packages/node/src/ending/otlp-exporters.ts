import type { ExportResult } from '@opentelemetry/core';
import { OTLPExporterBase } from '@opentelemetry/otlp-exporter-base';
import { variablesOf, type Exporter as QueueExporter } from '@otel-reservoir/common';

interface Exporter extends QueueExporter {
  forceFlush?(): unknown;
}

/** A batch that an OTLP exporter was given, and has not seen. */
export interface OtlpExport {
  readonly exporter: Exporter;
  readonly batch: unknown;
  readonly done: (result: ExportResult) => void;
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
  if (variablesOf(exporter) ?? baseOf(exporter)) return new Set([exporter]);
  const found = new Set<Exporter>();
  const note = function (this: Exporter): Promise<void> {
    found.add(this);
    return Promise.resolve();
  };
  // The executor turns a throw into a rejection.
  divert(exporter, 'forceFlush', note, () => new Promise((go) => go(exporter.forceFlush?.())));
  return found;
}

/** Whether it is an OTLP exporter with no `export` of the application's own. */
export function isPlainOtlp(exporter: Exporter): boolean {
  return variablesOf(exporter) !== undefined || exporter.export === baseOf(exporter)?.export;
}

function baseOf(exporter: Exporter): Exporter | undefined {
  return otlpPrototypes(exporter).find((base) =>
    Object.prototype.isPrototypeOf.call(base, exporter),
  );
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
