/** What the fleet has said of one trace. */
export interface Heard {
  /** When it is forgotten, on the monotonic clock. */
  until: number;
  /** Whether some member has let spans of it go. */
  partial: boolean;
  /** The highest probability among its winners, or 0 while it has none. */
  probability: number;
  /** The same, among the winners that the fleet was sure to hear of. */
  sharedProbability: number;
}

/** The traces that members have announced or stored, for a bounded time and in bounded space. */
export class HeardTraces {
  readonly #traces = new Map<string, Heard>();
  readonly #capacity: number;
  readonly #onOverflow: () => void;

  constructor(capacity: number, onOverflow: () => void) {
    this.#capacity = capacity;
    this.#onOverflow = onOverflow;
  }

  get traceIds(): Iterable<string> {
    return this.#traces.keys();
  }

  get(traceId: string): Heard | undefined {
    return this.#traces.get(traceId);
  }

  /** Remembers the trace for at least this long. */
  keep(traceId: string, millis: number): Heard {
    const until = performance.now() + millis;
    const heard = this.get(traceId) ?? {
      until,
      partial: false,
      probability: 0,
      sharedProbability: 0,
    };
    heard.until = Math.max(heard.until, until);
    this.#traces.set(traceId, heard);
    if (this.#traces.size > this.#capacity) this.#forgetOldest();
    return heard;
  }

  expire(): void {
    const now = performance.now();
    for (const [traceId, { until }] of this.#traces) if (until <= now) this.#traces.delete(traceId);
  }

  /** It frees a tenth, because finding the first entry of a map is slow after many deletions. */
  #forgetOldest(): void {
    for (const traceId of this.#traces.keys()) {
      if (this.#traces.size <= 0.9 * this.#capacity) break;
      this.#traces.delete(traceId);
    }
    this.#onOverflow();
  }
}
