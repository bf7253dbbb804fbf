import type { TraceMeasurements } from './trace-measurements.ts';

/**
 * A map by trace ID, oldest first. The newest entry is kept beside it: most traces are measured and
 * dropped before the next one is, and then cost no hashing.
 */
export class WaitingTraces {
  readonly #older = new Map<string, TraceMeasurements>();
  #newest: TraceMeasurements | undefined;

  get(traceId: string): TraceMeasurements | undefined {
    return this.#newest?.traceId === traceId ? this.#newest : this.#older.get(traceId);
  }

  add(trace: TraceMeasurements): void {
    if (this.#newest) this.#older.set(this.#newest.traceId, this.#newest);
    this.#newest = trace;
  }

  delete(trace: TraceMeasurements): void {
    if (trace === this.#newest) this.#newest = undefined;
    else this.#older.delete(trace.traceId);
  }

  *[Symbol.iterator](): Iterator<TraceMeasurements> {
    yield* this.#older.values();
    if (this.#newest) yield this.#newest;
  }
}
