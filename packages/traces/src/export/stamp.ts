import { TraceFlags, type SpanContext, type TraceState } from '@opentelemetry/api';
import type { WeightAttribute } from '../config/options.ts';
import { weightAttributesOf } from '../config/weight-attributes.ts';
import type { Shipment } from '../sampler/shipment.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { view } from '../span/view.ts';
import type { Keys } from '../tracestate/keys.ts';

type Stamped = Omit<Shipment, 'spans'>;

/** What spans with one tracestate say of their sampling. */
interface Stamp {
  readonly original: TraceState | undefined;
  readonly traceState: TraceState;
  readonly count: number;
  /** The count for backends that cannot count 0. It is 0 only where there is no `th` either. */
  readonly weight: number;
}

/** Views of a shipment's spans that say how many they stand for. Only here are spans copied. */
export function stamp(
  keys: Keys,
  backends: readonly WeightAttribute[],
  shipment: Stamped,
  spans: readonly ReadableSpan[],
): ReadableSpan[] {
  const { marks, root, labels, thinned } = shipment;
  const stampOf = stamper(keys, shipment);
  return spans.map((span) => {
    const context = span.spanContext();
    const { count, weight, traceState } = stampOf(context);
    const times = thinned?.get(context) ?? 1;
    const attributes = Object.assign({}, span.attributes, marks, context === root && labels);
    attributes['sampling.adjusted_count'] = count * times;
    if (backends.length > 0)
      Object.assign(attributes, weightAttributesOf(backends, weight * times, context.traceId));
    const traceFlags = context.traceFlags | TraceFlags.SAMPLED;
    return view(span, { ...context, traceFlags, traceState }, attributes);
  });
}

/** Gives the adjusted count that `stamp` gives each of the shipment's spans. */
export function counter(keys: Keys, shipment: Stamped): (span: ReadableSpan) => number {
  const stampOf = stamper(keys, shipment);
  return (span) => {
    const context = span.spanContext();
    return stampOf(context).count * (shipment.thinned?.get(context) ?? 1);
  };
}

/** A shipment's spans nearly always have one tracestate, and so one stamp. */
function stamper(keys: Keys, shipment: Stamped): (span: SpanContext) => Stamp {
  let last: Stamp | undefined;
  return (span) =>
    last && last.original === span.traceState ? last : (last = stampFor(keys, shipment, span));
}

function stampFor(keys: Keys, shipment: Stamped, span: SpanContext): Stamp {
  const { limit, exactCount, sharedProbability, paidUpTo, isAlone } = shipment;
  const prior = keys.ofSpan(shipment.prior, span);
  const { ceiling, factor } = prior;
  const probability = Math.min(ceiling, Math.max(limit, sharedProbability), paidUpTo);
  let count = 0;
  if (limit > 0) {
    const isExact = exactCount > 0 && ceiling === shipment.prior.ceiling;
    const chance = Math.min(ceiling, limit);
    count = (isExact ? exactCount / ceiling : 1 / chance) / factor;
    // Late spans that had to compete for room stand for those that found none.
    if (paidUpTo < chance) count *= chance / paidUpTo;
  }
  // The count is the less noisy, but is that of the whole trace only if nothing else could add to its chance.
  const weight = isAlone ? count : probability > 0 ? 1 / (probability * factor) : 0;
  const traceState = keys.traceState(prior, span, probability);
  return { original: span.traceState, traceState, count, weight };
}
