import {
  ROOT_CONTEXT,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
} from '@opentelemetry/api';
import type { ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { runQueries, startRequest } from '../support/workload.ts';
import type { TimedFleet, TimedMember } from './timed-fleet.ts';

/** One service's part of a request. Its times count from the request's arrival. */
export interface Visit {
  readonly member: TimedMember;
  readonly route: string;
  readonly startMillis?: number;
  readonly millis?: number;
  readonly failed?: boolean;
  readonly queries?: number;
  readonly attributes?: Attributes;
  readonly calls?: readonly Visit[];
}

/** Plays distributed requests on a fleet, and knows how many spans each has. */
export class Traffic {
  readonly spansMade = new Map<string, number>();
  readonly #fleet: TimedFleet;

  constructor(fleet: TimedFleet) {
    this.#fleet = fleet;
  }

  request(arrivalMillis: number, visit: Visit, caller: Context = ROOT_CONTEXT): void {
    const {
      member,
      route,
      startMillis = 0,
      millis = 0,
      failed,
      queries = 0,
      attributes = {},
      calls = [],
    } = visit;
    this.#fleet.at(arrivalMillis + startMillis, () => {
      const span = startRequest(member.tracer, caller).setAttributes({
        'http.route': route,
        ...attributes,
      });
      const { traceId } = span.spanContext();
      this.spansMade.set(traceId, (this.spansMade.get(traceId) ?? 0) + 1 + queries);
      runQueries(member.tracer, span, queries);
      const remote = trace.setSpanContext(ROOT_CONTEXT, { ...span.spanContext(), isRemote: true });
      for (const call of calls) this.request(arrivalMillis, call, remote);
      this.#fleet.at(arrivalMillis + startMillis + millis, () =>
        span.setStatus({ code: failed ? SpanStatusCode.ERROR : SpanStatusCode.UNSET }).end(),
      );
    });
  }
}

/** The stored traces, and those of them that do not have each of their spans exactly once. */
export function storedTraces(
  members: readonly TimedMember[],
  spansMade: ReadonlyMap<string, number>,
): { stored: ReadableSpan[][]; incomplete: ReadableSpan[][] } {
  const traces = new Map<string, ReadableSpan[]>();
  for (const span of members.flatMap(({ spans }) => spans)) {
    const { traceId } = span.spanContext();
    traces.set(traceId, [...(traces.get(traceId) ?? []), span]);
  }
  const incomplete = [...traces].filter(
    ([traceId, spans]) => spans.length !== spansMade.get(traceId),
  );
  return { stored: [...traces.values()], incomplete: incomplete.map(([, spans]) => spans) };
}
