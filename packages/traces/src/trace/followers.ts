// What exemplars and logs may know of a span's request.
import type { Fate, FollowerSource, TraceFollower } from '../observe/link.ts';
import type { Request } from './request.ts';
import type { TraceTable } from './table.ts';

export function fateOf(table: TraceTable, request: Request | undefined): Fate {
  if (!request) return 'unknown';
  const { trace, claim, open } = request;
  if (trace.loss) return 'dropped';
  if (table.isStored(trace) || (trace.waiting && trace.claims.some(({ win }) => win)))
    return 'stored';
  if (request.list ?? trace.waiting ?? open.count > 0) return 'held';
  return claim?.win ? 'unknown' : 'dropped';
}

/** The source's follower of a trace that has a record, made at first use. */
export function followerOf<F extends TraceFollower>(
  table: TraceTable,
  request: Request | undefined,
  source: FollowerSource<F>,
): F | undefined {
  const trace = request && table.current(request.trace);
  if (!trace || trace.loss) return undefined;
  for (let one = trace.follower; one; one = one.nextFollower)
    if (one.source === source) return one as F;
  return (trace.follower = source.createFollower(trace.follower));
}
