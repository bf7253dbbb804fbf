import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http2';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Keeps every call, and answers it with an empty message and the status OK. */
export async function startGrpcReceiver() {
  const calls: { headers: IncomingHttpHeaders; body: Buffer }[] = [];
  const server = createServer((request, response) => {
    const answer = (bytes: Buffer) => {
      // A message comes after a flag and its length, which take five bytes.
      calls.push({ headers: request.headers, body: bytes.subarray(5) });
      response.addTrailers({ 'grpc-status': '0' });
      response.writeHead(200, { 'content-type': 'application/grpc' }).end(Buffer.alloc(5));
    };
    // The caller may be killed in the middle of a call.
    buffer(request).then(answer, () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, calls };
}
