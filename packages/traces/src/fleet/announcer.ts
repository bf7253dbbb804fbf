import type { Warnings } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import { groupBy } from '../config/lists.ts';
import type { Claim } from '../trace/claim.ts';
import type { Request } from '../trace/request.ts';
import type { Segment } from '../trace/segment.ts';
import type { Admissions, News, Pins } from './protocol.ts';

/** A member exchanges news this many times in `holdMillis`. */
export const TICKS_PER_HOLD = 8;
/** The most long-running requests that one exchange announces. Every member has to read them all. */
const MAX_LONG_RUNNING = 1000;
/** The most of each kind of news that waits for Redis to come back. Older traces have long left. */
const MAX_UNSENT = 10_000;

interface Admission {
  readonly id: string;
  readonly claim: Claim;
  readonly endTimeMillis: number;
  /** Whether this member had flushed in the window. Its earlier keys then must not rule this one out. */
  readonly followsFlush: boolean;
  /** When the request began and by when it is announced, on the monotonic clock. */
  readonly since: number;
  readonly due: number;
  /** Whether the request was too old for others to still have their own. */
  readonly isStale: boolean;
}

/** What one exchange sends. */
export interface Announcement {
  readonly news: News;
  readonly admissions: Admissions[];
  /** Has all of it sent again with the next exchange. */
  retry(): void;
}

/** Gathers what this member has to tell the fleet. */
export class Announcer {
  readonly #config: Configuration;
  readonly #warnings: Warnings;
  readonly #holdMillis: number;
  readonly #admissions = new WeakMap<Claim, Admission>();
  /** When each long-running request is to be announced again. */
  readonly #renewals = new WeakMap<Request, number>();
  #admitted: Admission[] = [];
  #partial: string[] = [];
  #winners: News['winners'][number][] = [];
  /** The last time at which an announcement may have been late or lost. */
  #unreliableAt = -Infinity;
  /** The end of the last window in which this member decided something alone. */
  #flushedIn = 0;

  constructor(config: Configuration, warnings: Warnings, holdMillis: number) {
    this.#config = config;
    this.#warnings = warnings;
    this.#holdMillis = holdMillis;
  }

  /** Whether it has news that no other member could do without. */
  get hasOutcomes(): boolean {
    return this.#winners.length + this.#partial.length > 0;
  }

  admitted({ request, claim }: Segment, endTimeMillis: number): void {
    const since = request.activeSince;
    const due =
      Math.min(performance.now(), since + this.#holdMillis / 2) + this.#holdMillis / TICKS_PER_HOLD;
    const admission = {
      ...{ id: request.trace.id, claim, endTimeMillis, since, due },
      ...{ followsFlush: this.#flushedIn === endTimeMillis, isStale: this.#isTooOld(request) },
    };
    this.#admitted.push(admission);
    this.#admissions.set(claim, admission);
  }

  flushed(endTimeMillis: number): void {
    this.#flushedIn = endTimeMillis;
  }

  /** `sureIn` is the window's end, unless better keys may have kept the claim from being announced. */
  won(id: string, claim: Claim, sureIn: number | undefined, isEarly: boolean): void {
    const announcedAt = sureIn === undefined ? 0 : this.announcedAt(claim, sureIn);
    this.#winners.push({ id, probability: claim.probability, announcedAt, isEarly });
  }

  letGo(id: string): void {
    if (this.#partial.length < MAX_UNSENT) this.#partial.push(id);
  }

  unreliable(): void {
    this.#unreliableAt = performance.now();
  }

  /** When the request of an admitted claim began, on the monotonic clock. */
  beganAt(claim: Claim): number {
    return this.#admissions.get(claim)!.since;
  }

  /** As in `Winner`, for a claim that is decided in the window with this end. */
  announcedAt(claim: Claim, endTimeMillis: number): number {
    const { since, due, isStale, endTimeMillis: end } = this.#admissions.get(claim)!;
    const isSure = end === endTimeMillis && !isStale && since > this.#unreliableAt;
    return isSure ? Math.ceil(Date.now() - performance.now() + due) : 0;
  }

  /** Hands over all that is new. */
  take(active: readonly Request[]): Announcement {
    const admitted = this.#admitted.splice(0).filter(({ claim }) => claim.isHeld);
    const [partial, winners] = [this.#partial.splice(0), this.#winners.splice(0)];
    const admissions = [...groupBy(admitted, ({ claim }) => claim.stratum!.current)].flatMap(
      ([stratum, same]) =>
        [...groupBy(same, ({ endTimeMillis }) => endTimeMillis)].map(([endTimeMillis, some]) => ({
          endTimeMillis,
          stratum: stratum.name,
          // The fleet gives a stratum no more places than any of its members has for it.
          places: some.some(({ followsFlush }) => followsFlush) ? Infinity : stratum.places,
          keys: some.map(({ id, claim }) => ({ id, key: claim.key })),
        })),
    );
    return {
      news: { pins: this.#longRunning(active), partial, winners },
      admissions,
      retry: () => {
        this.#admitted = admitted.concat(this.#admitted);
        this.#partial = partial.concat(this.#partial).slice(-MAX_UNSENT);
        this.#winners = winners.concat(this.#winners).slice(-MAX_UNSENT);
        for (const request of active) this.#renewals.delete(request);
      },
    };
  }

  /** A request is announced when it is half of `holdMillis` old, and again whenever its age has doubled. */
  #longRunning(requests: readonly Request[]): Pins[] {
    const [now, half] = [performance.now(), this.#holdMillis / 2];
    const due = requests.filter(
      (one) =>
        now >= (this.#renewals.get(one) ?? 0) &&
        now - one.activeSince >= half &&
        !this.#isTooOld(one),
    );
    if (due.splice(MAX_LONG_RUNNING).length > 0) {
      this.unreliable();
      this.#warnings.warn(
        'long-running',
        'too many requests outlast half of holdMillis, so their traces may lack parts. Raise holdMillis',
      );
    }
    const byPause = groupBy(due, (request) => {
      const doublings = Math.floor(Math.log2((now - request.activeSince) / half));
      const pause = Math.min(half * 2 ** doublings, this.#config.settings.windowMillis);
      this.#renewals.set(request, now + pause);
      return pause;
    });
    return [...byPause].map(([pause, some]) => ({
      millis: pause + this.#holdMillis,
      ids: some.map(({ trace }) => trace.id),
    }));
  }

  /** By this age it has been offered, and it may never end. */
  #isTooOld({ activeSince }: Request): boolean {
    const { maxTraceAgeMillis, windowMillis } = this.#config.settings;
    return performance.now() - activeSince > maxTraceAgeMillis + windowMillis;
  }
}
