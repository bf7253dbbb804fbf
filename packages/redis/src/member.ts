import { backgroundTimer, show, toError, type Warnings } from '@otel-reservoir/common';
import {
  awaitsVerdict,
  mapBudget,
  type AskRedis,
  type Budget,
  type Claim,
  type Decision,
  type FleetMember,
  type NewsChannel,
  type Summary,
} from '@otel-reservoir/traces/internal';
import { LEAVE, RESERVE } from './claim-scripts.ts';
import { Connection, type RedisClient, type Script } from './connection.ts';
import { DeniedError } from './denial.ts';
import { mergeSummaries } from './merge-summaries.ts';
import { RedisNews } from './news.ts';
import type { FleetSettings } from './settings.ts';
import { amountsOf, Store, type Call, type Membership } from './store.ts';
import { readDecision, writeDecision } from './wire-decision.ts';
import { maxSummaryBytes, readSummary, writeSummary } from './wire-summary.ts';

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
    const send = async (): Promise<void> => {
      if (former) await former.#store.retire(this.#call(0));
      const membership = await this.#store.announce(this.#call(0));
      // The others may be about to make the same change, so that a warning would come too soon.
      this.#updateMembership(former ? { ...membership, otherBudget: '' } : membership);
    };
    return this.#left ? Promise.resolve() : this.#attempt(() => this.#renew(send));
  }

  decide(endTimeMillis: number, summary: Summary): Promise<Decision | undefined> {
    const call = this.#call(endTimeMillis, this.#settings.settleMillis);
    return this.#attempt(async () => {
      const published = this.#renew(() => this.#publish(call, summary));
      await Promise.all([published, pause(this.#settings.settleMillis)]);
      // Shutdown does not wait for an empty window, so the client may already be closed.
      if (this.#left && !awaitsVerdict(summary)) return undefined;
      const decision = await this.#awaitDecision(call);
      this.#inOutage = false;
      return decision;
    });
  }

  /** In an outage, a flush does not wait to find that Redis is still away. */
  reserve(endTimeMillis: number, claim: Claim): Promise<Budget | undefined> {
    return this.#inOutage ? Promise.resolve(undefined) : this.#claim(RESERVE, endTimeMillis, claim);
  }

  leave(endTimeMillis: number, claim: Claim): Promise<Budget | undefined> {
    this.#left = true;
    return this.#claim(LEAVE, endTimeMillis, claim);
  }

  leaveNow(endTimeMillis: number, claim: Claim, ask: AskRedis): Budget | undefined {
    if (this.#inOutage) return undefined;
    const call = this.#call(endTimeMillis);
    return this.#store.claimNow(call, LEAVE, this.#forGroup(claim), this.#groupSize, ask);
  }

  #claim(script: Script, endTimeMillis: number, claim: Claim): Promise<Budget | undefined> {
    const call = this.#call(endTimeMillis);
    return this.#attempt(async () => {
      await this.#renewed;
      return this.#store.claim(call, script, this.#forGroup(claim), this.#groupSize);
    });
  }

  #forGroup(claim: Claim): Claim {
    const part = (amount: number): number => Math.floor((amount * this.#groupSize) / this.size);
    return { ...claim, budget: mapBudget((measure) => Math.max(1, part(claim.budget[measure]))) };
  }

  /** Makes a call that renews our membership, but never from within the application's span. */
  #renew(send: () => Promise<void>): Promise<void> {
    const sent = Promise.resolve().then(send);
    this.#renewed = Promise.allSettled([this.#renewed, sent]).then(() => undefined);
    return sent;
  }

  async #publish(call: Call, summary: Summary): Promise<void> {
    const membership = await this.#store.publish(call, writeSummary(summary));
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

  async #awaitDecision(call: Call): Promise<Decision> {
    // The limit leaves several polls for taking over from a member whose lease has run out.
    const least = Math.min(this.size * POLL_MILLIS_PER_MEMBER, this.#settings.timeoutMillis / 10);
    for (let backoff = FIRST_POLL_MILLIS; ; backoff = Math.min(2 * backoff, MAX_POLL_MILLIS)) {
      const millis = Math.max(least, backoff);
      const { state, size, values } = await this.#store.poll(call);
      if (state === 'excluded') throw new Error('its summary was refused, or Redis lost it');
      if (state === 'decided') {
        this.#groupSize = Math.max(1, size);
        return readDecision(values[0]!, values[1]!, this.#settings.tracesPerWindow);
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
        summaries.push(readSummary(text, budget));
      } catch (error) {
        refused.push(member);
        const message = `${this.#label} ignored the summary of member ${show(member)}: ${toError(error).message}`;
        this.#warnings.warn('fleet summary', message);
      }
    }
    const decision = mergeSummaries(
      this.#settings,
      summaries,
      (measure, amount) => Math.floor(amount * part) - taken[measure],
    );
    await this.#store.record(call, writeDecision(decision), refused);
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
