import type { Stratum } from '@otel-reservoir/algorithms/internal';
import type { Warnings } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import type { Candidate } from '../model/candidate.ts';
import type { Admissions, News, Pins, Winner } from '../model/trace-news.ts';
import type { Part, TraceRecord } from '../model/trace-record.ts';
import { TICKS_PER_HOLD } from './held-parts.ts';

/** The most long-running parts that one exchange announces. Every member has to read them all. */
const MAX_LONG_RUNNING = 1000;

interface Admission {
  readonly traceId: string;
  readonly candidate: Candidate;
  readonly stratum: Stratum<TraceRecord>;
  readonly endTimeMillis: number;
  /** When the part began and by when it is announced, on the monotonic clock. */
  readonly since: number;
  readonly due: number;
}

/** Gathers what this member has to tell the fleet. */
export class Announcer {
  readonly #settings: Settings;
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

  constructor(settings: Settings, warnings: Warnings, holdMillis: number) {
    this.#settings = settings;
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
  ): void {
    const { since, record } = part;
    const due =
      Math.min(performance.now(), since + this.#holdMillis / 2) + this.#holdMillis / TICKS_PER_HOLD;
    const admission = { traceId: record.traceId, candidate, stratum, endTimeMillis, since, due };
    this.#admitted.push(admission);
    if (!this.#isTooOld(part)) this.#admissions.set(candidate, admission);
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

  /** As in `Winner`, for a candidate that is decided at the end of this window. */
  announcedAt(candidate: Candidate, endTimeMillis: number): number | undefined {
    const admission = this.#admissions.get(candidate);
    const sure = admission?.endTimeMillis === endTimeMillis && admission.since > this.#unreliableAt;
    return sure ? Math.ceil(Date.now() - performance.now() + admission.due) : undefined;
  }

  /** Hands over all that is new. */
  take(activeParts: readonly Part[]): [News, Admissions[]] {
    const groups = new Map<Stratum<TraceRecord>, Admissions>();
    for (const { traceId, candidate, stratum, endTimeMillis } of this.#admitted) {
      if (!candidate.heldIn) continue;
      // The fleet gives a stratum no more places than a member that had to limit it.
      const places =
        stratum.seen > stratum.places ? stratum.places : this.#settings.tracesPerWindow;
      if (groups.get(stratum)?.endTimeMillis !== endTimeMillis)
        groups.set(stratum, { endTimeMillis, stratum: stratum.name, places, keys: [] });
      groups.get(stratum)!.keys.push({ traceId, key: candidate.key });
    }
    const news = {
      pins: this.#longRunning(activeParts),
      partial: this.#partial,
      winners: this.#winners,
    };
    [this.#admitted, this.#partial, this.#winners] = [[], [], []];
    return [news, [...groups.values()]];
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
      const pause = Math.min(half * 2 ** doublings, this.#settings.windowMillis);
      this.#renewals.set(part, now + pause);
      if (!byPause.has(pause)) byPause.set(pause, []);
      byPause.get(pause)!.push(part.record.traceId);
    }
    return [...byPause].map(([pause, traceIds]) => ({
      millis: pause + this.#holdMillis,
      traceIds,
    }));
  }

  /** By this age it has been judged, and it may never end. */
  #isTooOld({ since }: Part): boolean {
    const { maxTraceAgeMillis, windowMillis } = this.#settings;
    return performance.now() - since > maxTraceAgeMillis + windowMillis;
  }
}
