import { applies, CAUTIOUS, NOT_EXCLUDED, UNMARKED } from '../exceptions.ts';
import {
  byTrace,
  describeRequest,
  isMarked,
  isStored,
  spansOf,
  type Ledger,
  type MadeSpan,
} from '../ledger.ts';

/** A stored trace has all its spans or a mark: in a process, or with `completeTraces` in all. */
export function* whole(ledger: Ledger) {
  for (const trace of tracesOf(ledger)) {
    const spans = spansOf(trace);
    const stored = spans.filter(isStored);
    if (stored.length === 0 || stored.some(isMarked)) continue;
    const left = Math.min(...stored.map(({ offered }) => offered));
    const missing = spans.find(
      (span) => !isStored(span) && !applies(UNMARKED, ledger, span, { left, trace }),
    );
    if (missing) {
      yield `${describeRequest(missing.request)} lacks its span from ${missing.start} to ${missing.end} ms. The trace left unmarked at ${left} ms, with ${stored.length} of ${spans.length} spans`;
    }
  }
}

/** In a calm run, a request of its own that had ended when it left, all at once, is not called partial. */
export function* needlessMarks(ledger: Ledger) {
  if (applies(CAUTIOUS, ledger)) return;
  for (const [request, ...others] of tracesOf(ledger)) {
    const left = Math.min(...request.spans.map(({ offered }) => offered));
    const hadEnded = request.spans.every(
      (span) => isStored(span) && span.offered === left && span.end < left - ledger.decisionMillis,
    );
    if (others.length === 0 && hadEnded && request.spans.some(isPartial))
      yield `${describeRequest(request)} is whole, but marked`;
  }
}

export function* duplicates(ledger: Ledger) {
  for (const { copies, request } of ledger.spans.values())
    if (copies.length > 1) yield `a span of ${describeRequest(request)} is stored twice`;
}

export function* exclusions(ledger: Ledger) {
  if (applies(NOT_EXCLUDED, ledger)) return;
  for (const request of ledger.requests)
    if (request.isExcluded && request.spans.some(isStored))
      yield `${describeRequest(request)} is excluded, but stored`;
}

const isPartial = ({ copies }: MadeSpan) => copies[0].attributes['sampling.partial'];

function tracesOf(ledger: Ledger) {
  if (ledger.setting.fleet?.completeTraces) return byTrace(ledger.requests);
  return ledger.processes.flatMap((process) => byTrace(ledger.requestsOf([process])));
}
