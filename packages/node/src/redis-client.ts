import type { EventEmitter } from 'node:events';
import { backgroundTimer, messageOf, untraced, Warnings } from '@otel-reservoir/common';
import type { RedisFleetOptions } from '@otel-reservoir/redis';
import { isInstalled, loadPeer } from './peers.ts';

export interface Connection {
  readonly client: RedisFleetOptions['client'];
  /** Drops the socket without waiting for the server. */
  close(): void;
}

const CONNECT_TIMEOUT_MILLIS = 3000;
const RECONNECT_MILLIS = 1000;

// Both clients reconnect on a timer that keeps the process alive, so that is turned off.
const DRIVERS = {
  ioredis(url: string) {
    const { Redis } = loadPeer<typeof import('ioredis')>('ioredis');
    const client = new Redis(url, {
      lazyConnect: true,
      connectTimeout: CONNECT_TIMEOUT_MILLIS,
      retryStrategy: () => null,
    });
    client.on('connect', () => client.stream.unref());
    const isClosed = (): boolean => client.status === 'wait' || client.status === 'end';
    return { client, isClosed, close: () => client.disconnect() };
  },
  redis(url: string) {
    const { createClient } = loadPeer<typeof import('redis')>('redis');
    const client = createClient({
      url,
      socket: { connectTimeout: CONNECT_TIMEOUT_MILLIS, reconnectStrategy: false },
    });
    client.unref();
    // Version 4 has no `destroy`.
    const close = (): void => void ('destroy' in client ? client.destroy() : disconnect(client));
    return { client, isClosed: () => !client.isOpen, close };
  },
};

function disconnect(client: { disconnect(): Promise<void> }): void {
  client.disconnect().catch(() => undefined);
}

/**
 * Connects with whichever client is installed, or returns undefined if neither is. The connection
 * is not traced, does not keep the process alive, and is made again when it is lost.
 */
export function connectToRedis(url: string): Connection | undefined {
  const name = (['ioredis', 'redis'] as const).find(isInstalled);
  if (!name) return undefined;
  const { client, isClosed, close } = DRIVERS[name](url);
  const warnings = new Warnings();
  const report = (error: unknown): void =>
    void warnings.warn('redis', `the connection to Redis failed: ${messageOf(error)}`);
  (client as EventEmitter).on('error', report);

  let timer: NodeJS.Timeout | undefined;
  const keepConnected = (): void => {
    if (isClosed()) client.connect().catch(report);
    timer = backgroundTimer(RECONNECT_MILLIS, keepConnected);
  };
  // Tracing cannot be suppressed until the SDK, which is being set up now, has its context manager.
  queueMicrotask(() => untraced(keepConnected));
  return {
    client,
    close: () => {
      clearTimeout(timer);
      if (!isClosed()) close();
    },
  };
}
