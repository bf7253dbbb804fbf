import { mix } from '@otel-reservoir/algorithms/internal';

/** Two independent 32-bit hashes of a trace ID. */
export interface Hashed {
  /** Places the ID in a table. It is not negative. */
  home: number;
  /** Tells it from the others in that place. It is never 0. */
  fingerprint: number;
}

/** A slot has a fingerprint and then these two numbers, side by side so that one cache line has all. */
export const [LOAD, SIGNATURE] = [1, 2] as const;
export type Field = typeof LOAD | typeof SIGNATURE;
const SLOT = 3;
const SLOTS_PER_NOTE = 1.5;

/**
 * Two numbers for each recent trace ID, in two open-addressed tables of fixed size. When the newer
 * table is full or old, the older is cleared and takes its turn. So it knows at least the last
 * `capacity` IDs, and takes about one new ID in a billion for a known one.
 */
export class Notes {
  /** The seeds keep callers from choosing IDs that collide. */
  readonly #seedA: number = (Math.random() * 2 ** 32) | 0;
  readonly #seedB: number = (Math.random() * 2 ** 32) | 0;
  #newer: Int32Array;
  #older: Int32Array;
  #free: number;

  constructor(capacity: number) {
    this.#newer = tableFor(capacity);
    this.#older = tableFor(capacity);
    this.#free = capacity;
  }

  /** The caller must `turn` the tables before it sets a number for another ID. */
  get isFull(): boolean {
    return this.#free <= 0;
  }

  /** Sets both hashes of `into`, and returns it. */
  hash(id: string, into: Hashed): Hashed {
    let a = this.#seedA;
    let b = this.#seedB;
    for (let i = 0; i < id.length; i += 4) {
      const word =
        id.charCodeAt(i) ^
        (id.charCodeAt(i + 1) << 8) ^
        (id.charCodeAt(i + 2) << 16) ^
        (id.charCodeAt(i + 3) << 24);
      a = Math.imul(a ^ word, 0x9e3779b1);
      b = Math.imul(b ^ word, 0x5bd1e995);
      a ^= a >>> 15;
      b ^= b >>> 13;
    }
    into.home = mix(a) >>> 2;
    into.fingerprint = mix(b) >> 1 || 1;
    return into;
  }

  /** It is 0 for an ID that is not known. */
  get(id: Hashed, field: Field): number {
    const slot = slotOf(this.#newer, id);
    return this.#newer[slot] === 0
      ? this.#older[slotOf(this.#older, id) + field]!
      : this.#newer[slot + field]!;
  }

  /** Adds `amount` to one number, which makes the ID a recent one. Returns what the number was. */
  add(id: Hashed, field: Field, amount: number): number {
    const words = this.#newer;
    const slot = slotOf(words, id);
    if (words[slot] === 0) {
      const before = slotOf(this.#older, id);
      words[slot] = id.fingerprint;
      words[slot + LOAD] = this.#older[before + LOAD]!;
      words[slot + SIGNATURE] = this.#older[before + SIGNATURE]!;
      this.#free--;
    }
    const value = words[slot + field]!;
    words[slot + field] = Math.min(value + amount, 2 ** 30);
    return value;
  }

  /** Forgets the IDs that have not been used since the turn before. */
  turn(capacity: number): void {
    const spare = this.#older;
    this.#older = this.#newer;
    this.#newer = spare.length === lengthFor(capacity) ? spare.fill(0) : tableFor(capacity);
    this.#free = capacity;
  }
}

/** The ID's slot, or else the empty one that it would take. */
function slotOf(words: Int32Array, { home, fingerprint }: Hashed): number {
  let slot = (home % (words.length / SLOT)) * SLOT;
  while (words[slot] !== 0 && words[slot] !== fingerprint)
    if ((slot += SLOT) === words.length) slot = 0;
  return slot;
}

function lengthFor(capacity: number): number {
  return SLOT * (Math.ceil(SLOTS_PER_NOTE * capacity) + 8);
}

function tableFor(capacity: number): Int32Array {
  return new Int32Array(lengthFor(capacity));
}
