import { diag, DiagLogLevel } from '@opentelemetry/api';
import type { BudgetOptions } from 'otel-reservoir';
import { seededRandom } from 'otel-reservoir/algorithms';
import { Timeline } from '../../bench/fleet/timeline.ts';
import type { ClockedRedis, Reach } from './clocked-redis.ts';
import { Ledger, type Incident, type Setting } from './ledger.ts';
import { Process } from './process.ts';
import { serve, type Visit } from './visit.ts';

/** A place in a service, which one process after another fills. */
export interface Replica {
  process: Process;
  redis: Reach;
  receiver: Reach;
}

/** A script uses this to start replicas, and to say what happens to them and when. */
export class Stage {
  readonly timeline = new Timeline();
  readonly ledger: Ledger;
  readonly redis?: ClockedRedis;
  readonly nextSeed: () => number;
  readonly #replicas: Replica[] = [];
  readonly #pending: Promise<unknown>[] = [];

  constructor(setting: Setting, seed: number, redis?: ClockedRedis) {
    const random = seededRandom(seed);
    this.ledger = new Ledger(setting);
    this.redis = redis;
    this.nextSeed = () => Math.floor(random() * 2 ** 32);
  }

  join(service: string): Replica {
    const replica = { redis: 'up', receiver: 'up' } as Replica;
    replica.process = new Process(this, service, replica);
    this.#replicas.push(replica);
    return replica;
  }

  request(at: number, visit: Visit) {
    this.timeline.at(at, () => serve(this, visit));
  }

  flush(at: number, replica: Replica) {
    this.#incident('flush', at, replica, () => this.#pending.push(replica.process.flush()));
  }

  /** The new process takes the next request, while the old one shuts down or is killed. */
  replace(at: number, replica: Replica, how: 'restart' | 'kill') {
    this.#incident(how, at, replica, () => {
      const { process } = replica;
      if (how === 'kill') process.kill();
      else this.#pending.push(process.stop());
      replica.process = new Process(this, process.service, replica);
      replica.process.processor.update(this.ledger.budgets.at(-1)[1]);
    });
  }

  outage(at: number, millis: number, replica: Replica, of: 'redis' | 'receiver', reach: Reach) {
    const kind = of === 'redis' ? 'redis outage' : 'exporter outage';
    this.#incident(kind, at, replica, () => (replica[of] = reach), millis);
    this.timeline.at(at + millis, () => (replica[of] = 'up'));
  }

  /** Changes the budget of all replicas. */
  update(at: number, change: BudgetOptions) {
    this.timeline.at(at, () => {
      const { budgets } = this.ledger;
      budgets.push([this.ledger.windowOf(at) + 1, { ...budgets.at(-1)[1], ...change }]);
      for (const { process } of this.#replicas) process.processor.update(change);
    });
  }

  /** Runs up to a time, reading the books three times a window, and then shuts everything down. */
  async run(until: number) {
    const { timeline, ledger } = this;
    while (timeline.now < until) {
      await timeline.runUntil(Math.min(until, timeline.now + ledger.setting.windowMillis / 3));
      for (const { process } of this.#replicas) await process.readBooks();
    }
    ledger.end = timeline.now;
    const stops = this.#replicas.map(({ process }) => process.stop());
    await timeline.runThrough(Promise.all([...this.#pending, ...stops]));
    for (const process of ledger.processes) await process.readBooks();
  }

  #incident(kind: Incident['kind'], at: number, replica: Replica, act: () => unknown, millis = 0) {
    this.timeline.at(at, () => {
      const from = this.timeline.now;
      this.ledger.incidents.push({ kind, process: replica.process, from, to: from + millis });
      act();
    });
  }
}

export interface Script {
  setting: Setting;
  /** When all processes shut down. */
  until: number;
  direct(stage: Stage): void;
}

/** Plays a script. The seed gives the trace IDs and all other chance that the script does not. */
export async function play(script: Script, seed: number, redis?: ClockedRedis): Promise<Ledger> {
  if (script.setting.fleet) await redis.empty();
  const { random } = Math;
  const stage = new Stage(script.setting, seed, redis);
  Math.random = seededRandom(stage.nextSeed());
  // Without a logger, the warnings about outages would go to standard error.
  const log = process.env.SIMULATION_SEED
    ? (text) => console.log(stage.timeline.now, text)
    : () => {};
  diag.setLogger({ error: log, warn: log, info() {}, debug() {}, verbose() {} }, DiagLogLevel.WARN);
  try {
    script.direct(stage);
    await stage.run(script.until);
    return stage.ledger;
  } finally {
    stage.timeline.restoreClock();
    diag.disable();
    Math.random = random;
  }
}
