import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { environment } from '../../test/support/run.ts';
import { Load } from './load.ts';
import type { SetUp } from './set-ups.ts';

const WARM_REQUESTS = 15_000;
const MEASURED_REQUESTS = 30_000;
/** A turn has this many, or three for each connection. */
const MIN_TURN_REQUESTS = 250;

export interface Measured {
  readonly cpuMicros: number;
  readonly p99Millis: number;
  readonly rssMiB: number;
  readonly startMillis: number;
}

export interface Conditions {
  /** A project that has `app.cjs` and the packages. */
  readonly cwd: string;
  readonly endpoint: string;
  readonly connections: number;
}

interface Server {
  readonly child: ChildProcess;
  readonly load: Load;
  readonly startMillis: number;
}

/** Starts each set-up in a new process, warms it, and measures it. The results are in that order. */
export async function measureRound(
  setUps: readonly SetUp[],
  conditions: Conditions,
): Promise<Measured[]> {
  const servers: Server[] = [];
  for (const setUp of setUps) servers.push(await start(setUp, conditions));
  const perTurn = Math.max(MIN_TURN_REQUESTS, 3 * conditions.connections);
  await takeTurns(servers, WARM_REQUESTS, perTurn);
  const before = await Promise.all(servers.map(usageOf));
  const latencies = await takeTurns(servers, MEASURED_REQUESTS, perTurn);
  const after = await Promise.all(servers.map(usageOf));
  for (const { child, load } of servers) {
    load.close();
    child.kill('SIGKILL');
  }

  return servers.map(({ startMillis }, index) => {
    const sorted = latencies[index]!.sort((a, b) => a - b);
    return {
      cpuMicros: (after[index]!.cpuMicros - before[index]!.cpuMicros) / sorted.length,
      p99Millis: sorted[Math.floor(0.99 * sorted.length)]!,
      rssMiB: after[index]!.rss / 2 ** 20,
      startMillis,
    };
  });
}

async function start(
  { preload, variables }: SetUp,
  { cwd, endpoint, connections }: Conditions,
): Promise<Server> {
  const began = performance.now();
  const child = fork('app.cjs', {
    cwd,
    execArgv: ['--require', preload],
    env: environment(endpoint, { OTEL_SERVICE_NAME: 'shop', ...variables }),
  });
  const [port] = (await once(child, 'message')) as [number];
  const startMillis = performance.now() - began;
  return { child, load: new Load(port, connections), startMillis };
}

/** The processes take short turns, so that a change in the machine's speed hits all alike. */
async function takeTurns(
  servers: readonly Server[],
  requests: number,
  perTurn: number,
): Promise<number[][]> {
  const turns = servers.map(({ load }) => ({ load, latencies: [] as number[] }));
  for (let turn = 0; turn * perTurn < requests; turn++) {
    for (const { load, latencies } of turn % 2 === 0 ? turns : turns.toReversed())
      latencies.push(...(await load.run(perTurn)));
  }
  return turns.map(({ latencies }) => latencies);
}

async function usageOf({ child }: Server): Promise<{ cpuMicros: number; rss: number }> {
  child.send('usage');
  return ((await once(child, 'message')) as [{ cpuMicros: number; rss: number }])[0];
}
