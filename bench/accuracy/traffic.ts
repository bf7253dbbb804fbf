import type { Attributes, Exception, SpanKind } from '@opentelemetry/api';
import type { Random } from 'otel-reservoir/algorithms';

export const MINUTE = 60_000;

export interface Mix {
  readonly routes: number;
  readonly zipfExponent: number;
  readonly errorRate: number;
  /** Of the logarithm of latency. */
  readonly latencySigma: number;
}

export const USUAL_MIX: Mix = {
  routes: 40,
  zipfExponent: 1.3,
  errorRate: 0.005,
  latencySigma: 0.8,
};

export interface Outcome {
  /** When the request ends, in whole milliseconds since the first window opened. */
  readonly atMillis: number;
  readonly route: string;
  readonly failed: boolean;
  readonly latencyMillis: number;
  /** Marks a request that someone would look for. Samplers do not read it. */
  readonly needle?: string;
}

export interface Request extends Outcome {
  readonly traceId: string;
  /** Its route's median latency. */
  readonly usualMillis: number;
  /** The `error.type` of a failure. */
  readonly errorType?: string;
  /** How its span differs from a server's that has only a route. */
  readonly name?: string;
  readonly kind?: SpanKind;
  readonly attributes?: Attributes;
  readonly inner?: readonly InnerSpan[];
}

/** A span within a request. It failed if it has an `error.type` or threw. */
export interface InnerSpan {
  readonly kind?: SpanKind;
  readonly attributes?: Attributes;
  readonly thrown?: Exception;
}

/** What a backend knows of a stored trace. */
export interface Stored extends Outcome {
  /** How many requests it stands for. */
  readonly count: number;
  readonly stratum?: string;
}

/** Items in order of time, as one array per period. Empty periods are included. */
export function byPeriod<T extends Outcome>(
  items: readonly T[],
  periodMillis: number = MINUTE,
): T[][] {
  const periods: T[][] = [];
  for (const item of items) {
    const index = Math.floor(item.atMillis / periodMillis);
    while (periods.length <= index) periods.push([]);
    periods[index]!.push(item);
  }
  return periods;
}

/** Gives each arrival a Zipf route, a log-normal latency, a chance of failing and a trace ID. */
export function makeRequests(
  arrivalsMillis: readonly number[],
  random: Random,
  mix: Mix = USUAL_MIX,
): Request[] {
  let total = 0;
  const routes = Array.from({ length: mix.routes }, (_, index) => ({
    route: `/route-${index + 1}`,
    upTo: (total += (index + 1) ** -mix.zipfExponent),
    medianMillis: 10 * 10 ** random(),
  }));
  const idBytes = Buffer.alloc(16);

  return arrivalsMillis.map((atMillis) => {
    const pick = random() * total;
    const { route, medianMillis } = routes.find(({ upTo }) => pick <= upTo)!;
    for (let i = 0; i < idBytes.length; i += 4)
      idBytes.writeUInt32BE((random() * 2 ** 32) >>> 0, i);
    return {
      atMillis,
      route,
      failed: random() < mix.errorRate,
      latencyMillis: medianMillis * Math.exp(mix.latencySigma * normal(random)),
      usualMillis: medianMillis,
      traceId: idBytes.toString('hex'),
    };
  });
}

/** Box and Muller's transform. */
function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}
