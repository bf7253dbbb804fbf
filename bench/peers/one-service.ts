import type { Request } from '../accuracy/traffic.ts';
import type { StoredTrace } from './backend.ts';
import type { Deployment } from './deployment.ts';
import { cpuSeconds, peakMiB } from './meters.ts';
import { pathOf, play, sleepUntil, type Answer } from './play.ts';
import { WINDOW_MILLIS } from './traffic.ts';

interface Usage {
  readonly appSeconds: number;
  readonly collectorSeconds: number;
  readonly bytes: number;
}

export interface Run {
  /** This covers the time from the end of the warm-up to the last delivery. */
  readonly usage: Usage;
  readonly appMiB: number;
  readonly collectorMiB: number;
  readonly answers: readonly Answer[];
  readonly traces: readonly StoredTrace[];
}

export async function runOneService(
  deployment: Deployment,
  requests: readonly Request[],
  startMillis: number,
): Promise<Run> {
  const { pid, port } = deployment.apps[0]!;
  const [answers, before] = await Promise.all([
    play(requests, startMillis, (...args) => `http://127.0.0.1:${port}${pathOf(...args)}`),
    sleepUntil(startMillis + WINDOW_MILLIS).then(() => usageOf(deployment)),
  ]);
  const after = usageOf(deployment);
  return {
    usage: {
      appSeconds: after.appSeconds - before.appSeconds,
      collectorSeconds: after.collectorSeconds - before.collectorSeconds,
      bytes: after.bytes - before.bytes,
    },
    appMiB: peakMiB(pid),
    collectorMiB: peakMiB(deployment.collector.pid),
    answers,
    traces: deployment.backend.traces(),
  };
}

function usageOf({ apps, collector, meter }: Deployment): Usage {
  return {
    appSeconds: cpuSeconds(apps[0]!.pid),
    collectorSeconds: cpuSeconds(collector.pid),
    bytes: meter.bytes(),
  };
}
