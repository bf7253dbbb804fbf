import { ranksAfter, type Rank } from '@otel-reservoir/algorithms/internal';
import type { HeldKeys } from '@otel-reservoir/traces/internal';

/** `member` is the position of the summary that these keys came from. */
export type FromMember<T> = T & { readonly member: number };

export interface DistinctTrace {
  readonly traceId: string;
  /** Its smallest key, because members may weigh one trace differently. */
  rank: Rank;
  readonly holders: number[];
}

/** The traces that members hold for one stratum, each once. */
export function distinctTraces(group: readonly FromMember<HeldKeys>[]): DistinctTrace[] {
  const traces = new Map<string, DistinctTrace>();
  for (const { held, member } of group) {
    for (const entry of held) {
      const { traceId } = entry;
      const trace = traces.get(traceId) ?? { traceId, rank: entry, holders: [] };
      if (ranksAfter(trace.rank, entry)) trace.rank = entry;
      trace.holders.push(member);
      traces.set(traceId, trace);
    }
  }
  return [...traces.values()];
}
