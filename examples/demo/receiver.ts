import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { parseKeyPairsIntoRecord } from '@opentelemetry/core';

export interface Receiver {
  readonly url: string;
  /** The bodies of the OTLP/JSON requests to a path such as `/v1/traces`. */
  bodies(path: string): string[];
  /** Why requests could not be passed on, one entry for each. */
  readonly relayFailures: readonly string[];
  close(): Promise<void>;
}

/** A local OTLP/HTTP endpoint. It passes a copy of each request on to `relayTo`, if given. */
export async function startReceiver(relayTo: string | undefined): Promise<Receiver> {
  const received: { path: string; body: string }[] = [];
  const relays: Promise<unknown>[] = [];
  const relayFailures: string[] = [];

  const accept = async (request: IncomingMessage): Promise<void> => {
    const [path, body] = [request.url ?? '', await text(request)];
    received.push({ path, body });
    if (relayTo === undefined) return;
    relays.push(
      relay(relayTo.replace(/\/(v1\/traces)?$/, '') + path, body).catch((error: Error) =>
        relayFailures.push(
          `${path}: ${(error.cause as Error | undefined)?.message ?? error.message}`,
        ),
      ),
    );
  };
  const server = createServer(
    (request, response) => void accept(request).then(() => response.end('{}')),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    bodies: (wanted) => received.filter(({ path }) => path === wanted).map(({ body }) => body),
    relayFailures,
    close: async () => {
      server.close();
      await Promise.all(relays);
    },
  };
}

async function relay(url: string, body: string): Promise<void> {
  const headers = {
    ...parseKeyPairsIntoRecord(process.env.OTEL_EXPORTER_OTLP_HEADERS),
    'content-type': 'application/json',
  };
  const response = await fetch(url, {
    method: 'POST',
    headers,
    body,
    signal: AbortSignal.timeout(5000),
  });
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`status ${response.status}`);
}
