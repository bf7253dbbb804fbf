import type { ExportResult } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import { backgroundTimer, untraced } from '../timers.ts';
import { classify, failureOf, type ExportFailure } from './failure.ts';
import { tapResponses, watchResponses, type ReceiverResponse } from './response.ts';
import type { Exporter } from './rules.ts';

/** What one export carries: an array of spans or log records, or a collection of metrics. */
export type Exportable = { readonly resource: Resource } | { readonly resource: Resource }[];

/**
 * One export, with tracing suppressed and after the resources' attributes have settled. Whatever
 * the exporter does, this resolves once, within the timeout: with nothing if it was acknowledged.
 */
export function attemptExport<Payload extends Exportable>(
  exporter: Exporter<Payload>,
  build: () => Payload,
  timeoutMillis: number,
): Promise<ExportFailure | undefined> {
  return new Promise((resolve) => {
    let finished = false;
    const stopWatching = watchResponses();
    const finish = (judge: (response?: ReceiverResponse) => ExportFailure | undefined): void => {
      finished = true;
      clearTimeout(timer);
      resolve(judge(stopWatching()));
    };
    const silence = `no answer within exportTimeoutMillis (${timeoutMillis})`;
    const timer = backgroundTimer(timeoutMillis, () =>
      finish(() => classify(new Error(silence), false)),
    );
    const done = (result?: ExportResult): void => finish((response) => failureOf(result, response));
    untraced(async () => {
      tapResponses(exporter);
      const payload: Exportable = build();
      for (const resource of new Set([payload].flat().map((item) => item.resource))) {
        if (resource.asyncAttributesPending) await resource.waitForAsyncAttributes?.();
      }
      // Returned, because an `export` written as an async function throws by rejecting.
      if (!finished) return exporter.export(payload as Payload, done);
    }).catch((cause: unknown) => finish(() => classify(cause, true)));
  });
}
