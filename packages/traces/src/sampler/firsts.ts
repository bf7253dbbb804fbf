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
    const isWanted = this.#takeWanted(offer);
    const { kinds } = account;
    if (entry.hasFailed && kinds.size < MAX_KINDS) {
      const kind = `${this.#serviceOf(offer)} ${entry.claim.outcome}`;
      const isNew = !kinds.has(kind) && !previous.kinds.has(kind);
      kinds.add(kind);
      if (isNew && takeTurn(account, causeOf(kind))) return kind;
    }
    return isWanted ? '' : undefined;
  }

  #takeWanted({ root }: Offer): boolean {
    if (this.wants === undefined) return false;
    const isServed = serves(root);
    const isWanted = isServed || this.wants === 'any';
    this.wants = isServed ? undefined : 'served';
    return isWanted;
  }
}

/** Counts a new kind against its cause, unless that has had its part. Returns whether it did. */
function takeTurn({ newKinds, budget }: Account, cause: string): boolean {
  const earlier = newKinds.get(cause) ?? 0;
  if (earlier >= PART_FOR_CAUSE * budget.traces) return false;
  newKinds.set(cause, earlier + 1);
  return true;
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
