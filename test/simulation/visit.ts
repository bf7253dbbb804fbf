import { ROOT_CONTEXT, SpanKind, SpanStatusCode, trace, type Span } from '@opentelemetry/api';
import { EPOCH } from '../../bench/fleet/timeline.ts';
import { caller } from '../support/service.ts';
import type { MadeSpan, Request } from './ledger.ts';
import type { Replica, Stage } from './stage.ts';

const INFO = 9;

/** One request to one replica. Its times count from its start. */
export interface Visit {
  replica: Replica;
  route: string;
  millis?: number;
  /** The kind of its failure. */
  error?: string;
  /** Each child's start and end. Either may come after the root's end. */
  children?: [number, number][];
  /** Its last child fails, which may be after the response. */
  hasFailingChild?: boolean;
  hasPriority?: boolean;
  /** The length of a text among the root's attributes. */
  padding?: number;
  /** The trace ID of a caller outside the simulation. */
  traceId?: string;
  /** The requests that it makes, each with its start. */
  calls?: [number, Visit][];
}

/** Starts a request now, and schedules the rest. Each span logs and measures at its start and end. */
export function serve(stage: Stage, visit: Visit, parent = visit.traceId && caller(visit.traceId)) {
  const { timeline, ledger } = stage;
  const { route, error, millis = 10, children = [], hasPriority = false } = visit;
  const { process } = visit.replica;
  const began = timeline.now;
  const request: Request = {
    process,
    traceId: '',
    route,
    error,
    hasFailingChild: Boolean(visit.hasFailingChild && children.length > 0),
    hasPriority,
    isExcluded: ledger.setting.options?.exclude?.includes(route) ?? false,
    hasCaller: Boolean(parent),
    spans: [],
  };
  ledger.requests.push(request);

  /** Spans are given their times, because the SDK's own clock is not simulated. */
  const run = (
    name: string,
    options,
    context,
    [from, to]: number[],
    finish?: (span: Span) => void,
  ) => {
    const startTime = new Date(EPOCH + began + from);
    const span = process.tracer.startSpan(name, { ...options, startTime }, context);
    const { spanId: id } = span.spanContext();
    const made: MadeSpan = { id, request, start: timeline.now, lines: 0, copies: [] };
    request.spans.push(made);
    ledger.spans.set(id, made);
    const within = trace.setSpan(ROOT_CONTEXT, span);
    const logAndMeasure = () => {
      if (process.stopped !== undefined) return;
      process.logger?.emit({ context: within, severityNumber: INFO, body: 'working' });
      process.counter?.add(1, {}, within);
      if (process.logger) made.lines++;
    };
    logAndMeasure();
    timeline.at(began + to, () => {
      logAndMeasure();
      finish?.(span);
      span.end(new Date(EPOCH + began + to));
      process.ended++;
      if (process.stopped === undefined) made.end = timeline.now;
      else process.endedAfterStop++;
    });
    return within;
  };

  const attributes = {
    'http.request.method': 'GET',
    'http.route': route,
    ...(hasPriority && { 'sampling.priority': 1 }),
    ...(visit.padding && { padding: 'x'.repeat(visit.padding) }),
  };
  const fail = (span: Span) =>
    span
      .setAttribute('error.type', error ?? 'ECONNRESET')
      .setStatus({ code: SpanStatusCode.ERROR });
  const options = { kind: SpanKind.SERVER, attributes };
  const root = run(`GET ${route}`, options, parent || ROOT_CONTEXT, [0, millis], error && fail);
  const context = trace.getSpanContext(root);
  request.traceId = context.traceId;

  if (ledger.setting.filtersMiddleware) process.tracer.startSpan('middleware', {}, root).end();
  for (const [index, times] of children.entries()) {
    const fails = request.hasFailingChild && index === children.length - 1;
    const start = () => run('query', {}, root, times, fails ? fail : undefined);
    if (times[0] === 0) start();
    else timeline.at(began + times[0], start);
  }
  const remote = trace.setSpanContext(ROOT_CONTEXT, { ...context, isRemote: true });
  for (const [start, call] of visit.calls ?? [])
    timeline.at(began + start, () => serve(stage, call, remote));
}
