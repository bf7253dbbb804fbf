import { diag } from '@opentelemetry/api';
import { globalErrorHandler } from '@opentelemetry/core';
import { show } from './check.ts';
import { hideSecrets, withoutSecretFields } from './secrets.ts';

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

  warn(topic: string, message: string, quietMillis: number = QUIET_MILLIS): void {
    if (this.#isQuiet(topic)) return;
    this.#quietUntil.set(topic, performance.now() + quietMillis);
    try {
      (this.#loud && !hasLogger() ? console : diag).warn(`otel-reservoir: ${message}`);
    } catch {
      // The logger is the application's, and there is nowhere left to report that it failed.
    }
  }

  once(topic: string, message: string): void {
    this.warn(topic, message, Infinity);
  }

  /** A warning whose cause also goes to OpenTelemetry's global error handler. */
  error(topic: string, message: string, cause: unknown): void {
    if (this.#isQuiet(topic)) return;
    const error = toError(cause);
    this.warn(topic, `${message}: ${messageOf(error)}`);
    globalErrorHandler(withoutSecretFields(error));
  }

  #isQuiet(topic: string): boolean {
    return performance.now() < (this.#quietUntil.get(topic) ?? -Infinity);
  }
}

export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return new Error(typeof message === 'string' ? message : show(thrown), { cause: thrown });
}

/**
 * What went wrong, for printing. It has no secret, and it cannot forge a second line or send escape
 * codes. To act on an error's text, read `ownMessage`.
 */
export function messageOf(thrown: unknown): string {
  // gRPC ends some messages with the label of an empty note.
  return hideSecrets(ownMessage(thrown))
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .replace(/Resolution note: *$/, '')
    .trim();
}

export function ownMessage(thrown: unknown): string {
  type Fields = Partial<AggregateError & { code: string }>;
  const { message, code, errors, cause } = Object(thrown) as Fields;
  // `fetch` says why it failed only in the cause.
  if (message === 'fetch failed' && cause) return `${message}: ${ownMessage(cause)}`;
  // A connection refused on several addresses has an error for each, and an empty message.
  const parts = Array.isArray(errors) ? errors.map((one) => toError(one).message).join(', ') : '';
  return String(message || parts || code || thrown);
}

function hasLogger(): boolean {
  return (globalThis as { [API]?: { diag?: unknown } })[API]?.diag !== undefined;
}
