import { backgroundTimer } from '@otel-reservoir/common';
import type { Line } from './line.ts';
import type { Settings } from './options.ts';

/**
 * Gathers new lines for as long as the stock batch processor does: until its timer, or the end of the
 * turn in which the batch fills. Other processors may change a record until then, so it is not copied
 * before. Nor is it copied later, because the application may go on changing an object that it logged.
 */
export class Intake {
  readonly #settings: Settings;
  readonly #route: (lines: Line[]) => void;
  #batch: Line[] = [];
  #retained = 0;
  /** The lines that have been routed, and that still share the SDK's record. */
  #uncopied: Line[] = [];
  #uncopiedLimit = 0;
  #timer: NodeJS.Timeout | undefined;
  #isDue = false;

  constructor(settings: Settings, route: (lines: Line[]) => void) {
    this.#settings = settings;
    this.#route = route;
  }

  add(line: Line): void {
    const { maxExportBatchSize, maxBufferedBytes, scheduledDelayMillis } = this.#settings;
    // A full queue drops whole batches, so a batch is a small part of it.
    const isFull = (): boolean =>
      this.#batch.length >= maxExportBatchSize || this.#retained > maxBufferedBytes / 32;
    // A burst within one turn is routed as it comes, so that the bounds on memory hold.
    if (isFull()) this.route();
    this.#batch.push(line);
    this.#retained += line.retained;
    this.#timer ??= backgroundTimer(scheduledDelayMillis, this.#routeAndCopy);
    if (this.#isDue || !isFull()) return;
    this.#isDue = true;
    queueMicrotask(this.#routeAndCopy);
  }

  /** Hands the batch on now. It copies nothing, and so may be called while a record is being emitted. */
  route(): void {
    const lines = this.#batch;
    this.#batch = [];
    this.#retained = 0;
    this.#route(lines);
    for (const line of lines) if (!line.isGone) this.#uncopied.push(line);
    if (this.#uncopied.length <= this.#uncopiedLimit) return;
    this.#uncopied = this.#uncopied.filter(({ isGone }) => !isGone);
    this.#uncopiedLimit = 1.25 * this.#uncopied.length;
  }

  readonly #routeAndCopy = (): void => {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#isDue = false;
    this.route();
    for (const line of this.#uncopied.splice(0)) if (!line.isGone) line.detach();
    this.#uncopiedLimit = 0;
  };
}
