import {
  propagation,
  trace,
  TraceFlags,
  type Attributes,
  type Context,
  type SpanContext,
  type SpanKind,
  type TraceState,
} from '@opentelemetry/api';
import { checkBoolean, checkInteger, warnOfUnknown, Warnings } from '@otel-reservoir/common';
import type { Configuration } from '../config/configuration.ts';
import type { SamplerOptions } from '../config/options.ts';
import type { Sampler, SamplingResult } from '../span/sdk-types.ts';
import type { WindowClock } from '../window/clock.ts';
import { Exclusions } from '../policy/exclusions.ts';
import { hasPriority } from '../policy/priority.ts';
import type { TraceTable } from '../trace/table.ts';
import { rehash, scaledRandomness } from '../tracestate/prior-sampling.ts';
import { complement, thresholdFor } from '../tracestate/threshold.ts';
import {
  cameWithoutThreshold,
  readIncoming,
  writeTraceState,
  type Incoming,
} from '../tracestate/trace-state.ts';
import { CallerCheck } from './caller-check.ts';
import { RECORD, REFUSE } from './parent-sampler.ts';

/**
 * Records a window's i-th trace when `u <= min(1, recordFirst / i)`, and writes that as `th`.
 *
 * The probability depends on the count alone. The reservoir's running threshold would refuse more,
 * but it depends on the traces' own random numbers, and that biases the counts.
 */
export class HeadSampler implements Sampler {
  readonly #recordFirst: number;
  readonly #ignoreSampledFlag: boolean;
  readonly #config: Configuration;
  readonly #warnings = new Warnings({ loud: true });
  readonly #table: TraceTable;
  readonly #clock: WindowClock;
  readonly #callers: CallerCheck;
  readonly #exclusions: Exclusions | undefined;
  /** The budget that `recordFirst` was given for. It follows a change of budget in proportion. */
  readonly #budget: number;
  #window = 0;
  #arrivals = 0;
  #checkedPropagator = false;

  constructor(
    options: SamplerOptions,
    config: Configuration,
    table: TraceTable,
    clock: WindowClock,
  ) {
    const { settings } = config;
    const budget = (this.#budget = settings.tracesPerWindow);
    const { recordFirst = 2 * budget, ignoreSampledFlag = false } = options;
    this.#recordFirst = checkInteger('recordFirst', recordFirst, budget);
    this.#ignoreSampledFlag = checkBoolean('ignoreSampledFlag', ignoreSampledFlag);
    warnOfUnknown(options, ['recordFirst', 'ignoreSampledFlag']);
    table.notesOdds = true;
    this.#config = config;
    this.#table = table;
    this.#clock = clock;
    this.#callers = new CallerCheck(settings.upstreamRatio < 1);
    if (settings.exclude.length > 0) this.#exclusions = new Exclusions(settings.exclude);
  }

  shouldSample(
    context: Context,
    traceId: string,
    name: string,
    kind: SpanKind,
    attributes: Attributes = {},
  ): SamplingResult {
    const parentSpan = trace.getSpan(context);
    const given = parentSpan?.spanContext();
    // The SDK gives a span its parent's trace ID exactly when that parent is valid.
    const parent = given?.traceId === traceId ? given : undefined;
    const overruled = parent?.isRemote === true && this.#ignoreSampledFlag;
    if (parent && !overruled) {
      const sampled = (parent.traceFlags & TraceFlags.SAMPLED) !== 0;
      if (parent.isRemote) this.#callers.add(parent, sampled);
      if (!sampled) return parent.isRemote ? refuse(traceId, parent.traceState) : REFUSE;
      // A child stays sampled even in a dropped trace: services downstream count on our `th`.
      if (parentSpan!.isRecording() || this.#isOurs(parent)) return RECORD;
    }

    const state = parent?.traceState;
    let incoming = readIncoming(traceId, state);
    if (overruled) incoming = { rv: incoming.rv, th: '' };
    const thinned = parent !== undefined && incoming.th === undefined;
    const ratio = thinned && incoming.rv === undefined ? this.#config.settings.upstreamRatio : 1;
    if (ratio < 1) incoming = { rv: scaledRandomness(rehash(traceId), ratio), th: undefined };

    // A trace that comes in again fares as it did the first time, and is no new arrival. One that
    // begins here needs no memory: if it is refused and comes back, its parent is unsampled.
    const oneIn = parent && this.#table.oddsOf(traceId);
    const priority = hasPriority(attributes);
    let probability = oneIn === undefined || priority ? ratio : 1 / oneIn;
    if (oneIn === undefined && !priority) {
      const excluded = this.#exclusions?.excludes(
        { name, kind, attributes, parentSpanContext: parent },
        [],
      );
      probability *= this.#nextProbability(excluded !== true);
      if (complement(incoming.rv ?? traceId) > probability) probability = 0;
      if (probability === 0 && (parent || this.#ignoreSampledFlag))
        this.#table.rememberRefused(traceId);
    }
    if (probability === 0) return refuse(traceId, state);
    const result = admit(traceId, state, incoming, probability);
    if (thinned && ratio === 1) cameWithoutThreshold.add(result.traceState);
    return result;
  }

  toString(): string {
    return `ReservoirSampler{recordFirst=${this.#recordFirst}}`;
  }

  /** A parent without tracestate is none of ours, but a context built by hand. */
  #isOurs({ isRemote, traceState, traceId }: SpanContext): boolean {
    return !isRemote && traceState !== undefined && this.#table.oddsOf(traceId) !== undefined;
  }

  /** An excluded trace takes no place, so it does not lower the chance of those after it. */
  #nextProbability(counts: boolean): number {
    if (this.#window !== this.#clock.ended) {
      this.#window = this.#clock.ended;
      this.#arrivals = 0;
    }
    const first = (this.#recordFirst * this.#config.settings.tracesPerWindow) / this.#budget;
    const position = counts ? ++this.#arrivals : this.#arrivals + 1;
    if (position <= first) return 1;
    if (!this.#checkedPropagator) this.#checkPropagator();
    return first / position;
  }

  #checkPropagator(): void {
    this.#checkedPropagator = true;
    const fields = propagation.fields();
    if (fields.length === 0 || fields.includes('tracestate')) return;
    this.#warnings.once(
      'propagator',
      'the propagator sends no tracestate (B3 and Jaeger have none), so the services that this one calls cannot count what the head sampler refuses. Add tracecontext to OTEL_PROPAGATORS, or turn the head sampler off',
    );
  }
}

/** An unsampled span has no threshold. The specification has it keep its `rv`. */
function refuse(traceId: string, state: TraceState | undefined): SamplingResult {
  if (!state?.get('ot')) return REFUSE;
  const { rv } = readIncoming(traceId, state);
  return { decision: 0, traceState: writeTraceState(state, { rv, th: undefined }) };
}

/** Records the trace, with the higher of its incoming threshold and that of this probability. */
function admit(
  traceId: string,
  state: TraceState | undefined,
  { rv, th = '' }: Incoming,
  probability: number,
): Required<SamplingResult> {
  const ours = thresholdFor(probability, rv ?? traceId);
  return { decision: 2, traceState: writeTraceState(state, { rv, th: th > ours ? th : ours }) };
}
