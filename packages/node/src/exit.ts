import { trace, type ProxyTracerProvider } from '@opentelemetry/api';
import {
  checkInteger,
  checkMethods,
  MAX_TIMER_MILLIS,
  messageOf,
  withDeadline,
} from '@otel-reservoir/common';
import { holdEnding } from './hold-ending.ts';
import { warn } from './warn.ts';

/** What `startReservoirSdk` returns, a `NodeSDK`, or a provider. */
export interface Stoppable {
  shutdown(): Promise<void>;
  /** Without it, the global tracer provider is flushed. */
  forceFlush?(): Promise<void>;
}

export interface FlushOnExitOptions {
  /**
   * The longest that a signal is held back. Raising it gives a slow receiver time to take the last
   * window, and delays the application's own handlers as much. Default: 3,000.
   */
  signalTimeoutMillis?: number;
  /**
   * The longest that an application that has finished waits for the export. Raising it gives large
   * windows time, and makes a script hang that long when the receiver is down. Default: 10,000.
   */
  exitTimeoutMillis?: number;
}

/**
 * Exports the last window on SIGTERM, on SIGINT and when the event loop runs empty. The event is
 * held back meanwhile and then passed on, so the application's handlers run once and it ends with
 * the status it would have had. Call it once for each SDK or provider.
 */
export function flushOnExit(sdk: Stoppable, options: FlushOnExitOptions = {}): void {
  const { signalTimeoutMillis = 3000, exitTimeoutMillis = 10_000 } = options;
  checkMethods('sdk', sdk, 'an SDK or a provider', ['shutdown']);
  checkInteger('signalTimeoutMillis', signalTimeoutMillis, 0, MAX_TIMER_MILLIS);
  checkInteger('exitTimeoutMillis', exitTimeoutMillis, 0, MAX_TIMER_MILLIS);
  let stopped: Promise<void> | undefined;
  const stop = async (): Promise<void> => (stopped ??= sdk.shutdown());

  holdEnding({
    // If the application lives on, its later traces should still go out.
    onSignal: (fatal) =>
      waitFor(fatal || stopped ? stop() : flush(sdk), 'signalTimeoutMillis', signalTimeoutMillis),
    onEmptyLoop: () => waitFor(stop(), 'exitTimeoutMillis', exitTimeoutMillis),
  });
}

async function flush(sdk: Stoppable): Promise<void> {
  if (sdk.forceFlush) return sdk.forceFlush();
  const proxy = trace.getTracerProvider() as ProxyTracerProvider;
  await (proxy.getDelegate() as Partial<Stoppable>).forceFlush?.();
}

/** Waits for `work` or the deadline. Reports a failure of either, and then resolves with false. */
async function waitFor(work: Promise<void>, option: string, millis: number): Promise<boolean> {
  try {
    await withDeadline(work, millis, `no answer within ${option} (${millis})`);
    return true;
  } catch (error) {
    warn(`the last window may not have been exported: ${messageOf(error)}`);
    return false;
  }
}
