type Emit = (event: string | symbol, ...args: unknown[]) => boolean;

/** Starts the work that the application's listeners of an event must wait for, if there is any. */
type Before = (event: string) => Promise<unknown> | undefined;

/**
 * Holds signals and `beforeExit` back from the application's listeners, whose `process.exit()` would
 * cut an export short. That takes a wrapper around `process.emit`, so it is only for set-ups that
 * may hold something that cannot be sent at exit.
 */
export function holdBack(signals: readonly NodeJS.Signals[], before: Before): void {
  const emit = process.emit.bind(process) as Emit;
  (process as { emit: Emit }).emit = (event, ...args) => {
    // Node passes a real signal's name. One that the application emits itself goes straight through.
    const signal = signals.find((name) => name === event && name === args[0]);
    const work = signal || event === 'beforeExit' ? before(event as string) : undefined;
    if (!work) return emit(event, ...args);
    // Node emits `beforeExit` again by itself. On `nextTick`, a handler's throw stays uncaught.
    if (signal) void work.then(() => process.nextTick(emit, signal, ...args));
    return true;
  };

  for (const signal of signals) {
    // Node binds `process.emit` when a signal gets its first listener, so start the list afresh.
    const listeners = process.rawListeners(signal) as NodeJS.SignalsListener[];
    process.removeAllListeners(signal);
    for (const listener of listeners) process.on(signal, listener);
  }
}
