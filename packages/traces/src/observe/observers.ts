import type { SpanContext } from '@opentelemetry/api';
import type { ExportResult } from '@opentelemetry/core';
import type { Warnings } from '@otel-reservoir/common';
import type { TraceObserver } from '../model/link.ts';
import type { ReadableSpan } from '../model/sdk-types.ts';
import type { TraceRecord } from '../model/trace-record.ts';

/** Passes news of traces and windows to those who hold a `TraceLink`. */
export class Observers {
  readonly #observers = new Set<TraceObserver>();
  readonly #exported = new WeakSet<SpanContext>();
  readonly #warnings: Warnings;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  subscribe(observer: TraceObserver): () => void {
    this.#observers.add(observer);
    return () => this.#observers.delete(observer);
  }

  follow(record: TraceRecord | undefined): boolean {
    if (!record || record.lost) return false;
    return (record.followed = true);
  }

  wasExported(span: SpanContext): boolean {
    return this.#exported.has(span);
  }

  gone(record: TraceRecord): void {
    if (!record.followed) return;
    record.followed = false;
    this.#tell((observer) => observer.onTraceGone?.(record.traceId));
  }

  exported(record: TraceRecord, spans: readonly ReadableSpan[]): void {
    if (this.#observers.size === 0) return;
    for (const span of spans) {
      const context = span.spanContext();
      this.#exported.add(context);
      if (record.followed) this.#tell((observer) => observer.onSpanExported?.(context));
    }
  }

  attempted(result: ExportResult): void {
    this.#tell((observer) => observer.onExport?.(result));
  }

  boundary(): void {
    this.#tell((observer) => observer.onBoundary?.());
  }

  #tell(news: (observer: TraceObserver) => void): void {
    try {
      this.#observers.forEach(news);
    } catch (error) {
      this.#warnings.error('observer', 'an exemplar step failed', error);
    }
  }
}
