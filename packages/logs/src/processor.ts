import type { Context } from '@opentelemetry/api';
import { checkObject } from '@otel-reservoir/common';
import { checkTraces } from '@otel-reservoir/traces/internal';
import type { ReservoirLogProcessorOptions } from './options.ts';
import { LogSampler } from './sampler.ts';
import type { ReadableLogRecord } from './sdk-types.ts';

/**
 * Sends a request's quiet log records only if its trace is stored, each marked with how many it
 * stands for. Warnings, errors and records outside any trace are all sent. Use it in place of
 * `BatchLogRecordProcessor`. A bad option throws here; after that nothing does.
 */
export class ReservoirLogProcessor {
  readonly #sampler: LogSampler;

  constructor(options: ReservoirLogProcessorOptions) {
    checkTraces(checkObject('options', options).traces);
    this.#sampler = new LogSampler(options);
  }

  onEmit(record: ReadableLogRecord, context?: Context): void {
    this.#sampler.onEmit(record, context);
  }

  /**
   * Sends what can be sent, with the lines of traces that are on their way. It decides no trace:
   * flush the tracer provider with it for that. Rejects if an export fails or time runs out.
   */
  forceFlush(): Promise<void> {
    return this.#sampler.forceFlush();
  }

  /** Has the held traces decided, sends their lines and all others, and shuts the exporter down. */
  shutdown(): Promise<void> {
    return this.#sampler.shutdown();
  }
}
