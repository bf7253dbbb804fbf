import { backgroundTimer, toError, untraced } from '@otel-reservoir/traces/internal';

/** What `ioredis` and `redis` clients have in common. Their arguments differ. */
export interface RedisClient {
  eval(script: string, ...rest: never[]): unknown;
}

/** A client that is offline may queue commands for ever. We add no more than this to its queue. */
const MAX_OVERDUE = 4;

/** Runs scripts through either client, untraced and with a deadline. */
export class Connection {
  readonly #client: { eval(script: string, ...rest: unknown[]): unknown };
  #overdue = 0;

  constructor(client: RedisClient) {
    this.#client = client;
  }

  /** `deadline` is on the monotonic clock. */
  run(
    script: string,
    keys: string[],
    values: (string | number)[],
    deadline: number,
  ): Promise<unknown> {
    if (this.#overdue >= MAX_OVERDUE) return Promise.reject(new Error('Redis is not answering'));
    return new Promise((resolve, reject) => {
      let overdue = false;
      const timer = backgroundTimer(Math.max(0, deadline - performance.now()), () => {
        overdue = true;
        this.#overdue++;
        reject(new Error('Redis did not answer within timeoutMillis'));
      });
      void untraced(() => this.#send(script, keys, values.map(String)))
        .then(resolve, (error: unknown) => reject(toError(error)))
        .finally(() => (overdue ? this.#overdue-- : clearTimeout(timer)));
    });
  }

  async #send(script: string, keys: string[], values: string[]): Promise<unknown> {
    const client = this.#client;
    const isIoredis = 'defineCommand' in client;
    return await (isIoredis
      ? client.eval(script, keys.length, ...keys, ...values)
      : client.eval(script, { keys, arguments: values }));
  }
}
