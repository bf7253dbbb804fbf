import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { getHeapSpaceStatistics, getHeapStatistics } from 'node:v8';
import { resourceLimits } from 'node:worker_threads';
import { untraced } from '@otel-reservoir/common';

const CHECK_MILLIS = 250;
/** Memory is short when less than this part of a limit is free, or would be in a second. */
const SHORT = 1 / 4;
/** A low is forgotten once memory has stayed clear of it for this many checks: ten minutes. */
const CHECKS_REMEMBERED = 2400;
/** The files of version 2 and version 1 of Linux's control groups. */
const CGROUP_STATS = ['/sys/fs/cgroup/memory.stat', '/sys/fs/cgroup/memory/memory.stat'];

/** A gauge gives the part of a limit that is free. */
type Gauge = () => number;

/** Calls `flush` while the heap or the container's memory is running out. No code runs afterwards. */
export function watchMemory(flush: () => void): void {
  const gauges = [heapGauge(), containerGauge()].filter((gauge) => gauge !== undefined);
  const alarms = gauges.map((gauge) => new Alarm(gauge));
  const check = (): void => {
    if (alarms.filter((alarm) => alarm.rings()).length > 0) flush();
  };
  untraced(() => setInterval(check, CHECK_MILLIS).unref());
}

/**
 * Rings when memory is short, and has fallen a third below its last low. Each flush spends places
 * early, so an application that merely lives near its limit must not set this off again and again.
 */
export class Alarm {
  readonly #gauge: Gauge;
  #checks = 0;
  #before = 0;
  #low = 1;
  #recentLow = 1;

  constructor(gauge: Gauge) {
    this.#gauge = gauge;
  }

  rings(): boolean {
    const free = this.#gauge();
    const inASecond = free - (Math.max(0, this.#before - free) * 1000) / CHECK_MILLIS;
    this.#before = free;
    this.#recentLow = Math.min(this.#recentLow, free);
    if (++this.#checks % CHECKS_REMEMBERED === 0)
      [this.#low, this.#recentLow] = [Math.max(this.#low, this.#recentLow), 1];
    // A limit is an estimate, so steps of a hundredth go on below zero.
    if (inASecond >= SHORT || free > this.#low - Math.max(this.#low / 3, 0.01)) return false;
    this.#low = free;
    return true;
  }
}

/** Young objects come and go by the megabyte, and have room of their own, so they do not count. */
function heapGauge(): Gauge | undefined {
  // Bun has no such limit, and walks its whole heap to answer.
  if ('bun' in process.versions) return undefined;
  const limit = oldSpaceLimit();
  return () => {
    const old = getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith('new'));
    return 1 - old.reduce((total, space) => total + space.space_used_size, 0) / limit;
  };
}

/** V8 tells only the sum with the young objects' room. That is a tenth at most, unless flags say so. */
function oldSpaceLimit(): number {
  const flags = `${process.env.NODE_OPTIONS} ${process.execArgv.join(' ')}`.replaceAll('_', '-');
  const flag = (name: string): number =>
    Number([...flags.matchAll(new RegExp(`--${name}[= ]([\\d.]+)`, 'g'))].at(-1)?.[1]);
  const memory = Math.min(process.constrainedMemory?.() || Infinity, totalmem());
  const megabytes = flag('max-old-space-size') || resourceLimits?.maxOldGenerationSizeMb || NaN;
  const chosen = (flag('max-old-space-size-percentage') / 100) * memory || megabytes * 2 ** 20;
  const sum = getHeapStatistics().heap_size_limit;
  return Math.min(chosen || 0.9 * sum, sum);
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
