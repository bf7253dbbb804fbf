import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import { backgroundTimer, untraced } from '../timers.ts';
import { toError } from '../warnings.ts';

export interface ExportFailure {
  readonly kind: 'transient' | 'threw' | 'too_large' | 'rejected';
  readonly error: Error;
}

// The statuses that the OTLP specification says to retry.
const RETRYABLE_HTTP = new Set([429, 502, 503, 504]);
const RETRYABLE_GRPC = new Set([1, 4, 8, 10, 11, 14, 15]);
const GRPC_RESOURCE_EXHAUSTED = 8;

/**
 * One export, with tracing suppressed and after the resources' attributes have settled. Whatever
 * the exporter does, this resolves once, within the timeout: with nothing if it was acknowledged.
 */
export function attemptExport<T extends { readonly resource: Resource }>(
  exporter: { export(items: T[], done: (result: ExportResult) => void): void },
  build: () => T[],
  timeoutMillis: number,
): Promise<ExportFailure | undefined> {
  return new Promise((resolve) => {
    let finished = false;
    const finish = (failure?: ExportFailure): void => {
      finished = true;
      clearTimeout(timer);
      resolve(failure);
    };
    const timer = backgroundTimer(timeoutMillis, () => {
      const error = new Error(`no answer within exportTimeoutMillis (${timeoutMillis})`);
      finish({ kind: 'transient', error });
    });
    untraced(async () => {
      const items = build();
      for (const resource of new Set(items.map((item) => item.resource))) {
        if (resource.asyncAttributesPending) await resource.waitForAsyncAttributes?.();
      }
      if (finished) return;
      // Returned, because an `export` written as an async function throws by rejecting.
      return exporter.export(items, (result) => {
        finish(result?.code === ExportResultCode.SUCCESS ? undefined : classify(result?.error));
      });
    }).catch((thrown: unknown) => finish({ kind: 'threw', error: toError(thrown) }));
  });
}

/** OTLP exporters put the HTTP or gRPC status in `code`. A failure without one may pass. */
function classify(cause: unknown): ExportFailure {
  const error = toError(cause ?? new Error('the exporter reported a failure'));
  const code = (cause as { code?: unknown } | undefined)?.code;
  if (typeof code !== 'number' || cause instanceof DOMException)
    return { kind: 'transient', error };
  if (code === 413 || (code === GRPC_RESOURCE_EXHAUSTED && /larger than max/.test(error.message))) {
    return { kind: 'too_large', error };
  }
  if (RETRYABLE_HTTP.has(code) || RETRYABLE_GRPC.has(code)) return { kind: 'transient', error };
  return { kind: 'rejected', error: new Error(`status ${code}, ${error.message}`, { cause }) };
}
