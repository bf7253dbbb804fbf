import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { sum } from '../support/statistics.ts';

/** Windows are long, and end only when a test skips its members' clocks past a boundary. */
export const HOUR = 3_600_000;
/** This time is far ahead of Redis's own clock. */
export const START = Date.UTC(2100, 0, 1) + HOUR / 2;

export interface MemberSetUp {
  options?: object;
  fleetOptions?: object;
  /** Null means the real time. */
  startMillis?: number | null;
  /** This is false where no Redis is running. */
  connects?: boolean;
}

/** Starting a process costs more than most tests do, so it serves one member after another. */
const idle: ChildProcess[] = [];

async function startProcess() {
  const child = fork(new URL('member-process.ts', import.meta.url), { execArgv: [] });
  await once(child, 'message');
  return child;
}

/** Starts a member in its own process. Call it with a command, and get what it exported since. */
export async function startMember(
  url: string,
  seed: number,
  { options, fleetOptions, startMillis = START, connects = true }: MemberSetUp = {},
) {
  const setUp = {
    url,
    seed,
    startMillis,
    options: { tracesPerWindow: 60, windowMillis: HOUR, ...options },
    fleetOptions: { settleMillis: 500, ...fleetOptions },
  };
  const child = idle.pop() ?? (await startProcess());

  const member = async (command: string, argument?: unknown) => {
    child.send([command, argument]);
    const [{ traces, warnings, reports }] = await once(child, 'message');
    Object.assign(member, { warnings, reports });
    return traces as { id: string; route: string; count: number }[];
  };
  onTestFinished(async ({ task }) => {
    if (child.killed || task.result?.state === 'fail') return void child.kill();
    await member('vanish');
    idle.push(child);
  });
  await member('start', setUp);
  if (connects) await member('connected');
  await member('join');
  return Object.assign(member, { kill: () => child.kill('SIGKILL') }) as typeof member & {
    warnings: string[];
    reports;
    kill;
  };
}

export type Member = Awaited<ReturnType<typeof startMember>>;

export const startMembers = (url: string, count: number, setUp?: MemberSetUp) =>
  Promise.all(Array.from({ length: count }, (_, i) => startMember(url, i + 1, setUp)));

export const tell = async (members: Member[], command: string, argument?: unknown) =>
  (await Promise.all(members.map((member) => member(command, argument)))).flat();

/** Runs one window in which each member serves 500 requests, and returns what they exported. */
export async function busyWindow(members: Member[]) {
  await tell(members, 'traffic', { '/': 500 });
  return tell(members, 'boundary');
}

/** Returns how many traces these are, and how many they stand for. */
export const totals = (traces) => [
  traces.length,
  Math.round(1e6 * sum(traces.map(({ count }) => count))) / 1e6,
];
