import type { Redis } from 'ioredis';
import { byRoute } from 'otel-reservoir';
import { median } from '../support/report.ts';
import { routes, serve } from '../support/workload.ts';
import { Simulation } from './simulation.ts';

export interface Scale {
  /** From the boundary until every member has exported, with all members' work in one thread. */
  readonly millis: number;
  readonly redisCpuMillis: number;
  /** To and from Redis, by its own count. */
  readonly bytes: number;
  readonly callsPerMember: number;
  /** Replies as JSON, for the median member and for the one that decided. */
  readonly memberBytes: number;
  readonly deciderBytes: number;
}

/** Five windows in which each member sees 200 traces on 10 routes, with a budget of 100. */
export async function measureScale(redis: Redis, size: number): Promise<Scale[]> {
  const simulation = new Simulation();
  const names = routes(10);
  const read = new Array<number>(size);
  let calls = 0;
  const members = Array.from({ length: size }, (_, i) => {
    const counted =
      (command: 'eval' | 'evalsha') =>
      async (script: string, keyCount: number, ...rest: string[]) => {
        const reply = await redis[command](script, keyCount, ...rest);
        read[i]! += JSON.stringify(reply).length;
        calls++;
        return reply;
      };
    const client = {
      defineCommand: () => undefined,
      eval: counted('eval'),
      evalsha: counted('evalsha'),
    };
    return simulation.join('shop', { client, name: `scale-${size}` }, { stratify: byRoute() });
  });

  const windows: Scale[] = [];
  for (let window = 0; window < 5; window++) {
    for (const { tracer } of members)
      for (let i = 0; i < 200; i++) serve(tracer, names[i % 10]!, 0);
    const before = await usage(redis);
    read.fill(0);
    calls = 0;
    const start = process.hrtime.bigint();
    await simulation.boundary();
    const millis = Number(process.hrtime.bigint() - start) / 1e6;
    const after = await usage(redis);
    const kept = members.flatMap(({ spans }) => spans.splice(0)).length;
    if (kept !== 100) throw new Error(`${size} members kept ${kept} traces, not the budget of 100`);
    windows.push({
      millis,
      redisCpuMillis: after.cpuMillis - before.cpuMillis,
      bytes: after.bytes - before.bytes,
      callsPerMember: calls / size,
      memberBytes: median(read),
      deciderBytes: Math.max(...read),
    });
  }
  await simulation.close();
  return windows;
}

export async function usage(redis: Redis): Promise<{ bytes: number; cpuMillis: number }> {
  const info = await redis.info();
  const field = (name: string): number => Number(new RegExp(`^${name}:(.+)`, 'm').exec(info)![1]);
  return {
    bytes: field('total_net_input_bytes') + field('total_net_output_bytes'),
    cpuMillis: 1000 * (field('used_cpu_user') + field('used_cpu_sys')),
  };
}
