import type { AskRedis } from '@otel-reservoir/traces/internal';
import { plainOptions } from './destination.ts';
import { runNow, share, type Deadline } from './run-now.ts';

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
    const redis = { host, port, path, ...plainOptions(Object(tls) as object) };
    const task = { redis, secure: Boolean(tls), commands: commands.map(encode).join('') };
    // Most of the time is left for the traces.
    const { text } = runNow([task], share(deadline, 1 / 3))[0]!;
    return text?.split(':').slice(1).map(Number);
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
