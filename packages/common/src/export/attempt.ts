import { ExportResultCode, type ExportResult } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import { backgroundTimer, untraced } from '../timers.ts';
import { classify, type ExportFailure } from './failure.ts';
import { watchRetryAfter } from './retry-delay.ts';
import type { Exporter, Signal } from './rules.ts';

/** What one export carries: an array of spans or log records, or a collection of metrics. */
export type Exportable = { readonly resource: Resource } | { readonly resource: Resource }[];

/**
 * One export, with tracing suppressed and after the resources' attributes have settled. Whatever
 * the exporter does, this resolves once, within the timeout: with nothing if it was acknowledged.
 */
export function attemptExport<Payload extends Exportable>(
  signal: Signal,
  exporter: Exporter<Payload>,
  build: () => Payload,
  timeoutMillis: number,
): Promise<ExportFailure | undefined> {
  return new Promise((resolve) => {
    let finished = false;
    const stopWatching = watchRetryAfter(signal);
    const finish = (failure?: { cause: unknown; thrown?: boolean }): void => {
      finished = true;
      clearTimeout(timer);
      const delayMillis = stopWatching();
      resolve(failure && classify(failure.cause, failure.thrown ?? false, delayMillis));
    };
    const timer = backgroundTimer(timeoutMillis, () =>
      finish({ cause: new Error(`no answer within exportTimeoutMillis (${timeoutMillis})`) }),
    );
    const done = (result?: ExportResult): void =>
      finish(result?.code === ExportResultCode.SUCCESS ? undefined : { cause: result?.error });
    untraced(async () => {
      const payload: Exportable = build();
      for (const resource of new Set([payload].flat().map((item) => item.resource))) {
        if (resource.asyncAttributesPending) await resource.waitForAsyncAttributes?.();
      }
      // Returned, because an `export` written as an async function throws by rejecting.
      if (!finished) return exporter.export(payload as Payload, done);
    }).catch((cause: unknown) => finish({ cause, thrown: true }));
  });
}
