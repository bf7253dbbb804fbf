import { mix } from '@otel-reservoir/algorithms/internal';

/** Chosen IDs could make one long run of slots. Past this length an entry is overwritten. */
const MAX_PROBES = 64;

/**
 * A fixed-size memory of trace IDs, as 32-bit fingerprints in two open-addressed tables. When the
 * newer table is full or old, the older is cleared and takes its turn. So it knows at least the
 * last `capacity` IDs within the horizon, and mistakes about one new ID in a billion for a known one.
 */
export class RecentIds {
  /** How often the tables have turned. */
  generation = 0;
  readonly #capacity: number;
  readonly #horizonMillis: number;
  readonly #mask: number;
  #newer: Int32Array;
  #older: Int32Array;
  #size = 0;
  #turnedAt: number = performance.now();
  // The hashes of the last ID, which is usually added soon after it is looked up.
  #hashed = '';
  #home = 0;
  #fingerprint = 0;

  constructor(capacity: number, horizonMillis: number) {
    const slots = 2 ** Math.ceil(Math.log2(2 * capacity));
    this.#capacity = capacity;
    this.#horizonMillis = horizonMillis;
    this.#mask = slots - 1;
    this.#newer = new Int32Array(slots);
    this.#older = new Int32Array(slots);
  }

  has(id: string): boolean {
    this.#hash(id);
    return this.#holds(this.#newer) || this.#holds(this.#older);
  }

  /** An ID that belongs to the previous `generation` is forgotten with that one. */
  add(id: string, generation: number = this.generation): void {
    const late = generation === this.generation - 1;
    if (!late && this.#size >= this.#capacity) this.#turn(performance.now());
    const table = late ? this.#older : this.#newer;
    this.#hash(id);
    table[this.#slotIn(table)] = this.#fingerprint;
    if (!late) this.#size++;
  }

  remembers(generation: number): boolean {
    return generation >= this.generation - 1;
  }

  /** Forgets IDs that are between one and two horizons old. Returns whether it was time to. */
  expire(now: number): boolean {
    const due = now - this.#turnedAt >= this.#horizonMillis;
    if (due) this.#turn(now);
    return due;
  }

  #turn(now: number): void {
    [this.#newer, this.#older] = [this.#older.fill(0), this.#newer];
    this.#size = 0;
    this.generation++;
    this.#turnedAt = now;
  }

  #holds(table: Int32Array): boolean {
    return table[this.#slotIn(table)] === this.#fingerprint;
  }

  /** Where the hashed ID is, or would go. */
  #slotIn(table: Int32Array): number {
    let slot = this.#home;
    for (let probes = 1; probes < MAX_PROBES; probes++) {
      const found = table[slot];
      if (found === 0 || found === this.#fingerprint) break;
      slot = (slot + 1) & this.#mask;
    }
    return slot;
  }

  #hash(id: string): void {
    if (id === this.#hashed) return;
    let a = 0x2545f491;
    let b = 0x1b873593;
    for (let i = 0; i < id.length; i++) {
      const code = id.charCodeAt(i);
      a = Math.imul(a ^ code, 0x01000193);
      b = Math.imul(b ^ code, 0x5bd1e995);
    }
    this.#hashed = id;
    this.#home = mix(a) & this.#mask;
    this.#fingerprint = mix(b) || 1;
  }
}
