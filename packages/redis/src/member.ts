import { backgroundTimer, messageOf, show, type Warnings } from '@otel-reservoir/common';
import {
  awaitsVerdict,
  decide,
  mapBudget,
  sum,
  type AskRedis,
  type Budget,
  type FleetMember,
  type NewsChannel,
  type Summary,
  type Verdict,
  type Wants,
} from '@otel-reservoir/traces/internal';
import { FIRST, LEAVE, RESERVE } from './claim-scripts.ts';
import { Connection, type RedisClient, type Script } from './connection.ts';
import { DeniedError } from './denial.ts';
import { RedisNews } from './news.ts';
import type { FleetSettings } from './settings.ts';
import { amountsOf, readGrant, Store, writeWants, type Call, type Membership } from './store.ts';
import { maxSummaryBytes, readSummary, readVerdict } from './wire.ts';

const FIRST_POLL_MILLIS = 20;
const MAX_POLL_MILLIS = 250;
/** A decision takes longer with each member. If the pauses did not, polls would grow as size². */
const POLL_MILLIS_PER_MEMBER = 0.5;

/**
 * In each window, a member publishes its summary, waits, and then reads or makes the verdicts.
 *
 * Members with one `tracesPerWindow` form a group, and decide together. While there are several
 * groups, each spends a part of its budget, in proportion to its members.
 */
export class Member implements FleetMember {
  readonly news: NewsChannel | undefined;
  readonly #settings: FleetSettings;
  readonly #store: Store;
  readonly #warnings: Warnings;
  readonly #label: string;
  /** This is true from a failure until the next verdict, so that one outage gives one warning. */
  #inOutage = false;
  #otherBudget = '';
  /** Leaving waits for this, or a renewal could overtake it and make us a member again. */
  #renewed: Promise<void> | undefined;
  #left = false;
  #missedSeal = false;
  #groupSize = 1;
  #others = 0;
  #former: Member | undefined;
  /** When it first made itself known, on the monotonic clock. */
  #joinedAt: number | undefined;

  constructor(settings: FleetSettings, client: RedisClient, warnings: Warnings, former?: Member) {
    this.#settings = settings;
    this.#store = new Store(settings, new Connection(client));
    this.#warnings = warnings;
    this.#label = `fleet ${show(settings.name)}`;
    this.#former = former;
    this.#groupSize = former?.size ?? 1;
    if (settings.completeTraces)
      this.news = former?.news ?? new RedisNews(settings, client, warnings);
  }

  get size(): number {
    return this.#groupSize + this.#others;
  }

  announce(): Promise<void> {
    const former = this.#former;
    this.#former = undefined;
    this.#joinedAt ??= (former && former.#joinedAt) ?? performance.now();
    const send = async (): Promise<void> => {
      if (former) await former.#store.retire(this.#call(0));
      const membership = await this.#store.announce(this.#call(0));
      // The others may be about to make the same change, so that a warning would come too soon.
      this.#updateMembership(former ? { ...membership, otherBudget: '' } : membership);
    };
    return this.#left ? Promise.resolve() : this.#attempt(() => this.#renew(send));
  }

  decide(endTimeMillis: number, summary: Summary, kinds: string[]): Promise<Verdict | undefined> {
    const call = this.#call(endTimeMillis, this.#settings.settleMillis);
    return this.#attempt(async () => {
      const published = this.#renew(() => this.#publish(call, summary, kinds));
      await Promise.all([published, pause(this.#settings.settleMillis)]);
      // Shutdown does not wait for an empty window, so the client may already be closed.
      if (this.#left && !awaitsVerdict(summary)) return undefined;
      const decision = await this.#awaitDecision(call);
      this.#inOutage = false;
      return decision;
    });
  }

  /** In an outage, a flush does not wait to find that Redis is still away. */
  async reserve(endTimeMillis: number, wants: Wants): Promise<Budget | undefined> {
    if (this.#inOutage) return undefined;
    return readGrant(wants, await this.#claim(RESERVE, endTimeMillis, () => this.#valuesOf(wants)));
  }

  async claimFirst(
    endTimeMillis: number,
    wants: Wants,
    kind: string,
    part: number,
  ): Promise<boolean | undefined> {
    if (this.#inOutage) return undefined;
    const reply = await this.#claim(FIRST, endTimeMillis, () => {
      const least = mapBudget((key) => Math.floor(part * this.#ofGroup(wants.budget[key])));
      return [...this.#valuesOf({ ...wants, least }), kind || this.#store.id];
    });
    return reply && Number(reply[0]) === 1;
  }

  async leave(endTimeMillis: number, wants: Wants): Promise<Budget | undefined> {
    this.#left = true;
    return readGrant(wants, await this.#claim(LEAVE, endTimeMillis, () => this.#toLeave(wants)));
  }

  leaveNow(endTimeMillis: number, wants: Wants, ask: AskRedis): Budget | undefined {
    if (this.#inOutage) return undefined;
    return readGrant(
      wants,
      this.#store.claimNow(this.#call(endTimeMillis), LEAVE, this.#toLeave(wants), ask),
    );
  }

  /** The values are made once our membership has been renewed, which may change the fleet's size. */
  #claim(
    script: Script,
    endTimeMillis: number,
    values: () => (string | number)[],
  ): Promise<unknown[] | undefined> {
    const call = this.#call(endTimeMillis);
    return this.#attempt(async () => {
      await this.#renewed;
      return this.#store.claim(call, script, values());
    });
  }

  #toLeave(wants: Wants): number[] {
    const millisHere = Math.floor(performance.now() - (this.#joinedAt ?? performance.now()));
    return [...this.#valuesOf(wants), this.#settings.windowMillis, millisHere];
  }

  #valuesOf(wants: Wants): number[] {
    const budget = mapBudget((key) => Math.max(1, this.#ofGroup(wants.budget[key])));
    return [this.#groupSize, ...writeWants({ ...wants, budget })];
  }

  #ofGroup(amount: number): number {
    return Math.floor((amount * this.#groupSize) / this.size);
  }

  /** Makes a call that renews our membership, but never from within the application's span. */
  #renew(send: () => Promise<void>): Promise<void> {
    const sent = Promise.resolve().then(send);
    this.#renewed = Promise.allSettled([this.#renewed, sent]).then(() => undefined);
    return sent;
  }

  async #publish(call: Call, summary: Summary, kinds: string[]): Promise<void> {
    const membership = await this.#store.publish(call, JSON.stringify(summary), kinds);
    // After a restart, Redis knows too few members until all have published. So a smaller size is
    // accepted only with a verdict, or by a member that keeps missing the seal and gets none.
    const acceptsSize = !membership.taken && this.#missedSeal;
    this.#missedSeal = !membership.taken;
    this.#updateMembership({
      ...membership,
      size: acceptsSize ? membership.size : Math.max(membership.size, this.#groupSize),
    });
    if (!membership.taken)
      throw new Error(
        "the window was already sealed. Check this host's clock, or raise settleMillis",
      );
  }

  async #awaitDecision(call: Call): Promise<Verdict> {
    // The limit leaves several polls for taking over from a member whose lease has run out.
    const least = Math.min(this.size * POLL_MILLIS_PER_MEMBER, this.#settings.timeoutMillis / 10);
    for (let backoff = FIRST_POLL_MILLIS; ; backoff = Math.min(2 * backoff, MAX_POLL_MILLIS)) {
      const millis = Math.max(least, backoff);
      const { state, size, values } = await this.#store.poll(call);
      if (state === 'excluded') throw new Error('its summary was refused, or Redis lost it');
      if (state === 'decided') {
        this.#groupSize = Math.max(1, size);
        return readVerdict(values[0]!);
      }
      if (state === 'ours') {
        await this.#makeDecision(call, amountsOf(values), size / (size + this.#others || 1));
      } else if (performance.now() + 2 * millis < call.deadline) {
        await pause(millis);
      } else if (state === 'open') {
        await this.#store.withdraw(call);
        throw new Error(
          "the other members have not reached this boundary. Check this host's clock",
        );
      } else {
        throw new Error('no verdict came within timeoutMillis');
      }
    }
  }

  /** `part` is the fraction of the budget that is this group's. */
  async #makeDecision(call: Call, taken: Budget, part: number): Promise<void> {
    const budget = this.#settings.tracesPerWindow;
    const summaries: Summary[] = [];
    const refused: string[] = [];
    for await (const [member, text] of this.#store.summaries(call, maxSummaryBytes(budget))) {
      try {
        summaries.push(readSummary(text));
      } catch (error) {
        refused.push(member);
        const message = `${this.#label} ignored the summary of member ${show(member)}: ${messageOf(error)}`;
        this.#warnings.warn('fleet summary', message);
      }
    }
    // The smallest budget in spans or bytes applies. There is always a place, or the window would go uncounted.
    const available = mapBudget((key) => {
      const whole = summaries.reduce((least, one) => Math.min(least, one.budget[key]), Infinity);
      const left = Math.floor(whole * part) - taken[key];
      return key === 'traces'
        ? Math.max(left, 1 + sum(summaries, ({ spent }) => spent.traces))
        : left;
    });
    const { maxStrata, disjoint } = this.#settings;
    const verdict = decide(summaries, {
      budget: available,
      maxStrata,
      disjoint,
      turn: call.endTimeMillis,
    });
    await this.#store.record(call, JSON.stringify(verdict), refused);
  }

  #updateMembership({ size, others, otherBudget }: Membership): void {
    this.#groupSize = Math.max(1, size);
    this.#others = others;
    if (otherBudget !== '' && otherBudget !== this.#otherBudget) {
      this.#warnings.warn(
        'fleet budget',
        `${this.#label} has members with ${show(otherBudget)}, but this one has ${show(this.#store.budget)}. Each group spends ${others > 0 ? 'a part of ' : ''}its own budget until they agree`,
      );
    }
    this.#otherBudget = otherBudget;
  }

  #call(endTimeMillis: number, extraMillis = 0): Call {
    return {
      endTimeMillis,
      deadline: performance.now() + extraMillis + this.#settings.timeoutMillis,
    };
  }

  async #attempt<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      // A denial does not pass by itself, and the next one may name another command.
      if (!this.#inOutage || error instanceof DeniedError) {
        const message = `${this.#label} is out of reach, so this member uses 1/${this.size} of the budget until it rejoins`;
        this.#warnings.error('fleet', message, error);
      }
      this.#inOutage = true;
      return undefined;
    }
  }
}

function pause(millis: number): Promise<void> {
  return new Promise((resolve) => backgroundTimer(millis, resolve));
}
