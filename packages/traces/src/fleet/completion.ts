import { backgroundTimer, type Warnings } from '@otel-reservoir/common';
import type { Summary, Verdict } from '../budget/summary.ts';
import { budgetOf, limitsCost } from '../config/budget.ts';
import type { Configuration } from '../config/configuration.ts';
import { NONE } from '../config/lists.ts';
import type { Effect } from '../sampler/output.ts';
import type { Announced } from '../sampler/summarize.ts';
import type { Claim } from '../trace/claim.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Request } from '../trace/request.ts';
import type { TraceTable } from '../trace/table.ts';
import { Announcer, TICKS_PER_HOLD } from './announcer.ts';
import { HeldParts } from './held-parts.ts';
import { Listener } from './listener.ts';
import type { NewsChannel } from './protocol.ts';

/** A summary lists at most this many announced traces for each place of the budget. */
const ANNOUNCED_PER_PLACE = 26;
/** How long a member that shuts down waits for the winners of others that do so too. */
const LINGER_MILLIS = 300;
/** An announcement is answered within this many ticks, by a member that has let spans of the trace go. */
const TICKS_TO_ANSWER = 3;

/** What the exchange of news needs of the pipeline. */
export interface CompletionHost {
  activeRequests(): Request[];
  /** Settles a trace that has won elsewhere or, with `isDone`, that no member has asked for. */
  settle(trace: TraceRecord, isDone: boolean): void;
}

/** Has this member export its part of a trace that wins anywhere in the fleet. It runs the exchange of news. */
export class Completion {
  readonly #config: Configuration;
  readonly #warnings: Warnings;
  readonly #channel: NewsChannel;
  readonly #host: CompletionHost;
  readonly #announcer: Announcer;
  readonly #listener: Listener;
  readonly #held: HeldParts;
  readonly #tickMillis: number;
  /** The latest exchange, which resolves with whether it worked. The next one waits for it. */
  #last: Promise<boolean> | undefined;
  #lastEndedAt = Infinity;
  #failing = false;
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(
    config: Configuration,
    warnings: Warnings,
    table: TraceTable,
    channel: NewsChannel,
    host: CompletionHost,
  ) {
    const { holdMillis } = channel;
    this.#config = config;
    this.#warnings = warnings;
    this.#channel = channel;
    this.#host = host;
    this.#tickMillis = holdMillis / TICKS_PER_HOLD;
    this.#announcer = new Announcer(config, warnings, holdMillis);
    this.#listener = new Listener(config, warnings, table, this.#announcer, holdMillis);
    this.#held = new HeldParts(({ id }) => this.#listener.heardAt(id) !== undefined);
  }

  start(): void {
    void this.#tick();
  }

  /** Readies a trace whose spans are about to be offered. */
  hold(trace: TraceRecord): void {
    this.#listener.inform(trace);
    this.#held.hold(trace);
  }

  /** Yields traces to be let go for lack of memory, for as long as the caller takes them. */
  *spare(): Generator<TraceRecord> {
    for (const trace of this.#held.spare()) {
      yield trace;
      this.#listener.unreliable();
    }
  }

  /** Passes on what the sampler has done in the window with this end. */
  tell(effect: Effect, endTimeMillis: number): void {
    if (effect.type === 'lacks') this.#listener.letGo(effect.trace.id);
    else if (effect.type === 'admitted') this.#announcer.admitted(effect.segment, endTimeMillis);
    else if (effect.type === 'won') {
      const { trace, claim, sharedEnd, hasRoom } = effect;
      if (sharedEnd === undefined) this.#announcer.flushed(endTimeMillis);
      this.#won(trace, claim, sharedEnd, hasRoom, false);
    } else if (effect.type === 'early') {
      const { segment, hasRoom } = effect;
      this.#announcer.admitted(segment, endTimeMillis);
      this.#won(segment.request.trace, segment.claim, endTimeMillis, hasRoom, true);
    }
  }

  /** What this member adds to its summary of the window with this end. */
  announced(endTimeMillis: number): Announced {
    const budget = budgetOf(this.#config.settings);
    return {
      traces: limitsCost(budget)
        ? this.#listener.toPrice().slice(0, ANNOUNCED_PER_PLACE * budget.traces)
        : NONE,
      announcedAt: (claim) => this.#announcer.announcedAt(claim, endTimeMillis),
    };
  }

  /** Tells the fleet that this member may not send what its summary has offered. */
  doubt({ strata, context }: Summary): void {
    for (const { id } of [...strata.flatMap(({ held }) => held), ...context])
      this.#listener.letGo(id);
  }

  /** Returns the waiting traces that the verdict has stored and paid for, each with its probability. */
  hearVerdict({ winners }: Verdict, { context }: Summary): Map<TraceRecord, number> {
    const priced = new Set(context.map(({ id }) => id));
    const stored = this.#listener.hear({ pins: NONE, partial: NONE, winners });
    return new Map([...stored].filter(([{ id }]) => priced.has(id)));
  }

  #won(
    trace: TraceRecord,
    claim: Claim,
    sureIn: number | undefined,
    hasRoom: boolean,
    isEarly: boolean,
  ): void {
    this.#announcer.won(trace.id, claim, sureIn, isEarly);
    if (!hasRoom || !this.#isAssured(trace, claim)) trace.lacksSpans = true;
  }

  /**
   * Whether the other members will send their parts of a trace that wins here now, or have said that
   * they cannot. They must hear of it while they hold those parts, or have had time to answer.
   */
  #isAssured({ id }: TraceRecord, winner: Claim): boolean {
    const now = performance.now();
    const toldAt = this.#listener.heardAt(id) ?? now;
    const isInTime =
      toldAt - this.#announcer.beganAt(winner) <= (TICKS_PER_HOLD - 1) * this.#tickMillis;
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
    if (this.#announcer.hasOutcomes) await this.catchUp();
  }

  /** Names the traces with open spans as a shutdown begins. Those may end unseen while it waits. */
  abandonOpen(): void {
    for (const { trace, open } of this.#host.activeRequests())
      if (open.count > 0) this.#announcer.letGo(trace.id);
  }

  /** After the last decision: names our winners, and gives other members a moment to name theirs. */
  async linger(): Promise<void> {
    await this.sendOutcomes();
    if (this.#failing || this.#held.traces.length === 0) return;
    await new Promise((resolve) => setTimeout(resolve, LINGER_MILLIS));
    await this.catchUp();
  }

  /** Ends the exchanges, but for a last one that names the traces whose spans go with this process. */
  stop(): void {
    const lost = this.#held.traces.filter(({ news }) => !news?.probability);
    for (const { id } of this.#stopped
      ? NONE
      : [...lost, ...this.#host.activeRequests().map(({ trace }) => trace)])
      this.#announcer.letGo(id);
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  async #tick(): Promise<void> {
    const began = performance.now();
    const worked = await this.#exchange();
    if (this.#stopped) return;
    const elapsed = performance.now() - began;
    this.#timer = backgroundTimer(Math.max(0, this.#tickMillis - elapsed), () => void this.#tick());
    this.#listener.expire();
    const ticks = worked ? 1 : Math.max(1, Math.round(elapsed / this.#tickMillis));
    this.#passOn(() => this.#held.advance(ticks), true);
  }

  /** It never rejects, and never calls Redis from within the application's span. */
  #exchange(): Promise<boolean> {
    return (this.#last = Promise.resolve(this.#last).then(async () => {
      const announcement = this.#announcer.take(this.#host.activeRequests());
      const news = await this.#channel.exchange(announcement.news, announcement.admissions);
      const late = performance.now() - this.#lastEndedAt > 3 * this.#tickMillis;
      this.#lastEndedAt = performance.now();
      this.#failing = !news;
      if (!news || late) this.#announcer.unreliable();
      if (news) this.#passOn(() => this.#listener.hear(news).keys(), false);
      else {
        this.#listener.unreliable();
        announcement.retry();
      }
      return !this.#failing;
    }));
  }

  #passOn(changed: () => Iterable<TraceRecord>, isDone: boolean): void {
    try {
      for (const trace of changed()) this.#host.settle(trace, isDone);
    } catch (error) {
      this.#warnings.error('span', 'a span could not be processed', error);
    }
  }
}
