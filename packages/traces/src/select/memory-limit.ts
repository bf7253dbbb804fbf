import type { Warnings } from '@otel-reservoir/common';
import type { Assembler } from '../assemble/assembler.ts';
import type { SpanBuffer } from '../assemble/span-buffer.ts';
import type { Settings } from '../config/settings.ts';
import type { Counts } from '../model/counts.ts';
import type { Selector } from './selector.ts';

/** The part of `maxBufferedBytes` that spans may take before their decision. The queue has the rest. */
const UNDECIDED_PART = 0.6;

/** Keeps the spans that wait for a decision within `maxBufferedSpans` and `maxBufferedBytes`. */
export class MemoryLimit {
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #warnings: Warnings;
  readonly #buffer: SpanBuffer;
  readonly #assembler: Assembler;
  readonly #selector: Selector;

  constructor(
    settings: Settings,
    counts: Counts,
    warnings: Warnings,
    buffer: SpanBuffer,
    assembler: Assembler,
    selector: Selector,
  ) {
    this.#settings = settings;
    this.#counts = counts;
    this.#warnings = warnings;
    this.#buffer = buffer;
    this.#assembler = assembler;
    this.#selector = selector;
  }

  enforce(): void {
    const { maxBufferedSpans, maxBufferedBytes } = this.#settings;
    if (this.#counts.spansBuffered > maxBufferedSpans) this.#relieve('spans', maxBufferedSpans);
    const bytes = UNDECIDED_PART * maxBufferedBytes;
    if (this.#counts.bytesBuffered > bytes) this.#relieve('retained', bytes);
  }

  /** What costs least gives way first. Each step frees more than is needed, so that its scan is rare. */
  #relieve(measure: 'spans' | 'retained', limit: number): void {
    const counts = this.#counts;
    const used = (): number => (measure === 'spans' ? counts.spansBuffered : counts.bytesBuffered);
    const excess = (): number => used() - Math.ceil(0.95 * limit);
    this.#selector.releaseContext(excess);
    if (excess() <= 0) return;

    const option = measure === 'spans' ? 'maxBufferedSpans' : 'maxBufferedBytes';
    this.#warnings.warn(
      option,
      `the spans that wait for a decision fill their buffer, so traces are judged early or fewer are kept. Counts stay right. Raise ${option} or lower maxSpansPerTrace`,
    );
    if (this.#buffer[measure] > limit / 2)
      this.#assembler.judgeEarly(() => this.#buffer[measure] > limit / 4);
    if (used() > limit) this.#selector.shed(measure, excess);
  }
}
