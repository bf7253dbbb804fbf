import { mix } from '@otel-reservoir/algorithms/internal';

/** Two independent 32-bit hashes of a trace ID. */
export interface Hashed {
  /** Places the ID in a table. It is not negative. */
  readonly home: number;
  /** Tells it from the others in that place. It is never 0. */
  readonly fingerprint: number;
}

/** Holds the hashes of the last ID that it was given. The seeds keep callers from choosing IDs that collide. */
export class IdHash implements Hashed {
  home = 0;
  fingerprint = 0;
  readonly #seedA: number = (Math.random() * 2 ** 32) | 0;
  readonly #seedB: number = (Math.random() * 2 ** 32) | 0;
  #id = '';

  /** Sets both fields. An ID is often asked for twice in a row. */
  of(id: string): this {
    if (id === this.#id) return this;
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
    this.#id = id;
    this.home = mix(a) >>> 2;
    this.fingerprint = mix(b) | 0 || 1;
    return this;
  }
}
