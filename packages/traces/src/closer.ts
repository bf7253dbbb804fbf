import { setImmediate } from 'node:timers/promises';
import type { Warnings } from '@otel-reservoir/common';
import { decide } from './budget/decide.ts';
import type { Verdict } from './budget/summary.ts';
import type { WindowClock } from './clock.ts';
import { mapBudget, type Budget } from './config/budget.ts';
import type { Completion } from './fleet/completion.ts';
import type { Membership } from './fleet/membership.ts';
import { awaitsVerdict } from './fleet/protocol.ts';
import type { AskRedis } from './observe/link.ts';
import type { Pipeline } from './pipeline.ts';
import type { Wants } from './sampler/flush.ts';
import type { Effect } from './sampler/output.ts';
import type { CloseReason, Closing, Sampler } from './sampler/sampler.ts';

/** A window's end settles this many traces in one turn of the event loop: less work than one batch. */
const TRACES_PER_TURN = 500;

/**
 * The close of a period, for any reason. Each takes the same steps: offer what is overdue, make a
 * summary, get a verdict, apply it, and settle all that waits. A fleet only puts Redis between the
 * summary and the verdict.
 */
export class Closer {
  readonly #warnings: Warnings;
  readonly #clock: WindowClock;
  readonly #pipeline: Pipeline;
  readonly #sampler: Sampler;
  readonly #fleet: Membership | undefined;
  readonly #completion: Completion | undefined;
  readonly #act: (effects: readonly Effect[]) => void;
  /** The windows that have been put to the fleet, each with the promise that it has been concluded. */
  readonly #questions = new Map<Closing, { concluded: Promise<void>; resolve: () => void }>();
  #isShared = false;
  #draining: Promise<void> | undefined;
  #stage: 'running' | 'decided' | 'finished' = 'running';

  constructor(
    warnings: Warnings,
    clock: WindowClock,
    pipeline: Pipeline,
    sampler: Sampler,
    fleet: Membership | undefined,
    completion: Completion | undefined,
    act: (effects: readonly Effect[]) => void,
  ) {
    this.#warnings = warnings;
    this.#clock = clock;
    this.#pipeline = pipeline;
    this.#sampler = sampler;
    this.#fleet = fleet;
    this.#completion = completion;
    this.#act = act;
  }

  /** Whether the fleet has said what the window that was last decided may spend. */
  get isShared(): boolean {
    return this.#isShared;
  }

  /** `nextWindow` is called once the ending window has all that belongs there. */
  boundary(nextWindow: () => void): void {
    const fleet = this.#fleet;
    const closing = this.#close('boundary');
    nextWindow();
    if (!fleet) return this.#apply(closing, undefined);

    // The fleet will pay for these traces, and this member may find no room for its part of them.
    if (closing.isDeferred) this.#completion?.doubt(closing.summary);
    let resolve!: () => void;
    const concluded = new Promise<void>((done) => (resolve = done));
    this.#questions.set(closing, { concluded, resolve });
    // Nobody waits for a verdict that could not have this member export anything.
    closing.period.isDecided = !awaitsVerdict(closing.summary);
    void fleet
      .ask(closing.endTimeMillis, closing.summary, [...closing.account.kinds])
      .then((verdict) => this.#conclude(closing, verdict));
    if (this.#sampler.budget().traces !== closing.summary.budget.traces) fleet.rejoin();
  }

  /** In a fleet, it first waits for verdicts that are due, and has budget set aside. */
  async flush(reason: 'flush' | 'sparing' | 'paced'): Promise<void> {
    const [clock, fleet] = [this.#clock, this.#fleet];
    clock.poll();
    if (fleet) {
      const { endTimeMillis } = clock;
      this.#pipeline.offerOverdue(reason);
      await Promise.all([this.#verdicts(), this.#completion?.joined()]);
      if (endTimeMillis === clock.endTimeMillis && this.#stage === 'running')
        await fleet.reserve(endTimeMillis, this.#wants(reason));
    }
    if (this.#stage === 'running') this.#apply(this.#close(reason), undefined);
  }

  /** It is asynchronous only in a fleet, which is asked for places and may name further winners. */
  async last(): Promise<void> {
    const [fleet, completion] = [this.#fleet, this.#completion];
    if (!fleet || this.#stage !== 'running') return this.lastNow();
    completion?.abandonOpen();
    const leaving = fleet.leave(this.#clock.endTimeMillis, this.#wants('last'));
    const [granted] = await Promise.all([leaving, this.#verdicts(), completion?.catchUp()]);
    this.#closeLast(granted, undefined);
    await completion?.linger();
    this.lastNow();
    await completion?.sendOutcomes();
  }

  /** Closes the last window at once, if that has not been done. Nothing can wait for a later one. */
  lastNow(ask?: AskRedis): void {
    const [fleet, end] = [this.#fleet, this.#clock.endTimeMillis];
    this.#completion?.stop();
    if (this.#stage === 'running') {
      const wants = this.#wants('last');
      this.#closeLast(ask && fleet?.leaveNow(end, wants, ask), fleet?.withoutLeaving(end, wants));
    }
    // `onWindow` may have run above, and ended the processor itself.
    if (this.#stage === 'finished') return;
    this.#stage = 'finished';
    this.#act(this.#sampler.finish(end, performance.now()));
  }

  /** Has every window that awaits the fleet's verdict decided alone, now. */
  decideAlone(): void {
    for (const closing of this.#awaited()) {
      this.#completion?.doubt(closing.summary);
      this.#conclude(closing, undefined);
    }
    this.#drain(Infinity);
  }

  /** Resolves when the winners of all closed windows are in the export queue. */
  async settled(): Promise<void> {
    await this.#verdicts();
    await this.#draining;
  }

  #closeLast(granted: Budget | undefined, otherwise: Budget | undefined): void {
    this.decideAlone();
    if (this.#stage !== 'running') return;
    this.#stage = 'decided';
    this.#apply(this.#close('last', granted ?? otherwise), undefined);
    this.#isShared = granted !== undefined;
  }

  #wants(reason: CloseReason): Wants {
    this.#gather(reason);
    return this.#sampler.wants();
  }

  /** Brings into the open round all that belongs there. */
  #gather(reason: CloseReason): void {
    this.#drain(Infinity);
    this.#pipeline.offerOverdue(reason);
    this.#act(this.#sampler.refuseFirsts(performance.now()));
  }

  #close(reason: CloseReason, given?: Budget): Closing {
    const [fleet, sampler, { endTimeMillis }] = [this.#fleet, this.#sampler, this.#clock];
    this.#gather(reason);
    const isFlush = reason !== 'boundary' && reason !== 'last';
    const ofFleet = isFlush
      ? fleet?.forFlushes(endTimeMillis, sampler.wants())
      : fleet?.share(endTimeMillis, sampler.budget());
    const announced =
      reason === 'boundary' ? this.#completion?.announced(endTimeMillis) : undefined;
    const window = { endTimeMillis, elapsed: this.#clock.elapsed };
    return sampler.close(reason, given ?? ofFleet ?? sampler.budget(), window, announced);
  }

  /** Follows the fleet's verdict or, without one that covers the round, decides within our share. */
  #conclude(closing: Closing, verdict: Verdict | undefined): void {
    const question = this.#questions.get(closing);
    if (!question) return;
    this.#questions.delete(closing);
    question.resolve();
    try {
      const { summary, endTimeMillis } = closing;
      const names = new Set(verdict?.strata.map(({ name }) => name));
      if (verdict && summary.strata.every(({ name }) => names.has(name)))
        return this.#apply(closing, verdict);
      // The round cannot go back, so it gets a place even if our share is spent.
      const share = this.#fleet!.share(endTimeMillis, summary.budget);
      const budget = mapBudget((key) => Math.max(share[key], summary.spent[key] + 1));
      this.#apply({ ...closing, budget }, undefined);
    } catch (error) {
      this.#warnings.error('window', 'a window could not be closed', error);
    }
  }

  /** Without the fleet's verdict, this process is a fleet of one. */
  #apply(closing: Closing, ofFleet: Verdict | undefined): void {
    const { summary, budget, maxStrata, endTimeMillis: turn, reason, isDeferred } = closing;
    this.#drain(Infinity);
    const verdict = ofFleet ?? decide([summary], { budget, maxStrata, turn, disjoint: true });
    const context = ofFleet && (this.#completion?.hearVerdict(ofFleet, summary) ?? new Map());
    this.#isShared = ofFleet !== undefined && !isDeferred;
    this.#act(this.#sampler.apply(closing, verdict, context));
    if (this.#drain(reason === 'boundary' ? TRACES_PER_TURN : Infinity)) return;
    this.#draining ??= (async () => {
      do await setImmediate();
      while (!this.#drain(TRACES_PER_TURN));
      this.#draining = undefined;
    })().catch((error: unknown) =>
      this.#warnings.error('window', 'a window could not be closed', error),
    );
  }

  /** Returns whether all that the last verdict decided has been settled. */
  #drain(most: number): boolean {
    this.#act(this.#sampler.drain(most, performance.now()));
    return !this.#sampler.isSettling();
  }

  #verdicts(): Promise<unknown> {
    const concluded = this.#awaited().map((closing) => this.#questions.get(closing)!.concluded);
    return Promise.all([this.#fleet?.joined, ...concluded]);
  }

  #awaited(): Closing[] {
    return [...this.#questions.keys()].filter(({ summary }) => awaitsVerdict(summary));
  }
}
