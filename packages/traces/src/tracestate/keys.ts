import { randomUUID } from 'node:crypto';
import type { SpanContext, TraceState } from '@opentelemetry/api';
import { Warnings } from '@otel-reservoir/common';
import { keyedHash } from './keyed-hash.ts';
import { complement, exactComplement, fromProbability, thresholdFor } from './threshold.ts';
import { readIncoming, verdicts, writeTraceState, type Incoming } from './trace-state.ts';
import { Uniformity } from './uniformity.ts';

/** A request's random number, and how it was sampled before it reached us. */
export class Prior {
  /** It is uniform in (0, ceiling], and the smallest win. */
  readonly u: number;
  /** It orders requests whose `u` is the same only through rounding. */
  readonly tiebreak: number;
  /** The probability of earlier sampling by the same random number. Ours is capped by it. */
  readonly ceiling: number;
  /** The probability of earlier sampling by an independent one. Ours is multiplied by it. */
  readonly factor: number;
  /** Whether `u` is a hash, and not the trace's own random number. */
  readonly isRekeyed: boolean;
  /** What the request brought, as far as we believe it. */
  readonly incoming: Incoming;

  /** It copies a literal, which then dies young. See `emptyList`. */
  constructor({ u, tiebreak, ceiling, factor, isRekeyed, incoming }: Prior) {
    this.u = u;
    this.tiebreak = tiebreak;
    this.ceiling = ceiling;
    this.factor = factor;
    this.isRekeyed = isRekeyed;
    this.incoming = incoming;
  }
}

type Context = Pick<SpanContext, 'traceId' | 'traceState'>;

/** A caller's `th` makes one request count as this many at most, unless `upstreamRatio` allows more. */
const MAX_CLAIM = 10_000;
/** Keys stay hashed for this many windows after the last skewed one. Each relapse doubles that. */
const FIRST_HOLD = 60;
const publicHash = keyedHash('otel-reservoir');

/**
 * Gives each request its random number. That is the trace's own, so that services agree, unless
 * callers' numbers are skewed. Then it is a hash that all services share, and if callers aim at
 * that too, a hash that only this process knows. A salt takes the place of all three.
 *
 * The choice is made between windows, so no request has a say in its own key.
 */
export class Keys {
  readonly #warnings = new Warnings({ loud: true });
  readonly #upstreamRatio: number;
  readonly #isSalted: boolean;
  readonly #plain = new Uniformity();
  readonly #hashed = new Uniformity();
  #hash: (digits: string) => number;
  #hold = FIRST_HOLD / 2;
  #windowsLeft = 0;

  constructor({ salt, upstreamRatio }: { readonly salt?: string; readonly upstreamRatio: number }) {
    this.#upstreamRatio = upstreamRatio;
    this.#isSalted = salt !== undefined;
    this.#hash = salt === undefined ? publicHash : keyedHash(salt);
  }

  /** `isFromCaller` says that this is the first request of a trace that began elsewhere. */
  of(root: Context, isFromCaller: boolean): Prior {
    const incoming = this.#believed(root);
    const { rv, th } = incoming;
    const { u, tiebreak } = exactComplement(rv ?? root.traceId);
    const ceiling = th === undefined ? 1 : complement(th);
    const factor = th === undefined ? this.#upstreamRatio : 1;
    if (th === undefined || verdicts.get(root.traceState!) !== 'keyed') {
      // Go's and Python's ratio samplers keep the IDs whose last digits are small.
      const isUsedUp = factor < 1 && rv === undefined;
      if (isFromCaller && !isUsedUp) this.#plain.add(u / ceiling);
      if (isUsedUp || this.#isSalted || this.#windowsLeft > 0) {
        const ofId = this.#hash(root.traceId);
        // A caller with our hash may have sampled by it. Its `rv` is then our key already or, if it
        // was scaled, must go into a new one.
        const isShared = rv !== undefined && ofId === u;
        const hashed = rv === undefined || isShared ? ofId : this.#hash(root.traceId + rv);
        if (isFromCaller) this.#hashed.add(isShared ? u / ceiling : hashed);
        if (!isShared) return rekeyed(hashed, ceiling * factor, incoming);
      }
    }
    return new Prior({ u, tiebreak, ceiling, factor, isRekeyed: false, incoming });
  }

  /** The prior of a request that competes apart from its trace, by the ID of its root span. */
  apart(root: SpanContext): Prior {
    const { ceiling, factor, incoming } = this.of(root, false);
    return rekeyed(this.#hash(root.spanId), ceiling * factor, incoming);
  }

  /** Judges the numbers that callers have sent, and chooses the keys of the next window. */
  nextWindow(): void {
    const [isSkewed, isAimedAt] = [this.#plain.fails(), this.#hashed.fails()];
    if (this.#isSalted) return;
    if (isSkewed || isAimedAt) {
      if (this.#windowsLeft === 0) this.#hold *= 2;
      this.#windowsLeft = this.#hold;
      if (isAimedAt) this.#hash = keyedHash(randomUUID());
      this.#warnings.once(
        'randomness',
        "the callers' trace IDs are not uniformly random, so the last window's counts can be far off. Traces are now chosen by a hash of their ID. If a caller samples by ratio, set upstreamRatio to that ratio. Otherwise set salt, to hash from the start",
      );
    } else if (this.#windowsLeft > 0 && --this.#windowsLeft === 0) this.#hash = publicHash;
  }

  /** A span that a sampler gave a threshold of its own is counted by that. */
  ofSpan(prior: Prior, span: Context): Prior {
    const incoming = this.#believed(span);
    const { rv, th = '0'.repeat(14) } = prior.incoming;
    if (incoming.th === undefined || incoming.th === th || incoming.rv !== rv) return prior;
    const own = complement(incoming.th);
    return prior.isRekeyed
      ? rekeyed(prior.u, (prior.factor / complement(th)) * own, incoming)
      : { ...prior, ceiling: own, incoming };
  }

  /**
   * The span's tracestate, with the threshold for this probability, or none for 0. Where the
   * trace's own number cannot express the choice, `rv` is the number that a single consistent
   * sampler would have had to see, so that `th` states the factor and the probability together.
   */
  traceState(prior: Prior, span: Context, probability: number): TraceState {
    const { u, ceiling, factor, isRekeyed, incoming } = prior;
    const isOwn = !isRekeyed && factor === 1;
    const rv = isOwn ? incoming.rv : fromProbability(u * factor);
    let th = isOwn && probability === ceiling ? incoming.th : undefined;
    if (probability > 0) th ??= thresholdFor(probability * factor, rv ?? span.traceId);
    return writeTraceState(span.traceState, { rv, th });
  }

  #believed({ traceId, traceState }: Context): Incoming {
    const incoming = readIncoming(traceId, traceState);
    if (traceState === undefined) return incoming;
    const { rv, th } = incoming;
    const verdict = verdicts.get(traceState);
    if (verdict === 'overruled') return { rv, th: '0'.repeat(14) };
    const least = Math.min(1 / MAX_CLAIM, this.#upstreamRatio);
    // The margin allows for a threshold that was rounded to a few digits.
    if (verdict || th === undefined || complement(th) >= 0.99 * least) return incoming;
    this.#warnings.once(
      'claim',
      `a request's tracestate says that it stands for more than ${Math.round(1 / least)}, and it is counted as that many. If callers do sample so few, set upstreamRatio to their lowest ratio`,
    );
    return { rv, th: fromProbability(least) };
  }
}

function rekeyed(u: number, factor: number, incoming: Incoming): Prior {
  return { u, tiebreak: 0, ceiling: 1, factor, isRekeyed: true, incoming };
}
