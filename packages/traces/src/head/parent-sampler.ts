import { trace, TraceFlags, type Context } from '@opentelemetry/api';
import type { Sampler, SamplingResult } from '../span/sdk-types.ts';
import { readIncoming, writeTraceState } from '../tracestate/trace-state.ts';
import type { CallerCheck } from './caller-check.ts';

export const REFUSE: SamplingResult = { decision: 0 };
export const RECORD: SamplingResult = { decision: 2 };

/** The SDK's default sampler, except that it notices unsampled callers or, if told to, overrules them. */
export class ParentSampler implements Sampler {
  readonly #ignoreSampledFlag: boolean;
  readonly #callers: CallerCheck;

  constructor(ignoreSampledFlag: boolean, callers: CallerCheck) {
    this.#ignoreSampledFlag = ignoreSampledFlag;
    this.#callers = callers;
  }

  shouldSample(context: Context, traceId: string): SamplingResult {
    const parent = trace.getSpanContext(context);
    // The SDK gives a span its parent's trace ID exactly when that parent is valid.
    if (parent?.traceId !== traceId) return RECORD;
    if (parent.isRemote && this.#ignoreSampledFlag) {
      // All are recorded, so neither the caller's threshold nor `upstreamRatio` applies.
      const { rv } = readIncoming(traceId, parent.traceState);
      return { decision: 2, traceState: writeTraceState(parent.traceState, { rv, th: '0' }) };
    }
    const sampled = (parent.traceFlags & TraceFlags.SAMPLED) !== 0;
    if (parent.isRemote) this.#callers.add(parent, sampled);
    return sampled ? RECORD : REFUSE;
  }

  toString(): string {
    return `ReservoirParentSampler{ignoreSampledFlag=${this.#ignoreSampledFlag}}`;
  }
}
