import { setImmediate } from 'node:timers/promises';

/** Work that the end of the process waits for. It resolves with whether it succeeded. */
export interface LastWork {
  /** `fatal` says that the process will die of the signal. */
  onSignal(fatal: boolean): Promise<boolean>;
  onEmptyLoop(): Promise<boolean>;
}

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;

const SIGNALS: readonly NodeJS.Signals[] = ['SIGTERM', 'SIGINT'];

/** Time for the process to end by itself, which alone gives an unsettled `await` its status 13. */
const GRACE_MILLIS = 100;

/**
 * Each entry point has its own copy of this module, and they must share one listener. With two,
 * each would take the other for the application's handler, and no signal would end the process.
 */
const WAITING: unique symbol = Symbol.for('otel-reservoir.last-work');

/** Makes Node catch a signal. The work is done in `emit`, before any listener. */
function catchSignal(): void {}

/**
 * Holds SIGTERM, SIGINT and the first `beforeExit` back until `work` is done. A listener could not
 * do that: the application's would run beside it, and their `process.exit()` would cut it short.
 * So this wraps `process.emit`.
 */
export function holdEnding(work: LastWork): void {
  const waiting = ((globalThis as { [WAITING]?: LastWork[] })[WAITING] ??= []);
  if (waiting.push(work) === 1) wrapEmit(waiting);
}

function wrapEmit(waiting: readonly LastWork[]): void {
  const emit = process.emit.bind(process) as Emit;
  let holding: Promise<unknown> | undefined;
  let finishing = false;
  let released = false;

  const hold = async (signal: NodeJS.Signals): Promise<void> => {
    await (holding ??= Promise.all(waiting.map((work) => work.onSignal(isFatal(signal)))));
    holding = undefined;
  };

  const passOn = (signal: NodeJS.Signals, args: unknown[]): void => {
    // Some libraries end the process only if theirs is the last listener.
    process.off(signal, catchSignal);
    if (!emit(signal, ...args)) process.kill(process.pid, signal);
    if (!released) process.on(signal, catchSignal);
  };

  // A caught signal needs a turn of the loop. Without one, an application that signals itself on
  // its way out would end with status 0.
  const release = (): void => {
    released = true;
    for (const signal of SIGNALS) process.off(signal, catchSignal);
  };

  const finish = async (): Promise<void> => {
    finishing = true;
    const succeeded = await Promise.all(waiting.map((work) => work.onEmptyLoop()));
    // A signal that came meanwhile goes first.
    await holding;
    release();
    // Only the exporters' retries can be left, unless the application has a last word.
    if (succeeded.includes(false) && process.listenerCount('beforeExit') === 0)
      setTimeout(() => process.exit(), GRACE_MILLIS).unref();
    // Any turn of the loop makes Node emit the event again.
    await setImmediate();
  };

  (process as { emit: Emit }).emit = (event, ...args) => {
    // Node passes a real signal's name. One that the application emits itself goes straight through.
    const signal = SIGNALS.find((name) => name === event && name === args[0]);
    if (signal) {
      // On `nextTick`, what a handler throws is an uncaught exception, as it would have been.
      void hold(signal).then(() => process.nextTick(passOn, signal, args));
    } else if (event === 'beforeExit' && !finishing) {
      void finish();
    } else {
      if (event === 'exit') release();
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

/** The first process of a container is not killed by a signal that it has no handler for. */
function isFatal(signal: NodeJS.Signals): boolean {
  return process.pid !== 1 && process.listeners(signal).every((one) => one === catchSignal);
}
