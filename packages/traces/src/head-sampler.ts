import { trace, TraceFlags, type Context, type TraceState } from '@opentelemetry/api';
import { RecentIds } from './assemble/recent-ids.ts';
import type { TraceTable } from './assemble/trace-table.ts';
import type { Sampler, SamplingResult } from './sdk-types.ts';
import type { Settings } from './settings.ts';
import { complement, thresholdFor } from './threshold.ts';
import type { TraceRecord } from './trace-record.ts';
import { cameWithoutThreshold, readIncoming, writeTraceState } from './trace-state.ts';
import type { WindowClock } from './window-clock.ts';

const REFUSE: SamplingResult = { decision: 0 };
const FOLLOW_PARENT: SamplingResult = { decision: 2 };

/**
 * Records a window's i-th trace when `u <= min(1, recordFirst / i)`, and writes that as `th`.
 *
 * The probability depends on the count alone. The reservoir's running threshold would refuse more,
 * but it depends on the traces' own random numbers, and that biases the counts.
 */
export class HeadSampler implements Sampler {
  readonly #settings: Settings;
  readonly #recordFirst: number;
  readonly #table: TraceTable;
  readonly #clock: WindowClock;
  /** Refused traces from other processes, which could enter again when the odds are better. */
  #refused: RecentIds | undefined;
  #window = 0;
  #arrivals = 0;

  constructor(settings: Settings, recordFirst: number, table: TraceTable, clock: WindowClock) {
    this.#settings = settings;
    this.#recordFirst = recordFirst;
    this.#table = table;
    this.#clock = clock;
  }

  shouldSample(context: Context, traceId: string): SamplingResult {
    const parentSpan = trace.getSpan(context);
    const parent = parentSpan?.spanContext();
    // The SDK gives a span its parent's trace ID exactly when that parent is valid. A trace that
    // begins here needs no memory: if it is refused and comes back, its parent is unsampled.
    if (parent?.traceId !== traceId) return this.#draw(traceId, undefined);
    if (!(parent.traceFlags & TraceFlags.SAMPLED)) return REFUSE;
    if (parentSpan!.isRecording()) return FOLLOW_PARENT;

    const record = this.#table.find(traceId);
    // A child stays sampled even in a dropped trace: services downstream count on our `th`.
    // A parent without tracestate is none of ours, but a context built by hand.
    const local = !parent.isRemote && parent.traceState !== undefined;
    if (local && (record || this.#table.wasDropped(traceId))) return FOLLOW_PARENT;

    const result = this.#enter(traceId, parent.traceState, record);
    if (result.traceState && readIncoming(traceId, parent.traceState).th === undefined)
      cameWithoutThreshold.add(result.traceState);
    return result;
  }

  toString(): string {
    return `ReservoirSampler{recordFirst=${this.#recordFirst}}`;
  }

  /** A trace comes in from elsewhere, perhaps not for the first time. */
  #enter(
    traceId: string,
    state: TraceState | undefined,
    record: TraceRecord | undefined,
  ): SamplingResult {
    // No draw for one in flight: it is recorded either way, and a lucky draw would overstate it.
    if (record?.state === 'open') return admitAgain(traceId, state, record);
    const { maxRememberedTraces, lateSpanHorizonMillis } = this.#settings;
    const refused = (this.#refused ??= new RecentIds(maxRememberedTraces, lateSpanHorizonMillis));
    if (!record && refused.has(traceId)) return REFUSE;
    const result = this.#draw(traceId, state);
    if (result !== REFUSE) return result;
    if (record) return admitAgain(traceId, state, record);
    refused.add(traceId);
    return REFUSE;
  }

  #draw(traceId: string, state: TraceState | undefined): SamplingResult {
    if (this.#window !== this.#clock.ended) {
      this.#window = this.#clock.ended;
      this.#arrivals = 0;
      this.#refused?.expire(performance.now());
    }
    const probability = this.#recordFirst / ++this.#arrivals;
    const { rv, th } = readIncoming(traceId, state);
    if (complement(rv ?? traceId) > probability) return REFUSE;
    const ours = thresholdFor(Math.min(1, probability), rv ?? traceId);
    return { decision: 2, traceState: writeTraceState(state, { rv, th: higher(th, ours) }) };
  }
}

/** A trace that is recorded here is recorded each time it enters, at the odds of its first entry. */
function admitAgain(
  traceId: string,
  state: TraceState | undefined,
  { rootContext }: TraceRecord,
): SamplingResult {
  const first = rootContext.traceState;
  const { rv, th } = readIncoming(traceId, state);
  return {
    decision: 2,
    traceState: writeTraceState(state, { rv, th: higher(th, readIncoming(traceId, first).th) }),
  };
}

function higher(a: string | undefined, b: string | undefined): string | undefined {
  return (a ?? '') > (b ?? '') ? a : b;
}
