import type { SpanContext } from '@opentelemetry/api';
import { Warnings } from '@otel-reservoir/common';
import { readIncoming } from '../tracestate/trace-state.ts';

/** Unsampled requests in one look. */
const SAMPLE = 50;

/**
 * Warns once if most requests go unrecorded because their callers did not sample them. That is no
 * fault where the sampled ones bring a threshold, since they then count for the rest.
 */
export class CallerCheck {
  readonly #warnings = new Warnings({ loud: true });
  #sampled = 0;
  #unsampled = 0;
  #explained: boolean;

  /** `explained` says that `upstreamRatio` accounts for the requests that are missing. */
  constructor(explained: boolean) {
    this.#explained = explained;
  }

  add({ traceId, traceState }: SpanContext, sampled: boolean): void {
    if (this.#explained) return;
    if (sampled) {
      this.#sampled++;
      this.#explained = /[^0]/.test(readIncoming(traceId, traceState).th ?? '');
    } else if (++this.#unsampled === SAMPLE) {
      if (this.#sampled < SAMPLE) this.#warn();
      this.#sampled = this.#unsampled = 0;
    }
  }

  #warn(): void {
    this.#explained = true;
    this.#warnings.once(
      'unsampled callers',
      'most callers are unsampled (their traceparent ends in 00), so their requests are neither recorded nor counted. To record them, set OTEL_RESERVOIR_IGNORE_SAMPLED_FLAG=true (ignoreSampledFlag in code). To count them only, set upstreamRatio',
    );
  }
}
