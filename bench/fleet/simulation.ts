import type { Tracer } from '@opentelemetry/api';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, type ReadableSpan } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor, type ReservoirSpanProcessorOptions } from 'otel-reservoir';
import { RedisFleet, type RedisFleetOptions } from 'otel-reservoir/redis';
import { seededIds } from '../support/seeded-ids.ts';
import { skippingClock } from '../support/skip-time.ts';
import { localExporter } from '../support/workload.ts';

export const WINDOW_MILLIS = 60_000;

export interface SimulatedMember {
  readonly tracer: Tracer;
  /** What it has exported. */
  readonly spans: ReadableSpan[];
}

/**
 * Real processors on a real Redis, in one process and with windows that end on request. Their
 * clients must share one connection: its order then stands in for the time to settle.
 */
export class Simulation {
  readonly clock = skippingClock(Date.UTC(2100, 0, 1));
  readonly #processors: ReservoirSpanProcessor[] = [];

  /** Options for one more member, for a caller that builds the processor itself and adds it. */
  options(fleet: RedisFleetOptions): ReservoirSpanProcessorOptions {
    return {
      fleet: new RedisFleet({ settleMillis: 0, timeoutMillis: 10 * WINDOW_MILLIS, ...fleet }),
      maxRememberedTraces: 1000,
    };
  }

  add(processor: ReservoirSpanProcessor): number {
    return this.#processors.push(processor);
  }

  join(
    service: string,
    fleet: RedisFleetOptions,
    options: ReservoirSpanProcessorOptions,
  ): SimulatedMember {
    const spans: ReadableSpan[] = [];
    const exporter = localExporter((batch) => spans.push(...batch));
    const processor = new ReservoirSpanProcessor({ exporter, ...this.options(fleet), ...options });
    const provider = new BasicTracerProvider({
      spanProcessors: [processor],
      idGenerator: seededIds(this.add(processor)),
      resource: resourceFromAttributes({ 'service.name': service }),
    });
    return { tracer: provider.getTracer('bench'), spans };
  }

  /** Ends the window, and waits until every member has exported its winners. */
  async boundary(): Promise<void> {
    this.clock.skip(WINDOW_MILLIS);
    await Promise.all(this.#processors.map((processor) => processor.forceFlush()));
  }

  async close(): Promise<void> {
    await Promise.all(this.#processors.map((processor) => processor.shutdown()));
    this.clock.restore();
  }
}
