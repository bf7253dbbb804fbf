import { show, type Warnings } from '@otel-reservoir/common';
import {
  groupBy,
  type Admissions,
  type News,
  type NewsChannel,
} from '@otel-reservoir/traces/internal';
import { Connection, type RedisClient } from './connection.ts';
import { DeniedError } from './denial.ts';
import { EXCHANGE } from './news-script.ts';
import { fleetKeyOf, type FleetSettings } from './settings.ts';
import { readNews } from './wire.ts';

/** The most entries that one call reads from a stream. */
const PAGE = 500;
/** The most calls in one exchange. What they leave unread waits for the next. */
const MAX_PAGES = 20;

const NO_NEWS: News = { pins: [], partial: [], winners: [] };

type Entry = [id: unknown, text: unknown];

/** Carries news of traces between all the members of a fleet, whatever their budgets. */
export class RedisNews implements NewsChannel {
  readonly holdMillis: number;
  readonly #settings: FleetSettings;
  /** It has a connection of its own, so that its overdue calls do not hold back a window's. */
  readonly #connection: Connection;
  readonly #warnings: Warnings;
  /** How long after a window's end its pins last: until the verdict, and then as any part. */
  readonly #afterEndMillis: number;
  /** The last entry read from each stream. */
  readonly #cursors = ['0-0', '0-0'];
  #inOutage = false;

  constructor(settings: FleetSettings, client: RedisClient, warnings: Warnings) {
    const { holdMillis, settleMillis, timeoutMillis, windowMillis } = settings;
    this.holdMillis = holdMillis;
    this.#settings = settings;
    this.#connection = new Connection(client);
    this.#warnings = warnings;
    this.#afterEndMillis =
      settleMillis + Math.min(timeoutMillis, Math.max(windowMillis, 5000)) + holdMillis;
  }

  async exchange(news: News, admissions: readonly Admissions[]): Promise<News | undefined> {
    const deadline = performance.now() + this.#settings.timeoutMillis;
    const heard: News[] = [];
    let pages = 0;
    try {
      let more = await this.#call(news, admissions, deadline, heard);
      while (++pages < MAX_PAGES && more) more = await this.#call(NO_NEWS, [], deadline, heard);
    } catch (error) {
      // Our news has arrived, and the next exchange reads on from here.
      if (pages > 0) return joined(heard);
      if (!this.#inOutage || error instanceof DeniedError) {
        const message = `fleet ${show(this.#settings.name)} cannot exchange trace IDs, so stored traces may lack parts`;
        this.#warnings.error('fleet news', message, error);
      }
      this.#inOutage = true;
      return undefined;
    }
    this.#inOutage = false;
    return joined(heard);
  }

  /** Adds to `heard`, moves the cursors on, and returns whether there may be more to read. */
  async #call(
    { pins, partial, winners }: News,
    admissions: readonly Admissions[],
    deadline: number,
    heard: News[],
  ): Promise<boolean> {
    const { windowMillis } = this.#settings;
    const fleet = fleetKeyOf(this.#settings);
    const pinMillis = (end: number): number =>
      Math.max(0, Math.ceil(end - Date.now())) + this.#afterEndMillis;
    const allPins = admissions
      .filter(({ places }) => places === Infinity)
      .map(({ endTimeMillis, keys }) => ({
        millis: pinMillis(endTimeMillis),
        ids: keys.map(({ id }) => id),
      }));
    allPins.push(...pins.map(({ millis, ids }) => ({ millis, ids: [...ids] })));
    const ranked = groupBy(
      admissions.filter(({ places }) => places < Infinity),
      (one) => one.endTimeMillis,
    );
    const ends = [...ranked.keys()];
    const windows = [...ranked].map(([end, some]) => [pinMillis(end), some.map(writeAdmissions)]);
    const reply = await this.#connection.run(
      EXCHANGE,
      [`${fleet}:notices`, `${fleet}:winners`, ...ends.map((end) => `${fleet}:${end}:announced`)],
      [
        PAGE,
        ...this.#cursors,
        windowMillis + this.#afterEndMillis,
        Math.max(300_000, 5 * windowMillis),
        allPins.length + partial.length > 0 ? JSON.stringify({ pins: allPins, partial }) : '',
        winners.length > 0 ? JSON.stringify({ winners }) : '',
        JSON.stringify(windows),
      ],
      deadline,
    );
    const [now, ...streams] = reply as [unknown, Entry[], Entry[]];
    streams.forEach((entries, index) => {
      for (const [id, text] of entries) {
        this.#cursors[index] = String(id);
        this.#read(String(text), Number(now) - Number.parseInt(String(id)), heard);
      }
    });
    return streams.some((entries) => entries.length === PAGE);
  }

  #read(text: string, ageMillis: number, heard: News[]): void {
    try {
      const news = readNews(text);
      heard.push({
        ...news,
        pins: news.pins.map(({ millis, ids }) => ({ millis: millis - ageMillis, ids })),
      });
    } catch (error) {
      this.#warnings.error(
        'fleet entry',
        `fleet ${show(this.#settings.name)} ignored a notice`,
        error,
      );
    }
  }
}

function joined(all: readonly News[]): News {
  return {
    pins: all.flatMap(({ pins }) => pins),
    partial: all.flatMap(({ partial }) => partial),
    winners: all.flatMap(({ winners }) => winners),
  };
}

/**
 * The script stops at the first key that is ruled out, so the best come first. The places get a
 * margin, because the keys of members that leave or flush do not reach the verdict.
 */
function writeAdmissions({ stratum, places, keys }: Admissions): unknown[] {
  const sorted = keys.toSorted((a, b) => a.key - b.key);
  // As JSON, no name begins with another or with a trace ID.
  const prefix = JSON.stringify(stratum);
  const pairs = sorted.flatMap(({ key, id }) => [sortable(key), id]);
  return [prefix, Math.ceil(1.25 * places) + 2, ...pairs];
}

/** Positive doubles sort as their bytes do. */
function sortable(key: number): string {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeDoubleBE(key);
  return bytes.toString('hex', 0, 4);
}
