import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { readSpans } from '../../examples/demo/otlp-json.ts';

export interface Request {
  path: string;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** An OTLP/HTTP endpoint on loopback, closed when the test ends. */
export async function startReceiver() {
  const server = createServer(async (incoming, response) => {
    const raw = await buffer(incoming).catch(() => undefined);
    if (!raw) return;
    const body = incoming.headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw;
    const request = { path: incoming.url!, headers: incoming.headers, body };
    receiver.attempts.push(request);
    const status = await receiver.answer(request);
    if (status === 200) receiver.accepted.push(request);
    const json = status === 200 && incoming.headers['content-type'] === 'application/json';
    response.writeHead(status).end(json ? '{}' : undefined);
  });
  const listen = (port: number) => once(server.listen(port, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  await listen(0);
  const { port } = server.address() as AddressInfo;
  onTestFinished(stop);

  const receiver = {
    url: `http://127.0.0.1:${port}`,
    attempts: [] as Request[],
    accepted: [] as Request[],
    /** Replace it to refuse or delay requests. */
    answer: ((): number => 200) as (request: Request) => number | Promise<number>,
    bodies: (path: string) =>
      receiver.accepted.filter((request) => request.path === path).map(({ body }) => body),
    /** The spans accepted as JSON. */
    spans: () => receiver.bodies('/v1/traces').flatMap((body) => readSpans(body.toString())),
    stop,
    restart: () => listen(port),
  };
  return receiver;
}
