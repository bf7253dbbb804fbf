import { mixText } from '@otel-reservoir/algorithms/internal';
import type { Settings } from '../config/settings.ts';

/**
 * Remembers the probability that each trace was given, for the late-span horizon and at least the
 * last `maxRememberedTraces` traces. Recorded and refused ones are forgotten together, which keeps
 * counts unbiased. IDs with the same fingerprint share a probability, which does no harm.
 */
export class RecentOdds {
  #newer = new Map<number, number>();
  #older = new Map<number, number>();
  #turnedAt: number = performance.now();

  get(traceId: string): number | undefined {
    const fingerprint = fingerprintOf(traceId);
    return this.#newer.get(fingerprint) ?? this.#older.get(fingerprint);
  }

  set(traceId: string, probability: number, { maxRememberedTraces }: Settings): void {
    if (this.#newer.size >= maxRememberedTraces) this.#turn();
    this.#newer.set(fingerprintOf(traceId), probability);
  }

  /** Forgets the traces that are past the horizon. */
  expire({ lateSpanHorizonMillis }: Settings): void {
    const horizons = (performance.now() - this.#turnedAt) / lateSpanHorizonMillis;
    if (horizons >= 2) this.#turn();
    if (horizons >= 1) this.#turn();
  }

  #turn(): void {
    this.#older = this.#newer;
    this.#newer = new Map();
    this.#turnedAt = performance.now();
  }
}

/** Thirty-one bits, which V8 stores without an allocation. */
function fingerprintOf(traceId: string): number {
  return mixText(traceId, 1) >> 1;
}
