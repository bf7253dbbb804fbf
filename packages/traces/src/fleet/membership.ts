import type { Warnings } from '@otel-reservoir/common';
import type { Verdict } from '../budget/summary.ts';
import { KEYS, mapBudget, type Budget } from '../config/budget.ts';
import type { Configuration } from '../config/configuration.ts';
import { JOIN_FLEET } from '../config/settings.ts';
import type { AskRedis } from '../observe/link.ts';
import type { Wants } from '../sampler/flush.ts';
import type { FleetMember, JoinFleet, NewsChannel } from './protocol.ts';

/** What a member that completes traces leaves unspent at a flush, so that it can still join the verdict. */
const KEPT_FOR_VERDICT = 0.1;

interface Reservation {
  readonly endTimeMillis: number;
  readonly granted: Budget;
  /** The same where the fleet gave less than was asked, and otherwise infinite. */
  readonly most: Budget;
}

/** A processor's place in a fleet, and how much of a window it may spend when it decides alone. */
export class Membership {
  readonly #config: Configuration;
  readonly #warnings: Warnings;
  #member: FleetMember;
  #joined: Promise<void> | undefined;
  #lastVerdict: Promise<unknown> = Promise.resolve();
  #reservation: Reservation | undefined;

  constructor(config: Configuration, warnings: Warnings) {
    this.#config = config;
    this.#warnings = warnings;
    this.#member = this.#newMember(undefined);
  }

  get size(): number {
    return this.#member.size;
  }

  get news(): NewsChannel | undefined {
    return this.#member.news;
  }

  /** Resolves when the fleet knows of this member, or cannot be reached. */
  get joined(): Promise<void> | undefined {
    return this.#joined;
  }

  join(): void {
    this.#joined = this.#member.announce();
  }

  /** Joins the members that have the new `tracesPerWindow`, once the last window with the old is decided. */
  rejoin(): void {
    const member = (this.#member = this.#newMember(this.#member));
    this.#joined = this.#lastVerdict.then(() => member.announce());
  }

  /** Publishes a window. Resolves with nothing if the fleet gave no verdict. */
  ask(...window: Parameters<FleetMember['decide']>): Promise<Verdict | undefined> {
    const verdict = this.#member.decide(...window);
    this.#lastVerdict = verdict;
    return verdict;
  }

  claimFirst(...question: Parameters<FleetMember['claimFirst']>): Promise<boolean | undefined> {
    return this.#member.claimFirst(...question);
  }

  /** Its equal share, unless the fleet has said that less is free. */
  share(endTimeMillis: number, budget: Budget): Budget {
    const most = this.#reservationFor(endTimeMillis)?.most;
    return mapBudget((key) => Math.min(part(budget[key], this.size), most?.[key] ?? Infinity));
  }

  forFlushes(endTimeMillis: number, { budget, spent }: Wants): Budget {
    const share = this.share(endTimeMillis, budget);
    const granted = this.#reservationFor(endTimeMillis)?.granted ?? share;
    const most = (key: keyof Budget): number => Math.floor((1 - KEPT_FOR_VERDICT) * share[key]);
    if (!this.news || spent.traces >= most('traces')) return granted;
    return mapBudget((key) => Math.min(granted[key], Math.max(1, most(key))));
  }

  /**
   * Has the fleet set aside enough for a flush, with the places that a flush holds back. It asks for
   * more than that, so that a member that flushes after every request asks only a few times.
   */
  async reserve(endTimeMillis: number, wants: Wants): Promise<void> {
    const { budget, spent, wanted, least } = wants;
    const needed = mapBudget((key) => 2 * (spent[key] + wanted[key]) + least[key]);
    const known = this.#reservationFor(endTimeMillis);
    const lacks = (key: keyof Budget): boolean =>
      wanted[key] > 0 &&
      (!known || (needed[key] > known.granted[key] && known.most[key] === Infinity));
    if (!KEYS.some(lacks)) return;
    const asked = mapBudget((key) => Math.ceil(1.5 * needed[key]));
    const more = mapBudget((key) => asked[key] - spent[key]);
    const reply = await this.#member.reserve(endTimeMillis, { ...wants, wanted: more });
    const granted = reply ?? this.share(endTimeMillis, budget);
    const most = mapBudget((key) => (granted[key] < asked[key] ? granted[key] : Infinity));
    this.#reservation = { endTimeMillis, granted, most };
  }

  /** Leaves the fleet. Resolves with the allowance for the last window, if the fleet gave one. */
  async leave(endTimeMillis: number, wants: Wants): Promise<Budget | undefined> {
    return withSpent(wants, await this.#member.leave(endTimeMillis, wants));
  }

  /** The same for a process that cannot wait for a promise. */
  leaveNow(endTimeMillis: number, wants: Wants, ask: AskRedis): Budget | undefined {
    return withSpent(wants, this.#member.leaveNow(endTimeMillis, wants, ask));
  }

  /**
   * The allowance of a member that ends without telling the fleet. The fleet goes on counting it, so
   * processes that end in turn take 1/2, 1/6, 1/12... of one budget.
   */
  withoutLeaving(endTimeMillis: number, { budget, spent, least }: Wants): Budget {
    const [share, parts] = [this.share(endTimeMillis, budget), this.size * (this.size + 1)];
    return mapBudget((key) =>
      Math.min(share[key], Math.max(part(budget[key], parts), spent[key] + least[key])),
    );
  }

  #reservationFor(endTimeMillis: number): Reservation | undefined {
    return this.#reservation?.endTimeMillis === endTimeMillis ? this.#reservation : undefined;
  }

  #newMember(former: FleetMember | undefined): FleetMember {
    const { settings } = this.#config;
    const join = Reflect.get(settings.fleet!, JOIN_FLEET) as JoinFleet;
    return join(settings, this.#warnings, former);
  }
}

function withSpent({ spent }: Wants, granted: Budget | undefined): Budget | undefined {
  return granted && mapBudget((key) => spent[key] + granted[key]);
}

/** It is never nothing, or the member's traffic would go uncounted. */
function part(budget: number, parts: number): number {
  return Math.max(1, Math.floor(budget / parts));
}
