import { applies, MISSING_LINE, ORPHAN_LINE } from '../exceptions.ts';
import { countOf, describeRequest, isStored, type Ledger } from '../ledger.ts';

/** A quiet line leaves after its span and with its count, and a stored span has all its lines. */
export function* lines(ledger: Ledger) {
  for (const { at, spanId, count } of ledger.lines) {
    const span = ledger.spans.get(spanId);
    if (count === undefined && applies(ORPHAN_LINE, ledger, span)) continue;
    if (!(span.copies[0]?.at <= at))
      yield `a line of ${describeRequest(span.request)} names a span that was not stored`;
    else if (count !== countOf(span))
      yield `a line of ${describeRequest(span.request)} counts ${count}, and its span ${countOf(span)}`;
  }
  const sent = Map.groupBy(ledger.lines, ({ spanId }) => spanId);
  for (const span of ledger.spans.values()) {
    const found = sent.get(span.id)?.length ?? 0;
    const lacks = found < span.lines && isStored(span) && !applies(MISSING_LINE, ledger, span);
    if (lacks || found > span.lines)
      yield `a span of ${describeRequest(span.request)} has ${found} of ${span.lines} lines`;
  }
}

export function* exemplars(ledger: Ledger) {
  for (const { at, spanId } of ledger.exemplars) {
    const span = ledger.spans.get(spanId);
    if (!(span.copies[0]?.at <= at))
      yield `an exemplar of ${describeRequest(span.request)} names a span that was not stored`;
  }
}
