import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { environment } from '../../test/support/run.ts';
import { Load } from './load.ts';
import type { SetUp } from './set-ups.ts';

const WARM_REQUESTS = 12_000;
const MEASURED_REQUESTS = 16_000;
/** A turn has this many, or three for each connection. */
const MIN_TURN_REQUESTS = 400;

export interface Measured {
  /** Of all threads, for one request. */
  readonly cpuMicros: number;
  /** Those that one request starts, sampled or not. */
  readonly spans: number;
  readonly p99Millis: number;
  readonly rssMiB: number;
  readonly startMillis: number;
}

export interface Conditions {
  /** A project that has `app.cjs`, `floor.cjs` and the packages. */
  readonly cwd: string;
  readonly node: string;
  /** Arguments for Node that both set-ups get. */
  readonly flags: readonly string[];
  readonly endpoint: string;
  readonly connections: number;
}

interface Server {
  readonly child: ChildProcess;
  readonly load: Load;
  readonly startMillis: number;
}

interface Usage {
  readonly cpuMicros: number;
  readonly rss: number;
  readonly spans: number;
}

/** Starts each set-up in a new process, warms it, and measures it. The results are in that order. */
export async function measurePair(
  setUps: readonly SetUp[],
  conditions: Conditions,
): Promise<Measured[]> {
  const servers: Server[] = [];
  for (const setUp of setUps) servers.push(await start(setUp, conditions));
  const ask = (message: string): Promise<Usage[]> =>
    Promise.all(servers.map(({ child }) => usageOf(child, message)));
  const perTurn = Math.max(MIN_TURN_REQUESTS, 3 * conditions.connections);
  await takeTurns(servers, WARM_REQUESTS, perTurn);
  const before = await ask('usage');
  const latencies = await takeTurns(servers, MEASURED_REQUESTS, perTurn);
  const after = await ask('count spans');
  await takeTurns(servers, perTurn, perTurn);
  const counted = await ask('usage');
  for (const { child, load } of servers) {
    load.close();
    child.kill('SIGKILL');
    await once(child, 'exit');
  }

  return servers.map(({ startMillis }, index) => {
    const sorted = latencies[index]!.sort((a, b) => a - b);
    return {
      cpuMicros: (after[index]!.cpuMicros - before[index]!.cpuMicros) / sorted.length,
      spans: counted[index]!.spans / perTurn,
      p99Millis: sorted[Math.floor(0.99 * sorted.length)]!,
      rssMiB: after[index]!.rss / 2 ** 20,
      startMillis,
    };
  });
}

async function start(
  { label, preload, variables, flags: own = [] }: SetUp,
  { cwd, node, flags, endpoint, connections }: Conditions,
): Promise<Server> {
  const began = performance.now();
  const child = fork('app.cjs', {
    cwd,
    execPath: node,
    execArgv: [...flags, ...own, '--require', preload],
    env: environment(endpoint, { OTEL_SERVICE_NAME: 'shop', ...variables }),
  });
  child.once('exit', (code, signal) => {
    if (!child.killed) throw new Error(`The app of '${label}' ended with ${code ?? signal}`);
  });
  const [port] = (await once(child, 'message')) as [number];
  const startMillis = performance.now() - began;
  return { child, load: new Load(port, connections), startMillis };
}

/** The processes take short turns, so that a change in the machine's speed hits both alike. */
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

async function usageOf(child: ChildProcess, message: string): Promise<Usage> {
  child.send(message);
  return ((await once(child, 'message')) as [Usage])[0];
}
