import type { Tracer } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, type ReadableSpan } from '@opentelemetry/sdk-trace-base';
import type { Redis } from 'ioredis';
import { ReservoirSpanProcessor, type ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { RedisFleet, type RedisFleetOptions } from 'otel-reservoir/redis';
import { seededIds } from '../support/seeded-ids.ts';
import { localExporter } from '../support/workload.ts';
import { Timeline } from './timeline.ts';

export interface TimedMember {
  readonly processor: ReservoirSpanProcessor;
  readonly tracer: Tracer;
  /** What it has exported. */
  readonly spans: ReadableSpan[];
  /** While this is set, its calls to Redis fail. */
  cutOff: boolean;
}

/** Real processors on a real Redis, in one process and on a simulated clock. */
export class TimedFleet extends Timeline {
  readonly members: TimedMember[] = [];
  readonly #redis: Redis;

  constructor(redis: Redis) {
    super();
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
        return this.track(this.#redis[command](script, keyCount, ...rest));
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

  async close(): Promise<void> {
    try {
      await this.runThrough(Promise.all(this.members.map(({ processor }) => processor.shutdown())));
    } finally {
      this.restoreClock();
    }
  }
}
