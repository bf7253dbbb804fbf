import type { Fate, TraceFates } from '@otel-reservoir/traces/internal';
import type { DropReason, LogCounts } from './counts.ts';
import type { Line } from './line.ts';

/** The heap that a trace takes while it holds lines, beyond theirs. */
const TRACE_HEAP = 300;
/** The growth, beyond doubling, at which the lines of dropped traces are looked for. */
const REVIEW_BYTES = 2 ** 18;

interface Trace {
  lines: Line[];
  retained: number;
  /** One in how many lines is held. */
  oneIn: number;
  hasWon: boolean;
}

/**
 * The lines that wait for their spans to be exported, by trace and within a bound in bytes. A line
 * leaves only once its own span is acknowledged, whatever the span processor has had to forget.
 *
 * Room is made only by halving a trace's lines: each stays with probability 1/2, and those that stay
 * count double. That leaves the expected sum of any subset as it was, whichever trace is chosen. So
 * the heaviest can go first, and counts are still unbiased.
 */
export class HeldLines {
  retained = 0;
  readonly #traces = new Map<string, Trace>();
  readonly #fates: TraceFates;
  readonly #maxBytes: number;
  readonly #counts: LogCounts;
  /** Gets lines whose spans have been exported, each with its count. */
  readonly #release: (lines: Line[]) => void;
  #reviewAt = 0;

  constructor(
    fates: TraceFates,
    maxBytes: number,
    counts: LogCounts,
    release: (lines: Line[]) => void,
  ) {
    this.#fates = fates;
    this.#maxBytes = maxBytes;
    this.#counts = counts;
    this.#release = release;
  }

  /** Releases or drops the line if its fate is known, and otherwise holds it. */
  add(line: Line): void {
    const counts = this.#counts;
    const { traceId } = line.spanContext!;
    const step = this.#stepOf(line, this.#fates.fate(line.spanContext!), 1);
    if (step === 'send') return this.#release([line]);
    if (step === 'drop') return counts.drop(line, 'sampled_out');

    const trace = this.#traces.get(traceId) ?? { lines: [], retained: 0, oneIn: 1, hasWon: false };
    const lostBefore = counts.lost.buffer_full;
    // A huge line could never stay, and its request's other lines need not go with it.
    if (line.retained > this.#maxBytes / 2 || Math.random() * trace.oneIn >= 1)
      counts.drop(line, 'buffer_full');
    else {
      if (trace.lines.push(line) === 1) {
        this.#traces.set(traceId, trace);
        this.retained += TRACE_HEAP;
      }
      this.#account(trace, line, 1);
      if (this.retained > this.#reviewAt) this.#makeRoom();
    }
    // The warning comes last, because the application's logger may emit it as a record.
    if (counts.lost.buffer_full > lostBefore)
      counts.warnings.warn('buffer_full', counts.messages.buffer_full!);
  }

  /** Releases the lines of exported spans, and drops those whose spans can no longer be exported. */
  review(): void {
    for (const [traceId, trace] of this.#traces) {
      const exported: Line[] = [];
      this.#retain(traceId, trace, (line) => {
        const fate = this.#fates.fate(line.spanContext!);
        trace.hasWon ||= fate === 'stored';
        const step = this.#stepOf(line, fate, trace.oneIn);
        if (fate === 'stored') this.#counts.decide(line, 'kept');
        if (step === 'send') exported.push(line);
        if (step === 'drop') this.#counts.drop(line, trace.hasWon ? 'span_lost' : 'sampled_out');
        return step === 'wait';
      });
      if (exported.length > 0) this.#release(exported);
    }
  }

  dropAll(reason: DropReason): void {
    for (const [traceId, trace] of this.#traces) this.#thin(traceId, trace, 0, reason);
  }

  /** A line that can be sent gets its count here. */
  #stepOf(line: Line, fate: Fate, oneIn: number): 'send' | 'wait' | 'drop' {
    const count = this.#fates.countOf(line.spanContext!);
    // An open span may yet compete, even if the processor has dropped or forgotten its trace.
    if (count === undefined)
      return fate === 'held' || fate === 'stored' || line.span?.isRecording() ? 'wait' : 'drop';
    line.count = count * oneIn;
    line.isTruncated = oneIn > 1;
    return 'send';
  }

  /** More is freed than is needed, so that this is rare. */
  #makeRoom(): void {
    const target = 0.9 * this.#maxBytes;
    this.review();
    for (let allowance = target; this.retained > target; allowance /= 2) {
      for (const [traceId, trace] of this.#traces) {
        while (claimOf(trace) > allowance && this.retained > target) {
          this.#thin(traceId, trace, 0.5, 'buffer_full');
          trace.oneIn *= 2;
        }
      }
    }
    this.#reviewAt = Math.min(this.#maxBytes, 2 * this.retained + REVIEW_BYTES);
  }

  #thin(traceId: string, trace: Trace, chance: number, reason: DropReason): void {
    this.#retain(traceId, trace, (line) => {
      const stays = Math.random() < chance;
      if (!stays) this.#counts.drop(line, reason);
      return stays;
    });
  }

  #retain(traceId: string, trace: Trace, stays: (line: Line) => boolean): void {
    const staying: Line[] = [];
    for (const line of trace.lines) {
      if (stays(line)) staying.push(line);
      else this.#account(trace, line, -1);
    }
    trace.lines = staying;
    if (staying.length === 0 && this.#traces.delete(traceId)) this.retained -= TRACE_HEAP;
  }

  #account(trace: Trace, line: Line, sign: 1 | -1): void {
    trace.retained += sign * line.retained;
    this.retained += sign * line.retained;
    this.#counts.held += sign;
  }
}

/**
 * The bytes by which a trace is compared with others. A last line counts only by its chance of being
 * there. A large one would otherwise be halved until it was gone, and so have no chance at all.
 */
function claimOf({ lines, retained, oneIn }: Trace): number {
  return lines.length === 1 ? retained / oneIn : retained;
}
