// Draws a world from a seed. A world is plain data, so that a failure can print it.
import { seededRandom } from 'otel-reservoir/algorithms';
import type { Setting } from './ledger.ts';

export const WINDOW = 10_000;
/** Traffic comes for this many windows. The run goes on until its late work has been decided. */
export const WINDOWS = 3;

const FEATURES = {
  /** Children outlast their root, or start after it has ended. */
  late: 0.35,
  /** Requests stay open for up to a window. */
  long: 0.25,
  /** Some requests have dozens of spans, or long texts. */
  large: 0.3,
  priority: 0.2,
  /** A browser sends a few requests under one trace ID. */
  pages: 0.2,
  /** A load test sends hundreds. */
  flood: 0.12,
  'failing children': 0.25,
};
const TROUBLES = {
  flushes: 0.25,
  update: 0.2,
  restart: 0.2,
  /** One replica restarts several times a window. */
  'crash loop': 0.08,
  kill: 0.08,
  'exporter outage': 0.2,
  'redis outage': 0.2,
};

export interface World {
  seed: number;
  setting: Setting;
  /** Each service calls the next. */
  services: { replicas: number; routes: number }[];
  requestsPerWindow: number;
  failureRate: number;
  features: (keyof typeof FEATURES)[];
  troubles: (keyof typeof TROUBLES)[];
}

export class Dice {
  readonly random: () => number;

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  chance(probability: number) {
    return this.random() < probability;
  }

  /** A whole number from `least` to `most`. */
  between(least: number, most: number) {
    return least + Math.floor(this.random() * (most - least + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }

  /** A number below `count`, where n is about as likely as 1 / (n + 1). */
  zipf(count: number) {
    return Math.floor((count + 1) ** this.random()) - 1;
  }

  some<Name extends string>(chances: Record<Name, number>) {
    return (Object.keys(chances) as Name[]).filter((name) => this.chance(chances[name]));
  }
}

export function drawWorld(seed: number): World {
  const dice = new Dice(seed);
  const isFleet = dice.chance(0.45);
  const completeTraces = isFleet && dice.chance(0.55);
  const tracesPerWindow = dice.pick([3, 12, 25, 25, 50]);
  const setting: Setting = {
    windowMillis: WINDOW,
    strata: dice.pick(['none', 'none', 'route', 'error', 'error,route', 'auto', 'auto', 'auto']),
    budget: {
      tracesPerWindow,
      ...dice.pick([
        {},
        {},
        {},
        { spansPerWindow: tracesPerWindow * dice.between(2, 5) },
        { bytesPerWindow: tracesPerWindow * dice.between(500, 1200) },
      ]),
    },
    weight: dice.pick([undefined, undefined, undefined, undefined, 'error', 'duration']),
    options: { ...(dice.chance(0.2) && { exclude: ['/0/1'] }), ...drawLimits(dice) },
    fleet: isFleet
      ? { completeTraces, settleMillis: 500, timeoutMillis: 1500, holdMillis: 2000 }
      : undefined,
    logs: dice.chance(0.35) || undefined,
    exemplars: dice.chance(0.25) || undefined,
    filtersMiddleware: dice.chance(0.08) || undefined,
  };
  const services = Array.from(
    { length: dice.between(completeTraces ? 2 : 1, isFleet ? 3 : 1) },
    () => ({
      replicas: isFleet ? dice.between(1, 3) : 1,
      routes: dice.pick([1, 3, 5, 80]),
    }),
  );
  return {
    seed,
    setting,
    services,
    requestsPerWindow: dice.pick([15, 100, 200]),
    failureRate: dice.pick([0.02, 0.02, 0.4]),
    features: dice.some(FEATURES),
    troubles: dice.some(TROUBLES).filter((trouble) => isFleet || trouble !== 'redis outage'),
  };
}

function drawLimits(dice: Dice) {
  if (dice.chance(0.65)) return {};
  const limits = {
    maxOpenTraces: dice.between(2, 10),
    maxTraceAgeMillis: dice.between(2000, WINDOW),
    maxSpansPerTrace: dice.between(3, 8),
    maxBufferedSpans: dice.between(40, 200),
    maxBufferedBytes: dice.between(100_000, 300_000),
    maxQueueSize: dice.between(50, 200),
    maxRetryMillis: dice.between(0, WINDOW),
    lateSpanHorizonMillis: dice.between(2000, WINDOW),
    maxRememberedTraces: dice.between(100, 200),
  };
  return Object.fromEntries(Object.entries(limits).filter(() => dice.chance(0.25)));
}

export function describeWorld({ seed, ...world }: World) {
  return `SIMULATION_SEED=${seed} ${JSON.stringify(world).replaceAll('"', '')}`;
}
