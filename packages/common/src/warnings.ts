import { diag } from '@opentelemetry/api';
import { globalErrorHandler } from '@opentelemetry/core';
import { show } from './check.ts';
import { hideHeaders, withoutHeaders } from './headers.ts';

const QUIET_MILLIS = 60_000;
/** Where all copies of the API find the logger. The API itself has no way to ask for it. */
const API: unique symbol = Symbol.for('opentelemetry.js.api.1');

/** Reports through `diag`, at most once a minute per topic. Topics are a fixed set of literals. */
export class Warnings {
  readonly #quietUntil = new Map<string, number>();
  readonly #loud: boolean;

  /** `loud` warnings go to standard error if no `diag` logger is set. */
  constructor({ loud = false } = {}) {
    this.#loud = loud;
  }

  /** Returns whether the message went out. */
  warn(topic: string, message: string, quietMillis: number = QUIET_MILLIS): boolean {
    const now = performance.now();
    if (now < (this.#quietUntil.get(topic) ?? -Infinity)) return false;
    this.#quietUntil.set(topic, now + quietMillis);
    try {
      (this.#loud && !hasLogger() ? console : diag).warn(`otel-reservoir: ${message}`);
    } catch {
      // The logger is the application's, and there is nowhere left to report that it failed.
    }
    return true;
  }

  once(topic: string, message: string): void {
    this.warn(topic, message, Infinity);
  }

  /** A warning whose cause also goes to OpenTelemetry's global error handler. */
  error(topic: string, message: string, cause: unknown): void {
    const error = withoutHeaders(toError(cause));
    if (this.warn(topic, `${message}: ${messageOf(error)}`)) globalErrorHandler(error);
  }
}

export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return new Error(typeof message === 'string' ? message : show(thrown), { cause: thrown });
}

/** What went wrong, on one line. A receiver's text cannot forge another or send escape codes. */
export function messageOf(thrown: unknown): string {
  const { cause } = Object(thrown) as { cause?: unknown };
  const own = ownMessage(thrown);
  // `fetch` says why it failed only in the cause.
  const text = own === 'fetch failed' && cause ? `${own}: ${ownMessage(cause)}` : own;
  // gRPC ends some messages with the label of an empty note.
  return hideHeaders(text)
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .replace(/Resolution note: *$/, '')
    .trim();
}

function ownMessage(thrown: unknown): string {
  const { message, code, errors } = Object(thrown) as Partial<AggregateError & { code: string }>;
  // A connection refused on several addresses has an error for each, and an empty message.
  const parts = Array.isArray(errors) ? errors.map((one) => toError(one).message).join(', ') : '';
  return String(message || parts || code || thrown);
}

function hasLogger(): boolean {
  return (globalThis as { [API]?: { diag?: unknown } })[API]?.diag !== undefined;
}
