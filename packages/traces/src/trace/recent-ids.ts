import type { Configuration } from '../config/configuration.ts';
import type { Hashed } from './id-hash.ts';
import { NONE } from './record.ts';

/** One ID's notes could make a long run of slots. Past this length an entry is overwritten. */
const MAX_PROBES = 192;
const SLOTS_PER_ENTRY = 1.75;

interface Table {
  readonly capacity: number;
  readonly slots: number;
  /** A fingerprint and a note for each slot, side by side so that one cache line has both. */
  readonly words: Int32Array;
  /** Allocated for the first that is not 0. */
  odds: Float32Array | undefined;
}

/**
 * A fixed-size memory of notes on trace IDs, under 32-bit fingerprints in two open-addressed tables.
 * When the newer table is full or old, the older is cleared and takes its turn. So it knows at least
 * the last `maxRememberedTraces` notes within the horizon, and takes about one new ID in a billion for a known one.
 */
export class RecentIds {
  /** How often the tables have turned. */
  generation = 0;
  readonly #config: Configuration;
  #newer: Table;
  #older: Table;
  #size = 0;
  #turnedAt: number = performance.now();

  constructor(config: Configuration) {
    this.#config = config;
    this.#newer = newTable(config.settings.maxRememberedTraces);
    this.#older = newTable(config.settings.maxRememberedTraces);
  }

  /** All that is known of the ID, oldest first. */
  get(id: Hashed): readonly Remembered[] {
    const older = this.#collect(id, this.#older, this.generation - 1, NONE);
    return this.#collect(id, this.#newer, this.generation, older);
  }

  /** A note that belongs to the previous `generation` is forgotten with that one. */
  add(id: Hashed, note: number, odds: number, generation: number = this.generation): void {
    const late = generation === this.generation - 1;
    if (!late && this.#size >= this.#newer.capacity) this.#turn(performance.now());
    const table = late ? this.#older : this.#newer;
    const { words, slots } = table;
    const { home, fingerprint } = id;
    let slot = home % slots;
    for (let probes = 1; probes < MAX_PROBES && words[2 * slot] !== 0; probes++) {
      if (words[2 * slot] === fingerprint && words[2 * slot + 1] === note) break;
      if (++slot === slots) slot = 0;
    }
    words[2 * slot] = fingerprint;
    words[2 * slot + 1] = note;
    if (odds !== 0) table.odds ??= new Float32Array(slots);
    if (table.odds) table.odds[slot] = odds;
    if (!late) this.#size++;
  }

  remembers(generation: number): boolean {
    return generation >= this.generation - 1;
  }

  /** Forgets IDs that are between one and two horizons old. */
  expire(now: number): void {
    if (now - this.#turnedAt >= this.#config.settings.lateSpanHorizonMillis) this.#turn(now);
  }

  #turn(now: number): void {
    const { maxRememberedTraces } = this.#config.settings;
    const oldest = this.#older;
    oldest.words.fill(0);
    this.#older = this.#newer;
    this.#newer = oldest.capacity === maxRememberedTraces ? oldest : newTable(maxRememberedTraces);
    this.#size = 0;
    this.generation++;
    this.#turnedAt = now;
  }

  #collect(
    id: Hashed,
    table: Table,
    generation: number,
    found: readonly Remembered[],
  ): readonly Remembered[] {
    const { words, slots } = table;
    const { home, fingerprint } = id;
    const most = Math.min(MAX_PROBES, slots);
    for (let probes = 0, slot = home % slots; probes < most && words[2 * slot] !== 0; probes++) {
      if (words[2 * slot] === fingerprint)
        found = [
          ...found,
          { note: words[2 * slot + 1]!, odds: table.odds?.[slot] ?? 0, generation },
        ];
      if (++slot === slots) slot = 0;
    }
    return found;
  }
}

function newTable(capacity: number): Table {
  const slots = Math.ceil(SLOTS_PER_ENTRY * capacity) + 8;
  return { capacity, slots, words: new Int32Array(2 * slots), odds: undefined };
}

export interface Remembered {
  readonly note: number;
  readonly odds: number;
  readonly generation: number;
}
