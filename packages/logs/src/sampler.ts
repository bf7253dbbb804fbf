import { setImmediate } from 'node:timers/promises';
import { Lifecycle, withDeadline } from '@otel-reservoir/common';
import { isSampled } from '@otel-reservoir/traces/internal';
import { LOG_METRICS, LogCounts, type LogReport } from './counts.ts';
import { HeldLines } from './held-lines.ts';
import { Line } from './line.ts';
import { noteIfError } from './logged-error.ts';
import { resolveSettings, type ReservoirLogProcessorOptions, type Settings } from './options.ts';
import { Outbox } from './outbox.ts';
import type { LogRecordProcessor, ReadableLogRecord } from './sdk-types.ts';

/** A record's way: sent at once, held until its span is exported, or dropped with its trace. */
export class LogSampler implements LogRecordProcessor {
  readonly #settings: Settings;
  readonly #dryRun: boolean;
  readonly #counts = new LogCounts();
  readonly #held: HeldLines;
  // With a queue for each kind, a window's burst neither delays warnings nor pushes them out.
  readonly #unsampled: Outbox;
  readonly #kept: Outbox;
  readonly #lifecycle: Lifecycle;
  /** The one waiting line that is not detached yet. Later processors may still change its record. */
  #newest: Line | undefined;

  /** A dry run sends every record as it is, and samples only for the report. */
  constructor(options: ReservoirLogProcessorOptions, dryRun = false) {
    const settings = (this.#settings = resolveSettings(options));
    const { fates, maxBufferedBytes } = settings;
    const counts = this.#counts;
    const quarter = maxBufferedBytes / 4;
    this.#dryRun = dryRun;
    this.#held = new HeldLines(fates, 2 * quarter, counts, (lines) => {
      for (const line of lines) this.#keep(line);
      this.#kept.send();
    });
    this.#unsampled = new Outbox(settings, counts, () => quarter);
    // Lines bring their room with them from `held`, so a burst of any size fits.
    this.#kept = new Outbox(settings, counts, () => 3 * quarter - this.#held.retained);
    // If a winner then fails to arrive, its lines count as lost and not as sampled out.
    const unsubscribe = fates.subscribe({
      onBoundary: () => this.#held.noteWinners(),
      onExport: ({ error }) => error && this.#held.noteWinners(),
    });
    const outboxes = [this.#unsampled, this.#kept];
    this.#lifecycle = new Lifecycle({
      signal: 'logs',
      settings,
      queues: outboxes.map(({ queue }) => queue),
      send: (reason) => this.#flush(reason === 'shutdown'),
      release: () => {
        unsubscribe();
        for (const trace of this.#held.toArray()) trace.dropAll('shutdown');
        for (const outbox of outboxes) outbox.release();
      },
    });
  }

  onEmit(record: ReadableLogRecord): void {
    const { fates, selfObsMeterProvider } = this.#settings;
    const counts = this.#counts;
    if (this.#lifecycle.stopping) return void counts.lost.shutdown++;
    try {
      counts.publish(selfObsMeterProvider, LOG_METRICS);
      noteIfError(fates, record);
      const line = new Line(record);
      if (!this.#follow(line, record)) {
        counts.decide(line, 'unsampled');
        this.#unsampled.add(this.#admit(line));
      } else if (this.#dryRun) this.#unsampled.add(this.#admit(new Line(record)));
    } catch (error) {
      counts.lose('unreadable', 1, error);
    }
  }

  forceFlush(): Promise<void> {
    return this.#lifecycle.forceFlush();
  }

  shutdown(): Promise<void> {
    return this.#lifecycle.shutdown();
  }

  /** What was seen, kept and lost since the last call. It is meant for `onWindow`. */
  report(): LogReport {
    this.#held.noteWinners();
    return this.#counts.takeReport();
  }

  /** Gives a quiet line the fate of its span. Returns false if the line is not subject to sampling. */
  #follow(line: Line, { severityNumber, spanContext: span }: ReadableLogRecord): boolean {
    const { fates, sampleBelow } = this.#settings;
    if (!span || !severityNumber || severityNumber >= sampleBelow) return false;
    const sampled = isSampled(span);
    const fate = !sampled ? 'dropped' : span.isRemote ? 'unknown' : fates.fate(span.traceId);
    if (fate === 'unknown') return false;
    if (fate === 'dropped') this.#counts.drop(line, 'sampled_out');
    else if ((line.count = fates.countOf(span)) !== undefined) this.#keep(this.#admit(line));
    else this.#held.hold(this.#admit(line), span);
    return true;
  }

  /** Notes a line that is about to wait, for its trace or for the exporter. */
  #admit(line: Line): Line {
    const previous = this.#newest;
    this.#newest = line;
    previous?.detach();
    return line;
  }

  #keep(line: Line): void {
    this.#counts.decide(line, 'kept');
    if (!this.#dryRun) this.#kept.add(line);
  }

  async #flush(last: boolean): Promise<void> {
    const flush = async (outbox: Outbox, ready?: Promise<void>): Promise<void> => {
      await ready;
      outbox.send();
      await outbox.queue.flush(last);
    };
    const flushes = [flush(this.#unsampled), flush(this.#kept, this.#tracesArrived(last))];
    await Promise.allSettled(flushes);
    await Promise.all(flushes);
  }

  /** Waits for the traces that are on their way, for half of the timeout at most. Never rejects. */
  async #tracesArrived(last: boolean): Promise<void> {
    const { traces, fates, flushTimeoutMillis } = this.#settings;
    // A flush or shutdown of the tracer provider that was called for together with ours goes first.
    await setImmediate();
    // After the last flush, nothing could send the lines of the traces that are still held.
    const arrived = last && this.#held.size > 0 ? traces.forceFlush() : fates.settled();
    await withDeadline(arrived, flushTimeoutMillis / 2, '').catch(() => undefined);
  }
}
