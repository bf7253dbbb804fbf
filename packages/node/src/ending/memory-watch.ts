import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { resourceLimits } from 'node:worker_threads';
import { untraced } from '@otel-reservoir/common';

const CHECK_MILLIS = 250;
/** Memory is short when less than this part of a limit is free, or would be in a second. */
const SHORT = 1 / 4;
/** While it stays short, traces wait no longer than in the SDK's batch processor. */
const REPEAT_MILLIS = 5000;
/** The files of version 2 and version 1 of Linux's control groups. */
const CGROUP_STATS = ['/sys/fs/cgroup/memory.stat', '/sys/fs/cgroup/memory/memory.stat'];

/**
 * Calls `flush` when the heap or the container's memory becomes short, and again whenever what is
 * free has halved. No code runs once either is used up.
 */
export function watchMemory(flush: () => void): void {
  const gauges = [heapGauge(), containerGauge()].filter((gauge) => gauge !== undefined);
  let before = 0;
  let flushed = { at: -Infinity, free: 1 };
  const check = (): void => {
    const [now, free] = [performance.now(), Math.min(...gauges.map((gauge) => gauge()))];
    const inASecond = free - (Math.max(0, before - free) * 1000) / CHECK_MILLIS;
    before = free;
    if (inASecond >= SHORT) return;
    if (now < flushed.at + REPEAT_MILLIS && Math.max(free, 0) >= flushed.free / 2) return;
    flushed = { at: now, free };
    flush();
  };
  untraced(() => setInterval(check, CHECK_MILLIS).unref());
}

/** Each gauge gives the part of a limit that is free. */
type Gauge = () => number;

function heapGauge(): Gauge | undefined {
  // Bun has no such limit, and walks its whole heap to answer.
  if ('bun' in process.versions) return undefined;
  // V8's own figure includes room for young objects, which a leak cannot use: up to 192 MB.
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`;
  const flag = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const megabytes = Number(flag) || resourceLimits?.maxOldGenerationSizeMb;
  const total = getHeapStatistics().heap_size_limit;
  const limit = megabytes ? megabytes * 2 ** 20 : Math.max(total - 192 * 2 ** 20, total / 2);
  return () => 1 - getHeapStatistics().used_heap_size / Math.min(limit, total);
}

function containerGauge(): Gauge | undefined {
  const limit = process.constrainedMemory?.();
  if (!limit || limit >= totalmem()) return undefined;
  return () => {
    const besideUs = 1 - process.memoryUsage.rss() / limit;
    // Other processes count too, but cached files do not: the kernel gives those up.
    const available = (process.availableMemory?.() ?? limit) / limit;
    return Math.min(besideUs, available + cachedBytes() / limit);
  };
}

function cachedBytes(): number {
  for (const path of CGROUP_STATS) {
    try {
      const lines = readFileSync(path, 'utf8').matchAll(/^(?:in)?active_file (\d+)/gm);
      return [...lines].reduce((total, [, bytes]) => total + Number(bytes), 0);
    } catch {
      // The system has the other version, or neither.
    }
  }
  return 0;
}
