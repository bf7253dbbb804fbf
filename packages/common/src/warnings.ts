import { diag } from '@opentelemetry/api';
import { globalErrorHandler } from '@opentelemetry/core';
import { show } from './check.ts';

const QUIET_MILLIS = 60_000;

/** Reports through `diag`, at most once a minute per topic. Topics are a fixed set of literals. */
export class Warnings {
  readonly #quietUntil = new Map<string, number>();

  /** Returns whether the message went out. */
  warn(topic: string, message: string, quietMillis: number = QUIET_MILLIS): boolean {
    const now = performance.now();
    if (now < (this.#quietUntil.get(topic) ?? -Infinity)) return false;
    this.#quietUntil.set(topic, now + quietMillis);
    try {
      diag.warn(`otel-reservoir: ${message}`);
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
    const error = toError(cause);
    if (this.warn(topic, `${message}: ${error.message}`)) globalErrorHandler(error);
  }
}

export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return new Error(typeof message === 'string' ? message : show(thrown), { cause: thrown });
}

export function messageOf(thrown: unknown): string {
  const { message, code } = Object(thrown) as { message?: string; code?: string };
  // A connection refused on several addresses has a code and an empty message.
  return message || code || String(thrown);
}
