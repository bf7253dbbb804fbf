import type { Destination } from './destination.ts';
import { runNow, type Deadline, type Failure } from './run-now.ts';

export interface OtlpRequest {
  readonly destination: Destination;
  readonly body: Uint8Array;
}

/** Blocks until the receivers have answered. What may pass is tried three times. */
export function sendOtlp(requests: readonly OtlpRequest[], deadline: Deadline): Failure[] {
  return runNow(SOURCE, requests, deadline).map(({ failure }) => failure);
}

const SOURCE = `
const { gzipSync } = require('node:zlib');

const RETRY_MILLIS = [100, 400];
const RETRYABLE_HTTP = [429, 502, 503, 504];
const RETRYABLE_GRPC = [1, 4, 8, 10, 11, 14, 15];
const connections = new Map();

function connection(destination, open) {
  const known = connections.get(destination);
  if (!known || known.destroyed || known.closed) connections.set(destination, open());
  return connections.get(destination);
}

function refusal(status, retryable) {
  return Object.assign(new Error('status ' + status), { final: !retryable.includes(status) });
}

function overHttp(destination, body, resolve, reject) {
  const { protocol, url, headers, gzip, tls } = destination;
  const { Agent, request } = require(/^https/i.test(url) ? 'node:https' : 'node:http');
  const agent = connection(destination, () => new Agent({ ...tls, keepAlive: true }));
  const outgoing = request(url, { method: 'POST', headers, agent }, (response) => {
    const status = response.resume().on('error', () => {}).statusCode;
    if (status < 300) resolve();
    else reject(refusal(status, RETRYABLE_HTTP));
  });
  outgoing.setHeader('Content-Type', protocol === 'http/json' ? 'application/json' : 'application/x-protobuf');
  if (gzip) outgoing.setHeader('Content-Encoding', 'gzip');
  outgoing.on('error', reject).end(body);
}

function overGrpc(destination, body, resolve, reject) {
  const { url, headers, gzip, tls } = destination;
  const session = connection(destination, () =>
    require('node:http2').connect(url, tls).on('error', () => {}));
  const stream = session.request({
    ...Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
    ':method': 'POST',
    ':path': new URL(url).pathname,
    'content-type': 'application/grpc',
    'grpc-encoding': gzip ? 'gzip' : 'identity',
    te: 'trailers',
  });
  const onHeaders = ({ 'grpc-status': status, ':status': httpStatus = 200 }) => {
    if (httpStatus !== 200) reject(refusal(httpStatus, RETRYABLE_HTTP));
    else if (status === '0') resolve();
    else if (status) reject(refusal(Number(status), RETRYABLE_GRPC));
  };
  const prefix = Buffer.from([gzip ? 1 : 0, 0, 0, 0, 0]);
  prefix.writeUInt32BE(body.length, 1);
  stream.on('response', onHeaders).on('trailers', onHeaders);
  stream.on('error', (error) => reject(error.cause ?? error));
  stream.on('close', () => reject(new Error('the call ended without a status')));
  stream.resume().end(Buffer.concat([prefix, body]));
}

async function run({ destination, body }) {
  const transport = destination.protocol === 'grpc' ? overGrpc : overHttp;
  const bytes = destination.gzip ? gzipSync(body) : body;
  // A receiver that is down is waited for once, and not again for each request.
  for (let tries = destination.down ? RETRY_MILLIS.length : 0; ; tries++) {
    try {
      return await new Promise((resolve, reject) => transport(destination, bytes, resolve, reject));
    } catch (error) {
      if (tries === RETRY_MILLIS.length) destination.down = true;
      if (error.final || destination.down) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS[tries]));
    }
  }
}`;
