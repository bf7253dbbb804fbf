import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import { backgroundTimer, messageOf, variablesOf } from '@otel-reservoir/common';
import { fromVariables, type Destination, type Signal } from './destination.ts';
import {
  interceptExport,
  otlpExportersIn,
  stockExport,
  serialize,
  type Exporter,
  type OtlpExport,
} from './otlp-exporters.ts';
import { rehearse } from './rehearse.ts';
import type { Deadline, Failure } from './run-now.ts';
import { sendOtlp, type OtlpRequest } from './send-otlp.ts';

/** Rehearsals are repeated, because a token in the headers may expire. */
const REHEARSE_EVERY_MILLIS = 60_000;
const NOT_DRIVEN =
  'this exporter cannot send from a process that is exiting. Await shutdown() first if you can';
const NOT_KNOWN =
  'this OTLP exporter has not shown where it sends. One that wraps it must pass forceFlush() on. Await shutdown() first if you can';

export function resultOf(failure: Failure): ExportResult {
  return failure
    ? { code: ExportResultCode.FAILED, error: new Error(failure) }
    : { code: ExportResultCode.SUCCESS };
}

/** Exports through the application's exporter when the event loop will not run again. */
export class ExitExporter {
  readonly #signal: Signal;
  readonly #exporter: Exporter;
  readonly #destinations = new Map<Exporter, Destination>();

  constructor(signal: Signal, exporter: Exporter) {
    this.#signal = signal;
    this.#exporter = exporter;
    for (const otlp of otlpExportersIn(exporter)) {
      const variables = variablesOf(otlp);
      const destination = variables && fromVariables(signal, variables);
      if (destination) this.#destinations.set(otlp, destination);
      if (!variables) void this.#keepRehearsing(otlp);
    }
  }

  /** Only a plain OTLP exporter is. One of the application's own may await something first. */
  isReliable(): boolean {
    const exporter = this.#exporter;
    if (!this.#destinations.has(exporter)) return false;
    return variablesOf(exporter) !== undefined || exporter.export === stockExport(exporter);
  }

  /** Blocks until each batch is delivered or has failed, at most until the deadline. */
  export(batches: readonly unknown[], deadline: Deadline): Failure[] {
    const failures: Failure[] = batches.map(() => NOT_DRIVEN);
    const requests: OtlpRequest[] = [];
    const callbacks: OtlpExport['done'][] = [];
    for (const [index, batch] of batches.entries()) {
      const done = ({ code, error }: ExportResult): void => {
        failures[index] =
          code === ExportResultCode.SUCCESS ? undefined : messageOf(error ?? 'refused');
      };
      try {
        for (const otlp of interceptExport(this.#exporter, batch, done)) {
          const destination = this.#destinations.get(otlp.exporter);
          if (!destination) {
            failures[index] = NOT_KNOWN;
            continue;
          }
          const body = serialize(this.#signal, destination.protocol, otlp.batch);
          requests.push({ destination, body });
          callbacks.push(otlp.done);
        }
      } catch (error) {
        failures[index] = messageOf(error);
      }
    }
    for (const [index, failure] of sendOtlp(requests, deadline).entries())
      callbacks[index]!(resultOf(failure));
    return failures;
  }

  async #keepRehearsing(exporter: Exporter): Promise<void> {
    const destination = await rehearse(this.#signal, exporter).catch(() => undefined);
    if (destination) this.#destinations.set(exporter, destination);
    backgroundTimer(REHEARSE_EVERY_MILLIS, () => void this.#keepRehearsing(exporter));
  }
}
