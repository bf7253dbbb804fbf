import type { ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import type { RedisFleetOptions } from 'otel-reservoir/redis';
import type { TimedFleet } from './timed-fleet.ts';
import { Traffic, type Visit } from './traffic.ts';

export interface Shop {
  readonly windows: number;
  readonly requestsPerWindow: number;
  readonly fleet: Partial<RedisFleetOptions>;
  readonly options: ReservoirSpanProcessorOptions;
}

/**
 * A frontend calls `orders`, which has two replicas, once or twice, and for half its requests
 * `payments`. A call takes an exponential time with a mean of 80 ms, but 1% take up to 20 seconds.
 * 2% fail, and the frontend recovers from half of those. A fifth of the requests also queue a job,
 * which starts within a second. Each service has 7 routes of its own.
 */
export async function runShop(timed: TimedFleet, shop: Shop): Promise<Traffic> {
  const { windows, requestsPerWindow, fleet, options } = shop;
  const { windowMillis = 60_000 } = options;
  const services = ['frontend', 'orders', 'orders', 'payments', 'mailer'];
  const members = services.map((service) => timed.join(service, fleet, options));
  const [traffic, random] = [new Traffic(timed), seededRandom(1)];
  const visit = (
    index: number,
    startMillis: number,
  ): Required<Omit<Visit, 'calls' | 'attributes'>> => ({
    member: members[index]!,
    route: `/${services[index]}/${Math.floor(8 ** random())}`,
    startMillis,
    millis: random() < 0.01 ? 20_000 * random() : -80 * Math.log(1 - random()),
    failed: random() < 0.02,
    queries: Math.floor(3 * random()),
  });

  for (let i = 0; i < windows * requestsPerWindow; i++) {
    const calls = [];
    let millis = 0;
    for (const index of [1, 2, 3].filter((one) => one === 1 + (i % 2) || random() < 0.5)) {
      calls.push(visit(index, millis));
      millis += calls.at(-1)!.millis;
    }
    const failed = calls.some((call) => call.failed && random() < 0.5);
    if (random() < 0.2) calls.push(visit(4, millis + 1000 * random()));
    traffic.request(windows * windowMillis * random(), {
      ...visit(0, 0),
      millis: millis + 20,
      failed,
      calls,
    });
  }
  await timed.runUntil(windows * windowMillis + 60_000 + 2 * windowMillis);
  return traffic;
}
