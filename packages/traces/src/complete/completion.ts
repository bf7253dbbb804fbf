import { backgroundTimer, type Warnings } from '@otel-reservoir/common';
import type { Settings } from '../config/settings.ts';
import type { Segment } from '../model/segment.ts';
import type { NewsChannel } from '../model/trace-news.ts';
import type { Part, TraceRecord } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import type { Completer, Settler } from '../settle/settler.ts';
import { Announcer } from './announcer.ts';
import { HeldParts, TICKS_PER_HOLD } from './held-parts.ts';
import { Listener } from './listener.ts';

/** How long a member that shuts down waits for the winners of others that do so too. */
const LINGER_MILLIS = 300;

/** Has this member export its part of a trace that wins anywhere in the fleet. It runs the exchange of news. */
export class Completion implements Completer {
  readonly announcer: Announcer;
  readonly listener: Listener;
  readonly #warnings: Warnings;
  readonly #settler: Settler;
  readonly #channel: NewsChannel;
  readonly #activeParts: () => Part[];
  readonly #held: HeldParts;
  readonly #tickMillis: number;
  /** The latest exchange, which resolves with whether it worked. The next one waits for it. */
  #last: Promise<boolean> | undefined;
  #lastEndedAt = Infinity;
  #failing = false;
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(
    settings: Settings,
    warnings: Warnings,
    table: TraceTable,
    settler: Settler,
    channel: NewsChannel,
    activeParts: () => Part[],
  ) {
    const { holdMillis } = channel;
    this.#warnings = warnings;
    this.#settler = settler;
    this.#channel = channel;
    this.#activeParts = activeParts;
    this.#tickMillis = holdMillis / TICKS_PER_HOLD;
    this.announcer = new Announcer(settings, warnings, holdMillis);
    this.listener = new Listener(settings, warnings, table, this.announcer, holdMillis);
    this.#held = new HeldParts(settler, this.listener.heard);
  }

  start(): void {
    void this.#tick();
  }

  judged(segment: Segment): void {
    this.#held.restart(segment.record);
    this.listener.judged(segment);
  }

  holds(record: TraceRecord): boolean {
    return !this.#stopped && this.#held.holds(record);
  }

  dropped({ traceId }: TraceRecord): void {
    this.listener.letGo(traceId);
  }

  /** Lets held parts go early, for as long as `excess` is above 0. */
  giveWay(excess: () => number): void {
    if (this.#held.giveWay(excess)) this.listener.unreliable();
  }

  /** Exchanges news now, for a process that may not run again. It does not wait out an outage. */
  async catchUp(): Promise<void> {
    if (!this.#failing && (await this.#last) !== false) await this.#exchange();
  }

  /** Resolves when this member has heard from the fleet once, or has failed to. */
  async joined(): Promise<void> {
    if (this.#lastEndedAt === Infinity) await this.#last;
  }

  async sendOutcomes(): Promise<void> {
    if (this.announcer.hasOutcomes) await this.catchUp();
  }

  /** After the last decision: names our winners, and gives other members a moment to name theirs. */
  async linger(): Promise<void> {
    await this.sendOutcomes();
    if (this.#failing || this.#held.size === 0) return;
    await new Promise((resolve) => setTimeout(resolve, LINGER_MILLIS));
    await this.catchUp();
  }

  /** From now on nothing is held. */
  stop(): void {
    this.#stopped = true;
    this.#held.clear();
    clearTimeout(this.#timer);
  }

  async #tick(): Promise<void> {
    const began = performance.now();
    const worked = await this.#exchange();
    if (this.#stopped) return;
    const elapsed = performance.now() - began;
    this.#timer = backgroundTimer(Math.max(0, this.#tickMillis - elapsed), () => void this.#tick());
    this.#guard(() => {
      this.listener.heard.expire();
      this.#held.advance(worked ? 1 : Math.max(1, Math.round(elapsed / this.#tickMillis)));
    });
  }

  /** It never rejects, and never calls Redis from within the application's span. */
  #exchange(): Promise<boolean> {
    return (this.#last = Promise.resolve(this.#last).then(async () => {
      const news = await this.#channel.exchange(...this.announcer.take(this.#activeParts()));
      const late = performance.now() - this.#lastEndedAt > 3 * this.#tickMillis;
      this.#lastEndedAt = performance.now();
      this.#failing = !news;
      if (!news || late) this.announcer.unreliable();
      if (!news) this.listener.unreliable();
      this.#guard(() => {
        for (const record of news ? this.listener.hear(news).keys() : [])
          this.#settler.settle(record);
      });
      return !this.#failing;
    }));
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
  }
}
