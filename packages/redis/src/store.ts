import { randomUUID } from 'node:crypto';
import type { Connection, Script } from './connection.ts';
import * as scripts from './scripts.ts';
import type { FleetSettings } from './settings.ts';

/**
 * The version is part of every key. Members that write another version form a fleet of their own.
 */
const FORMAT_VERSION = 1;

/** A call is about one window, and must be answered by a deadline on the monotonic clock. */
export interface Call {
  readonly endTimeMillis: number;
  readonly deadline: number;
}

export interface Membership {
  readonly size: number;
  /** This is the budget of some member that disagrees with ours, or `''` if all agree. */
  readonly otherBudget: string;
}

export interface Poll {
  readonly state: 'open' | 'ours' | 'deciding' | 'decided' | 'excluded';
  readonly size: number;
  /** This has the verdicts when `decided`, and the places used by members that left when `ours`. */
  readonly value: string;
}

/** Reads and writes the fleet's keys in Redis for one member. */
export class Store {
  /** Members must agree on this text. It is stored in Redis, and shown in warnings. */
  readonly budget: string;
  readonly #settings: FleetSettings;
  readonly #connection: Connection;
  readonly #id: string = randomUUID();
  readonly #fleetKey: string;
  readonly #memberTtl: number;

  constructor(settings: FleetSettings, connection: Connection) {
    const { name, tracesPerWindow, windowMillis, timeoutMillis } = settings;
    this.#settings = settings;
    this.#connection = connection;
    this.budget = `tracesPerWindow ${tracesPerWindow} and windowMillis ${windowMillis}`;
    // Braces in the name would end the hash tag.
    const tag = name.replace(/[{}%]/g, encodeURIComponent);
    this.#fleetKey = `otel-reservoir:v${FORMAT_VERSION}:{${tag}}`;
    this.#memberTtl = 2 * windowMillis + timeoutMillis;
  }

  async announce(call: Call): Promise<Membership> {
    const [size, otherBudget] = (await this.#run(
      call,
      scripts.ANNOUNCE,
      this.budget,
      this.#memberTtl,
    )) as unknown[];
    return { size: Number(size), otherBudget: String(otherBudget) };
  }

  /** `taken` is false if the window was already sealed. */
  async publish(call: Call, summary: string): Promise<Membership & { taken: boolean }> {
    const reply = await this.#run(call, scripts.PUBLISH, this.budget, this.#memberTtl, summary);
    const [size, otherBudget, taken] = reply as unknown[];
    return { size: Number(size), otherBudget: String(otherBudget), taken: Number(taken) === 1 };
  }

  /** Asks for the verdict, and seals the window if that is due. */
  async poll(call: Call): Promise<Poll> {
    const { settleMillis, timeoutMillis } = this.#settings;
    const due = call.endTimeMillis + Math.floor(settleMillis / 2);
    const [state, size, value] = (await this.#run(
      call,
      scripts.POLL,
      due,
      Math.ceil(timeoutMillis / 2),
    )) as unknown[];
    return { state: String(state) as Poll['state'], size: Number(size), value: String(value) };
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
      const [next, entries] = (await this.#run(call, scripts.READ, cursor, maxBytes)) as [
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

  async record(call: Call, verdicts: string, refused: string[]): Promise<void> {
    await this.#run(call, scripts.RECORD, verdicts, ...refused);
  }

  async withdraw(call: Call): Promise<void> {
    await this.#run(call, scripts.WITHDRAW);
  }

  /** Returns the places granted, or undefined if the window was already sealed. */
  async leave(
    call: Call,
    spent: number,
    wanted: number,
    size: number,
  ): Promise<number | undefined> {
    const granted = Number(
      await this.#run(call, scripts.LEAVE, this.#settings.tracesPerWindow, spent, wanted, size),
    );
    return granted >= 0 ? granted : undefined;
  }

  #run(
    { endTimeMillis, deadline }: Call,
    script: Script,
    ...values: (string | number)[]
  ): Promise<unknown> {
    const { tracesPerWindow, windowMillis, settleMillis, timeoutMillis } = this.#settings;
    // The budget and the window's length are in the keys, so that members that disagree never meet
    // in one window.
    const group = `${this.#fleetKey}:${tracesPerWindow}/${windowMillis}`;
    const window = `${group}:${endTimeMillis}`;
    const keys = [`${group}:members`, `${this.#fleetKey}:terms`, window, `${window}:summaries`];
    const windowTtl = 2 * windowMillis + settleMillis + timeoutMillis + 60_000;
    return this.#connection.run(script, keys, [this.#id, windowTtl, ...values], deadline);
  }
}
