import type { Stratum } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import type { Part, TraceRecord } from '../trace/record.ts';
import type { Candidate } from '../window/candidate.ts';
import type { Admissions, News, Pins, Winner } from './protocol.ts';

/** A member exchanges news this many times in `holdMillis`. */
export const TICKS_PER_HOLD = 8;
/** The most long-running parts that one exchange announces. Every member has to read them all. */
const MAX_LONG_RUNNING = 1000;
/** The most winners, and the most partial traces, that wait for Redis to come back. Older ones have long left. */
const MAX_UNSENT = 10_000;

interface Admission {
  readonly traceId: string;
  readonly candidate: Candidate;
  readonly stratum: Stratum<TraceRecord>;
  readonly endTimeMillis: number;
  /** Whether this member had flushed in the window. Its earlier keys then must not rule this one out. */
  readonly followsFlush: boolean;
  /** When the part began and by when it is announced, on the monotonic clock. */
  readonly since: number;
  readonly due: number;
  /** Whether the part was too old for others to still have their own. */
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
  readonly #admissions = new WeakMap<Candidate, Admission>();
  /** When each long-running part is to be announced again. */
  readonly #renewals = new WeakMap<Part, number>();
  #admitted: Admission[] = [];
  #partial: string[] = [];
  #winners: Winner[] = [];
  /** The last time at which an announcement may have been late or lost. */
  #unreliableAt = -Infinity;

  constructor(config: Configuration, warnings: Warnings, holdMillis: number) {
    this.#config = config;
    this.#warnings = warnings;
    this.#holdMillis = holdMillis;
  }

  /** Whether it has news that no other member could do without. */
  get hasOutcomes(): boolean {
    return this.#winners.length + this.#partial.length > 0;
  }

  admitted(
    part: Part,
    candidate: Candidate,
    stratum: Stratum<TraceRecord>,
    endTimeMillis: number,
    followsFlush: boolean,
  ): void {
    const { since, record } = part;
    const due =
      Math.min(performance.now(), since + this.#holdMillis / 2) + this.#holdMillis / TICKS_PER_HOLD;
    const admission = {
      ...{ traceId: record.traceId, candidate, stratum, endTimeMillis, followsFlush },
      ...{ since, due, isStale: this.#isTooOld(part) },
    };
    this.#admitted.push(admission);
    this.#admissions.set(candidate, admission);
  }

  /** `sharedEnd` is the window's end, if the whole fleet decided. Otherwise its key may have been ruled out. */
  won({ traceId }: TraceRecord, candidate: Candidate, sharedEnd: number | undefined): void {
    const announcedAt =
      sharedEnd === undefined ? undefined : this.announcedAt(candidate, sharedEnd);
    this.#winners.push({ traceId, probability: candidate.probability, announcedAt });
  }

  letGo(traceId: string): void {
    this.#partial.push(traceId);
  }

  unreliable(): void {
    this.#unreliableAt = performance.now();
  }

  /** When the part of an admitted candidate began, on the monotonic clock. */
  beganAt(candidate: Candidate): number {
    return this.#admissions.get(candidate)!.since;
  }

  /** As in `Winner`, for a candidate that is decided at the end of this window. */
  announcedAt(candidate: Candidate, endTimeMillis: number): number | undefined {
    const { since, due, isStale, endTimeMillis: end } = this.#admissions.get(candidate)!;
    const sure = end === endTimeMillis && !isStale && since > this.#unreliableAt;
    return sure ? Math.ceil(Date.now() - performance.now() + due) : undefined;
  }

  /** Hands over all that is new. */
  take(activeParts: readonly Part[]): Announcement {
    const admitted = this.#admitted.splice(0).filter(({ candidate }) => candidate.heldIn);
    const [partial, winners] = [this.#partial.splice(0), this.#winners.splice(0)];
    const admissions: Admissions[] = [];
    const groups = new Map<Stratum<TraceRecord>, Admissions>();
    for (const { traceId, candidate, stratum, endTimeMillis, followsFlush } of admitted) {
      // The fleet gives a stratum no more places than a member that had to limit it.
      // Strata in rooms may gain some as others are merged.
      const limited = stratum.places * (stratum.placement.room ? 2 : 1);
      const most = stratum.seen > stratum.places ? limited : this.#config.settings.tracesPerWindow;
      const places = followsFlush ? Infinity : most;
      if (groups.get(stratum)?.endTimeMillis !== endTimeMillis) {
        admissions.push({ endTimeMillis, stratum: stratum.name, places, keys: [] });
        groups.set(stratum, admissions.at(-1)!);
      }
      groups.get(stratum)!.keys.push({ traceId, key: candidate.key });
    }
    return {
      news: { pins: this.#longRunning(activeParts), partial, winners },
      admissions,
      retry: () => {
        this.#admitted = admitted.concat(this.#admitted);
        this.#partial = partial.concat(this.#partial).slice(-MAX_UNSENT);
        this.#winners = winners.concat(this.#winners).slice(-MAX_UNSENT);
        for (const part of activeParts) this.#renewals.delete(part);
      },
    };
  }

  /** A part is announced when it is half of `holdMillis` old, and again whenever its age has doubled. */
  #longRunning(parts: readonly Part[]): Pins[] {
    const [now, half] = [performance.now(), this.#holdMillis / 2];
    const due = parts.filter(
      (part) =>
        now >= (this.#renewals.get(part) ?? 0) && now - part.since >= half && !this.#isTooOld(part),
    );
    if (due.splice(MAX_LONG_RUNNING).length > 0) {
      this.unreliable();
      this.#warnings.warn(
        'long-running',
        'too many requests outlast half of holdMillis, so their traces may lack parts. Raise holdMillis',
      );
    }
    const byPause = new Map<number, string[]>();
    for (const part of due) {
      const doublings = Math.floor(Math.log2((now - part.since) / half));
      const pause = Math.min(half * 2 ** doublings, this.#config.settings.windowMillis);
      this.#renewals.set(part, now + pause);
      if (!byPause.has(pause)) byPause.set(pause, []);
      byPause.get(pause)!.push(part.record.traceId);
    }
    return [...byPause].map(([pause, traceIds]) => ({
      millis: pause + this.#holdMillis,
      traceIds,
    }));
  }

  /** By this age it has been offered, and it may never end. */
  #isTooOld({ since }: Part): boolean {
    const { maxTraceAgeMillis, windowMillis } = this.#config.settings;
    return performance.now() - since > maxTraceAgeMillis + windowMillis;
  }
}
