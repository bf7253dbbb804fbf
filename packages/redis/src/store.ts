import { randomUUID } from 'node:crypto';
import {
  KEYS,
  mapBudget,
  type AskRedis,
  type Budget,
  type Wants,
} from '@otel-reservoir/traces/internal';
import type { Connection, Script } from './connection.ts';
import * as scripts from './scripts.ts';
import { fleetKeyOf, type FleetSettings } from './settings.ts';

/** A call is about one window, and must be answered by a deadline on the monotonic clock. */
export interface Call {
  readonly endTimeMillis: number;
  readonly deadline: number;
}

export interface Membership {
  /** The members that have our budget. */
  readonly size: number;
  /** The members that have our window, but another `tracesPerWindow`. */
  readonly others: number;
  /** This is the budget of some member that disagrees with ours, or `''` if all agree. */
  readonly otherBudget: string;
}

export interface Poll {
  readonly state: 'open' | 'ours' | 'deciding' | 'decided' | 'excluded';
  readonly size: number;
  /** These are the verdict's text when `decided`, and what absent members took when `ours`. */
  readonly values: string[];
}

/** Scripts take and return amounts in the order of `KEYS`. */
export function amountsOf(values: readonly unknown[]): Budget {
  return mapBudget((measure) => Number(values[KEYS.indexOf(measure)]));
}

/** Reads and writes the fleet's keys in Redis for one member. */
export class Store {
  /** Members must agree on this text. It is stored in Redis, and shown in warnings. */
  readonly budget: string;
  readonly #settings: FleetSettings;
  readonly #connection: Connection;
  readonly id: string = randomUUID();
  readonly #fleetKey: string;
  readonly #memberTtl: number;

  constructor(settings: FleetSettings, connection: Connection) {
    const { tracesPerWindow, windowMillis, timeoutMillis } = settings;
    this.#settings = settings;
    this.#connection = connection;
    this.budget = `tracesPerWindow ${tracesPerWindow} and windowMillis ${windowMillis}`;
    this.#fleetKey = fleetKeyOf(settings);
    this.#memberTtl = 2 * windowMillis + timeoutMillis;
  }

  async announce(call: Call): Promise<Membership> {
    const reply = await this.#run(call, scripts.ANNOUNCE, [this.budget, this.#memberTtl]);
    return this.#membership(call, reply as unknown[]);
  }

  /** `taken` is false if the window was already sealed. */
  async publish(
    call: Call,
    summary: string,
    kinds: string[],
  ): Promise<Membership & { taken: boolean }> {
    const values = [this.budget, this.#memberTtl, summary, ...kinds];
    const reply = (await this.#run(call, scripts.PUBLISH, values)) as unknown[];
    return { ...(await this.#membership(call, reply)), taken: Number(reply[2]) === 1 };
  }

  /** Asks for the verdict, and seals the window if that is due. */
  async poll(call: Call): Promise<Poll> {
    const { settleMillis, timeoutMillis } = this.#settings;
    const due = call.endTimeMillis + Math.floor(settleMillis / 2);
    const reply = await this.#run(call, scripts.POLL, [due, Math.ceil(timeoutMillis / 2)]);
    const [state, size, ...values] = (reply as unknown[]).map(String);
    return { state: state as Poll['state'], size: Number(size), values };
  }

  /** Reads a sealed window's summaries by member, in pages. One over `maxBytes` comes as `''`. */
  async *summaries(
    call: Call,
    maxBytes: number,
  ): AsyncGenerator<[member: string, summary: string]> {
    // A scan may return an entry twice.
    const read = new Set<string>();
    let cursor = '0';
    do {
      const [next, entries] = (await this.#run(call, scripts.READ, [cursor, maxBytes])) as [
        unknown,
        unknown[],
      ];
      for (let i = 0; i < entries.length; i += 2) {
        const member = String(entries[i]);
        if (!read.has(member)) yield [member, String(entries[i + 1])];
        read.add(member);
      }
      cursor = String(next);
    } while (cursor !== '0');
  }

  async record(call: Call, verdict: string, refused: string[]): Promise<void> {
    await this.#run(call, scripts.RECORD, [verdict, ...refused]);
  }

  async withdraw(call: Call): Promise<void> {
    await this.#run(call, scripts.WITHDRAW);
  }

  async retire(call: Call): Promise<void> {
    await this.#run(call, scripts.RETIRE);
  }

  /** Runs one of the scripts that spend budget. */
  async claim(call: Call, script: Script, values: (string | number)[]): Promise<unknown[]> {
    return (await this.#run(call, script, values)) as unknown[];
  }

  /** Makes the same call without the client, for a process that is exiting. */
  claimNow(call: Call, script: Script, values: (string | number)[], ask: AskRedis): unknown[] {
    const [keys, first] = this.#argumentsOf(call);
    return (
      ask(this.#connection.client, script.source, keys, [...first, ...values].map(String)) ?? []
    );
  }

  async #membership(call: Call, [size, otherBudgets]: unknown[]): Promise<Membership> {
    const { windowMillis } = this.#settings;
    const budgets = (otherBudgets as unknown[]).map(String);
    const ourWindow = new RegExp(`^tracesPerWindow (\\d+) and windowMillis ${windowMillis}$`);
    const keys = budgets
      .flatMap((budget) => ourWindow.exec(budget)?.[1] ?? [])
      .map((traces) => `${this.#fleetKey}:${traces}/${windowMillis}:members`);
    const others = keys.length > 0 ? Number(await this.#run(call, scripts.COUNT, [], keys)) : 0;
    // A budget stays on the list for a while after its last member has gone.
    const otherBudget = budgets.findLast((budget) => others > 0 || !ourWindow.test(budget)) ?? '';
    return { size: Number(size), others, otherBudget };
  }

  #run(
    call: Call,
    script: Script,
    values: (string | number)[] = [],
    moreKeys: string[] = [],
  ): Promise<unknown> {
    const [keys, first] = this.#argumentsOf(call);
    return this.#connection.run(
      script,
      [...keys, ...moreKeys],
      [...first, ...values],
      call.deadline,
    );
  }

  /** Returns the keys and the first arguments, which all scripts have. */
  #argumentsOf({ endTimeMillis }: Call): [keys: string[], values: (string | number)[]] {
    const { tracesPerWindow, windowMillis, settleMillis, timeoutMillis } = this.#settings;
    // The budget and the window's length are in the keys, so that members that disagree never meet
    // in one window.
    const group = `${this.#fleetKey}:${tracesPerWindow}/${windowMillis}`;
    const window = `${group}:${endTimeMillis}`;
    const keys = [`${group}:members`, `${this.#fleetKey}:terms`, window, `${window}:summaries`];
    keys.push(`${group}:${endTimeMillis - windowMillis}`);
    const windowTtl = 2 * windowMillis + settleMillis + timeoutMillis + 60_000;
    return [keys, [this.id, windowTtl]];
  }
}

export function writeWants({ budget, spent, wanted, least }: Wants): number[] {
  return KEYS.flatMap((key) =>
    [budget, spent, wanted, least].map((one) => (budget[key] < Infinity ? Math.ceil(one[key]) : 0)),
  );
}

/** What a script has granted, or undefined if the window was already sealed. */
export function readGrant({ budget }: Wants, reply: unknown[] | undefined): Budget | undefined {
  if (!reply?.length) return undefined;
  const granted = amountsOf(reply);
  return mapBudget((key) => (budget[key] < Infinity ? granted[key] : Infinity));
}
