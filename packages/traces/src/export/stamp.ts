import { TraceFlags, type Attributes, type SpanContext, type TraceState } from '@opentelemetry/api';
import type { Settings } from '../config/settings.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import type { Segment } from '../trace/segment.ts';
import { view } from '../span/view.ts';
import type { Keys } from '../tracestate/keys.ts';
import { WEIGHT_ATTRIBUTES } from './weight-attributes.ts';

/** What spans with one tracestate say of their sampling. */
interface Stamp {
  readonly original: TraceState | undefined;
  readonly traceState: TraceState;
  readonly count: number;
  /** The count for backends that cannot count 0. It is 0 only where there is no `th` either. */
  readonly weight: number;
}

/** Views of a stored segment's spans that say how many they stand for. */
export function stamp(
  settings: Settings,
  keys: Keys,
  segment: Segment,
  spans: readonly ReadableSpan[],
): ReadableSpan[] {
  const { record, candidate, rootContext, thinned } = segment;
  const marks: Attributes = {};
  if (candidate.truncated || thinned) marks['sampling.truncated'] = true;
  if (record.partial) marks['sampling.partial'] = true;
  const stampOf = stamper(keys, segment);

  return spans.map((span) => {
    const context = span.spanContext();
    const { count, weight, traceState } = stampOf(context);
    const times = thinned?.get(context) ?? 1;
    const attributes = Object.assign({}, span.attributes, marks);
    attributes['sampling.adjusted_count'] = count * times;
    for (const backend of weight > 0 ? settings.weightAttributes : [])
      Object.assign(attributes, WEIGHT_ATTRIBUTES[backend](weight * times, record.traceId));
    if (settings.stratify && candidate.win && context.spanId === rootContext.spanId)
      attributes['sampling.stratum'] = candidate.win.stratum;
    const traceFlags = context.traceFlags | TraceFlags.SAMPLED;
    return view(span, { ...context, traceFlags, traceState }, attributes);
  });
}

/** Gives the adjusted count that `stamp` gives each of the segment's spans. */
export function counter(keys: Keys, segment: Segment): (span: ReadableSpan) => number {
  const stampOf = stamper(keys, segment);
  return (span) => {
    const context = span.spanContext();
    return stampOf(context).count * (segment.thinned?.get(context) ?? 1);
  };
}

/** A segment's spans nearly always have one tracestate, and so one stamp. */
function stamper(keys: Keys, segment: Segment): (span: SpanContext) => Stamp {
  let last: Stamp | undefined;
  return ({ traceState }) =>
    last && last.original === traceState ? last : (last = stampFor(keys, segment, traceState));
}

function stampFor(
  keys: Keys,
  { record, candidate, rootContext, sharedProbability, paidUpTo = Infinity }: Segment,
  original: TraceState | undefined,
): Stamp {
  const { win } = candidate;
  const base = candidate.prior ?? keys.of(rootContext, false);
  const span = { traceId: record.traceId, traceState: original };
  const prior = keys.ofSpan(base, span);
  const { ceiling, factor } = prior;

  const limit = win ? candidate.limit : 0;
  const probability = Math.min(ceiling, Math.max(limit, sharedProbability), paidUpTo);
  let count = 0;
  if (win) {
    const exact = win.exactCount !== undefined && ceiling === base.ceiling;
    const chance = Math.min(ceiling, limit);
    count = (exact ? win.exactCount / ceiling : 1 / chance) / factor;
    // Late spans that had to compete for room stand for those that found none.
    if (paidUpTo < chance) count *= chance / paidUpTo;
  }
  // The exact count is the less noisy, but is that of the whole trace only if no other part could add to its chance.
  const alone = win !== undefined && record.competitions === 1 && sharedProbability === 0;
  const weight = alone ? count : probability > 0 ? 1 / (probability * factor) : 0;
  const traceState = keys.traceState(prior, span, probability);
  return { original, traceState, count, weight };
}
