import {
  checkMethods,
  checkObject,
  isUnsupported,
  messageOf,
  resolveOptions,
  shared,
  withDeadline,
} from '@otel-reservoir/common';
import { linkOf, PROCESSORS } from '@otel-reservoir/traces/internal';
import { Endings, type LastWork } from './ending/endings.ts';
import { untilFailedAttempt } from './ending/failed-attempt.ts';
import { prepareLastExport, sendsAtExit } from './ending/last-export.ts';
import type { FlushOnExitOptions } from './exit-options.ts';
import { flushGlobalProviders } from './global-providers.ts';
import { fromEnvironment, withTidyEnvironment } from './settings/environment.ts';
import { EXIT } from './settings/groups.ts';
import { warn } from './warn.ts';

/** What `startReservoirSdk` returns, a `NodeSDK`, a provider or a span processor. */
export interface Stoppable {
  shutdown(): Promise<void>;
  /** Without it, the global providers are flushed. */
  forceFlush?(): Promise<void>;
}

interface Limit {
  readonly name: string;
  readonly millis: number;
}

/**
 * Exports the last window however the process ends: by itself, on a signal, by
 * `process.exit()` or in a crash. It ends with the status and the message that it would have had.
 * Call it once for each SDK, provider or processor, after that is made.
 */
export function flushOnExit(sdk: Stoppable, options: FlushOnExitOptions = {}): void {
  const { signalTimeoutMillis, exitTimeoutMillis } = withTidyEnvironment(() =>
    fromEnvironment().build(EXIT, checkObject('options', options), (all) =>
      resolveOptions(EXIT.rules, all),
    ),
  );
  checkMethods('sdk', sdk, 'an SDK, a provider or a processor', ['shutdown']);
  const atSignal = { name: 'signalTimeoutMillis', millis: signalTimeoutMillis };
  const atEnd = { name: 'exitTimeoutMillis', millis: exitTimeoutMillis };
  // A process manager may kill soon after its signal, as pm2 does after 1.6 s.
  const ofHold = { name: `a third of ${atSignal.name}`, millis: Math.ceil(atSignal.millis / 3) };
  let stopped: Promise<void> | undefined;
  const stop = async (): Promise<void> => (stopped ??= sdk.shutdown());
  const flushAll = (): Promise<void> => stopped ?? forceFlush(sdk);
  // This leaves places for the requests that the application has yet to finish.
  const flushSparingly = async (): Promise<void> => {
    await Promise.allSettled(PROCESSORS.all().map((link) => link.flushSparingly()));
    await flushAll();
  };
  const work: LastWork = {
    signalTimeoutMillis,
    flush: () => waitFor(flushSparingly(), atSignal),
    flushAhead(cause) {
      if (cause === 'empty loop') return flushAhead(flushAll, atEnd);
      const flush = sendsAtExit() ? flushAll : flushSparingly;
      return flushAhead(() => untilFailedAttempt(flush), ofHold);
    },
    stop: (cause) => waitFor(stop(), cause === 'signal' ? atSignal : atEnd),
  };
  prepareLastExport();
  // Only a bare processor is sure to have no logs, observable metrics or other processors behind it.
  const needsEventLoop = !linkOf(sdk) || !sendsAtExit();
  // With two sets of listeners, each would take the other for the application's handlers.
  shared('endings', () => new Endings()).add(work, needsEventLoop);
}

export async function forceFlush(sdk: Stoppable): Promise<void> {
  await (sdk.forceFlush ? sdk.forceFlush() : flushGlobalProviders());
}

/** Waits for `flush`. Windows that can be sent at exit are left out, so that each is decided once. */
async function flushAhead(flush: () => Promise<void>, limit: Limit): Promise<boolean> {
  const postponed = sendsAtExit() ? PROCESSORS.all().map((link) => link.postponeFlushes()) : [];
  const what = postponed.length > 0 ? 'metrics and other data' : undefined;
  return waitFor(flush(), limit, what).finally(() => postponed.forEach((resume) => resume()));
}

/** Waits for `work` or the limit. Reports a failure of either, and then resolves with false. */
async function waitFor(
  work: Promise<void>,
  { name, millis }: Limit,
  what = 'the last window',
): Promise<boolean> {
  try {
    await withDeadline(work, millis, `no answer within ${name} (${millis})`);
    return true;
  } catch (error) {
    // That has had its line.
    if (isUnsupported(error)) return true;
    warn(`${what} may not have been exported: ${messageOf(error)}`);
    return false;
  }
}
