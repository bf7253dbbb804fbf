import { trace, type ProxyTracerProvider } from '@opentelemetry/api';
import {
  checkInteger,
  checkMethods,
  MAX_TIMER_MILLIS,
  messageOf,
  shared,
  withDeadline,
} from '@otel-reservoir/common';
import { linkOf, PROCESSORS } from '@otel-reservoir/traces/internal';
import { Endings, type LastWork } from './ending/endings.ts';
import { prepareLastExport, sendsAtExit } from './ending/last-export.ts';
import { warn } from './warn.ts';

/** What `startReservoirSdk` returns, a `NodeSDK`, a provider or a span processor. */
export interface Stoppable {
  shutdown(): Promise<void>;
  /** Without it, the global tracer provider is flushed. */
  forceFlush?(): Promise<void>;
}

export interface FlushOnExitOptions {
  /**
   * The longest that a signal, a crash or `process.exit()` waits for the export. Raising it gives a
   * slow receiver time to take the last window, and delays a restart as much. Default: 3,000.
   */
  signalTimeoutMillis?: number;
  /**
   * The longest that an application that has finished waits for the export. Raising it gives large
   * windows time, and makes a script hang that long when the receiver is down. Default: 10,000.
   */
  exitTimeoutMillis?: number;
}

/**
 * Exports the last window however the process ends: by itself, on a signal, by
 * `process.exit()` or in a crash. It ends with the status and the message that it would have had.
 * Call it once for each SDK, provider or processor, after that is made.
 */
export function flushOnExit(sdk: Stoppable, options: FlushOnExitOptions = {}): void {
  const { signalTimeoutMillis = 3000, exitTimeoutMillis = 10_000 } = options;
  checkMethods('sdk', sdk, 'an SDK, a provider or a processor', ['shutdown']);
  checkInteger('signalTimeoutMillis', signalTimeoutMillis, 0, MAX_TIMER_MILLIS);
  checkInteger('exitTimeoutMillis', exitTimeoutMillis, 0, MAX_TIMER_MILLIS);
  const bounds = { signalTimeoutMillis, exitTimeoutMillis };
  let stopped: Promise<void> | undefined;
  const stop = async (): Promise<void> => (stopped ??= sdk.shutdown());
  const flush = (): Promise<boolean> =>
    waitFor(stopped ?? flushSparingly(sdk), 'signalTimeoutMillis', signalTimeoutMillis);
  const work: LastWork = {
    signalTimeoutMillis,
    flush,
    flushAhead: () => (!stopped && sendsAtExit() ? flushRest(sdk, signalTimeoutMillis) : flush()),
    stop: (bound) => waitFor(stop(), bound, bounds[bound]),
  };
  prepareLastExport();
  // Only a bare processor is sure to have no logs, observable metrics or other processors behind it.
  const needsEventLoop = !linkOf(sdk) || !sendsAtExit();
  // With two sets of listeners, each would take the other for the application's handlers.
  shared('endings', () => new Endings()).add(work, needsEventLoop);
}

/** Flushes all but the windows, so that each is decided once. They keep a third of the time. */
function flushRest(sdk: Stoppable, signalTimeoutMillis: number): Promise<boolean> {
  const postponed = PROCESSORS.all().map((link) => link.postponeFlushes());
  const flushed = forceFlush(sdk).finally(() => postponed.forEach((resume) => resume()));
  const millis = Math.ceil((signalTimeoutMillis * 2) / 3);
  return waitFor(flushed, 'two thirds of signalTimeoutMillis', millis, 'metrics and other data');
}

/** Leaves places for the requests that the application has yet to finish. */
async function flushSparingly(sdk: Stoppable): Promise<void> {
  await Promise.allSettled(PROCESSORS.all().map((link) => link.flushSparingly()));
  await forceFlush(sdk);
}

/** A stock `NodeSDK` has no `forceFlush`, but its tracer provider has. */
export async function forceFlush(sdk: Stoppable): Promise<void> {
  if (sdk.forceFlush) return sdk.forceFlush();
  const proxy = trace.getTracerProvider() as ProxyTracerProvider;
  await (proxy.getDelegate() as Partial<Stoppable>).forceFlush?.();
}

/** Waits for `work` or the deadline. Reports a failure of either, and then resolves with false. */
async function waitFor(
  work: Promise<void>,
  option: string,
  millis: number,
  what = 'the last window',
): Promise<boolean> {
  try {
    await withDeadline(work, millis, `no answer within ${option} (${millis})`);
    return true;
  } catch (error) {
    warn(`${what} may not have been exported: ${messageOf(error)}`);
    return false;
  }
}
