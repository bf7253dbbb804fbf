import {
  createTraceState,
  propagation,
  trace,
  TraceFlags,
  type Attributes,
  type Context,
  type SpanKind,
  type TraceState,
} from '@opentelemetry/api';
import { resolveOptions, Warnings } from '@otel-reservoir/common';
import { SAMPLER_OPTIONS, type SamplerOptions } from '../config/options.ts';
import type { Settings } from '../config/settings.ts';
import { Exclusions } from '../policy/exclusions.ts';
import { hasPriority } from '../policy/priority.ts';
import type { Sampler, SamplingResult } from '../span/sdk-types.ts';
import { Keys } from '../tracestate/keys.ts';
import { readIncoming, verdicts, writeTraceState } from '../tracestate/trace-state.ts';
import { CallerCheck } from './caller-check.ts';
import { RecentOdds } from './recent-odds.ts';
import { RECORD, REFUSE } from './recording-sampler.ts';

/** What the head sampler needs of its processor. */
export interface HeadHost {
  settings(): Settings;
  windowsEnded(): number;
}

/** It stands in for the tracestate of a request that nobody has sampled before us. */
const UNSAMPLED_BEFORE = overruled(createTraceState());

/**
 * Records a window's i-th trace when `u <= min(1, recordFirst / i)`, and writes that as `th`.
 *
 * The probability depends on the count alone. The reservoir's running threshold would refuse more,
 * but it depends on the traces' own random numbers, and that biases the counts.
 */
export class HeadSampler implements Sampler {
  readonly #recordFirst: number;
  readonly #ignoreSampledFlag: boolean;
  readonly #host: HeadHost;
  readonly #warnings = new Warnings({ loud: true });
  readonly #keys: Keys;
  readonly #odds = new RecentOdds();
  readonly #callers: CallerCheck;
  readonly #exclusions: Exclusions | undefined;
  /** The budget that `recordFirst` was given for. It follows a change of budget in proportion. */
  readonly #budget: number;
  #window = 0;
  #arrivals = 0;
  #checkedPropagator = false;

  constructor(options: SamplerOptions, host: HeadHost) {
    const settings = host.settings();
    const { recordFirst, ignoreSampledFlag } = resolveOptions(SAMPLER_OPTIONS, options, settings);
    this.#budget = settings.tracesPerWindow;
    this.#recordFirst = recordFirst;
    this.#ignoreSampledFlag = ignoreSampledFlag;
    this.#host = host;
    this.#keys = new Keys(settings);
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
    const state = parent?.traceState;
    const follows = parent !== undefined && !(parent.isRemote && this.#ignoreSampledFlag);
    if (follows) {
      const sampled = (parent.traceFlags & TraceFlags.SAMPLED) !== 0;
      if (parent.isRemote) this.#callers.add(parent, sampled);
      if (!sampled) return parent.isRemote ? refuse(traceId, state) : REFUSE;
      // A child stays sampled even in a dropped trace: services downstream count on our `th`.
      const isOurs = !parent.isRemote && state !== undefined && verdicts.has(state);
      if (isOurs || parentSpan!.isRecording()) return RECORD;
    }

    this.#followWindow();
    // A trace that comes in again has the odds that it had the first time, and is no new arrival.
    const earlier = parent && this.#odds.get(traceId);
    const believed = follows ? state : state ? overruled(state) : UNSAMPLED_BEFORE;
    const isFromCaller = parent !== undefined && earlier === undefined;
    const prior = this.#keys.of({ traceId, traceState: believed }, isFromCaller);
    let probability = hasPriority(attributes) ? 1 : earlier;
    if (probability === undefined) {
      const root = { name, kind, attributes, parentSpanContext: parent };
      probability = this.#nextProbability(this.#exclusions?.excludes(root, []) !== true);
    }
    const isRecorded = prior.u <= probability;
    // A trace that begins here and is refused can come back only with an unsampled parent.
    if (earlier === undefined && (isRecorded || parent || this.#ignoreSampledFlag))
      this.#odds.set(traceId, probability, this.#host.settings());
    if (!isRecorded && !prior.isRekeyed) return refuse(traceId, state);

    const chance = isRecorded ? Math.min(probability, prior.ceiling) : 0;
    const traceState = this.#keys.traceState(prior, { traceId, traceState: state }, chance);
    verdicts.set(traceState, 'keyed');
    return { decision: isRecorded ? 2 : 0, traceState };
  }

  toString(): string {
    return `ReservoirSampler{recordFirst=${this.#recordFirst}}`;
  }

  #followWindow(): void {
    const window = this.#host.windowsEnded();
    if (window === this.#window) return;
    this.#window = window;
    this.#arrivals = 0;
    this.#keys.nextWindow();
    this.#odds.expire(this.#host.settings());
  }

  /** An excluded trace takes no place, so it does not lower the chance of those after it. */
  #nextProbability(counts: boolean): number {
    const first = (this.#recordFirst * this.#host.settings().tracesPerWindow) / this.#budget;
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

function overruled(state: TraceState): TraceState {
  verdicts.set(state, 'overruled');
  return state;
}
