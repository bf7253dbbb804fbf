import { unescape } from 'node:querystring';
import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import {
  backgroundTimer,
  classify,
  retryAfterMillis,
  untraced,
  variablesOf,
  type Exporter,
  type ExportFailure,
  type Signal,
} from '@otel-reservoir/common';
import { routeOf, type Route } from './destination.ts';
import { interceptExport, isPlainOtlp, otlpExportersIn } from './otlp-exporters.ts';
import { runNow, type Deadline } from './run-now.ts';
import type { Answer, Task } from './worker.ts';

/** Routes are read again, because a token in the headers may expire. */
const READ_EVERY_MILLIS = 60_000;
const NOT_DRIVEN = 'this exporter cannot send from a process that is exiting';
const NOT_KNOWN =
  'this OTLP exporter has not shown where it sends, or sends in a way that needs the event loop';

/** Exports through the application's exporter when the event loop will not run again. */
export class ExitExporter {
  readonly #signal: Signal;
  readonly #exporter: Exporter;
  readonly #routes = new Map<Exporter, Route>();

  constructor(signal: Signal, exporter: Exporter) {
    this.#signal = signal;
    this.#exporter = exporter;
    for (const otlp of otlpExportersIn(exporter)) untraced(() => void this.#keepReading(otlp));
  }

  /** Only a plain OTLP exporter is. One of the application's own may await something first. */
  isReliable(): boolean {
    return this.#routes.has(this.#exporter) && isPlainOtlp(this.#exporter);
  }

  /** Tries each batch once, and blocks until all are answered, at most until the deadline. */
  export(batches: readonly unknown[], deadline: Deadline): (ExportFailure | undefined)[] {
    const failures: (ExportFailure | undefined)[] = batches.map(() => hopeless(NOT_DRIVEN));
    const requests: { task: Task; done: (result: ExportResult) => void }[] = [];
    let delayMillis: number | undefined;
    for (const [index, batch] of batches.entries()) {
      const done = ({ code, error }: ExportResult): void => {
        failures[index] =
          code === ExportResultCode.SUCCESS ? undefined : classify(error, false, delayMillis);
      };
      try {
        for (const otlp of interceptExport(this.#exporter, batch, done)) {
          const route = this.#routes.get(otlp.exporter);
          const body = route?.serializer.serializeRequest(otlp.batch as never);
          if (body)
            requests.push({ task: { destination: route!.destination, body }, done: otlp.done });
          else failures[index] = hopeless(NOT_KNOWN);
        }
      } catch (error) {
        failures[index] = classify(error, true);
      }
    }
    const tasks = requests.map(({ task }) => task);
    for (const [index, answer] of runNow(tasks, deadline).entries()) {
      delayMillis = retryAfterMillis(answer.headers?.['retry-after']);
      requests[index]!.done(resultOf(answer));
    }
    return failures;
  }

  async #keepReading(exporter: Exporter): Promise<void> {
    try {
      const route = routeOf(this.#signal, exporter, this.#routes.get(exporter));
      this.#routes.set(exporter, route instanceof Promise ? await route : route);
    } catch {
      // Without a route nothing is sent at exit, and a line says so then.
    }
    if (!variablesOf(exporter))
      backgroundTimer(READ_EVERY_MILLIS, () => void this.#keepReading(exporter));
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
  const fields = status === undefined ? {} : { code: status, data, metadata };
  return {
    code: ExportResultCode.FAILED,
    error: Object.assign(new Error(error ?? `status ${status}`), fields),
  };
}
