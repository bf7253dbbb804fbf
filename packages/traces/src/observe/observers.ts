import type { SpanContext } from '@opentelemetry/api';
import type { ExportResult } from '@opentelemetry/core';
import type { Warnings } from '@otel-reservoir/common';
import type { TraceFollower, TraceObserver } from './link.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';

/** Passes news of traces and windows to those who hold a `TraceLink`. */
export class Observers {
  readonly #observers = new Set<TraceObserver>();
  readonly #counts = new WeakMap<SpanContext, number>();
  readonly #warnings: Warnings;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  subscribe(observer: TraceObserver): () => void {
    this.#observers.add(observer);
    return () => this.#observers.delete(observer);
  }

  countOf(span: SpanContext): number | undefined {
    return this.#counts.get(span);
  }

  gone(follower: TraceFollower | undefined): void {
    try {
      for (let one = follower; one; one = one.nextFollower) one.onGone();
    } catch (error) {
      this.#failed(error);
    }
  }

  exported(
    follower: TraceFollower | undefined,
    spans: readonly ReadableSpan[],
    countOf: (span: ReadableSpan) => number,
  ): void {
    if (this.#observers.size === 0) return;
    try {
      for (const span of spans) {
        const context = span.spanContext();
        const count = countOf(span);
        this.#counts.set(context, count);
        for (let one = follower; one; one = one.nextFollower) one.onSpanExported(context, count);
      }
    } catch (error) {
      this.#failed(error);
    }
  }

  attempted(result: ExportResult): void {
    this.#tell((observer) => observer.onExport?.(result));
  }

  boundary(): void {
    this.#tell((observer) => observer.onBoundary?.());
  }

  stopping(): void {
    this.#tell((observer) => observer.onStopping?.());
  }

  #tell(news: (observer: TraceObserver) => void): void {
    try {
      this.#observers.forEach(news);
    } catch (error) {
      this.#failed(error);
    }
  }

  #failed(error: unknown): void {
    this.#warnings.error('observer', 'an exemplar or log step failed', error);
  }
}
