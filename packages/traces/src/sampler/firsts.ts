import { causeOf } from '../budget/classes.ts';
import { mapBudget } from '../config/budget.ts';
import { NONE } from '../config/lists.ts';
import type { Settings } from '../config/settings.ts';
import { serves } from '../policy/failure-kind.ts';
import { byService } from '../policy/strata.ts';
import type { Offer } from '../trace/request.ts';
import type { Entry, Segment } from '../trace/segment.ts';
import type { Account } from './account.ts';
import type { Wants } from './flush.ts';
import { sizeOf } from './price.ts';
import { envelopeOf } from './summarize.ts';

/** A window remembers this many kinds of failure. Further ones do not count as new. */
const MAX_KINDS = 1000;
/** The kinds of one cause get this part of the budget, which is half of what may leave at once. */
const PART_FOR_CAUSE = 0.05;

/** Finds the requests that may leave at once, because they are the first of something new. */
export class Firsts {
  /** The requests that wait to hear if there is room for that. */
  readonly waiting = new Map<Segment, Entry>();
  /** Which request is one, whatever its outcome. A connection made at the start is not yet a served one. */
  wants: 'any' | 'served' | undefined;
  readonly #serviceOf = byService();

  /**
   * Returns the service and the kind of failure, if neither this window nor the last has had them.
   * It returns '' for a request that is wanted whatever its outcome.
   */
  kindOf(offer: Offer, entry: Entry, account: Account, previous: Account): string | undefined {
    if (entry.claim.outcome === undefined) return undefined;
    const isWanted = this.wants === 'any' || (this.wants === 'served' && serves(offer.root));
    if (isWanted) this.wants = serves(offer.root) ? undefined : 'served';
    const { kinds, newKinds, budget } = account;
    if (entry.hasFailed && kinds.size < MAX_KINDS) {
      const kind = `${this.#serviceOf(offer)} ${entry.claim.outcome}`;
      const isNew = !kinds.has(kind) && !previous.kinds.has(kind);
      kinds.add(kind);
      const earlier = isNew ? (newKinds.get(causeOf(kind)) ?? 0) : Infinity;
      if (earlier < PART_FOR_CAUSE * budget.traces) {
        newKinds.set(causeOf(kind), earlier + 1);
        return kind;
      }
    }
    return isWanted ? '' : undefined;
  }
}

/** What sending a request at once would take, with what has already gone that way as `least`. */
export function wantsOfFirst(settings: Settings, account: Account, segment: Segment): Wants {
  const { budget, spent, early } = account;
  const wanted = mapBudget((key) => {
    if (key === 'traces' || budget[key] === Infinity) return Number(key === 'traces');
    const envelope = key === 'bytes' ? envelopeOf(NONE, [segment.request.trace]) : 0;
    return sizeOf(settings, [segment], key) + envelope;
  });
  return { budget, spent: { ...spent }, wanted, least: { ...early } };
}
