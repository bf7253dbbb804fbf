import type { SpanContext } from '@opentelemetry/api';
import { backgroundTimer, Warnings } from '@otel-reservoir/common';
import { Callbacks } from './config/callbacks.ts';
import type { Configuration } from './config/configuration.ts';
import { Delivery } from './export/delivery.ts';
import { price } from './export/price.ts';
import { Completion } from './fleet/completion.ts';
import { FleetDecider } from './fleet/decider.ts';
import { Counts, type DropReason } from './observe/counts.ts';
import { Observers } from './observe/observers.ts';
import { copyTexts, LONG_TEXT } from './span/heap.ts';
import type { ReadableSpan } from './span/sdk-types.ts';
import { Assembler, QUIET_MILLIS } from './trace/assembler.ts';
import { EntryRules, type NewEntry } from './trace/entry.ts';
import { Fates, type Urgency } from './trace/fates.ts';
import type { Part, TraceRecord } from './trace/record.ts';
import type { Segment } from './trace/segment.ts';
import { TraceTable } from './trace/table.ts';
import { Keys } from './tracestate/keys.ts';
import { isSampled } from './tracestate/sampled.ts';
import { EXCLUDED } from './window/candidate.ts';
import { WindowClock } from './window/clock.ts';
import { Windows } from './window/windows.ts';

/**
 * The way of a span, from top to bottom. It starts and ends in a part, the part is offered to the
 * window, and its trace is settled: at once if it is beaten, or else after `closer.ts` has decided.
 */
export class Pipeline {
  readonly warnings = new Warnings();
  readonly counts = new Counts(this.warnings);
  readonly observers = new Observers(this.warnings);
  readonly config: Configuration;
  readonly callbacks: Callbacks;
  readonly clock: WindowClock;
  readonly table: TraceTable;
  readonly assembler: Assembler;
  readonly windows: Windows<TraceRecord>;
  readonly fates: Fates;
  readonly delivery: Delivery;
  readonly fleet: FleetDecider | undefined;
  /** Present in a fleet that completes traces. */
  readonly completion: Completion | undefined;
  /** Whether the user's `weight`, `stratify` or `share` may be running. */
  inCallback = false;
  isStopped = false;
  readonly #rules: EntryRules;
  readonly keys: Keys;
  #quietTimer: NodeJS.Timeout | undefined;

  constructor(config: Configuration, onBoundary: () => void) {
    const { warnings, counts, observers } = this;
    this.config = config;
    this.callbacks = new Callbacks(config.settings, warnings);
    this.keys = new Keys(config.settings);
    this.clock = new WindowClock(config.settings.windowMillis, () => {
      onBoundary();
      this.keys.nextWindow();
    });
    this.table = new TraceTable(config, warnings);
    this.assembler = new Assembler(config, counts, this.table);
    this.#rules = new EntryRules(config, this.callbacks, this.table);
    this.windows = new Windows(config, this.callbacks, warnings);
    this.fleet = config.settings.fleet && new FleetDecider(config, warnings, this.windows);
    const news = this.fleet?.member.news;
    this.fates = new Fates(this.keys, config, counts, observers, this.table, news !== undefined);
    this.delivery = new Delivery(config, counts, observers, this.fates);
    this.completion = news && new Completion(this, news, (record) => this.settle(record, 'due'));
  }

  // 1. A span starts. It joins its parent's part, or begins one.

  start(span: ReadableSpan): void {
    const context = span.spanContext();
    if (!isSampled(context) || this.isStopped || this.inCallback) return;
    if (!this.assembler.join(span, context)) this.#begin(span, context);
  }

  #begin(span: ReadableSpan, context: SpanContext): Part {
    // This may close a window, and so comes before the trace is looked up.
    const now = this.clock.poll();
    const oldest = this.assembler.surplusPart;
    if (oldest) {
      this.warnings.warn(
        'maxOpenTraces',
        `more than ${this.config.settings.maxOpenTraces} traces are open, so the oldest compete unfinished. Look for spans that never end, or raise maxOpenTraces`,
      );
      this.abandon(oldest);
    }
    return this.assembler.begin(span, context, now);
  }

  // 2. It ends. A part with no span left open waits a moment for a continuation, and is then ready.

  end(span: ReadableSpan): void {
    const context = span.spanContext();
    if (!isSampled(context)) return;
    // A span made by `stratify` or the like would have it called again, without end.
    if (this.isStopped || this.inCallback)
      return void this.counts.spans.lost[this.isStopped ? 'shutdown' : 'sampled_out']++;

    const { assembler } = this;
    const part =
      assembler.openPartOf(span, context) ??
      assembler.join(span, context) ??
      this.#begin(span, context);
    // A part belongs to the window in which it finishes, even if that window's timer is overdue.
    const now = part.open.count === 1 ? this.clock.poll() : 0;
    const ready = assembler.end(part, span, context, now);
    if (ready) this.offer(ready);
    if (!this.#quietTimer) this.#watchQuietParts();
  }

  #watchQuietParts(): void {
    if (!this.assembler.hasQuietParts) return;
    this.#quietTimer = backgroundTimer(QUIET_MILLIS, () => {
      try {
        const now = this.clock.poll();
        for (const part of this.assembler.quietBy(now - QUIET_MILLIS)) this.offer(part);
      } catch (error) {
        this.warnings.error('span', 'a span could not be processed', error);
      }
      this.#quietTimer = undefined;
      this.#watchQuietParts();
    });
  }

  /** Stops waiting for a part's open spans. It becomes active again if one of them ends. */
  abandon(part: Part): void {
    // Those spans will not be sent at all, or only if they find room.
    if (this.isStopped || this.windows.account.limitsCost) this.fates.markPartial(part.record);
    this.offer(part);
    part.open.clear();
    this.offer(part);
  }

  // 3. The part is offered. It competes, or follows an earlier candidate of its trace.

  offer(part: Part): void {
    const { windows } = this;
    let segment: Segment | undefined;
    this.inCallback = true;
    try {
      if (part.spans.length > 0) {
        windows.account.spansSeen += part.spans.length;
        const entry = this.#rules.entryOf(part);
        if (entry.competes) this.#compete(part, entry);
        segment = this.fates.hold(part, entry, windows.period);
      }
    } finally {
      this.inCallback = false;
      this.assembler.clear(part);
    }
    if (segment) this.#price(segment);
    this.settle(part.record, 'lazy');
  }

  #compete(part: Part, entry: NewEntry): void {
    const { record, rootContext } = part;
    const { account } = this.windows;
    this.fates.enter(part, entry);
    if (entry.candidate.signature === EXCLUDED) {
      this.counts.tracesExcluded++;
      account.excluded++;
      return;
    }
    this.counts.tracesSeen++;
    const isFromCaller = part.callerSpanId !== undefined && record.competitions === 1;
    const prior = this.keys.of(rootContext, isFromCaller);
    const stratum = this.windows.round.offer(record, entry, prior);
    if (stratum) {
      const { endTimeMillis } = this.clock;
      this.completion?.announcer.admitted(
        part,
        entry.candidate,
        stratum,
        endTimeMillis,
        account.hasSpent,
      );
    }
    this.settleEvicted();
  }

  // 4. Spans that may yet be sent are priced and kept. The usual request is beaten, and skips this.

  #price(segment: Segment): void {
    const { record, candidate, spans } = segment;
    const { completion, windows } = this;
    // Few of the spans that are kept only for other members of a fleet are ever wanted.
    if (completion && record.candidates.length === 0 && !candidate.win)
      for (const span of spans) copyTexts(span, LONG_TEXT);
    else price(this.config.settings, record);
    completion?.held.restart(record);
    completion?.listener.inform(segment);
    if (!candidate.heldIn || !windows.account.limitsCost) return;
    windows.trimAfter(spans.length, segment.bytes - segment.stampBytes - segment.envelopeBytes);
    this.settleEvicted();
  }

  // 5. The trace is settled: its spans wait, are dropped, or go to the export queue.

  settle(record: TraceRecord, urgency: Urgency): void {
    const { fates, windows, completion } = this;
    const { account } = windows;
    const fate = fates.review(record);
    if (record.segments) {
      if (fate === 'beaten' && urgency !== 'now' && completion?.holds(record)) return;
      // Under a budget in spans or bytes, what a stored trace adds later competes for room.
      const winner = account.limitsCost ? fates.needsRoom(record) : undefined;
      if (winner) fates.claimRoom(record, windows.round.offerLate(record, winner));
      for (const segment of fates.settle(record, urgency, account.limitsCost)) {
        const isLate = segment.paidUpTo === undefined;
        if (isLate) account.charge(segment);
        this.delivery.enqueue(segment, isLate);
      }
    }
    if (record.partial) completion?.listener.letGo(record.traceId);
    fates.release(record);
  }

  settleEvicted(): void {
    const { evicted } = this.windows;
    if (evicted.length > 0) for (const record of evicted.splice(0)) this.settle(record, 'due');
  }

  /** Ends a trace's wait without a decision. Its spans leave only as context of a stored trace. */
  giveUp(record: TraceRecord, reason: DropReason): void {
    const fate = this.fates.withdraw(record);
    const isFree = fate !== 'beaten' && !this.windows.account.limitsCost;
    if (!isFree) this.fates.dropAll(record, reason);
    this.settle(record, 'now');
  }
}
