import { SpanKind, SpanStatusCode, type SpanContext } from '@opentelemetry/api';
import type { Warnings } from '@otel-reservoir/common';
import { hasPolicy, type Settings } from '../config/settings.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Part, TraceRecord } from '../model/trace-record.ts';
import type { WindowClock } from '../model/window-clock.ts';
import { hasPriority } from '../policy/priority.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { OpenSpanLimit } from './open-span-limit.ts';
import { PartFinder } from './part-finder.ts';
import { PartList } from './part-list.ts';
import { QuietParts } from './quiet-parts.ts';
import type { SpanBuffer } from './span-buffer.ts';

export interface AssemblerOutputs {
  /** The part's ended spans are ready to compete, or to follow an earlier decision. */
  judge(part: Part): void;
  /** One of the trace's parts has been judged, or is no longer active. */
  settle(record: TraceRecord): void;
}

/** Gathers spans into parts, and says when each is to be judged. */
export class Assembler {
  readonly #settings: Settings;
  readonly #warnings: Warnings;
  readonly #clock: WindowClock;
  readonly #table: TraceTable;
  readonly #buffer: SpanBuffer;
  readonly #outputs: AssemblerOutputs;
  readonly #finder: PartFinder;
  readonly #openLimit: OpenSpanLimit;
  readonly #open = new PartList();
  readonly #quiet: QuietParts;
  /** Without a policy every part fares alike, so that waiting for more of it would change nothing. */
  readonly #hasPolicy: boolean;

  constructor(
    settings: Settings,
    warnings: Warnings,
    clock: WindowClock,
    table: TraceTable,
    buffer: SpanBuffer,
    outputs: AssemblerOutputs,
  ) {
    this.#settings = settings;
    this.#warnings = warnings;
    this.#clock = clock;
    this.#table = table;
    this.#buffer = buffer;
    this.#outputs = outputs;
    this.#openLimit = new OpenSpanLimit(settings.maxBufferedBytes);
    this.#finder = new PartFinder(hasPolicy(settings));
    this.#hasPolicy = hasPolicy(settings);
    this.#quiet = new QuietParts(clock, warnings, (part) => this.#judge(part));
  }

  start(span: ReadableSpan, context: SpanContext): Part {
    const parent = span.parentSpanContext;
    let record = parent && !parent.isRemote ? this.#table.find(context.traceId) : undefined;
    let part = record && this.#finder.assign(record, span, context);
    if (part?.list !== this.#open) {
      // This may close a window, and so comes before anything is looked up for good.
      const now = this.#clock.poll();
      this.#makeRoom();
      record = this.#table.find(context.traceId);
      const isNew = !record && (record = this.#table.create(context)).competitions === 0;
      // The first span of an unknown trace is a root, whatever its parent claims.
      part = isNew ? record.first : this.#finder.assign(record, span, context);
      if (part.rootContext === context) part.callerSpanId = parent?.spanId;
      this.#activate(part, now);
    }
    this.#openLimit.add(part.open, span);
    return part;
  }

  end(span: ReadableSpan, context: SpanContext): void {
    const record = this.#table.find(context.traceId);
    let part = record && this.#finder.partOf(record, context);
    if (!part || part.open.count === 0) part = this.#resume(span, context, part);
    // A part belongs to the window in which it finishes, even if that window's timer is overdue.
    const now = part.open.count === 1 ? this.#clock.poll() : 0;
    this.#openLimit.remove(part.open, span);

    const { rootContext } = part;
    const isRoot =
      !part.rootEnded && (context === rootContext || context.spanId === rootContext.spanId);
    if (isRoot) part.rootEnded = true;
    if (span.kind === SpanKind.SERVER) this.#finder.serverEnded(part, span, context);
    if (isFailure(span, isRoot)) part.hasError = true;
    if (hasPriority(span.attributes)) part.hasPriority = true;
    this.#buffer.add(part, span, isRoot);
    if (part.open.count > 0) return;
    part.quietSince = Math.floor(now);
    // An exception may be about to go uncaught, which gives its request priority.
    if (this.#hasPolicy || (part.hasError && hasException(span))) this.#quiet.add(part);
    else this.#judge(part);
  }

  /**
   * Judges the parts that should wait no longer: quiet ones, old ones, and those whose root has
   * ended or been judged. A part that awaits its route may stay quiet for `graceMillis`.
   */
  judgeOverdue(now: number, graceMillis: number): void {
    this.#quiet.judgeAll(now, graceMillis);
    for (const part of this.#open.toArray()) {
      const old = now - part.since >= this.#settings.maxTraceAgeMillis;
      if ((old || hasAnswered(part) || part.candidate) && part.spans.length > 0) this.#judge(part);
      this.#buffer.measure(part);
      part.open.weaken();
    }
  }

  /** Judges the quiet parts, and then open ones from the oldest for as long as `needed` says. */
  judgeEarly(needed: () => boolean): void {
    this.#quiet.judgeAll();
    for (const part of this.#open.toArray()) {
      if (!needed()) return;
      if (part.spans.length > 0) this.#judge(part);
    }
  }

  /** Judges all that has ended, and forgets the spans that are open. */
  judgeAll(): void {
    this.#quiet.judgeAll();
    for (const part of this.#open.toArray()) this.#abandon(part);
  }

  noteLoggedError(span: SpanContext, kind: string): void {
    const record = this.#table.find(span.traceId);
    const part = record && this.#finder.partOf(record, span);
    if (part?.list) part.loggedError ??= kind;
  }

  /** The parts with open spans: those of one trace, or all. */
  openParts(traceId?: string): Part[] {
    return this.#open
      .toArray()
      .filter(({ record }) => (traceId ?? record.traceId) === record.traceId);
  }

  quietParts(): Part[] {
    return this.#quiet.toArray();
  }

  /** Takes in a span that ends without being open: its part was abandoned, or never saw it start. */
  #resume(span: ReadableSpan, context: SpanContext, part: Part | undefined): Part {
    if (part?.rootContext !== context) return this.start(span, context);
    this.#activate(part, performance.now());
    this.#openLimit.add(part.open, span);
    return part;
  }

  #makeRoom(): void {
    const open = this.#open;
    if (open.size < this.#settings.maxOpenTraces) return;
    this.#warnings.warn(
      'maxOpenTraces',
      `more than ${open.size} traces are open, so the oldest are judged unfinished. Look for spans that never end, or raise maxOpenTraces`,
    );
    this.#abandon(open.first!);
  }

  #activate(part: Part, now: number): void {
    if (part.list === this.#open) return;
    if (!part.list) {
      const { record } = part;
      if (record.activeParts++ === 0 && record.segments) record.gate = chanceHeld(record);
      if (part.candidate && !this.#table.recalls(part.candidate)) part.candidate = undefined;
      part.since = Math.floor(now);
    }
    this.#open.push(part);
  }

  /** Stops waiting for the part's open spans. It becomes active again when one of them ends. */
  #abandon(part: Part): void {
    if (part.spans.length > 0) this.#judge(part);
    part.open.clear();
    this.#judge(part);
  }

  #judge(part: Part): void {
    try {
      if (part.spans.length > 0) this.#outputs.judge(part);
    } finally {
      this.#buffer.clear(part);
      if (part.open.count === 0 && part.list) {
        part.list.remove(part);
        part.record.activeParts--;
      }
    }
    this.#outputs.settle(part.record);
  }
}

/** A request goes on while a server span is open, although the root, for its middleware, has ended. */
function hasAnswered({ rootEnded, open }: Part): boolean {
  return rootEnded && !open.toArray().some(({ kind }) => kind === SpanKind.SERVER);
}

/** A queue's instrumentation may record what a job throws without setting a status. */
function isFailure(span: ReadableSpan, isRoot: boolean): boolean {
  const { status, kind } = span;
  if (status.code !== SpanStatusCode.UNSET) return status.code === SpanStatusCode.ERROR;
  return (isRoot || kind === SpanKind.CONSUMER) && hasException(span);
}

function hasException({ events }: ReadableSpan): boolean {
  return events.some(({ name }) => name === 'exception');
}

/** The chance that something of an inactive trace is still held. */
function chanceHeld({ candidates }: TraceRecord): number {
  return candidates.reduce((most, one) => (one.heldIn ? Math.max(most, one.probability) : most), 0);
}
