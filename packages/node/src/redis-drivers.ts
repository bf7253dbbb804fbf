import type { EventEmitter } from 'node:events';
import { loadPeer } from './peers.ts';

/** A client of either library serves as one socket to one server, and is never connected again. */
export interface RedisSocket {
  readonly events: EventEmitter;
  connect(): Promise<unknown>;
  send(command: string, ...args: string[]): Promise<unknown>;
  isClosed(): boolean;
  /** Drops the socket without waiting for the server. */
  close(): void;
}

/** `servername` is the name that a TLS certificate must have, where that is not the URL's host. */
export type Driver = (url: string, servername: string | undefined) => RedisSocket;

const CONNECT_TIMEOUT_MILLIS = 3000;

// Both libraries reconnect on a timer that keeps the process alive, so that is turned off.
function ioredis({ Redis }: typeof import('ioredis')): Driver {
  return (url, servername) => {
    const client = new Redis(url, {
      lazyConnect: true,
      connectTimeout: CONNECT_TIMEOUT_MILLIS,
      disconnectTimeout: 0,
      enableReadyCheck: false,
      retryStrategy: () => null,
      ...(servername && { tls: { servername } }),
    });
    client.on('connect', () => client.stream.unref());
    return {
      events: client,
      connect: () => client.connect(),
      send: (command, ...args) => client.call(command, ...args),
      isClosed: () => client.status === 'end',
      close: () => client.disconnect(),
    };
  };
}

function redis({ createClient }: typeof import('redis')): Driver {
  return (url, servername) => {
    const socket = { connectTimeout: CONNECT_TIMEOUT_MILLIS, reconnectStrategy: false } as const;
    const client = createClient({
      url,
      socket: servername ? { ...socket, tls: true, servername } : socket,
    });
    client.unref();
    return {
      events: client,
      connect: () => client.connect(),
      send: (...command) => client.sendCommand(command),
      isClosed: () => !client.isOpen,
      // Version 4 has no `destroy`.
      close: () => void ('destroy' in client ? client.destroy() : disconnect(client)),
    };
  };
}

function disconnect(client: { disconnect(): Promise<void> }): void {
  client.disconnect().catch(() => undefined);
}

/** Loads whichever library is installed, or returns undefined if neither is. */
export function loadDriver(): Driver | undefined {
  const first = loadPeer<typeof import('ioredis')>('ioredis');
  if (first) return ioredis(first);
  const second = loadPeer<typeof import('redis')>('redis');
  return second && redis(second);
}
