import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest, IncomingMessage } from 'node:http';
import { isFromOtlpExporter, RETRYABLE_HTTP } from '@otel-reservoir/common';
import { PROCESSORS } from '@otel-reservoir/traces/internal';

interface Report {
  readonly request: ClientRequest;
  readonly response?: IncomingMessage;
  readonly error?: Error;
}

const CHANNELS = ['http.client.response.finish', 'http.client.request.error'];

/**
 * Settles as `flush` does, or rejects at the first attempt to export that fails. The stock HTTP
 * exporters retry before they tell anyone, so this also reads Node's reports of their requests.
 */
export async function untilFailedAttempt(flush: () => Promise<void>): Promise<void> {
  let fail!: (error: Error) => void;
  const failure = new Promise<never>((_, reject) => (fail = reject));
  const listener = (message: unknown): void => {
    const { request, response, error } = message as Report;
    if (!isFromOtlpExporter(request)) return;
    if (error) fail(error);
    else if (RETRYABLE_HTTP.includes(response!.statusCode!))
      fail(new Error(`status ${response!.statusCode}`));
  };
  for (const channel of CHANNELS) subscribe(channel, listener);
  const subscriptions = PROCESSORS.all().map((link) =>
    link.subscribe({ onExport: ({ error }) => error && fail(error) }),
  );
  try {
    await Promise.race([failure, flush()]);
  } finally {
    for (const channel of CHANNELS) unsubscribe(channel, listener);
    for (const cancel of subscriptions) cancel();
  }
}
