import { backgroundTimer, ExportQueue, LOG_SOURCES, type LogSource } from '@otel-reservoir/common';
import type { LogCounts } from './counts.ts';
import type { Line } from './line.ts';
import type { Settings } from './options.ts';
import type { ReadableLogRecord } from './sdk-types.ts';

/** gRPC receivers usually take 4 MiB, and the sizes of lines are estimates. */
const MAX_BATCH_BYTES = 3 * 2 ** 20;

/** Gathers lines into batches and queues those, within as many bytes of heap as `room` gives. */
export class Outbox implements LogSource {
  readonly queue: ExportQueue<undefined, Line, ReadableLogRecord[]>;
  readonly #settings: Settings;
  readonly #counts: LogCounts;
  /** The batch that is filling. A queue that had each line at once would send it at once, too. */
  #lines: Line[] = [];
  #size = { bytes: 0, retained: 0 };
  #timer: NodeJS.Timeout | undefined;

  constructor(settings: Settings, counts: LogCounts, room: () => number) {
    this.#settings = settings;
    this.#counts = counts;
    this.queue = new ExportQueue(
      {
        signal: 'logs',
        settings,
        ordered: false,
        maxBatchItems: settings.maxExportBatchSize,
        maxBatchBytes: () => MAX_BATCH_BYTES,
        measure: (_, line) => line,
        build: (batch) => batch.flatMap(({ items }) => items.map((line) => line.toRecord())),
        overflows: (_, retained) => retained > room(),
      },
      counts,
    );
    LOG_SOURCES.add(this);
  }

  add(line: Line): void {
    const { maxExportBatchSize, maxBufferedBytes, scheduledDelayMillis } = this.#settings;
    this.#lines.push(line);
    this.#size.bytes += line.bytes;
    this.#size.retained += line.retained;
    this.#counts.held++;
    // A full queue drops whole batches, so a batch is a small part of it.
    if (this.#lines.length >= maxExportBatchSize || this.#size.retained > maxBufferedBytes / 32)
      this.send();
    else this.#timer ??= backgroundTimer(scheduledDelayMillis, () => this.send());
  }

  /** Queues the batch as it is, and starts sending. */
  send(): void {
    const [lines, size] = [this.#lines, this.#size];
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#lines = [];
    this.#size = { bytes: 0, retained: 0 };
    this.#counts.held -= lines.length;
    this.queue.push(undefined, lines, size);
    this.queue.send();
  }

  finish(): void {
    this.send();
  }

  /** Hands the last lines to the closed queue, which counts them as lost. */
  release(): void {
    LOG_SOURCES.delete(this);
    this.send();
  }
}
