import type { SpanContext } from '@opentelemetry/api';
import { LinkedList } from '@otel-reservoir/common';
import type { TraceFates, TraceFollower } from '@otel-reservoir/traces/internal';
import type { DropReason, LogCounts } from './counts.ts';
import type { Line } from './line.ts';

/** The heap that a trace takes while it holds lines, beyond theirs. */
const TRACE_HEAP = 300;

/**
 * The lines that wait for their spans to be exported, by trace and within a bound in bytes.
 *
 * Room is made only by halving a trace's lines: each stays with probability 1/2, and those that stay
 * count double. That leaves the expected sum of any subset as it was, whichever trace is chosen. So
 * the heaviest can go first, and counts are still unbiased.
 */
export class HeldLines extends LinkedList<TraceLines> {
  retained = 0;
  readonly counts: LogCounts;
  /** Gets the lines of a span that has been exported, each with its count. */
  readonly release: (lines: Line[]) => void;
  readonly #fates: TraceFates;
  readonly #maxBytes: number;

  constructor(
    fates: TraceFates,
    maxBytes: number,
    counts: LogCounts,
    release: (lines: Line[]) => void,
  ) {
    super();
    this.#fates = fates;
    this.#maxBytes = maxBytes;
    this.counts = counts;
    this.release = release;
  }

  createFollower(nextFollower: TraceFollower | undefined): TraceLines {
    return new TraceLines(this, nextFollower);
  }

  hold(line: Line, span: SpanContext): void {
    const trace = this.#fates.follow(span.traceId, this);
    if (!trace) return this.counts.drop(line, 'sampled_out');
    const { lost } = this.counts;
    const lostBefore = lost.buffer_full;
    // Such a line could never stay, and its request's other lines need not go with it.
    if (line.retained > this.#maxBytes / 2) this.counts.drop(line, 'buffer_full');
    else trace.add(line, span);
    if (this.retained > this.#maxBytes) this.#makeRoom();
    // The warning comes last, because the application's logger may emit it as a record.
    if (lost.buffer_full > lostBefore)
      this.counts.warnings.warn('buffer_full', this.counts.messages.buffer_full!);
  }

  /** Counts as kept the lines of traces that have won a place, and whose spans are yet to arrive. */
  noteWinners(): void {
    for (const trace of this.toArray())
      if (this.#fates.fate(trace.traceId) === 'stored') trace.noteStored();
  }

  /** More is freed than is needed, so that this is rare. */
  #makeRoom(): void {
    const target = 0.9 * this.#maxBytes;
    for (let allowance = target; this.retained > target; allowance /= 2) {
      for (const trace of this.toArray())
        while (trace.claim > allowance && this.retained > target) trace.halve();
    }
  }
}

/**
 * The lines that wait on one trace. They are linked through themselves, because V8 would learn from
 * the first traces, which all win, to put every array of them in the old generation.
 */
class TraceLines implements TraceFollower {
  readonly source: HeldLines;
  readonly nextFollower: TraceFollower | undefined;
  previous: TraceLines | undefined = undefined;
  next: TraceLines | undefined = undefined;
  traceId = '';
  #retained = 0;
  #lines = 0;
  /** The latest line of each span, by span ID. The trace is in the list while it has any. */
  #latest: Map<string, Line> | undefined = undefined;
  /** One in how many lines is held. */
  #oneIn = 1;
  #stored = false;

  constructor(source: HeldLines, nextFollower: TraceFollower | undefined) {
    this.source = source;
    this.nextFollower = nextFollower;
  }

  /**
   * The bytes by which it is compared with others. A last line counts only by its chance of being
   * here. A large one would otherwise be halved until it was gone, and so have no chance at all.
   */
  get claim(): number {
    return this.#lines === 1 ? this.#retained / this.#oneIn : this.#retained;
  }

  add(line: Line, { traceId, spanId }: SpanContext): void {
    this.traceId = traceId;
    if (this.#oneIn === 1 || Math.random() * this.#oneIn < 1) this.#put(spanId, line);
    else this.source.counts.drop(line, 'buffer_full');
  }

  halve(): void {
    const oneIn = 2 * this.#oneIn;
    for (const spanId of this.#spanIds()) {
      for (const line of this.#take(spanId)) {
        if (Math.random() < 0.5) this.#put(spanId, line);
        else this.source.counts.drop(line, 'buffer_full');
      }
    }
    if (this.#latest) this.#oneIn = oneIn;
  }

  noteStored(): void {
    this.#stored = true;
    for (const latest of this.#latest?.values() ?? [])
      for (let line: Line | undefined = latest; line; line = line.earlier)
        this.source.counts.decide(line, 'kept');
  }

  onSpanExported({ spanId }: SpanContext, count: number): void {
    this.#stored = true;
    const oneIn = this.#oneIn;
    const lines = this.#take(spanId);
    for (const line of lines) {
      line.count = count * oneIn;
      line.truncated = oneIn > 1;
    }
    if (lines.length > 0) this.source.release(lines);
  }

  onGone(): void {
    this.dropAll(this.#stored ? 'span_lost' : 'sampled_out');
  }

  dropAll(reason: DropReason): void {
    for (const spanId of this.#spanIds())
      for (const line of this.#take(spanId)) this.source.counts.drop(line, reason);
  }

  #spanIds(): string[] {
    return this.#latest ? [...this.#latest.keys()] : [];
  }

  #put(spanId: string, line: Line): void {
    if (!this.#latest) {
      this.#latest = new Map();
      this.source.add(this);
      this.#grow(0, TRACE_HEAP);
    }
    line.earlier = this.#latest.get(spanId);
    this.#latest.set(spanId, line);
    this.#grow(1, line.retained);
  }

  /** Removes the span's lines, and returns them oldest first. */
  #take(spanId: string): Line[] {
    const lines: Line[] = [];
    for (let line = this.#latest?.get(spanId); line; line = line.earlier) lines.push(line);
    for (const line of lines) {
      line.earlier = undefined;
      this.#grow(-1, -line.retained);
    }
    if (this.#latest?.delete(spanId) && this.#latest.size === 0) {
      this.#latest = undefined;
      this.#oneIn = 1;
      this.source.remove(this);
      this.#grow(0, -TRACE_HEAP);
    }
    return lines.reverse();
  }

  #grow(lines: number, bytes: number): void {
    this.#retained += bytes;
    this.#lines += lines;
    this.source.retained += bytes;
    this.source.counts.held += lines;
  }
}
