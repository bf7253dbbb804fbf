import { backgroundTimer, type Warnings } from '@otel-reservoir/common';
import type { Assembler } from '../trace/assembler.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Candidate } from '../window/candidate.ts';
import { Announcer, TICKS_PER_HOLD } from './announcer.ts';
import { HeldParts } from './held-parts.ts';
import { Listener, type ListenerParts } from './listener.ts';
import type { NewsChannel } from './protocol.ts';

/** How long a member that shuts down waits for the winners of others that do so too. */
const LINGER_MILLIS = 300;
/** An announcement is answered within this many ticks, by a member that has let spans of the trace go. */
const TICKS_TO_ANSWER = 3;

/** Has this member export its part of a trace that wins anywhere in the fleet. It runs the exchange of news. */
export class Completion {
  readonly announcer: Announcer;
  readonly listener: Listener;
  readonly held: HeldParts;
  readonly #warnings: Warnings;
  readonly #assembler: Assembler;
  readonly #channel: NewsChannel;
  readonly #onChange: (record: TraceRecord) => void;
  readonly #tickMillis: number;
  /** The latest exchange, which resolves with whether it worked. The next one waits for it. */
  #last: Promise<boolean> | undefined;
  #lastEndedAt = Infinity;
  #failing = false;
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  /** `onChange` gets the traces that news or the passing of time has made ready to be settled. */
  constructor(
    parts: ListenerParts & { readonly assembler: Assembler },
    channel: NewsChannel,
    onChange: (record: TraceRecord) => void,
  ) {
    const { holdMillis } = channel;
    this.#warnings = parts.warnings;
    this.#assembler = parts.assembler;
    this.#channel = channel;
    this.#onChange = onChange;
    this.#tickMillis = holdMillis / TICKS_PER_HOLD;
    this.announcer = new Announcer(parts.config, parts.warnings, holdMillis);
    this.listener = new Listener(parts, this.announcer, holdMillis);
    this.held = new HeldParts(({ traceId }) => this.listener.heardAt(traceId) !== undefined);
  }

  start(): void {
    void this.#tick();
  }

  /** Whether a beaten trace is still to be kept. */
  holds(record: TraceRecord): boolean {
    return !this.#stopped && this.held.holds(record);
  }

  /**
   * Whether the other members will send their parts of a trace that wins here now, or have said that
   * they cannot. They must hear of it while they hold those parts, or have had time to answer.
   */
  assures({ traceId }: TraceRecord, winner: Candidate): boolean {
    const now = performance.now();
    const toldAt = this.listener.heardAt(traceId) ?? now;
    const isInTime =
      toldAt - this.announcer.beganAt(winner) <= (TICKS_PER_HOLD - 1) * this.#tickMillis;
    const isAnswered = now - toldAt >= TICKS_TO_ANSWER * this.#tickMillis;
    return !this.#failing && !this.#stopped && (isInTime || isAnswered);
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
    if (this.#failing || this.held.size === 0) return;
    await new Promise((resolve) => setTimeout(resolve, LINGER_MILLIS));
    await this.catchUp();
  }

  /** From now on nothing is held. */
  stop(): void {
    this.#stopped = true;
    this.held.clear();
    clearTimeout(this.#timer);
  }

  async #tick(): Promise<void> {
    const began = performance.now();
    const worked = await this.#exchange();
    if (this.#stopped) return;
    const elapsed = performance.now() - began;
    this.#timer = backgroundTimer(Math.max(0, this.#tickMillis - elapsed), () => void this.#tick());
    this.listener.expire();
    const ticks = worked ? 1 : Math.max(1, Math.round(elapsed / this.#tickMillis));
    this.#passOn(() => this.held.advance(ticks));
  }

  /** It never rejects, and never calls Redis from within the application's span. */
  #exchange(): Promise<boolean> {
    return (this.#last = Promise.resolve(this.#last).then(async () => {
      const announcement = this.announcer.take(this.#assembler.activeParts);
      const news = await this.#channel.exchange(announcement.news, announcement.admissions);
      const late = performance.now() - this.#lastEndedAt > 3 * this.#tickMillis;
      this.#lastEndedAt = performance.now();
      this.#failing = !news;
      if (!news || late) this.announcer.unreliable();
      if (news) this.#passOn(() => this.listener.hear(news).keys());
      else {
        this.listener.unreliable();
        announcement.retry();
      }
      return !this.#failing;
    }));
  }

  #passOn(changed: () => Iterable<TraceRecord>): void {
    try {
      for (const record of changed()) this.#onChange(record);
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
  }
}
