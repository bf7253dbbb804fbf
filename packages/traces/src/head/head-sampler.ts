import { trace, TraceFlags, type Context, type TraceState } from '@opentelemetry/api';
import type { TraceTable } from '../assemble/trace-table.ts';
import type { Sampler, SamplingResult } from '../model/sdk-types.ts';
import { complement, thresholdFor } from '../tracestate/threshold.ts';
import {
  cameWithoutThreshold,
  readIncoming,
  writeTraceState,
  type Incoming,
} from '../tracestate/trace-state.ts';
import type { WindowClock } from '../model/window-clock.ts';

const REFUSE: SamplingResult = { decision: 0 };
const FOLLOW_PARENT: SamplingResult = { decision: 2 };

/**
 * Records a window's i-th trace when `u <= min(1, recordFirst / i)`, and writes that as `th`.
 *
 * The probability depends on the count alone. The reservoir's running threshold would refuse more,
 * but it depends on the traces' own random numbers, and that biases the counts.
 */
export class HeadSampler implements Sampler {
  readonly #recordFirst: number;
  readonly #table: TraceTable;
  readonly #clock: WindowClock;
  #window = 0;
  #arrivals = 0;

  constructor(recordFirst: number, table: TraceTable, clock: WindowClock) {
    table.notesOdds = true;
    this.#recordFirst = recordFirst;
    this.#table = table;
    this.#clock = clock;
  }

  shouldSample(context: Context, traceId: string): SamplingResult {
    const parentSpan = trace.getSpan(context);
    const parent = parentSpan?.spanContext();
    // The SDK gives a span its parent's trace ID exactly when that parent is valid. A trace that
    // begins here needs no memory: if it is refused and comes back, its parent is unsampled.
    if (parent?.traceId !== traceId) {
      const probability = this.#draw(traceId);
      return probability === 0
        ? REFUSE
        : admit(traceId, undefined, readIncoming(traceId, undefined), probability);
    }
    if (!(parent.traceFlags & TraceFlags.SAMPLED)) return REFUSE;
    if (parentSpan!.isRecording()) return FOLLOW_PARENT;

    // A child stays sampled even in a dropped trace: services downstream count on our `th`.
    // A parent without tracestate is none of ours, but a context built by hand.
    const local = !parent.isRemote && parent.traceState !== undefined;
    if (local && (this.#table.find(traceId) || this.#table.wasDropped(traceId)))
      return FOLLOW_PARENT;

    const incoming = readIncoming(traceId, parent.traceState);
    const probability = this.#enter(traceId, incoming.rv ?? traceId);
    if (probability === 0) return REFUSE;
    const result = admit(traceId, parent.traceState, incoming, probability);
    if (incoming.th === undefined) cameWithoutThreshold.add(result.traceState);
    return result;
  }

  toString(): string {
    return `ReservoirSampler{recordFirst=${this.#recordFirst}}`;
  }

  /** A trace that comes in again fares as it did the first time, and is no new arrival. */
  #enter(traceId: string, randomness: string): number {
    const oneIn = this.#table.oddsOf(traceId);
    if (oneIn !== undefined) return 1 / oneIn;
    const probability = this.#draw(randomness);
    if (probability === 0) this.#table.rememberRefused(traceId);
    return probability;
  }

  /** The probability at which a new arrival is recorded, or 0 if it is refused. */
  #draw(randomness: string): number {
    if (this.#window !== this.#clock.ended) {
      this.#window = this.#clock.ended;
      this.#arrivals = 0;
    }
    const probability = this.#recordFirst / ++this.#arrivals;
    return complement(randomness) <= probability ? probability : 0;
  }
}

/** Records the trace, with the higher of its incoming threshold and that of this probability. */
function admit(
  traceId: string,
  state: TraceState | undefined,
  { rv, th = '' }: Incoming,
  probability: number,
): Required<SamplingResult> {
  const ours = thresholdFor(Math.min(1, probability), rv ?? traceId);
  return { decision: 2, traceState: writeTraceState(state, { rv, th: th > ours ? th : ours }) };
}
