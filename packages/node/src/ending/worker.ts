// The thread that does the I/O of a process that is exiting. It makes one try and decides nothing.
// The build bundles this file into text, so it imports only Node's own modules, and types.
import { once } from 'node:events';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import * as https from 'node:https';
import * as net from 'node:net';
import { buffer } from 'node:stream/consumers';
import * as tls from 'node:tls';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { gzipSync, unzipSync } from 'node:zlib';

/** Where and how an OTLP exporter sends, as plain data. */
export interface Destination {
  readonly grpc: boolean;
  /** For gRPC, the path names the method. */
  readonly url: string;
  readonly headers: http.OutgoingHttpHeaders;
  readonly gzip: boolean;
  /** The options of the agent or the TLS socket. */
  readonly options: https.AgentOptions;
  /** The URL of the HTTP proxy that a gRPC connection goes through. */
  readonly proxy?: string;
}

type RedisTask = { redis: tls.ConnectionOptions; secure: boolean; commands: string };
export type ExportTask = { destination: Destination; body: Uint8Array };
export type Task = ExportTask | RedisTask;

/** A task that was answered has no `error`. */
export interface Answer {
  readonly error?: string;
  /** The HTTP or gRPC status of a refusal. */
  readonly status?: number;
  /** What a refusal says, or Redis. */
  readonly text?: string;
  /** What came with a success. */
  readonly body?: Uint8Array;
  readonly headers?: http.IncomingHttpHeaders;
}

export interface Job {
  readonly tasks: readonly Task[];
  /** The certificates that the application's thread trusts by default. */
  readonly trusted: string[] | undefined;
  /** Gets the index and the answer of each task. `ended` counts them. */
  readonly port: MessagePort;
  readonly ended: Int32Array;
}

type Session = http2.ClientHttp2Session;

const agents = new Map<string, http.Agent>();
const sessions = new Map<string, Promise<Session>>();

parentPort!.on('message', ({ tasks, trusted, port, ended }: Job) => {
  if (trusted && trusted.join() !== tls.getCACertificates().join())
    tls.setDefaultCACertificates?.(trusted);
  for (const [index, task] of tasks.entries()) {
    void run(task)
      .catch((error: NodeJS.ErrnoException): Answer => ({
        error: error.message || String(error.code),
      }))
      .then((answer) => {
        port.postMessage([index, answer]);
        Atomics.add(ended, 0, 1);
        Atomics.notify(ended, 0);
      });
  }
});

async function run(task: Task): Promise<Answer> {
  if ('redis' in task) return overRedis(task);
  const { destination } = task;
  const body = destination.gzip ? gzipSync(task.body) : task.body;
  return destination.grpc ? overGrpc(destination, body) : overHttp(destination, body);
}

async function overHttp(destination: Destination, body: Uint8Array): Promise<Answer> {
  const { url, headers, gzip, options } = destination;
  const { Agent, request } = url.startsWith('https') ? https : http;
  const key = JSON.stringify(destination);
  if (!agents.has(key)) agents.set(key, new Agent({ ...options, keepAlive: true }));
  const outgoing = request(url, { method: 'POST', headers, agent: agents.get(key) });
  if (gzip) outgoing.setHeader('Content-Encoding', 'gzip');
  // A receiver that refuses a request may hang up before it has all been written.
  outgoing.on('error', () => undefined).end(body);
  const [response] = (await once(outgoing, 'response')) as [http.IncomingMessage];
  const reply = await buffer(response).catch(() => Buffer.alloc(0));
  if (response.statusCode! < 300) return { body: reply, headers: response.headers };
  return { status: response.statusCode, text: String(reply), headers: response.headers };
}

async function overGrpc(destination: Destination, body: Uint8Array): Promise<Answer> {
  const { url, headers, gzip } = destination;
  const key = JSON.stringify(destination);
  const forget = (): boolean => sessions.delete(key);
  if (!sessions.has(key)) sessions.set(key, connect(destination, forget));
  sessions.get(key)!.catch(forget);
  const stream = (await sessions.get(key)!).request({
    ...headers,
    ':method': 'POST',
    ':path': new URL(url).pathname,
    'content-type': 'application/grpc',
    'grpc-encoding': gzip ? 'gzip' : 'identity',
    te: 'trailers',
  });
  const prefix = Buffer.from([gzip ? 1 : 0, 0, 0, 0, 0]);
  prefix.writeUInt32BE(body.length, 1);
  let said: http2.IncomingHttpHeaders = {};
  const onHeaders = (more: http2.IncomingHttpHeaders): unknown => (said = { ...said, ...more });
  stream.on('response', onHeaders).on('trailers', onHeaders);
  const reply = await buffer(stream.end(Buffer.concat([prefix, body]))).catch((error: Error) => {
    // A receiver that refuses a call may reset it before it has all been written.
    if (said[':status'] === undefined) throw (error.cause as Error | undefined) ?? error;
    return Buffer.alloc(0);
  });
  const { 'grpc-status': status, 'grpc-message': text, ':status': httpStatus = 200 } = said;
  const message = reply.subarray(prefix.length);
  if (status === '0') return { body: reply[0] ? unzipSync(message) : message };
  if (!status && httpStatus === 200) throw new Error('the call ended without a status');
  return { status: Number(status ?? httpStatus), text: text as string | undefined, headers: said };
}

async function connect({ url, options, proxy }: Destination, onEnd: () => void): Promise<Session> {
  const socket = proxy ? await tunnel(new URL(proxy), new URL(url)) : undefined;
  const through = url.startsWith('https') ? { socket } : { createConnection: () => socket! };
  const session = http2.connect(url, { ...(options as object), ...(socket && through) });
  return session.on('error', onEnd).on('goaway', onEnd).on('close', onEnd);
}

async function tunnel(proxy: URL, { protocol, hostname, port }: URL): Promise<net.Socket> {
  const path = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  const login = Buffer.from(decodeURIComponent(`${proxy.username}:${proxy.password}`));
  const request = http.request(proxy.origin, { method: 'CONNECT', path, headers: { host: path } });
  if (proxy.username) request.setHeader('Proxy-Authorization', `Basic ${login.toString('base64')}`);
  const reply = await once(request.end(), 'connect');
  const [{ statusCode }, socket, head] = reply as [http.IncomingMessage, net.Socket, Buffer];
  if (statusCode !== 200) throw new Error(`the proxy answered with status ${statusCode}`);
  if (head.length > 0) socket.unshift(head);
  return socket;
}

/** Reads until the replies hold a whole array of integers, and answers with those. */
async function overRedis({ redis, secure, commands }: RedisTask): Promise<Answer> {
  const socket = secure ? tls.connect(redis) : net.connect(redis as net.NetConnectOpts);
  socket.write(commands);
  let replies = '';
  for await (const chunk of socket) {
    replies += String(chunk);
    const [, length, items = ''] = /^\*(\d+)\r\n((?::-?\d+\r\n)*)/m.exec(replies) ?? [];
    if (items.split(':').length - 1 === Number(length)) return { text: items };
    if (/^-/m.test(replies)) break;
  }
  return { error: 'no answer' };
}
