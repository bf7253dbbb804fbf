import { COSTS, type Budget, type Cost } from '../config/budget.ts';
import { groupBy, NONE, sum } from '../config/lists.ts';
import { LATE } from './classes.ts';
import type { Naming } from './pooling.ts';
import { Round, type PriceOf } from './round.ts';
import type { Stratum } from './stratum.ts';
import type { Cut, Sized, StratumSummary, Summary, Verdict, Winner } from './summary.ts';

/** A trace that is cut keeps about this much at least: its root, and a span to count the others by. */
export const SMALLEST = { traces: 1, spans: 2, bytes: 1000 };

export interface DecisionTerms extends Naming {
  /** What the window may send in all, with what the summaries say has been spent. */
  readonly budget: Budget;
  /** Whether no trace can be in two summaries. */
  readonly disjoint: boolean;
}

/** One process's part of one stratum. */
interface Part {
  readonly member: number;
  readonly summary: StratumSummary;
  readonly stratum: Stratum<string>;
}

/**
 * Decides a round from the summaries of one process or of many. Each has kept more than its strata
 * can be granted, so together they have every winner, and the verdict is the one that a single
 * process would have reached from all their traffic.
 */
export function decide(summaries: readonly Summary[], terms: DecisionTerms): Verdict {
  const { budget, maxStrata, turn } = terms;
  const round = new Round<string>(budget.traces, turn);
  const parts = combine(round, summaries, summaries.length > 1 && !terms.disjoint);
  const named = round.strata;
  const counts = named.map(({ count }) => count);
  const left = (key: keyof Budget): number =>
    budget[key] - sum(summaries, ({ spent }) => spent[key]);

  round.fit({ amount: Math.max(0, left('traces')), smallest: 1, maxStrata });
  const cuts = COSTS.filter((cost) => budget[cost] < Infinity).flatMap((cost) => {
    // Each sender's request has an envelope. Where there are too many to set aside, each trace pays its own.
    const envelopeOf = (one: Summary): number => (cost === 'bytes' ? one.envelopeBytes : 0);
    const envelopes = sum(summaries, envelopeOf);
    const isSetAside = summaries.length === 1 || envelopes < left(cost) / 4;
    const amount = Math.max(0, left(cost) - (isSetAside ? envelopes : 0));
    const priceOf = pricesOf(summaries, parts, cost, (one) => (isSetAside ? 0 : envelopeOf(one)));
    const granted = round.fit({ amount, smallest: SMALLEST[cost], maxStrata }, priceOf);
    return cutsFor(granted, amount, priceOf, cost);
  });

  const strata = named.map(({ name, current }, index) => ({
    name,
    into: current.name,
    threshold: current.held.threshold,
    exactCount: current.exactCount,
    count: counts[index]!,
  }));
  return {
    strata,
    cuts,
    winners: summaries.some((one) => one.completes) ? winnersOf(parts) : NONE,
  };
}

/** Makes one stratum of each name. It gets no more places, and no higher threshold, than any part of it had. */
function combine(round: Round<string>, summaries: readonly Summary[], mayOverlap: boolean): Part[] {
  const all = summaries.flatMap(({ strata }, member) =>
    strata.map((summary) => ({ member, summary })),
  );
  return [...groupBy(all, ({ summary }) => summary.name).values()].flatMap((same) => {
    const share = same.reduce((most, { summary }) => Math.max(most, summary.share), 0);
    const stratum = round.open(same[0]!.summary, share);
    for (const { summary } of same) {
      // A trace that came from another process may have been counted there too.
      stratum.addTotals(summary, mayOverlap && (summary.hasCallers || stratum.hasCallers));
      stratum.isShared ||= mayOverlap && summary.hasCallers;
      stratum.places = Math.min(stratum.places, summary.places);
      stratum.held.lowerThreshold(summary.threshold);
    }
    // A trace is offered once, with the smallest of its keys.
    const keys = same.flatMap(({ summary }) => summary.held);
    const distinct =
      same.length === 1
        ? keys
        : new Map(keys.sort((a, b) => b.key - a.key).map((key) => [key.id, key])).values();
    for (const key of distinct) stratum.offer(key.id, key, false);
    return same.map((part) => ({ ...part, stratum }));
  });
}

/**
 * A win pays for all that it sends: the parts that hold the place, and the context in any member.
 * A trace pays in each stratum that it wins in. If one could use the room that another leaves, the
 * trace's key would decide its own threshold, and its count would be biased.
 */
function pricesOf(
  summaries: readonly Summary[],
  parts: readonly Part[],
  cost: Cost,
  surcharge: (sender: Summary) => number,
): PriceOf<string> {
  const all: { member: number; size: Sized; stratum?: Stratum<string> }[] = [
    ...parts.flatMap(({ member, summary, stratum }) =>
      summary.held.map((size) => ({ member, size, stratum })),
    ),
    ...summaries.flatMap(({ context }, member) => context.map((size) => ({ member, size }))),
  ];
  const byId = groupBy(all, ({ size }) => size.id);
  return (id, winner) => {
    const sent = new Map<number, number>();
    for (const { member, size, stratum } of byId.get(id)!) {
      const isSent = stratum ? stratum.current === winner : winner.name !== LATE;
      if (!isSent || size[cost] === 0) continue;
      sent.set(member, Math.max(size[cost] + surcharge(summaries[member]!), sent.get(member) ?? 0));
    }
    return sum([...sent.values()], Number);
  };
}

/** Traces that exceed their grants share what the others have left, and are cut if that is too little. */
function cutsFor(
  granted: ReadonlyMap<Stratum<string>, number>,
  amount: number,
  priceOf: PriceOf<string>,
  cost: Cost,
): Cut[] {
  const bills = [...granted].map(([stratum, grant]) => {
    const price = stratum.need(priceOf).demand;
    return { stratum, price, excess: Math.max(0, price - grant) };
  });
  let slack = amount - sum(bills, ({ price, excess }) => price - excess);
  const oversized = bills.filter(({ excess }) => excess > 0).sort((a, b) => a.excess - b.excess);
  return oversized.flatMap(({ stratum, price, excess }, index) => {
    const extra = Math.min(excess, Math.floor(slack / (oversized.length - index)));
    slack -= extra;
    const [id, ratio] = [stratum.held.entries[0]!.item, (price - excess + extra) / price];
    return extra < excess ? [{ id, cost, ratio }] : [];
  });
}

/** Of a trace's requests that won with one probability, only the first to be announced is named. */
function winnersOf(parts: readonly Part[]): Winner[] {
  const winners = new Map<string, Winner>();
  for (const { summary, stratum } of parts.filter(({ summary }) => summary.name !== LATE)) {
    const { current } = stratum;
    for (const { id, weight, ceiling, announcedAt } of summary.held.filter((key) =>
      current.admits(key),
    )) {
      const probability = Math.min(ceiling, weight * current.held.threshold.key);
      const name = `${id} ${probability}`;
      if ((winners.get(name)?.announcedAt || Infinity) >= (announcedAt || Infinity))
        winners.set(name, { id, probability, announcedAt });
    }
  }
  return [...winners.values()];
}
