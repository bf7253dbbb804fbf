import { SmallestKeys } from '@otel-reservoir/algorithms/internal';
import {
  itemsOf,
  sum,
  trimTo,
  type Budget,
  type Contest,
  type Cost,
  type Entrant,
  type Summary,
} from '@otel-reservoir/traces/internal';
import { distinctTraces, type DistinctTrace } from './distinct-traces.ts';

/** How far one step of the search for room trims what is held. */
const STEP = 0.95;

/** How much of a budget is for the members that have published: leavers, for one, take from it. */
export type Available = (measure: keyof Budget, budget: number) => number;

/** What one win would send: a trace, from each of these members. */
export interface Item {
  readonly traceId: string;
  readonly senders: readonly number[];
}

/**
 * The strata of all members as one contest, with what each win would cost. The smallest budget in
 * spans and bytes applies. Members that have none report no sizes, and so their traces cost nothing.
 */
export class FleetContest implements Contest<Item> {
  readonly strata: Entrant<Item>[] = [];
  readonly late = new SmallestKeys<Item>();
  readonly #summaries: readonly Summary[];
  readonly #items = new Map<string, Item>();
  /** For each trace, the members that send their part of it wherever it wins. */
  readonly #completers = new Map<string, number[]>();
  /** For each trace that is not completed, the strata that members have it in. */
  readonly #strataOf = new Map<string, Set<string>>();

  constructor(summaries: readonly Summary[]) {
    this.#summaries = summaries;
    summaries.forEach(({ cost, completes }, member) => {
      for (const traceId of cost && completes ? cost.sizes.keys() : []) {
        if (!this.#completers.has(traceId)) this.#completers.set(traceId, []);
        this.#completers.get(traceId)!.push(member);
      }
    });
    for (const { name, held } of summaries.flatMap(({ cost, strata }) => (cost ? strata : []))) {
      for (const { traceId } of held.filter(({ traceId }) => !this.#completers.has(traceId)))
        this.#strataOf.set(traceId, (this.#strataOf.get(traceId) ?? new Set<string>()).add(name));
    }
    const lates = summaries.flatMap(({ cost }, member) => (cost ? { ...cost.late, member } : []));
    for (const { threshold } of lates) this.late.lowerThreshold(threshold);
    for (const trace of distinctTraces(lates))
      this.late.offer(Infinity, this.itemOf(trace), trace.rank.key, trace.rank.tiebreak);
  }

  /** Wins that would send the same spans get the same item. */
  itemOf({ traceId, holders }: DistinctTrace): Item {
    const senders = [...new Set([...(this.#completers.get(traceId) ?? []), ...holders])];
    const name = `${traceId} ${senders.join()}`;
    if (!this.#items.has(name)) this.#items.set(name, { traceId, senders });
    return this.#items.get(name)!;
  }

  sizeOf({ traceId, senders }: Item, cost: Cost): number {
    return sum(senders, (member) => this.#summaries[member]!.cost?.sizes.get(traceId)?.[cost] ?? 0);
  }

  /** Nearly every complete trace is in several strata. Charging it in each would leave most of the budget unused. */
  isShared({ traceId }: DistinctTrace): boolean {
    return (this.#strataOf.get(traceId)?.size ?? 0) > 1;
  }

  /** What the winners may cost in all. To find that out in bytes, it may have to evict some. */
  roomFor(cost: Cost, available: Available): number {
    const costs = this.#summaries.flatMap((summary) => summary.cost ?? []);
    const budget = Math.min(...costs.map((one) => one.budget[cost]));
    if (budget === Infinity) return Infinity;
    const left = available(cost, budget) - sum(costs, ({ spent }) => spent[cost]);
    if (cost === 'spans') return left;
    // Members that lose their last trace free their envelopes, so the room grows on the way down.
    for (let before = Infinity; ;) {
      const items = [...new Set([...this.strata, { held: this.late }].flatMap(itemsOf))];
      const senders = [...new Set(items.flatMap((item) => item.senders))];
      const room = left - sum(senders, (one) => this.#summaries[one]!.cost?.envelopeBytes ?? 0);
      const total = sum(items, (item) => this.sizeOf(item, cost));
      if (STEP * total <= room || total >= before) return room;
      before = total;
      trimTo(this, cost, left, Math.max(room, Math.min(left, STEP * total)));
    }
  }
}
