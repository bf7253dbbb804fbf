import type { Attributes, SpanContext } from '@opentelemetry/api';
import type { ReadableSpan } from '../model/sdk-types.ts';
import type { Settings } from '../config/settings.ts';
import { thresholdFor } from '../tracestate/threshold.ts';
import type { TraceRecord } from '../model/trace-record.ts';
import { writeTraceState, type Incoming } from '../tracestate/trace-state.ts';
import { WEIGHT_ATTRIBUTES } from './weight-attributes.ts';

/** Views of a kept trace's spans that carry its decision. Other processors share the originals. */
export function stamp(
  settings: Settings,
  record: TraceRecord,
  spans: readonly ReadableSpan[],
): ReadableSpan[] {
  const { rootContext } = record;
  const { count, stratum } = record.decision!;
  const added: Attributes = { 'sampling.adjusted_count': count };
  for (const backend of settings.weightAttributes) {
    Object.assign(added, WEIGHT_ATTRIBUTES[backend](count, rootContext.traceId));
  }
  if (record.truncated) added['sampling.truncated'] = true;
  const outgoing = outgoingFor(settings, record);
  const rootState = writeTraceState(rootContext.traceState, outgoing);

  return spans.map((span) => {
    const context = span.spanContext();
    const attributes = Object.assign({}, span.attributes, added);
    if (settings.stratify && context.spanId === rootContext.spanId)
      attributes['sampling.stratum'] = stratum;
    const traceState =
      context.traceState === rootContext.traceState
        ? rootState
        : writeTraceState(context.traceState, outgoing);
    return view(span, { ...context, traceState }, attributes);
  });
}

function outgoingFor(settings: Settings, { decision, rootContext }: TraceRecord): Incoming {
  const { odds, probability } = decision!;
  const { rv, th } = odds.incoming;
  // A salted choice has nothing to do with R, so no threshold describes it.
  if (settings.salt !== undefined) return { rv, th: undefined };
  if (th !== undefined && probability === odds.ceiling) return odds.incoming;
  return { rv, th: thresholdFor(probability, rv ?? rootContext.traceId) };
}

function view(span: ReadableSpan, context: SpanContext, attributes: Attributes): ReadableSpan {
  return {
    name: span.name,
    kind: span.kind,
    spanContext: () => context,
    parentSpanContext: span.parentSpanContext,
    startTime: span.startTime,
    endTime: span.endTime,
    duration: span.duration,
    ended: span.ended,
    status: span.status,
    attributes,
    links: span.links,
    events: span.events,
    resource: span.resource,
    instrumentationScope: span.instrumentationScope,
    droppedAttributesCount: span.droppedAttributesCount,
    droppedEventsCount: span.droppedEventsCount,
    droppedLinksCount: span.droppedLinksCount,
  };
}
