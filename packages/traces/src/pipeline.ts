import { TraceFlags } from '@opentelemetry/api';
import { Warnings } from '@otel-reservoir/common';
import { Assembler } from './assemble/assembler.ts';
import { SpanBuffer } from './assemble/span-buffer.ts';
import { BudgetUpdate } from './config/budget-update.ts';
import { resolveSettings, type Settings } from './config/settings.ts';
import { Delivery } from './deliver/delivery.ts';
import { Counts } from './model/counts.ts';
import type { ReservoirSpanProcessorOptions } from './config/options.ts';
import type { ReadableSpan } from './span/sdk-types.ts';
import { WindowClock } from './model/window-clock.ts';
import { Observers } from './observe/observers.ts';
import { OtherProviderCheck } from './observe/other-provider.ts';
import { observeCounts } from './observe/self-metrics.ts';
import { TraceTable } from './remember/trace-table.ts';
import { MemoryLimit } from './select/memory-limit.ts';
import { Selector } from './select/selector.ts';

/** The stages that a span goes through, wired together. The processor owns their lifecycle. */
export class Pipeline {
  readonly settings: Settings;
  readonly warnings = new Warnings();
  readonly counts = new Counts(this.warnings);
  readonly observers = new Observers(this.warnings);
  readonly update: BudgetUpdate;
  readonly clock: WindowClock;
  readonly table: TraceTable;
  readonly assembler: Assembler;
  readonly selector: Selector;
  readonly delivery: Delivery;
  readonly #memory: MemoryLimit;
  /** Set while a window is being closed, when the clock has already moved on. */
  #closingEnd: number | undefined;
  readonly #otherProvider: OtherProviderCheck;
  #used = false;
  #stopped = false;

  constructor(options: ReservoirSpanProcessorOptions) {
    const settings = (this.settings = resolveSettings(options));
    const { counts, warnings, observers } = this;
    const buffer = new SpanBuffer(settings, counts);
    this.update = new BudgetUpdate(options, settings, warnings);
    this.clock = new WindowClock(settings.windowMillis, (end) => this.#closeWindow(end));
    this.table = new TraceTable(settings, warnings, (record) => observers.gone(record));
    this.assembler = new Assembler(settings, warnings, this.clock, this.table, buffer, {
      judge: (part) => this.selector.judge(part),
      settle: (record) => this.selector.settler.settleAfterPart(record),
    });
    this.selector = new Selector(settings, counts, warnings, this.table, buffer, {
      send: (segment, late) => this.delivery.enqueue(segment, late),
      windowDecided: () => this.delivery.send(Math.random() * settings.exportJitterMillis),
      endTimeMillis: () => this.#closingEnd ?? this.clock.endTimeMillis,
      activeParts: () => [...this.assembler.openParts(), ...this.assembler.quietParts()],
    });
    this.delivery = new Delivery(settings, counts, observers);
    this.#memory = new MemoryLimit(
      settings,
      counts,
      warnings,
      buffer,
      this.assembler,
      this.selector,
    );
    this.#otherProvider = new OtherProviderCheck();
  }

  start(span: ReadableSpan): void {
    if (!this.#used) this.#firstUse();
    const context = span.spanContext();
    if (context.traceFlags & TraceFlags.SAMPLED && !this.#stopped && !this.selector.inCallback)
      this.assembler.start(span, context);
  }

  end(span: ReadableSpan): void {
    const context = span.spanContext();
    if (!(context.traceFlags & TraceFlags.SAMPLED)) return;
    if (this.#stopped) this.counts.spans.lost.shutdown++;
    // A span made by `stratify` or the like would have it called again, without end.
    else if (this.selector.inCallback) this.counts.spans.lost.sampled_out++;
    else {
      this.assembler.end(span, context);
      this.#memory.enforce();
      this.delivery.trim();
    }
  }

  /** Takes no more spans, and judges those that have ended. */
  stop(): void {
    if (this.#stopped) return;
    this.observers.stopping();
    this.#stopped = true;
    this.#otherProvider.conclude();
    this.clock.poll();
    this.clock.stop();
    this.assembler.judgeAll();
  }

  #firstUse(): void {
    this.#used = true;
    this.#otherProvider.dismiss();
    if (!this.#stopped) {
      this.selector.fleet?.announce();
      this.selector.completion?.start();
    }
    const { selfObsMeterProvider, maxQueueSize } = this.settings;
    if (selfObsMeterProvider) observeCounts(selfObsMeterProvider, this.counts, maxQueueSize);
  }

  #closeWindow(endTimeMillis: number): void {
    this.#closingEnd = endTimeMillis;
    try {
      const now = performance.now();
      this.assembler.judgeOverdue(now, this.#stopped ? 0 : this.settings.windowMillis / 10);
      this.selector.decisions.closeWindow(endTimeMillis, () => this.update.apply());
      this.table.expire(now);
      this.observers.boundary();
    } catch (error) {
      this.warnings.error('window', 'a window could not be closed', error);
    }
    this.#closingEnd = undefined;
  }
}
