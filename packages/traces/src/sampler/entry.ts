import { classOf, PRIORITY, unreserved } from '../budget/classes.ts';
import { MAX_WEIGHT, type Callbacks } from '../config/callbacks.ts';
import { Claim, signatureOf } from '../trace/claim.ts';
import type { Offer } from '../trace/request.ts';
import type { Entry } from '../trace/segment.ts';
import type { TraceTable } from '../trace/table.ts';
import type { Keys } from '../tracestate/keys.ts';

/**
 * Says how an offer enters the window. It competes if it brings its trace something new: another
 * stratum, more weight, priority or a first error. The answer never depends on whether the earlier
 * claim won, or counts would be biased.
 */
export class EntryRules {
  readonly #callbacks: Callbacks;
  readonly #table: TraceTable;
  readonly #keys: Keys;

  constructor(callbacks: Callbacks, table: TraceTable, keys: Keys) {
    this.#callbacks = callbacks;
    this.#table = table;
    this.#keys = keys;
  }

  /** A request that is left out of sampling competes with a weight of 0. */
  entryOf(offer: Offer, budget: number): Entry {
    const { request, spans } = offer;
    const { trace, claim: earlier } = request;
    const notes = offer.notes!;
    notes.outcome = notes.baseline = notes.learned = undefined;
    notes.budget = budget;
    this.#table.addSpans(trace, spans.length);
    if (earlier && !this.#bringsNews(offer, earlier)) return following(earlier);

    const given = this.#callbacks.weight(offer);
    // A weight of 0 leaves out requests, not the late spans of one that has competed.
    if (earlier && given === 0) return following(earlier);
    const hasPriority = given === Infinity || (given > 0 && offer.hasPriority);
    // Where the budget has no place for a stratum of priority traces, their weight favours them.
    const weight = hasPriority ? MAX_WEIGHT : given;
    const named = weight > 0 ? this.#callbacks.stratum(offer) : '';
    const stratum = hasPriority ? PRIORITY : unreserved(named);
    const signature = signatureOf(stratum, weight);
    const before = weight > 0 ? this.#table.enter(trace, signature) : 0;

    let claim = before === 0 ? undefined : trace.claims.findLast((one) => one.signature === before);
    if (!claim) {
      const isFromCaller = request.callerSpanId !== undefined && before === 0 && !trace.isShared;
      const prior = trace.isApart
        ? this.#keys.apart(spans[spans.length - 1]!.spanContext())
        : this.#keys.of(request.root, isFromCaller);
      claim = new Claim(prior, weight, signature, request.ordinal);
      claim.outcome = notes.outcome;
      // No later error matters to a request that `exclude` names.
      claim.hasError = offer.hasError || (weight === 0 && this.#callbacks.excludes(offer));
    }
    if (earlier?.weight === 0) trace.lacksSpans = true;
    const { outcome, learned } = notes;
    const hasFailed = outcome === undefined ? offer.hasError : classOf(outcome) === 'error';
    return { claim, competes: before === 0, stratum, learned, hasFailed };
  }

  /** A late error competes again only if it changes the stratum or raises the weight. */
  #bringsNews(offer: Offer, earlier: Claim): boolean {
    const isExcluded = earlier.weight === 0;
    if (offer.hasPriority && !isExcluded) return earlier.weight < MAX_WEIGHT;
    if (!offer.hasError || earlier.hasError) return false;
    const healthy = { ...offer, hasError: false };
    const callbacks = this.#callbacks;
    if (isExcluded) return callbacks.weight(healthy) === 0 && callbacks.weight(offer) > 0;
    return (
      callbacks.stratum(offer) !== callbacks.stratum(healthy) ||
      callbacks.weight(offer) > callbacks.weight(healthy)
    );
  }
}

function following(claim: Claim): Entry {
  return { claim, competes: false, stratum: '', learned: undefined, hasFailed: false };
}
