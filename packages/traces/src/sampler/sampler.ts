import type { QueueLoss } from '@otel-reservoir/common';
import { Stratum } from '../budget/stratum.ts';
import type { Summary, Verdict } from '../budget/summary.ts';
import { KEYS, type Budget } from '../config/budget.ts';
import type { Callbacks } from '../config/callbacks.ts';
import type { Configuration } from '../config/configuration.ts';
import { NONE } from '../config/lists.ts';
import type { Counts, DropReason } from '../observe/counts.ts';
import type { Claim } from '../trace/claim.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Offer } from '../trace/request.ts';
import type { Period, Segment } from '../trace/segment.ts';
import type { TraceTable } from '../trace/table.ts';
import type { Keys } from '../tracestate/keys.ts';
import { Account } from './account.ts';
import { Contest, type Held } from './contest.ts';
import { EntryRules } from './entry.ts';
import { shareChances, storedWith } from './chance.ts';
import { Fates } from './fates.ts';
import { Firsts, wantsOfFirst } from './firsts.ts';
import { hasRoom, planSparingFlush, wantsOf, type Plan, type Wants } from './flush.ts';
import { Output, type Effect } from './output.ts';
import type { Measure } from './price.ts';
import { summarize, type Announced } from './summarize.ts';
import { applyVerdict, pay } from './verdict.ts';

/**
 * - `boundary`: the window's time is up.
 * - `flush`: the application wants what is held to be sent now.
 * - `sparing`: the same, with places held back for the requests that may follow.
 * - `paced`: the same again and again, so that ordinary requests get only the part of the budget that is due.
 * - `last`: the processor stops.
 */
export type CloseReason = 'boundary' | 'flush' | 'sparing' | 'paced' | 'last';

/** What a close puts up for decision. Only the sampler looks at more than `summary` and `budget`. */
export interface Closing {
  readonly summary: Summary;
  /** What this process may have spent of the window afterwards, if it decides alone. */
  readonly budget: Budget;
  /** Whether the open round was left to a later close, for lack of room. */
  readonly isDeferred: boolean;
  readonly reason: CloseReason;
  readonly maxStrata: number;
  readonly endTimeMillis: number;
  readonly strata: readonly Held[];
  readonly account: Account;
  readonly period: Period;
}

/**
 * Decides which spans leave. It has no timer, promise or clock: each method is told the time, and
 * returns what is to be done. A close makes a summary, and `apply` takes the verdict on it, whether
 * that was reached in this process or by a fleet.
 */
export class Sampler {
  readonly #config: Configuration;
  readonly #callbacks: Callbacks;
  readonly #counts: Counts;
  readonly #table: TraceTable;
  readonly #rules: EntryRules;
  readonly #fates: Fates;
  readonly #completes: boolean;
  readonly #output = new Output();
  /** The traces that have lost a place and are yet to be settled. */
  readonly #evicted: TraceRecord[] = [];
  readonly #firsts = new Firsts();
  #account: Account;
  #previous: Account;
  #period: Period = { index: 0, isDecided: false };
  /** Each stratum's traffic in the last window that was decided. */
  #previousCounts = new Map<string, number>();
  #contest: Contest | undefined;
  #turn = 0;
  #isSparing = false;
  #isLast = false;
  /** The close whose traces are being settled, with those that are left. */
  #settling: { readonly closing: Closing; readonly traces: TraceRecord[] } | undefined;

  /** `completes` is whether winners in other members of a fleet store a trace here too. */
  constructor(
    config: Configuration,
    callbacks: Callbacks,
    counts: Counts,
    table: TraceTable,
    keys: Keys,
    completes: boolean,
  ) {
    this.#config = config;
    this.#callbacks = callbacks;
    this.#counts = counts;
    this.#table = table;
    this.#rules = new EntryRules(callbacks, table, keys);
    this.#fates = new Fates(config, counts, table);
    this.#completes = completes;
    this.#account = this.#previous = new Account(config.settings);
  }

  // A request is offered.

  offer(offer: Offer, now: number): readonly Effect[] {
    const { request } = offer;
    const { trace } = request;
    const segment = offer.spans.length > 0 ? this.#enter(offer, now) : undefined;
    const { origin } = trace;
    if (origin) {
      trace.origin = undefined;
      this.#contest?.gather(origin);
      if (!origin.waiting) this.#evicted.push(origin);
    }
    // While the trace may still gain a winner, its earlier segments stay as they are.
    const goesOn =
      trace.waiting &&
      (trace.active > 0 || trace.heldUntil > 0 || (segment?.late ?? request.claim)?.isHeld);
    this.#settle(trace, now, goesOn ? trace.waiting!.length - (segment ? 1 : 0) : 0);
    if (segment && (segment.claim.isHeld || segment.late?.isHeld)) this.#contest?.admit(segment);
    return this.#finishStep(now);
  }

  #enter(offer: Offer, now: number): Segment | undefined {
    const [{ request }, account] = [offer, this.#account];
    const entry = this.#rules.entryOf(offer, account.budget.traces);
    const { claim } = entry;
    account.spansSeen += offer.spans.length;
    request.claim = claim;
    if (!entry.competes || claim.weight === 0) {
      if (entry.competes) this.#counts.tracesExcluded++;
      if (entry.competes) account.excluded++;
      return this.#fates.hold(offer, entry, this.#period, now);
    }

    this.#counts.tracesSeen++;
    const kind = this.#firsts.kindOf(offer, entry, account, this.#previous);
    if (kind === undefined) this.#openContest().enter(request, entry);
    else claim.isPending = true;
    const segment = this.#fates.hold(offer, entry, this.#period, now);
    if (kind !== undefined) {
      this.#firsts.waiting.set(segment!, entry);
      this.#output.add({ type: 'first', kind, segment: segment! });
    } else if (this.#completes && claim.isHeld)
      this.#output.add({ type: 'admitted', segment: segment! });
    return segment;
  }

  // The first of something new leaves at once.

  /** Has the next request that `autoStrata()` names leave at once, whatever its outcome. */
  favourFirstRequest(): void {
    this.#firsts.wants = 'any';
  }

  wantsOfFirst(segment: Segment): Wants {
    return wantsOfFirst(this.#config.settings, this.#account, segment);
  }

  /** Sends a first request with a count of 1, or has it compete like any other. Its trace must then be settled. */
  answer(segment: Segment, isGranted: boolean, now: number): readonly Effect[] {
    const entry = this.#firsts.waiting.get(segment);
    if (!entry) return NONE;
    const [{ claim, request }, account] = [segment, this.#account];
    this.#firsts.waiting.delete(segment);
    claim.isPending = false;
    if (isGranted) {
      const { wanted } = this.wantsOfFirst(segment);
      for (const key of KEYS) account.early[key] += wanted[key];
      account.spent.bytes += Math.max(0, wanted.bytes - segment.bytes);
      const { stratum, hasFailed, learned } = entry;
      account.addRow(stratum, { seen: 1, kept: 1, failures: Number(hasFailed), learned });
      this.#counts.tracesKept++;
      this.#winOutright(claim, stratum);
      request.trace.isEarly = true;
      segment.paidUpTo = Infinity;
      if (this.#completes)
        this.#output.add({ type: 'early', segment, hasRoom: !account.limitsCost });
    } else {
      this.#openContest().enter(request, entry);
      if (this.#completes && claim.isHeld) this.#output.add({ type: 'admitted', segment });
      this.#contest!.admit(segment);
    }
    return this.#finishStep(now);
  }

  #winOutright(claim: Claim, name: string): void {
    claim.stratum = new Stratum({ name, outcome: undefined, isPool: false }, 0, 1);
    claim.stratum.result = { name, exactCount: 1, period: this.#period.index };
  }

  // A period is closed, and its verdict applied.

  /** What a flush of the open round would take. */
  wants(): Wants {
    return wantsOf(this.#contest, this.#account);
  }

  /**
   * Ends the period. If flushes have left too little of `allowance`, the round stays open, into the next
   * window if need be, and no count is lost. With `announced`, the fleet may have room for it.
   */
  close(
    reason: CloseReason,
    allowance: Budget,
    { endTimeMillis, elapsed }: { readonly endTimeMillis: number; readonly elapsed: number },
    announced?: Announced,
  ): Closing {
    const [account, period, contest] = [this.#account, this.#period, this.#contest];
    const { settings } = this.#config;
    this.#isSparing ||= reason === 'sparing' || reason === 'paced';
    const isFlush = reason !== 'boundary' && reason !== 'last';
    let plan: Plan = { strata: NONE, budget: allowance };
    let isDeferred = false;
    if (contest && isFlush && (this.#isSparing || account.hasFlushed)) {
      plan = planSparingFlush(contest, account, allowance, reason === 'paced' ? elapsed : 1);
      for (const stratum of plan.strata) contest.remove(stratum);
    } else if (contest && hasRoom(contest, account, allowance, reason === 'last' || !!announced)) {
      plan = { strata: contest.strata, budget: allowance };
      this.#contest = undefined;
    } else isDeferred = contest !== undefined;
    const summary = summarize(settings, account, plan.strata, announced);
    this.#period = { index: period.index + 1, isDecided: false };
    const { maxStrata } = settings;
    return { ...plan, summary, isDeferred, reason, maxStrata, endTimeMillis, account, period };
  }

  /** Has the requests compete that still wait to hear if they may leave at once. It comes before a close. */
  refuseFirsts(now: number): readonly Effect[] {
    return [...this.#firsts.waiting.keys()].flatMap((segment) => this.answer(segment, false, now));
  }

  budget(): Budget {
    return this.#account.budget;
  }

  isSettling(): boolean {
    return this.#settling !== undefined;
  }

  /** Opens the next window, with the settings that are now in force. */
  nextWindow(turn: number): void {
    [this.#previous, this.#account] = [this.#account, new Account(this.#config.settings)];
    this.#turn = turn;
    this.#isSparing = false;
  }

  /**
   * Notes who has won. `drain` then sends their spans, and must have finished for the close before.
   * `context` has the traces that won in other members, and is given only if the fleet decided.
   */
  apply(
    closing: Closing,
    verdict: Verdict,
    context?: ReadonlyMap<TraceRecord, number>,
  ): readonly Effect[] {
    const { strata, account, period, summary } = closing;
    const before = account.spent.traces;
    applyVerdict(strata, verdict, account, period);
    this.#counts.tracesKept += account.spent.traces - before;
    if (account.limitsCost)
      pay(this.#config.settings, this.#counts, closing, verdict, context ?? new Map());
    const by = {
      sharedEnd: context && closing.endTimeMillis,
      hasRoom: !!context || !account.limitsCost,
    };
    let hasWinners = !!context?.size;
    for (const stratum of strata) {
      // A claim keeps its stratum for minutes, which must not keep all its traces.
      for (const { item: trace } of stratum.held.removeWhere(() => true)) {
        hasWinners = true;
        for (const claim of this.#completes ? trace.claims : NONE)
          if (claim.stratum?.current === stratum && claim.isAlive)
            this.#output.add({ type: 'won', trace, claim, ...by });
      }
    }
    if (hasWinners) account.spent.bytes += summary.envelopeBytes;
    account.hasFlushed ||= hasWinners;
    if (closing.reason === 'boundary') this.#previousCounts = account.counts;
    period.isDecided = true;
    this.#evicted.length = 0;
    this.#settling = { closing, traces: this.#fates.waiting.reverse() };
    return this.#output.take();
  }

  /** Settles up to this many of the traces that waited for the last verdict. */
  drain(most: number, now: number): readonly Effect[] {
    if (!this.#settling) return NONE;
    const { closing, traces } = this.#settling;
    for (let trace; most-- > 0 && (trace = traces.pop());) this.#settle(trace, now);
    if (traces.length === 0) {
      const { reason, account, endTimeMillis } = closing;
      this.#settling = undefined;
      if (reason === 'boundary')
        this.#output.add({ type: 'report', report: account.report(endTimeMillis) });
    }
    return this.#finishStep(now);
  }

  /** From now on no span is taken, so that nothing can follow what leaves. */
  stop(): void {
    this.#isLast = true;
  }

  /** After the last close: sends or drops all that still waits, and reports the window. */
  finish(endTimeMillis: number, now: number): readonly Effect[] {
    for (const { name, seen, failures } of this.#contest?.strata ?? NONE)
      this.#account.addRow(name, { seen, kept: 0, failures });
    for (const trace of this.#fates.waiting) {
      trace.heldUntil = 0;
      this.#settle(trace, now, 0, false);
      this.#fates.dropAll(trace, 'shutdown', this.#output);
      this.#settle(trace, now, 0, false);
    }
    this.#output.add({ type: 'report', report: this.#account.report(endTimeMillis) });
    return this.#finishStep(now);
  }

  // Other news of a trace.

  /** To be called when something outside the sampler may have changed the trace's fate. */
  settle(trace: TraceRecord, now: number): readonly Effect[] {
    this.#settle(trace, now);
    return this.#finishStep(now);
  }

  /** Ends the wait of a trace that was held for the fleet. */
  letGo(trace: TraceRecord, reason: DropReason, now: number): readonly Effect[] {
    trace.heldUntil = 0;
    if (reason !== 'sampled_out') this.#fates.dropAll(trace, reason, this.#output);
    return this.settle(trace, now);
  }

  /** Stored spans of the trace could not be delivered. */
  lose(trace: TraceRecord, reason: QueueLoss): readonly Effect[] {
    trace.loss ??= reason;
    trace.lacksSpans = true;
    this.#output.forget(trace);
    return this.#output.take();
  }

  /** Forgets the stored traces that are past the horizon. */
  forget(now: number): readonly Effect[] {
    for (const trace of this.#table.expire(now)) {
      trace.claims = trace.claims.filter((claim) => claim.isHeld);
      if (this.#table.release(trace)) this.#output.forget(trace);
    }
    return this.#output.take();
  }

  // Memory is short.

  /** Ends the wait of all spans that hold no place. */
  shedContext(now: number): readonly Effect[] {
    for (const trace of this.#fates.waiting) this.#settle(trace, now, 0, false);
    return this.#finishStep(now);
  }

  /** Keeps fewer traces, with higher counts. */
  shed(measure: Measure, excess: number, now: number): readonly Effect[] {
    this.#contest?.shed(measure, excess);
    return this.shedContext(now);
  }

  // The steps that all of the above share.

  #settle(trace: TraceRecord, now: number, from = 0, mayWait = true): void {
    const { waiting } = trace;
    if (!waiting) return void (this.#table.release(trace) && this.#output.forget(trace));
    shareChances(trace, from);
    for (let i = from; i < waiting.length; i++) this.#prepare(waiting[i]!, trace);
    const [open, closed] = [this.#account, this.#settling?.closing.account];
    const moment = { now, mayWait, open, closed, completes: this.#completes, isLast: this.#isLast };
    this.#fates.settle(trace, moment, this.#output, from);
  }

  /** Makes the claims that a segment needs once its trace is stored. */
  #prepare(segment: Segment, trace: TraceRecord): void {
    const { claim } = segment;
    if (this.#account.limitsCost) {
      const closed = segment.period.isDecided ? this.#settling?.closing.account : undefined;
      if (closed?.limitsCost === false) return;
      // It must not wait to see whether its own claim loses: `th` would then be biased.
      const probability = segment.late || segment.paidUpTo > 0 ? 0 : storedWith(segment);
      if (probability > 0) this.#openContest().enterLate(segment, probability);
    } else if (trace.isEarly) {
      // The other requests of a trace that was sent at once are sure to be stored, and count as 1.
      if (segment.sharedProbability < claim.prior.ceiling || !this.#contest?.has(claim)) return;
      const { name } = claim.stratum!;
      this.#contest.withdraw(trace, claim);
      this.#winOutright(claim, name);
      if (!trace.claims.includes(claim)) trace.claims = trace.claims.concat(claim);
    }
  }

  #finishStep(now: number): readonly Effect[] {
    for (let trace; (trace = this.#evicted.pop());) this.#settle(trace, now);
    return this.#output.take();
  }

  #openContest(): Contest {
    const { settings } = this.#config;
    const shareOf = (name: string): number =>
      settings.share ? this.#callbacks.share(name, this.#previousCounts.get(name) ?? 0) : 0;
    return (this.#contest ??= new Contest(settings, this.#turn, shareOf, (trace) =>
      this.#evicted.push(trace),
    ));
  }
}
