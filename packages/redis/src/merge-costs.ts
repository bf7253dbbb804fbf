import { SmallestKeys, type Stratum } from '@otel-reservoir/algorithms/internal';
import {
  budgetFit,
  COSTS,
  cutsOf,
  type Budget,
  type Cost,
  type Cut,
  type Decision,
  type Summary,
} from '@otel-reservoir/traces/internal';
import { distinctTraces, type DistinctTrace } from './distinct-traces.ts';

/** How much of a budget is for the members that have published: leavers, for one, take from it. */
export type Available = (measure: keyof Budget, budget: number) => number;

/** What one win would send: a trace, from each of these members. */
export interface Item {
  readonly traceId: string;
  readonly senders: readonly number[];
}

/**
 * Keeps a fleet's winners within its budget in spans and bytes. The smallest budget among the
 * members applies. Members that have none report no sizes, and so their traces cost nothing.
 */
export class MergedCosts {
  /** Set by `fit`, if any member has such a budget. */
  result: Decision['fit'];
  readonly #summaries: readonly Summary[];
  readonly #items = new Map<string, Item>();
  /** For each trace, the members that send their part of it wherever it wins. */
  readonly #completers = new Map<string, number[]>();

  constructor(summaries: readonly Summary[]) {
    this.#summaries = summaries;
    summaries.forEach(({ cost, completes }, member) => {
      for (const traceId of cost && completes ? cost.sizes.keys() : []) {
        if (!this.#completers.has(traceId)) this.#completers.set(traceId, []);
        this.#completers.get(traceId)!.push(member);
      }
    });
  }

  /** Wins that would send the same spans get the same item, which is paid for once. */
  itemOf({ traceId, holders }: DistinctTrace): Item {
    const senders = [...new Set([...(this.#completers.get(traceId) ?? []), ...holders])];
    const name = `${traceId} ${senders.join()}`;
    if (!this.#items.has(name)) this.#items.set(name, { traceId, senders });
    return this.#items.get(name)!;
  }

  /** Lowers thresholds until all fits. Returns the strata that had to risk their last trace. */
  fit(strata: readonly Stratum<Item>[], available: Available): Set<unknown> {
    const pooled = new Set<unknown>();
    const costs = this.#summaries.flatMap(({ cost }) => cost ?? []);
    if (costs.length === 0) return pooled;
    const late = this.#mergeLate();
    const holders = [...strata, { held: late, share: 1 }];
    const cuts: Cut[] = [];
    for (const cost of COSTS) {
      const budget = Math.min(...costs.map((one) => one.budget[cost]));
      if (budget === Infinity) continue;
      const left = costs.reduce((rest, { spent }) => rest - spent[cost], available(cost, budget));
      const limit = (): number =>
        Math.max(0, left - (cost === 'bytes' ? this.#envelopes(holders) : 0));
      const priced = budgetFit(holders, (item) => this.#costOf(item, cost), cost, left);
      const { fit } = priced;
      // Members that lose their last trace free their envelopes, so the limit rises on the way down.
      for (let before = Infinity; fit.total > limit() && fit.total < before;) {
        before = fit.total;
        fit.trim(Math.max(limit(), 0.95 * before));
      }
      const over = fit.pool(limit(), true);
      const limits = new Map(cutsOf(priced, limit()));
      if (over) limits.set(over.item, over.limit);
      for (const [item, most] of limits) {
        const ratio = Math.max(0, most) / this.#costOf(item, cost);
        if (ratio < 1) cuts.push({ traceId: item.traceId, cost, ratio });
      }
      for (const stratum of fit.pooled) pooled.add(stratum);
    }
    this.result = { late: late.threshold, cuts };
    return pooled;
  }

  #mergeLate(): SmallestKeys<Item> {
    const late = new SmallestKeys<Item>();
    const group = this.#summaries.flatMap(({ cost }, member) =>
      cost ? { ...cost.late, member } : [],
    );
    for (const { threshold } of group) late.lowerThreshold(threshold);
    for (const trace of distinctTraces(group))
      late.offer(Infinity, this.itemOf(trace), trace.rank.key, trace.rank.tiebreak);
    return late;
  }

  #costOf({ traceId, senders }: Item, cost: Cost): number {
    const sizeAt = (member: number): number =>
      this.#summaries[member]!.cost?.sizes.get(traceId)?.[cost] ?? 0;
    return senders.reduce((total, member) => total + sizeAt(member), 0);
  }

  #envelopes(holders: readonly { held: SmallestKeys<Item> }[]): number {
    const senders = holders.flatMap(({ held }) => held.entries.flatMap(({ item }) => item.senders));
    const envelopeAt = (member: number): number =>
      this.#summaries[member]!.cost?.envelopeBytes ?? 0;
    return [...new Set(senders)].reduce((total, member) => total + envelopeAt(member), 0);
  }
}
