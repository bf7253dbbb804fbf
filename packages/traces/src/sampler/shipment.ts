import type { Attributes, SpanContext } from '@opentelemetry/api';
import { classOf } from '../budget/classes.ts';
import type { Settings } from '../config/settings.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { TraceRecord } from '../trace/record.ts';
import type { Segment } from '../trace/segment.ts';
import type { Prior } from '../tracestate/keys.ts';
import { sizeOf, stampBytes } from './price.ts';

/** Spans that are to be sent, with all that they will say. Nothing changes it later. */
export interface Shipment {
  readonly trace: TraceRecord;
  readonly spans: ReadableSpan[];
  /** Their size in OTLP, the parts of it that are stamps and envelope, and the heap that they retain. */
  readonly bytes: number;
  readonly stampBytes: number;
  readonly envelopeBytes: number;
  readonly retained: number;
  /** They leave with the rest of a decision, soon with other late spans, or at once. */
  readonly leaves: 'together' | 'soon' | 'now';

  readonly prior: Prior;
  /** Their own claim won because the trace's random number is below this. It is 0 if it lost. */
  readonly limit: number;
  /** `seen / kept`, or 0 where the count comes from `limit`. */
  readonly exactCount: number;
  /** The chance of being exported that the trace's other winners gave them. */
  readonly sharedProbability: number;
  /** The chance with which they found room in a budget in spans or bytes. It may exceed 1. */
  readonly paidUpTo: number;
  /** Whether no other request could have added to their chance. */
  readonly isAlone: boolean;
  /** If they were cut: the spans that were sampled, and how many each stands for. */
  readonly thinned: ReadonlyMap<SpanContext, number> | undefined;

  readonly marks: Attributes;
  readonly root: SpanContext;
  /** The attributes that only the root gets. */
  readonly labels: Attributes;
}

export interface Circumstances {
  /** Whether spans may be sent only if a decision has paid for them. */
  readonly limitsCost: boolean;
  /** Whether the processor has stopped, so that nothing can follow. */
  readonly isLast: boolean;
  /** Whether winners in other members of a fleet can store the trace too. */
  readonly completes: boolean;
  /** Whether these spans leave by themselves, and not with a decision. */
  readonly isLate: boolean;
}

/** To be called once the trace's `waiting` has only the segments that stay. */
export function shipmentOf(settings: Settings, segment: Segment, now: Circumstances): Shipment {
  const { claim, spans, root, retained, thinned, request } = segment;
  const { win, outcome } = claim;
  const labels: Attributes = {};
  if (win && settings.stratify) labels['sampling.stratum'] = win.name;
  if (outcome !== undefined) labels['sampling.outcome'] = classOf(outcome);
  const bytes = sizeOf(settings, [segment], 'bytes');
  return {
    ...{ trace: request.trace, spans, retained, thinned, root, labels, bytes },
    stampBytes: stampBytes(settings, segment, spans),
    envelopeBytes: segment.envelopeBytes,
    leaves: !now.isLate ? 'together' : request.trace.isEarly ? 'now' : 'soon',
    prior: claim.prior,
    limit: win ? claim.limit : 0,
    exactCount: win?.exactCount ?? 0,
    sharedProbability: segment.sharedProbability,
    paidUpTo: now.limitsCost ? segment.paidUpTo : Infinity,
    isAlone: win !== undefined && !request.trace.isShared && !now.completes,
    marks: marksOf(settings, segment, now),
  };
}

/**
 * The only source of marks. They have to leave with a trace's first spans, so they also say what may
 * yet happen to its later ones.
 */
function marksOf(
  { maxSpansPerTrace }: Settings,
  { request, thinned }: Segment,
  { limitsCost, isLast }: Circumstances,
): Attributes {
  const { trace, open, offered, spans, isCut } = request;
  const goesOn = trace.active > 0 || open.count > 0 || trace.waiting !== undefined;
  const marks: Attributes = {};
  if (trace.lacksSpans || trace.news?.lacksSpans || (goesOn && (limitsCost || isLast)))
    marks['sampling.partial'] = true;
  if (isCut || thinned || offered + spans.length + open.count > maxSpansPerTrace)
    marks['sampling.truncated'] = true;
  return marks;
}
