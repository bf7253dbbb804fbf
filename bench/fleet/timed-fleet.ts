import { setImmediate } from 'node:timers/promises';
import type { Tracer } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, type ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { install } from '@sinonjs/fake-timers';
import type { Redis } from 'ioredis';
import { ReservoirSpanProcessor, type ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { RedisFleet, type RedisFleetOptions } from 'otel-reservoir/redis';
import { seededIds } from '../support/seeded-ids.ts';
import { localExporter } from '../support/workload.ts';

const STEP_MILLIS = 50;

export interface TimedMember {
  readonly processor: ReservoirSpanProcessor;
  readonly tracer: Tracer;
  /** What it has exported. */
  readonly spans: ReadableSpan[];
  /** While this is set, its calls to Redis fail. */
  cutOff: boolean;
}

/**
 * Real processors on a real Redis, in one process and on a simulated clock that starts at a
 * boundary. Their timers all run, and time stands still while a call to Redis is under way.
 */
export class TimedFleet {
  /** The simulated time since the start. */
  now = 0;
  readonly members: TimedMember[] = [];
  readonly #redis: Redis;
  readonly #clock = install({
    now: Date.UTC(2100, 0, 1),
    toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'],
  });
  readonly #calls = new Set<Promise<unknown>>();
  readonly #events = new Map<number, (() => void)[]>();

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  join(
    service: string,
    fleet: Partial<RedisFleetOptions>,
    options: ReservoirSpanProcessorOptions,
  ): TimedMember {
    const tracked =
      (command: 'eval' | 'evalsha') =>
      (script: string, keyCount: number, ...rest: string[]) => {
        if (member.cutOff) return Promise.reject(new Error('cut off'));
        const call = this.#redis[command](script, keyCount, ...rest);
        this.#calls.add(call);
        return call.finally(() => this.#calls.delete(call));
      };
    const client = {
      defineCommand: () => undefined,
      eval: tracked('eval'),
      evalsha: tracked('evalsha'),
    };
    const spans: ReadableSpan[] = [];
    const processor = new ReservoirSpanProcessor({
      exporter: localExporter((batch) => spans.push(...batch)),
      fleet: new RedisFleet({ client, name: 'shop', ...fleet }),
      ...options,
    });
    const provider = new BasicTracerProvider({
      spanProcessors: [processor],
      idGenerator: seededIds(this.members.length + 1),
      resource: resourceFromAttributes({ 'service.name': service }),
    });
    const member = { processor, tracer: provider.getTracer('bench'), spans, cutOff: false };
    this.members.push(member);
    return member;
  }

  /** Runs `event` in the step that has this time, or in the next if that has passed. */
  at(millis: number, event: () => void): void {
    const step = Math.floor(Math.max(millis, this.now) / STEP_MILLIS);
    if (!this.#events.has(step)) this.#events.set(step, []);
    this.#events.get(step)!.push(event);
  }

  async runUntil(millis: number): Promise<void> {
    while (this.now < millis) {
      const step = this.now / STEP_MILLIS;
      for (const event of this.#events.get(step) ?? []) event();
      this.#events.delete(step);
      await this.#finishCalls();
      this.now += STEP_MILLIS;
      this.#clock.tick(STEP_MILLIS);
    }
    await this.#finishCalls();
  }

  /** Lets time pass until `work` is done. */
  async runThrough(work: Promise<unknown>): Promise<void> {
    let done = false;
    void Promise.allSettled([work]).then(() => (done = true));
    while (!done) await this.runUntil(this.now + STEP_MILLIS);
    await work;
  }

  async close(): Promise<void> {
    try {
      await this.runThrough(Promise.all(this.members.map(({ processor }) => processor.shutdown())));
    } finally {
      this.#clock.uninstall();
    }
  }

  async #finishCalls(): Promise<void> {
    await setImmediate();
    while (this.#calls.size > 0) {
      await Promise.allSettled(this.#calls);
      await setImmediate();
    }
  }
}
