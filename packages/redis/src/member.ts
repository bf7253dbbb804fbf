import { backgroundTimer, show, toError, type Warnings } from '@otel-reservoir/common';
import type { FleetMember, Summary, Verdict } from '@otel-reservoir/traces/internal';
import { DeniedError } from './denial.ts';
import { mergeSummaries } from './merge-summaries.ts';
import type { FleetSettings } from './settings.ts';
import type { Call, Membership, Store } from './store.ts';
import { maxSummaryBytes, readSummary, readVerdicts, writeSummary, writeVerdicts } from './wire.ts';

const FIRST_POLL_MILLIS = 20;
const MAX_POLL_MILLIS = 250;
/** A decision takes longer with each member. If the pauses did not, polls would grow as size². */
const POLL_MILLIS_PER_MEMBER = 0.5;

/** In each window, a member publishes its summary, waits, and then reads or makes the verdicts. */
export class Member implements FleetMember {
  size = 1;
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

  constructor(settings: FleetSettings, store: Store, warnings: Warnings) {
    this.#settings = settings;
    this.#store = store;
    this.#warnings = warnings;
    this.#label = `fleet ${show(settings.name)}`;
  }

  announce(): Promise<void> {
    return this.#attempt(() =>
      this.#renew(async () => this.#updateMembership(await this.#store.announce(this.#call(0)))),
    );
  }

  decide(endTimeMillis: number, summary: Summary): Promise<readonly Verdict[] | undefined> {
    const call = this.#call(endTimeMillis, this.#settings.settleMillis);
    return this.#attempt(async () => {
      const published = this.#renew(() => this.#publish(call, summary));
      await Promise.all([published, pause(this.#settings.settleMillis)]);
      // Shutdown does not wait for an empty window, so the client may already be closed.
      if (this.#left && summary.strata.length === 0) return undefined;
      const verdicts = await this.#awaitVerdicts(call);
      this.#inOutage = false;
      return verdicts;
    });
  }

  leave(endTimeMillis: number, spent: number, wanted: number): Promise<number | undefined> {
    const call = this.#call(endTimeMillis);
    this.#left = true;
    return this.#attempt(async () => {
      await this.#renewed;
      return this.#store.leave(call, spent, wanted, this.size);
    });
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
      size: acceptsSize ? membership.size : Math.max(membership.size, this.size),
    });
    if (!membership.taken)
      throw new Error(
        "the window was already sealed. Check this host's clock, or raise settleMillis",
      );
  }

  async #awaitVerdicts(call: Call): Promise<Verdict[]> {
    // The limit leaves several polls for taking over from a member whose lease has run out.
    const least = Math.min(this.size * POLL_MILLIS_PER_MEMBER, this.#settings.timeoutMillis / 10);
    for (let backoff = FIRST_POLL_MILLIS; ; backoff = Math.min(2 * backoff, MAX_POLL_MILLIS)) {
      const millis = Math.max(least, backoff);
      const { state, size, value } = await this.#store.poll(call);
      if (state === 'excluded') throw new Error('its summary was refused, or Redis lost it');
      if (state === 'decided') {
        this.size = Math.max(1, size);
        return readVerdicts(value, this.#settings.tracesPerWindow);
      }
      if (state === 'ours') {
        await this.#makeVerdicts(call, Number(value));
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

  async #makeVerdicts(call: Call, spentByLeavers: number): Promise<void> {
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
    const verdicts = mergeSummaries(this.#settings, summaries, spentByLeavers);
    await this.#store.record(call, writeVerdicts(verdicts), refused);
  }

  #updateMembership({ size, otherBudget }: Membership): void {
    this.size = Math.max(1, size);
    if (otherBudget !== '' && otherBudget !== this.#otherBudget) {
      this.#warnings.warn(
        'fleet budget',
        `${this.#label} has members with ${show(otherBudget)}, but this one has ${show(this.#store.budget)}. Each group spends its own budget until they agree`,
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
