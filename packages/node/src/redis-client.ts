import {
  backgroundTimer,
  keepSecretsOfUrl,
  messageOf,
  ownMessage,
  untraced,
  Warnings,
} from '@otel-reservoir/common';
import type { RedisFleetOptions } from '@otel-reservoir/redis';
import { loadDriver, type Driver } from './redis-drivers.ts';
import { ServerConnection } from './redis-server.ts';

export interface Connection {
  readonly client: RedisFleetOptions['client'];
  /** Drops the socket without waiting for the server. */
  close(): void;
}

/** A fleet calls scripts as on a `redis` client, and aborts `signal` when it stops waiting. */
interface ScriptCall {
  readonly keys: string[];
  readonly arguments: string[];
  readonly signal: AbortSignal;
}

const CHECK_MILLIS = 1000;
/** Counting checks, and not time, allows for an application that blocks while it starts. */
const MAX_CHECKS_WITHOUT_ANSWER = 4;
/** A call may meet a stale connection, then a replica, and then a redirection or two. */
const MAX_TRIES = 5;

/**
 * Keeps one connection to the server that has the fleet's keys. They all lie in one slot, so one
 * is enough for a cluster too. A connection on which a call fails or goes unanswered is replaced,
 * whatever the reason. Every script is safe to run twice, so a failed call can be sent again.
 */
class FollowingClient {
  readonly #driver: Driver;
  readonly #url: string;
  readonly #urlAddress: string;
  readonly #warnings = new Warnings();
  /** These are tried in turn when the URL's server does not answer. */
  #otherAddresses: string[] = [];
  #server: ServerConnection | undefined;
  #nextAddress: string;
  #checksWithoutAnswer = 0;
  #timer: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(driver: Driver, url: string) {
    this.#driver = driver;
    this.#url = url;
    this.#nextAddress = this.#urlAddress = new URL(url).host;
    // Tracing cannot be suppressed until the SDK, which is being set up now, has its context manager.
    queueMicrotask(() => untraced(() => this.#keepConnected()));
  }

  /** A process that is exiting reads this, as on a `redis` client, to connect by itself. */
  get options(): { url: string } {
    return { url: this.#server?.answered ? this.#server.url : this.#url };
  }

  eval(source: string, call: ScriptCall): Promise<unknown> {
    return this.#run('eval', source, call);
  }

  evalSha(sha: string, call: ScriptCall): Promise<unknown> {
    return this.#run('evalsha', sha, call);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    if (this.#server) this.#drop(this.#server);
  }

  async #run(command: string, script: string, call: ScriptCall): Promise<unknown> {
    const { keys, signal } = call;
    for (let tries = 1; ; tries++) {
      if (this.#closed) throw new Error('the connection to Redis is closed');
      const server = this.#connected();
      signal.onabort = () => this.#drop(server);
      try {
        return await server.send(command, script, `${keys.length}`, ...keys, ...call.arguments);
      } catch (error) {
        if (ownMessage(error).startsWith('NOSCRIPT')) throw error;
        // After a failover the URL often leads to the new primary, so it gets a try before this.
        const isReplica = tries > 1 && /\b(READONLY|MASTERDOWN)\b/.test(ownMessage(error));
        const redirection = isReplica ? await server.primary() : server.movedTo(error);
        const isWorthRetrying = tries === 1 || redirection || server !== this.#server;
        this.#drop(server, redirection);
        if (!isWorthRetrying || !server.answered || signal.aborted || tries === MAX_TRIES)
          throw error;
      }
    }
  }

  #keepConnected(): void {
    if (this.#closed) return;
    const server = this.#server;
    if (server && !server.answered && ++this.#checksWithoutAnswer >= MAX_CHECKS_WITHOUT_ANSWER)
      this.#drop(server);
    this.#connected();
    this.#timer = backgroundTimer(CHECK_MILLIS, () => this.#keepConnected());
  }

  #connected(): ServerConnection {
    const last = this.#server;
    // A server that only closed an idle connection gets the first try.
    if (last?.isClosed) this.#drop(last, last.answered ? last.address : undefined);
    if (this.#server) return this.#server;
    const server = new ServerConnection(this.#driver, this.#url, this.#nextAddress);
    this.#checksWithoutAnswer = 0;
    server.ready.then(
      (nodes) => {
        if (nodes.length > 0) this.#otherAddresses = nodes;
        else if (server.address !== this.#urlAddress) this.#otherAddresses = [server.address];
      },
      (error) => {
        this.#drop(server);
        if (!this.#closed)
          this.#warnings.warn('redis', `the connection to Redis failed: ${messageOf(error)}`);
      },
    );
    return (this.#server = server);
  }

  /** Closes a connection, and chooses where the next one goes. */
  #drop(server: ServerConnection, address?: string): void {
    if (server !== this.#server) return;
    this.#server = undefined;
    server.close();
    const all = [...new Set([this.#urlAddress, ...this.#otherAddresses])];
    const following = server.answered ? undefined : all[all.indexOf(server.address) + 1];
    this.#nextAddress = address ?? following ?? this.#urlAddress;
  }
}

/**
 * Connects with whichever client is installed, or returns undefined if neither is. The connection
 * is not traced and does not keep the process alive.
 */
export function connectToRedis(url: string): Connection | undefined {
  const driver = loadDriver();
  if (!driver) return undefined;
  keepSecretsOfUrl(url);
  const client = new FollowingClient(driver, url);
  return { client, close: () => client.close() };
}
