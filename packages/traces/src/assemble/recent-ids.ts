import { mix } from '@otel-reservoir/algorithms/internal';

/** Chosen IDs could make one long run of slots. Past this length an entry is overwritten. */
const MAX_PROBES = 64;

interface Table {
  readonly fingerprints: Int32Array;
  /** Allocated for the first note that is not 0. */
  notes: Float32Array | undefined;
}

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
  #newer: Table;
  #older: Table;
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
    this.#newer = { fingerprints: new Int32Array(slots), notes: undefined };
    this.#older = { fingerprints: new Int32Array(slots), notes: undefined };
  }

  /** The note that the ID was added with, or undefined if it is unknown. */
  get(id: string): number | undefined {
    this.#hash(id);
    return this.#noteIn(this.#newer) ?? this.#noteIn(this.#older);
  }

  /** An ID that belongs to the previous `generation` is forgotten with that one. */
  add(id: string, note: number, generation: number = this.generation): void {
    const late = generation === this.generation - 1;
    if (!late && this.#size >= this.#capacity) this.#turn(performance.now());
    const table = late ? this.#older : this.#newer;
    this.#hash(id);
    const slot = this.#slotIn(table);
    table.fingerprints[slot] = this.#fingerprint;
    if (note !== 0) table.notes ??= new Float32Array(table.fingerprints.length);
    if (table.notes) table.notes[slot] = note;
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
    this.#older.fingerprints.fill(0);
    [this.#newer, this.#older] = [this.#older, this.#newer];
    this.#size = 0;
    this.generation++;
    this.#turnedAt = now;
  }

  #noteIn(table: Table): number | undefined {
    const slot = this.#slotIn(table);
    return table.fingerprints[slot] === this.#fingerprint ? (table.notes?.[slot] ?? 0) : undefined;
  }

  /** Where the hashed ID is, or would go. */
  #slotIn({ fingerprints }: Table): number {
    let slot = this.#home;
    for (let probes = 1; probes < MAX_PROBES; probes++) {
      const found = fingerprints[slot];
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
