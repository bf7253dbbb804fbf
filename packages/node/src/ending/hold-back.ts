type Emit = (event: string | symbol, ...args: unknown[]) => boolean;

interface Holder {
  /** Whether the application listens for the event. */
  isHandled(event: string): boolean;
  /** Starts the work that its listeners must wait for, if there is any. */
  before(event: string): Promise<unknown> | undefined;
}

/**
 * Holds signals and `beforeExit` back from the application's listeners, whose `process.exit()` would
 * cut an export short. That takes a wrapper around `process.emit`, so it is only for set-ups that
 * may hold something that cannot be sent at exit.
 */
export function holdBack(signals: readonly NodeJS.Signals[], holder: Holder): void {
  const emit = process.emit.bind(process) as Emit;
  const events = new Set<string | symbol>([...signals, 'beforeExit']);
  (process as { emit: Emit }).emit = (event, ...args) => {
    if (!events.has(event)) return emit(event, ...args);
    if (!holder.isHandled(event as string)) return isReal(args) && emit(event, ...args);
    const work = isReal(args) && holder.before(event as string);
    if (!work) return emit(event, ...args);
    // Node emits `beforeExit` again by itself. On `nextTick`, a handler's throw stays uncaught.
    if (event !== 'beforeExit') void work.then(() => process.nextTick(emit, event, ...args));
    return true;
  };

  for (const signal of signals) {
    // Node binds `process.emit` when a signal gets its first listener, so start the list afresh.
    const listeners = process.rawListeners(signal) as NodeJS.SignalsListener[];
    process.removeAllListeners(signal);
    for (const listener of listeners) process.on(signal, listener);
  }
}

/**
 * Tells an event from the application's own `process.emit`. The runtime's last argument is the number
 * of the signal, or the exit code. Deno gives a signal none, so there every event counts as real.
 */
export function isReal(args: readonly unknown[]): boolean {
  return typeof args.at(-1) === 'number' || 'deno' in process.versions;
}
