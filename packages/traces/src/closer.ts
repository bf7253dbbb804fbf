import { setImmediate } from 'node:timers/promises';
import { backgroundTimer } from '@otel-reservoir/common';
import type { Budget } from './config/budget.ts';
import { cutTrace } from './export/cut.ts';
import { awaitsVerdict, type Decision, type Summary } from './fleet/protocol.ts';
import { summarize } from './fleet/summary.ts';
import type { AskRedis } from './observe/link.ts';
import type { Pipeline } from './pipeline.ts';
import { QUIET_MILLIS } from './trace/assembler.ts';
import type { Urgency } from './trace/fates.ts';
import { NONE, type TraceRecord } from './trace/record.ts';
import type { Account } from './window/account.ts';
import type { CloseReason, Closing, Outcome } from './window/windows.ts';

/** A window's end settles this many traces in one turn of the event loop: less work than one batch. */
const TRACES_PER_TURN = 500;
/** It stores this many winners in one turn, which takes about as long. */
const WINNERS_PER_TURN = 2000;

/** Work that lets the application have a turn wherever it yields. */
type Steps = Generator<void, void>;

/** A closed window that has been put to the fleet. */
interface Question {
  readonly closing: Closing<TraceRecord>;
  readonly summary: Summary;
  readonly endTimeMillis: number;
  readonly concluded: Promise<void>;
  readonly resolve: () => void;
}

/**
 * The close of a window, from top to bottom. Every reason takes the same steps: offer what is overdue,
 * decide the round, store and charge its winners, and settle all that waits. A window that has ended
 * is then reported.
 */
export class Closer {
  readonly #pipeline: Pipeline;
  readonly #questions = new Set<Question>();
  /** What is left to do for windows that have ended, the oldest first. */
  readonly #backlog: Steps[] = [];
  #working: Promise<void> | undefined;
  #isStepping = false;
  /** Set once the last window has been decided. `isGranted` is whether the fleet said what it may spend. */
  #last: { readonly isGranted: boolean } | undefined;
  #isFinished = false;

  constructor(pipeline: Pipeline) {
    this.#pipeline = pipeline;
  }

  // The reasons.

  boundary(): void {
    const { warnings, table, observers, clock } = this.#pipeline;
    try {
      this.#close('boundary');
      table.expire(performance.now());
      this.#forgetExpired();
      observers.boundary();
    } catch (error) {
      warnings.error('window', 'a window could not be closed', error);
      clock.nextWindow();
    }
  }

  /** In a fleet, it first waits for verdicts that are due, and has budget set aside. */
  async flush(reason: 'flush' | 'drain'): Promise<void> {
    const { clock, windows, fleet, completion } = this.#pipeline;
    clock.poll();
    if (fleet) {
      const { account } = windows;
      this.#offerOverdue(reason);
      await Promise.all([this.#verdicts(), completion?.joined()]);
      if (windows.hasRound && account === windows.account && !this.#last)
        await fleet.reserve(clock.endTimeMillis);
    }
    this.#close(reason);
  }

  /** It is asynchronous only in a fleet, which is asked for places and may name further winners. */
  async last(): Promise<void> {
    const { clock, fleet, completion } = this.#pipeline;
    this.#stop();
    if (!fleet || this.#isFinished) return this.lastNow();
    const leaving = fleet.leave(clock.endTimeMillis);
    const [granted] = await Promise.all([leaving, this.#verdicts(), completion?.catchUp()]);
    this.#closeLast(granted, granted !== undefined);
    await completion?.linger();
    this.lastNow();
    await completion?.sendOutcomes();
  }

  /** Closes the last window at once, if that has not been done. Nothing can wait for a later one. */
  lastNow(ask?: AskRedis): void {
    const pipeline = this.#pipeline;
    // `onWindow` may run in there, and end the processor itself.
    this.#stop();
    if (this.#isFinished) return;
    this.#isFinished = true;
    pipeline.completion?.stop();
    const left = this.#last
      ? undefined
      : pipeline.fleet?.leaveNow(pipeline.clock.endTimeMillis, ask);
    this.#closeLast(left?.allowance, left?.isGranted ?? false);
    this.sweep('due');
    for (const record of [...pipeline.fates.waiting]) pipeline.giveUp(record, 'shutdown');
    this.#report(pipeline.windows.account, pipeline.clock.endTimeMillis, this.#last!.isGranted);
    pipeline.delivery.send();
  }

  #stop(): void {
    const pipeline = this.#pipeline;
    if (pipeline.isStopped) return;
    pipeline.observers.stopping();
    pipeline.isStopped = true;
    pipeline.clock.poll();
    pipeline.clock.stop();
    this.#offerOverdue('last');
  }

  #closeLast(allowance: Budget | undefined, isGranted: boolean): void {
    this.decideAlone();
    if (this.#last) return;
    this.#last = { isGranted };
    this.#close('last', allowance);
  }

  // The steps.

  #close(reason: CloseReason, given?: Budget): void {
    const { windows, fleet, completion, clock, config, counts } = this.#pipeline;
    const [{ account }, { endTimeMillis }] = [windows, clock];
    this.#catchUp();
    this.#offerOverdue(reason);
    const allowance = given ?? fleet?.allowance(reason, account) ?? account.budget;
    // The other members hold their parts only until the verdict, so a round must not miss that.
    const closing = windows.close(reason, allowance, reason === 'boundary' && !!completion);

    if (reason !== 'boundary') {
      runAll(this.#store(closing, windows.decide(closing, allowance)));
      return this.sweep('due');
    }
    if (fleet) this.#ask(closing, endTimeMillis);
    const storing = fleet ? undefined : this.#store(closing, windows.decide(closing, allowance));
    config.nextWindow(counts.spans.held);
    windows.next();
    clock.nextWindow();
    if (storing) this.#end(storing, account, endTimeMillis, false);
    else if (config.settings.tracesPerWindow !== account.budget.traces) fleet!.rejoin();
  }

  /** Offers the parts that should wait no longer: quiet ones, old ones and those that have answered. */
  #offerOverdue(reason: CloseReason): void {
    const pipeline = this.#pipeline;
    const { assembler, config, isStopped } = pipeline;
    const now = performance.now();
    // A part that awaits its route would rather compete in the next window than without it.
    const isPatient = reason === 'boundary' && !isStopped;
    const grace = isPatient ? Math.min(config.settings.windowMillis / 10, QUIET_MILLIS) : 0;
    for (const part of assembler.quietBy(Infinity, now - grace)) pipeline.offer(part);
    for (const part of assembler.openParts) {
      if (reason === 'last') pipeline.abandon(part);
      else if (assembler.isOverdue(part, now)) pipeline.offer(part);
      assembler.compact(part);
    }
  }

  #ask(closing: Closing<TraceRecord>, endTimeMillis: number): void {
    const { fleet, completion } = this.#pipeline;
    const summary = summarize(closing, endTimeMillis, completion);
    let resolve!: () => void;
    const concluded = new Promise<void>((done) => (resolve = done));
    const question = { closing, summary, endTimeMillis, concluded, resolve };
    // Nobody waits for a verdict that could not have this member export anything.
    closing.period.decided = !awaitsVerdict(summary);
    this.#questions.add(question);
    void fleet!.ask(endTimeMillis, summary).then((decision) => this.#conclude(question, decision));
  }

  /** Follows the fleet's decision or, without one that covers the round, decides within our share. */
  #conclude(question: Question, decision: Decision | undefined): void {
    if (!this.#questions.delete(question)) return;
    question.resolve();
    const { closing, summary, endTimeMillis } = question;
    const { fleet, completion, windows, table, warnings } = this.#pipeline;
    try {
      const winners = decision?.winners ?? [];
      const wonElsewhere = completion?.listener.hear({ pins: [], partial: [], winners }) ?? [];
      const outcome = decision && fleet!.decide(closing, summary, decision, (id) => table.find(id));
      // Context that the fleet has not paid for competes with the next window's late spans.
      const paid = [...wonElsewhere].filter(
        ([{ traceId }]) => !summary.cost || (decision?.fit && summary.cost.sizes.has(traceId)),
      );
      const storing = outcome
        ? this.#store(closing, outcome, endTimeMillis, paid)
        : this.#store(closing, windows.decide(closing, fleet!.fallback(closing.account)));
      this.#end(storing, closing.account, endTimeMillis, !!outcome && !closing.isDeferred);
    } catch (error) {
      warnings.error('window', 'a window could not be closed', error);
    }
  }

  /** Has every window that awaits the fleet's verdict decided alone, now. */
  decideAlone(): void {
    for (const question of this.#awaited()) this.#conclude(question, undefined);
    this.#catchUp();
  }

  /** Cuts what is too big, stores the winners and charges the window. `sharedEnd` is given if the fleet decided. */
  *#store(
    { account, period }: Closing<TraceRecord>,
    { strata, verdicts, late, cuts }: Outcome<TraceRecord>,
    sharedEnd?: number,
    context: readonly [TraceRecord, number][] = NONE,
  ): Steps {
    const { config, counts, fates, completion } = this.#pipeline;
    for (const { item, cost, limit } of cuts) {
      const due = item.segments?.filter((segment) => segment.period.index <= period.index) ?? NONE;
      if (item.sizeIn(cost) > limit) cutTrace(config.settings, counts, due, cost, limit);
    }
    this.#pipeline.settleEvicted();

    // Only the fleet's own decision sets room aside for the other members' parts.
    const isUnpaid = account.limitsCost && sharedEnd === undefined;
    const first =
      context[0]?.[0] ??
      [...strata.map(({ held }) => held), late].find((held) => held?.entries.length)?.entries[0]!
        .item;
    account.spent.bytes += first?.envelopeBytes() ?? 0;
    // For each trace, the random number below which this decision lets it through.
    const limits = [...context];
    let stored = 0;
    for (const [index, stratum] of strata.entries()) {
      const { held } = stratum;
      const { stratum: name, threshold, exactCount } = verdicts[index]!;
      const win = { stratum: name, threshold: threshold.key, exactCount, period: period.index };
      account.addStratum(stratum, held.entries.length);
      counts.tracesKept += held.entries.length;
      for (const { item: record } of held.entries) {
        for (const candidate of record.candidates) {
          if (candidate.heldIn !== held || candidate.isEvicted) continue;
          fates.win(record, candidate, win);
          completion?.announcer.won(record, candidate, sharedEnd);
          if (completion && (isUnpaid || !completion.assures(record, candidate)))
            fates.markPartial(record);
          if (account.limitsCost) limits.push([record, candidate.limit]);
        }
        // Where cost is limited, no trace may be settled before all are paid for.
        if (account.limitsCost) continue;
        fates.pay(record, account, period, Infinity);
        if (++stored % WINNERS_PER_TURN === 0) yield;
      }
    }
    for (const { item: record } of late?.entries ?? NONE) {
      limits.push([record, record.late!.weight * late!.threshold.key]);
      fates.claimRoom(record, undefined);
    }
    // A trace that has won several times is paid for once, at its highest limit.
    limits.sort(([, a], [, b]) => Number(a < b) - Number(a > b));
    for (const [record, limit] of limits) fates.pay(record, account, period, limit);
    period.decided = true;
  }

  /** Settles every waiting trace. */
  sweep(urgency: Urgency): void {
    this.#catchUp();
    for (const record of [...this.#pipeline.fates.waiting]) this.#pipeline.settle(record, urgency);
  }

  /** Stores an ended window's winners, reports it and has them sent, over several turns if they are many. */
  #end(storing: Steps, account: Account, endTimeMillis: number, shared: boolean): void {
    this.#pipeline.windows.previousCounts = account.counts;
    this.#backlog.push(this.#ending(storing, () => this.#report(account, endTimeMillis, shared)));
    if (this.#step()) return;
    this.#working ??= (async () => {
      do await setImmediate();
      while (!this.#step());
      this.#working = undefined;
    })();
  }

  *#ending(storing: Steps, report: () => void): Steps {
    const pipeline = this.#pipeline;
    yield* storing;
    const waiting = [...pipeline.fates.waiting];
    for (const record of waiting.splice(0, TRACES_PER_TURN)) pipeline.settle(record, 'due');
    report();
    for (const [index, record] of waiting.entries()) {
      if (index % TRACES_PER_TURN === 0) yield;
      pipeline.settle(record, 'due');
    }
    pipeline.delivery.send(Math.random() * pipeline.config.settings.exportJitterMillis);
  }

  #report(account: Account, endTimeMillis: number, shared: boolean): void {
    const { counts, callbacks, fleet } = this.#pipeline;
    const report = account.report(endTimeMillis);
    const lost = counts.addWindow(report);
    const ofFleet = fleet && { fleet: { members: fleet.member.size, shared } };
    callbacks.report({ ...report, lost, ...ofFleet });
  }

  /** Does one turn's work, and returns whether that was the last. `onWindow` may come here from within a step. */
  #step(): boolean {
    if (this.#isStepping) return true;
    this.#isStepping = true;
    try {
      while (this.#backlog[0]?.next().done) this.#backlog.shift();
    } catch (error) {
      this.#pipeline.warnings.error('window', 'a window could not be closed', error);
    }
    this.#isStepping = false;
    return this.#backlog.length === 0;
  }

  #catchUp(): void {
    while (!this.#step());
  }

  #forgetExpired(): void {
    if (this.#pipeline.fates.forgetExpired(TRACES_PER_TURN))
      backgroundTimer(0, () => this.#forgetExpired());
  }

  /** Resolves when the winners of all closed windows are in the export queue. */
  async settled(): Promise<void> {
    await this.#verdicts();
    await this.#working;
  }

  #verdicts(): Promise<unknown> {
    const concluded = this.#awaited().map((question) => question.concluded);
    return Promise.all([this.#pipeline.fleet?.joined, ...concluded]);
  }

  #awaited(): Question[] {
    return [...this.#questions].filter(({ summary }) => awaitsVerdict(summary));
  }
}

function runAll(steps: Steps): void {
  while (!steps.next().done);
}
