import { unescape } from 'node:querystring';
import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import {
  classify,
  failureOf,
  keepSecretsOfRequest,
  tapResponses,
  variablesOf,
} from '@otel-reservoir/common';
import type { Exporter, ExportFailure, Signal } from '@otel-reservoir/common';
import { routeOf, type Route } from './destination.ts';
import { intercept, isPlainOtlp } from './otlp-exporters.ts';
import { runNow, type Deadline } from './run-now.ts';
import type { Answer, ExportTask } from './worker.ts';

const NOT_DRIVEN = 'this exporter cannot send from a process that is exiting';
const NOT_KNOWN = 'this OTLP exporter has not shown where it sends, or only it can send there';

/** Exports through the application's exporter when the event loop will not run again. */
export class ExitExporter {
  readonly #exporter: Exporter;
  readonly #signal: Signal;
  /** The OTLP exporters that it is or wraps, with the route of each once that is known. */
  readonly #routes = new Map<Exporter, Route | undefined>();

  constructor(signal: Signal, exporter: Exporter) {
    this.#signal = signal;
    this.#exporter = exporter;
    try {
      // An export would show the OTLP exporters too, but a wrapper need not expect an empty batch.
      for (const [otlp] of intercept(exporter, 'forceFlush')) {
        this.#routes.set(otlp, undefined);
        void this.#read(otlp);
        tapResponses(otlp);
      }
    } catch {
      // A wrapper whose `forceFlush` throws shows none.
    }
  }

  /** Reads the routes again, because a token in the headers may expire. */
  refresh(): void {
    for (const otlp of this.#routes.keys()) if (!variablesOf(otlp)) void this.#read(otlp);
  }

  /** Only a plain OTLP exporter is. One of the application's own may await something first. */
  isReliable(): boolean {
    return this.#routes.get(this.#exporter) !== undefined && isPlainOtlp(this.#exporter);
  }

  /** Tries each batch once, and blocks until all are answered, at most until the deadline. */
  export(batches: readonly unknown[], deadline: Deadline): (ExportFailure | undefined)[] {
    const failures: (ExportFailure | undefined)[] = batches.map(() => hopeless(NOT_DRIVEN));
    const requests = new Map<ExportTask, (result: ExportResult) => void>();
    let answer: Answer | undefined;
    for (const [index, batch] of batches.entries()) {
      const onResult = (result: ExportResult): void => {
        failures[index] = failureOf(result, answer);
      };
      try {
        for (const [otlp, items, done] of intercept(this.#exporter, 'export', batch, onResult)) {
          const { serializer, destination } = this.#routes.get(otlp) ?? {};
          const body = serializer?.serializeRequest(items as never);
          if (destination && body) requests.set({ destination, body }, done);
          else failures[index] = hopeless(NOT_KNOWN);
        }
      } catch (error) {
        failures[index] = classify(error, true);
      }
    }
    const answers = runNow([...requests.keys()], deadline);
    for (const [index, [{ destination }, done]] of [...requests].entries()) {
      keepSecretsOfRequest(destination.headers, destination.url);
      done(resultOf((answer = answers[index]!)));
    }
    return failures;
  }

  async #read(otlp: Exporter): Promise<void> {
    try {
      const route = routeOf(this.#signal, otlp, this.#routes.get(otlp));
      this.#routes.set(otlp, route instanceof Promise ? await route : route);
    } catch {
      // Without a route nothing is sent at exit, and a line says so then.
    }
  }
}

function hopeless(why: string): ExportFailure {
  return { kind: 'rejected', error: new Error(`${why}. Await shutdown() first if you can`) };
}

/** A refusal gets the fields that it has in the errors of upstream's exporters. */
function resultOf({ error, status, text, headers = {} }: Answer): ExportResult {
  if (error === undefined && status === undefined) return { code: ExportResultCode.SUCCESS };
  const data = headers['grpc-message'] ? unescape(text!) : text;
  const metadata = { get: (key: string) => [Buffer.from(String(headers[key] ?? ''), 'base64')] };
  const cause = new Error(error ?? `status ${status}`);
  if (status !== undefined) Object.assign(cause, { code: status, data, metadata });
  return { code: ExportResultCode.FAILED, error: cause };
}
