import { setImmediate } from 'node:timers/promises';
import type { Context } from '@opentelemetry/api';
import {
  afterAll,
  Lifecycle,
  LOG_SOURCES,
  resolveOptions,
  withDeadline,
  type LogSource,
} from '@otel-reservoir/common';
import { checkTraces, isSampled, type TraceLink } from '@otel-reservoir/traces/internal';
import { LOG_METRICS, LogCounts, type LogReport } from './counts.ts';
import { HeldLines } from './held-lines.ts';
import { Intake } from './intake.ts';
import { Line } from './line.ts';
import { noteIfError } from './logged-error.ts';
import { LOG_OPTIONS, type SamplerOptions, type Settings } from './options.ts';
import { Outbox } from './outbox.ts';
import type { LogRecordProcessor, ReadableLogRecord } from './sdk-types.ts';

/**
 * A record's way: sent with its batch, held until its span is exported, or dropped with its trace.
 * Without `traces` every record is sent.
 */
export class LogSampler implements LogRecordProcessor {
  readonly #settings: Settings;
  readonly #dryRun: boolean;
  readonly #counts = new LogCounts();
  readonly #intake: Intake;
  readonly #link: TraceLink | undefined;
  readonly #held: HeldLines | undefined;
  // With a queue for each kind, a window's burst neither delays warnings nor pushes them out.
  readonly #unsampled: Outbox;
  readonly #kept: Outbox;
  readonly #lifecycle: Lifecycle;

  /** A dry run sends every record as it is, and samples only for the report. */
  constructor(options: SamplerOptions, dryRun = false) {
    const settings = (this.#settings = resolveOptions(LOG_OPTIONS, options));
    const link = (this.#link = settings.traces && checkTraces(settings.traces));
    const counts = this.#counts;
    const quarter = settings.maxBufferedBytes / 4;
    this.#dryRun = dryRun;
    this.#intake = new Intake(settings, (lines) => this.#route(lines));
    const held =
      link && new HeldLines(link.fates, 2 * quarter, counts, (lines) => this.#keep(lines));
    this.#held = held;
    this.#unsampled = new Outbox(settings, counts, () => quarter);
    // Lines bring their room with them from `held`, so a burst of any size fits.
    const room = (): number => 3 * quarter - (held?.retained ?? 0);
    this.#kept = new Outbox(settings, counts, room, ({ count, isTruncated, spanContext }) => ({
      ...(isTruncated && { 'sampling.truncated': true }),
      'sampling.adjusted_count': count,
      ...link!.weightAttributes(count, spanContext!.traceId),
    }));
    const review = (): void => held?.review();
    const unsubscribe = link?.fates.subscribe({ onBoundary: review, onExport: review });

    const queues = [this.#unsampled, this.#kept];
    const finish = (): void => this.#intake.route();
    const sources = queues.map((queue): LogSource => ({ queue, finish }));
    for (const source of sources) LOG_SOURCES.add(source);
    this.#lifecycle = new Lifecycle({
      signal: 'logs',
      settings,
      queues,
      send: (reason) => this.#flush(reason === 'shutdown'),
      release: () => {
        unsubscribe?.();
        for (const source of sources) LOG_SOURCES.delete(source);
        review();
        held?.dropAll('shutdown');
      },
    });
  }

  onEmit(record: ReadableLogRecord, context?: Context): void {
    const counts = this.#counts;
    if (this.#lifecycle.stopping) return void counts.lost.shutdown++;
    try {
      counts.publish(this.#settings.selfObsMeterProvider, LOG_METRICS);
      if (this.#link) noteIfError(this.#link.fates, record);
      this.#intake.add(new Line(record, this.#link && context));
      counts.held++;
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

  /** What was seen, kept and lost since the last call, if lines are sampled. It is meant for `onWindow`. */
  report(): LogReport | undefined {
    if (!this.#held) return undefined;
    this.#intake.route();
    this.#held.review();
    return this.#counts.takeReport();
  }

  #route(lines: Line[]): void {
    const unsampled: Line[] = [];
    this.#counts.held -= lines.length;
    for (const line of lines) {
      const isQuiet = this.#isQuiet(line);
      if (isQuiet) this.#held!.add(line);
      else this.#counts.decide(line, 'unsampled');
      if (!isQuiet || this.#dryRun) unsampled.push(line);
    }
    this.#unsampled.enqueue(unsampled);
    this.#kept.trim();
  }

  /** Whether the line follows its span. One under a span of another process or provider does not. */
  #isQuiet({ severity, spanContext, span }: Line): boolean {
    const fates = this.#link?.fates;
    if (!fates || !spanContext || !severity || severity >= this.#settings.sampleBelow) return false;
    if (!isSampled(spanContext)) return true;
    if (spanContext.isRemote) return false;
    return (span && fates.isOwn(span)) || fates.fate(spanContext) !== 'unknown';
  }

  #keep(lines: Line[]): void {
    for (const line of lines) this.#counts.decide(line, 'kept');
    if (!this.#dryRun) this.#kept.enqueue(lines);
  }

  async #flush(last: boolean): Promise<void> {
    this.#intake.route();
    await afterAll([
      this.#unsampled.flush(last),
      this.#tracesArrived(last).then(() => this.#kept.flush(last)),
    ]);
  }

  /** Waits for the traces that are on their way, for half of the timeout at most. Never rejects. */
  async #tracesArrived(last: boolean): Promise<void> {
    const { traces, flushTimeoutMillis } = this.#settings;
    if (!traces) return;
    // A flush or shutdown of the tracer provider that was called for together with ours goes first.
    await setImmediate();
    // After the last flush, nothing could send the lines of the traces that are still held.
    const mustDecide = last && this.#held!.retained > 0;
    const arrived = mustDecide ? traces.forceFlush() : this.#link!.fates.settled();
    await withDeadline(arrived, flushTimeoutMillis / 2, '').catch(() => undefined);
  }
}
