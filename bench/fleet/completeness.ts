import { SpanStatusCode } from '@opentelemetry/api';
import type { ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import type { RedisFleetOptions } from 'otel-reservoir/redis';
import { seededIds } from '../support/seeded-ids.ts';
import { calledBy, startRequest } from '../support/workload.ts';
import { Simulation, WINDOW_MILLIS, type SimulatedMember } from './simulation.ts';

const REQUESTS_PER_WINDOW = 2000;

/** One service's part of a request. */
interface Visit {
  readonly member: SimulatedMember;
  readonly traceId: string;
  readonly route: string;
  readonly failed: boolean;
  readonly endMillis: number;
}

/**
 * A frontend calls `orders` and then, for half its requests, `payments`. Each call takes an
 * exponential time with a mean of 80 ms. 2% of the calls fail; the frontend recovers from half of
 * those. Returns the share of kept traces that every service they passed through exported.
 */
export async function completeShare(
  fleet: RedisFleetOptions,
  options: ReservoirSpanProcessorOptions,
  windows: number,
): Promise<number> {
  const simulation = new Simulation();
  const members = ['frontend', 'orders', 'payments'].map((name) =>
    simulation.join(name, fleet, options),
  );
  const [random, ids] = [seededRandom(1), seededIds(1000)];
  const route = (): string => `/${Math.floor(8 ** random())}`;
  const missing = new Map<string, number>();
  let visits: Visit[] = [];

  for (let window = 0; window <= windows; window++) {
    for (let i = 0; i < (window < windows ? REQUESTS_PER_WINDOW : 0); i++) {
      const [traceId, arrival] = [ids.generateTraceId(), (window + random()) * WINDOW_MILLIS];
      const backends = members.slice(1, random() < 0.5 ? 2 : 3);
      let [now, anyFailed] = [arrival, false];
      for (const member of backends) {
        const failed = random() < 0.02;
        now -= 80 * Math.log(1 - random());
        anyFailed ||= failed && random() < 0.5;
        visits.push({ member, traceId, route: route(), failed, endMillis: now });
      }
      visits.push({
        member: members[0]!,
        traceId,
        route: route(),
        failed: anyFailed,
        endMillis: now + 20,
      });
      missing.set(traceId, backends.length + 1);
    }
    const boundary = (window + 1) * WINDOW_MILLIS;
    visits.filter(({ endMillis }) => endMillis < boundary).forEach(play);
    visits = visits.filter(({ endMillis }) => endMillis >= boundary);
    await simulation.boundary();
  }
  await simulation.close();

  const exported = members.flatMap(({ spans }) => spans.map((span) => span.spanContext().traceId));
  for (const traceId of exported) missing.set(traceId, missing.get(traceId)! - 1);
  const kept = [...new Set(exported)];
  return kept.filter((traceId) => missing.get(traceId) === 0).length / kept.length;
}

function play({ member, traceId, route, failed }: Visit): void {
  const span = startRequest(member.tracer, calledBy(traceId)).setAttribute('http.route', route);
  span.setStatus({ code: failed ? SpanStatusCode.ERROR : SpanStatusCode.UNSET }).end();
}
