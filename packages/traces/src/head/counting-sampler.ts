import { trace, TraceFlags, type SpanContext } from '@opentelemetry/api';
import type { Sampler } from '../span/sdk-types.ts';
import { complement, fromProbability, thresholdFor } from '../tracestate/threshold.ts';
import { readIncoming, verdicts, writeTraceState } from '../tracestate/trace-state.ts';

const PARENT_BASED =
  /^ParentBased\{root=(.*), remoteParentSampled=(.*), remoteParentNotSampled=(.*), localParentSampled=(.*), localParentNotSampled=/;

/**
 * Leaves every decision to a stock sampler, and writes `th` for those that it makes itself, as
 * opposed to following a parent. Its ratios are read from its description. A sampler that we cannot
 * read in this way is left alone.
 */
export function countingSampler(sampler: Sampler): Sampler {
  const description = String(sampler).replace(/^AlwaysRecordSampler\{(.*)\}$/, '$1');
  const cases = PARENT_BASED.exec(description)?.slice(1) ?? Array<string>(4).fill(description);
  const [root, sampled, unsampled, local] = cases.map(ratioIn);
  const followsCallers = sampled === 1 && !unsampled;

  const ratioFor = (parent: SpanContext | undefined): number | undefined => {
    if (!parent) return root === 1 ? undefined : root;
    const { isRemote, traceFlags, traceState } = parent;
    if (!isRemote) return local === 1 || verdicts.has(traceState!) ? undefined : local;
    if (followsCallers) return undefined;
    return traceFlags & TraceFlags.SAMPLED ? sampled : unsampled;
  };

  return {
    shouldSample(context, traceId, name, kind, attributes, links) {
      const result = sampler.shouldSample(context, traceId, name, kind, attributes, links);
      const given = trace.getSpanContext(context);
      const parent = given?.traceId === traceId ? given : undefined;
      const ratio = ratioFor(parent);
      if (!ratio) return result;

      // The stock hash is independent of the trace's random number, so `rv` must combine the two.
      // Refused traces get the rest of the range, or a service that records all would see it skewed.
      const isKept = result.decision === 2;
      const state = result.traceState ?? parent?.traceState;
      const u = complement(traceId);
      const scaled = isKept ? u * ratio : ratio + u * (1 - ratio);
      const rv = ratio === 1 ? readIncoming(traceId, state).rv : fromProbability(scaled);
      const th = isKept ? thresholdFor(ratio, rv ?? traceId) : undefined;
      const traceState = writeTraceState(state, { rv, th });
      verdicts.set(traceState, 'own');
      return { ...result, traceState };
    },
    toString: () => String(sampler),
  };
}

function ratioIn(description: string): number | undefined {
  if (description === 'AlwaysOnSampler') return 1;
  return Number(/^TraceIdRatioBased\{([^{}]+)\}$/.exec(description)?.[1]) || undefined;
}
