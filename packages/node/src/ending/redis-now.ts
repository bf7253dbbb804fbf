import type { AskRedis } from '@otel-reservoir/traces/internal';
import { TLS_OPTIONS, pick } from './destination.ts';
import { runNow, type Deadline } from './run-now.ts';

/** The `options` of an `ioredis` client, of a `redis` client, or of the one made from a URL. */
interface ClientOptions {
  url?: string;
  host?: string;
  port?: number;
  path?: string;
  tls?: boolean | object;
  socket?: Pick<ClientOptions, 'host' | 'port' | 'path' | 'tls'>;
  username?: string;
  password?: string;
  db?: number;
  database?: number;
  keyPrefix?: string;
  sentinels?: unknown;
}

const SOURCE = String.raw`
function run({ address, secure, bytes }) {
  return new Promise((resolve, reject) => {
    const socket = require(secure ? 'node:tls' : 'node:net').connect(address);
    let text = '';
    socket.on('error', reject).on('close', () => reject(new Error('closed'))).write(bytes);
    socket.on('data', (chunk) => {
      text += chunk;
      const [, length, items] = /^\*(\d+)\r\n((?::-?\d+\r\n)*)/m.exec(text) ?? [];
      const numbers = items?.match(/-?\d+/g) ?? [];
      if (numbers.length === Number(length)) resolve(numbers.map(Number));
      else if (/^-/m.test(text)) reject(new Error(text));
    });
  });
}`;

/** Runs a script over a connection of its own, because the client's needs the event loop. */
export function redisBefore(deadline: Deadline): AskRedis {
  return (client, source, keys, values) => {
    const options = settingsOf((client as { options?: ClientOptions }).options);
    if (!options) return undefined;
    const { host, port, path, tls, username, password, db, keyPrefix = '' } = options;
    const commands = [
      ...(password ? [['AUTH', ...(username ? [username] : []), password]] : []),
      ...(db ? [['SELECT', String(db)]] : []),
      ['EVAL', source, String(keys.length), ...keys.map((key) => keyPrefix + key), ...values],
    ];
    const address = { host, port, path, ...pick(Object(tls) as object, TLS_OPTIONS) };
    const task = { address, secure: Boolean(tls), bytes: commands.map(encode).join('') };
    // Most of the time is left for the traces.
    const at = deadline.at - ((deadline.at - performance.now()) * 2) / 3;
    return runNow<number[]>(SOURCE, [task], { ...deadline, at })[0]!.value;
  };
}

/** Undefined for a client that finds its server by itself, as cluster and Sentinel clients do. */
function settingsOf(options: ClientOptions | undefined): ClientOptions | undefined {
  if (!options || options.sentinels) return undefined;
  const { url, socket, database, db = database } = options;
  const all = { ...options, ...socket, db, ...(url && fromUrl(new URL(url))) };
  if (!all.host && !all.port && !all.path) return undefined;
  return { ...all, port: all.port ?? 6379, tls: all.tls === true ? { ...socket } : all.tls };
}

function fromUrl({ protocol, hostname, port, username, password, pathname }: URL): ClientOptions {
  const parts = {
    host: hostname.replace(/[[\]]/g, ''),
    port: Number(port),
    tls: protocol === 'rediss:',
    username: decodeURIComponent(username),
    password: decodeURIComponent(password),
    db: Number(pathname.slice(1)),
  };
  return Object.fromEntries(Object.entries(parts).filter(([, value]) => value));
}

function encode(words: string[]): string {
  const parts = words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`);
  return `*${words.length}\r\n${parts.join('')}`;
}
