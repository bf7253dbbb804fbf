import { isIP, isIPv6 } from 'node:net';
import { ownMessage } from '@otel-reservoir/common';
import type { Driver, RedisSocket } from './redis-drivers.ts';

/** `CLUSTER SLOTS` gives each range of slots, and then the nodes that have it. */
type SlotRange = [from: number, to: number, ...nodes: [host: string | null, port: number][]];

/** This is one connection to one server, which can say what other servers to try. */
export class ServerConnection {
  /** An address is a host and a port, as in a URL. */
  readonly address: string;
  /** This becomes true once the server has answered anything, even with an error. */
  answered = false;
  /** Resolves with the addresses of the cluster's nodes, or with none for a single server. */
  readonly ready: Promise<string[]>;
  readonly #url: URL;
  #socket: RedisSocket | undefined;
  #reject: ((error: unknown) => void) | undefined;
  #closed = false;

  /** `url` gives everything but the address: the scheme, the credentials and the database. */
  constructor(driver: Driver, url: string, address: string) {
    this.address = address;
    this.#url = new URL(url);
    this.ready = new Promise((resolve, reject) => {
      this.#reject = reject;
      this.#connect(driver).then(resolve, reject);
    });
  }

  /** Once it has answered, this is where it is. */
  get url(): string {
    return this.#url.href;
  }

  get isClosed(): boolean {
    return this.#closed || (this.#socket?.isClosed() ?? true);
  }

  async send(command: string, ...args: string[]): Promise<unknown> {
    await this.ready;
    return this.#socket!.send(command, ...args);
  }

  /** Returns where a cluster has moved the fleet's slot, if that is what the error says. */
  movedTo(error: unknown): string | undefined {
    const [, host, port] = /^MOVED \d+ (\S*):(\d+)$/.exec(ownMessage(error)) ?? [];
    return port === undefined ? undefined : this.#addressOf(host, port);
  }

  /** Returns the address of this server's primary, if it is a replica and will say so. */
  async primary(): Promise<string | undefined> {
    const reply = await this.send('role').catch(() => []);
    const [role, host, port] = reply as [string?, string?, number?];
    return role === 'slave' ? this.#addressOf(host, port!) : undefined;
  }

  close(): void {
    this.#closed = true;
    this.#reject?.(new Error('the server did not answer'));
    if (this.#socket?.isClosed() === false) this.#socket.close();
  }

  async #connect(driver: Driver): Promise<string[]> {
    const { hostname: name, protocol } = this.#url;
    this.#url.host = this.address;
    // Servers often name each other by IP address, while their certificates have the URL's name.
    const byName = protocol === 'rediss:' && isAddress(this.#url.hostname) && !isAddress(name);
    const socket = (this.#socket = driver(this.#url.href, byName ? name : undefined));
    // The event has the reason for a failure to connect, which the promise may lack.
    socket.events.on('error', (error) => this.#reject?.(error));
    await socket.connect();
    // Some versions go on connecting after they were closed.
    if (this.#closed) this.close();
    const ranges = (await socket.send('cluster', 'slots').catch((error: unknown) => {
      if (socket.isClosed()) throw error;
      return [];
    })) as SlotRange[];
    this.answered = true;
    return ranges.flatMap(([, , ...nodes]) =>
      nodes.map(([host, port]) => this.#addressOf(host, port)),
    );
  }

  /** A server that gives no host means its own. */
  #addressOf(host: string | null | undefined, port: number | string): string {
    if (!host || host === '?') return `${this.#url.hostname}:${port}`;
    return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
  }
}

function isAddress(hostname: string): boolean {
  return hostname.startsWith('[') || isIP(hostname) !== 0;
}
