import { trace, TraceFlags, type Context } from '@opentelemetry/api';
import type { Sampler, SamplingResult } from '../span/sdk-types.ts';
import { isSampled } from '../tracestate/sampled.ts';
import { verdicts } from '../tracestate/trace-state.ts';

export const REFUSE: SamplingResult = { decision: 0 };
export const RECORD: SamplingResult = { decision: 2 };
const RECORD_UNSAMPLED: SamplingResult = { decision: 1 };

/**
 * Records every request, and leaves its flag and tracestate as the caller sent them. So services
 * downstream see what they would have seen without us. The processor must `adoptUnsampled`.
 */
export const recordingSampler: Sampler = {
  shouldSample(context: Context, traceId: string): SamplingResult {
    const parent = trace.getSpanContext(context);
    // The SDK gives a span its parent's trace ID exactly when that parent is valid.
    if (parent?.traceId !== traceId) return RECORD;
    // An unsampled parent that the application made itself is a way to turn tracing off.
    if (!parent.isRemote && !isSampled(parent)) return REFUSE;
    if (parent.traceState) verdicts.set(parent.traceState, 'overruled');
    return parent.traceFlags & TraceFlags.SAMPLED ? RECORD : RECORD_UNSAMPLED;
  },
  toString: () => 'ReservoirRecordingSampler',
};
