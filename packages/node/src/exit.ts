import { setImmediate } from 'node:timers/promises';
import { trace, type ProxyTracerProvider } from '@opentelemetry/api';
import { checkInteger, checkMethods } from '@otel-reservoir/algorithms/internal';
import { MAX_TIMER_MILLIS, withDeadline } from '@otel-reservoir/traces/internal';
import { messageOf, warn } from './warn.ts';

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

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;

const SIGNALS: readonly NodeJS.Signals[] = ['SIGTERM', 'SIGINT'];

/** Makes Node catch a signal. The work is done in `emit`, before any listener. */
function catchSignal(): void {}

/**
 * Exports the last window on SIGTERM, on SIGINT and when the event loop runs empty. The event is
 * held back meanwhile and then passed on, so the application's handlers run once and it ends with
 * the status it would have had. A listener could not do that: the application's would run beside
 * it, and their `process.exit()` would cut the export short. So this wraps `process.emit`.
 */
export function flushOnExit(sdk: Stoppable, options: FlushOnExitOptions = {}): void {
  const { signalTimeoutMillis = 3000, exitTimeoutMillis = 10_000 } = options;
  checkMethods('sdk', sdk, 'an SDK or a provider', ['shutdown']);
  checkInteger('signalTimeoutMillis', signalTimeoutMillis, 0, MAX_TIMER_MILLIS);
  checkInteger('exitTimeoutMillis', exitTimeoutMillis, 0, MAX_TIMER_MILLIS);
  const emit = process.emit.bind(process) as Emit;
  let flushing: Promise<boolean> | undefined;
  let stopped = false;

  const stop = async (): Promise<void> => {
    stopped = true;
    await sdk.shutdown();
  };

  const hold = async (signal: NodeJS.Signals): Promise<void> => {
    // An application with a handler may live on, and its later traces should still go out.
    const work = (): Promise<void> => (process.listenerCount(signal) > 1 ? flush(sdk) : stop());
    await (flushing ??= endsInTime(work(), 'signalTimeoutMillis', signalTimeoutMillis));
    flushing = undefined;
  };

  const finish = async (): Promise<void> => {
    const inTime = await endsInTime(stop(), 'exitTimeoutMillis', exitTimeoutMillis);
    // Only the exporters' retries are left, unless the application has a last word.
    if (!inTime && process.listenerCount('beforeExit') === 0) process.exit();
    // Any turn of the loop makes Node emit the event again.
    await setImmediate();
  };

  const passOn = (signal: NodeJS.Signals, args: unknown[]): void => {
    // Some libraries end the process only if theirs is the last listener.
    process.off(signal, catchSignal);
    if (!emit(signal, ...args)) process.kill(process.pid, signal);
    process.on(signal, catchSignal);
  };

  (process as { emit: Emit }).emit = (event, ...args) => {
    // Node passes a real signal's name. One that the application emits itself goes straight through.
    const signal = SIGNALS.find((name) => name === event && name === args[0]);
    if (signal) {
      // On `nextTick`, what a handler throws is an uncaught exception, as it would have been.
      void hold(signal).then(() => process.nextTick(passOn, signal, args));
    } else if (event === 'beforeExit' && !stopped) {
      void finish();
    } else {
      return emit(event, ...args);
    }
    return true;
  };

  for (const signal of SIGNALS) {
    // Node binds `process.emit` when a signal gets its first listener, so start the list afresh.
    const earlier = process.rawListeners(signal) as NodeJS.SignalsListener[];
    process.removeAllListeners(signal);
    for (const listener of [catchSignal, ...earlier]) process.on(signal, listener);
  }
}

async function flush(sdk: Stoppable): Promise<void> {
  if (sdk.forceFlush) return sdk.forceFlush();
  const proxy = trace.getTracerProvider() as ProxyTracerProvider;
  await (proxy.getDelegate() as Partial<Stoppable>).forceFlush?.();
}

/** Waits for `work` or the deadline, and reports a failure of either. */
function endsInTime(work: Promise<void>, option: string, millis: number): Promise<boolean> {
  const report = (error: unknown): void =>
    warn(`the last window may not have been exported: ${messageOf(error)}`);
  return withDeadline(work.catch(report), millis, `no answer within ${option} (${millis})`).then(
    () => true,
    (error: unknown) => (report(error), false),
  );
}
