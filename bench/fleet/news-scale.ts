import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import type { Redis } from 'ioredis';
import { byRoute } from 'otel-reservoir';
import { routes, serve } from '../support/workload.ts';
import { usage } from './scale.ts';
import { WINDOW_MILLIS } from './simulation.ts';
import { TimedFleet } from './timed-fleet.ts';

export interface NewsScale {
  /** To and from Redis in one window, by its own count. */
  readonly bytesPerMember: number;
  readonly redisCpuMillis: number;
  /** What a member would send to a collector, had every request 5 spans. */
  readonly collectorBytes: number;
}

/**
 * One window in which members that complete traces see requests on 10 routes, with a budget of 100.
 * What they say to Redis does not depend on a request's spans, so most requests have only one.
 */
export async function measureNews(
  redis: Redis,
  size: number,
  requestsPerMember: number,
): Promise<NewsScale> {
  const fleet = new TimedFleet(redis);
  const names = routes(10);
  const options = { stratify: byRoute(), maxRememberedTraces: 1000 };
  const name = `news ${size} ${requestsPerMember}`;
  const members = Array.from({ length: size }, () =>
    fleet.join('shop', { name, completeTraces: true }, options),
  );
  const before = await usage(redis);
  const steps = WINDOW_MILLIS / 50;
  for (let step = 0, served = 0; step < steps; step++) {
    for (; served < ((step + 1) * size * requestsPerMember) / steps; served++)
      serve(members[served % size]!.tracer, names[Math.floor(served / size) % 10]!, 0);
    await fleet.runUntil((step + 1) * 50);
  }
  await fleet.runUntil(WINDOW_MILLIS + 4000);
  const after = await usage(redis);
  const kept = members.flatMap(({ spans }) => spans.splice(0)).length;
  if (kept !== 100) throw new Error(`${size} members kept ${kept} traces, not the budget of 100`);

  const sample = fleet.join('shop', { name: `${name} sample` }, { tracesPerWindow: 200 });
  for (let i = 0; i < 100; i++) serve(sample.tracer, names[i % 10]!);
  await fleet.close();
  return {
    bytesPerMember: (after.bytes - before.bytes) / size,
    redisCpuMillis: after.cpuMillis - before.cpuMillis,
    collectorBytes:
      (ProtobufTraceSerializer.serializeRequest(sample.spans)!.length / 100) * requestsPerMember,
  };
}
