import { createHash } from 'node:crypto';
import { backgroundTimer, toError, untraced } from '@otel-reservoir/common';
import { explainDenial } from './denial.ts';

/** Both `ioredis` and `redis` clients have this method, though its arguments differ. */
export interface RedisClient {
  eval(script: string, ...rest: never[]): unknown;
}

type Commands = Record<'eval' | 'evalsha' | 'evalSha', (...args: unknown[]) => unknown>;

/** A script has its Lua source, and the digest by which Redis knows it once it has run. */
export interface Script {
  readonly source: string;
  readonly sha: string;
}

export function script(source: string): Script {
  return { source, sha: createHash('sha1').update(source).digest('hex') };
}

/**
 * A client that is offline may queue commands for ever. Past this many overdue commands we send
 * ever more rarely. We do not stop, because some clients forget commands when they reconnect, and
 * never settle them.
 */
const MAX_OVERDUE = 4;

/** Runs scripts through either client, untraced and with a deadline. */
export class Connection {
  readonly client: Commands;
  /** This many commands have passed their deadline since the client last settled one. */
  #overdue = 0;
  #withheld = 0;

  constructor(client: RedisClient) {
    this.client = client as Commands;
  }

  /** `deadline` is on the monotonic clock. */
  run(
    script: Script,
    keys: string[],
    values: (string | number)[],
    deadline: number,
  ): Promise<unknown> {
    if (this.#overdue >= MAX_OVERDUE && ++this.#withheld < 2 ** (this.#overdue - MAX_OVERDUE))
      return Promise.reject(new Error('Redis is not answering'));
    this.#withheld = 0;
    return new Promise((resolve, reject) => {
      const overdue = new AbortController();
      const timer = backgroundTimer(Math.max(0, deadline - performance.now()), () => {
        this.#overdue++;
        reject(new Error('Redis did not answer within timeoutMillis'));
        overdue.abort();
      });
      void untraced(() => this.#send(script, keys, values.map(String), overdue.signal))
        .then(resolve, (error: unknown) => reject(explainDenial(toError(error), script.source)))
        .finally(() => {
          clearTimeout(timer);
          this.#overdue = 0;
        });
    });
  }

  /** Sends the source only to a Redis that lacks it, and only until `signal` is aborted. */
  async #send(
    { source, sha }: Script,
    keys: string[],
    values: string[],
    signal: AbortSignal,
  ): Promise<unknown> {
    const client = this.client;
    const isIoredis = 'defineCommand' in client;
    // `redis` ignores the signal. The client that we make from a URL drops its connection on it.
    const rest = isIoredis
      ? [keys.length, ...keys, ...values]
      : [{ keys, arguments: values, signal }];
    try {
      return await client[isIoredis ? 'evalsha' : 'evalSha'](sha, ...rest);
    } catch (error) {
      if (signal.aborted || !toError(error).message.startsWith('NOSCRIPT')) throw error;
      return await client.eval(source, ...rest);
    }
  }
}
