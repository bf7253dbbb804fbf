import { trace, type ProxyTracerProvider } from '@opentelemetry/api';
import { backgroundTimer, Warnings } from '@otel-reservoir/common';

const PATIENCE_MILLIS = 10_000;

const warnings = new Warnings({ loud: true });

export function hasGlobalProvider(): boolean {
  const proxy = trace.getTracerProvider() as Partial<ProxyTracerProvider>;
  return proxy.getDelegateTracer?.('otel-reservoir') !== undefined;
}

export function warnOfOtherProvider(): void {
  warnings.once(
    'provider',
    'another tracer provider was registered first, so the reservoir gets no spans. Turn that one off (for Sentry, with skipOpenTelemetrySetup: true), or give it a ReservoirSpanProcessor. See docs/recipes.md',
  );
}

/**
 * A processor that is made after the global provider cannot be one of its processors. It may serve
 * a provider of its own, so the warning waits to see whether any span comes.
 */
export class OtherProviderCheck {
  #timer = hasGlobalProvider()
    ? backgroundTimer(PATIENCE_MILLIS, () => this.conclude())
    : undefined;

  dismiss(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  conclude(): void {
    if (this.#timer) warnOfOtherProvider();
    this.dismiss();
  }
}
