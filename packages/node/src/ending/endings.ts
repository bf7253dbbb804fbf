import cluster from 'node:cluster';
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { backgroundTimer, untraced } from '@otel-reservoir/common';
import { PROCESSORS } from '@otel-reservoir/traces/internal';
import { FirstListeners } from './first-listeners.ts';
import { holdBack, isReal } from './hold-back.ts';
import { guarded, lastExport, refreshLastExport } from './last-export.ts';
import { watchMemory } from './memory-watch.ts';
import { abandonRequests, noteException } from './open-requests.ts';
import { restoreStdio } from './stdio.ts';

type Cause = 'signal' | 'empty loop';

/** What one `flushOnExit` call does. The promises resolve with whether the work succeeded. */
export interface LastWork {
  readonly signalTimeoutMillis: number;
  flush(): Promise<boolean>;
  /** Flushes what would be lost if the application's listener exited at once. */
  flushAhead(cause: Cause): Promise<boolean>;
  stop(cause: Cause): Promise<boolean>;
}

type Signal = NodeJS.Signals;

const STOP_SIGNALS: readonly Signal[] = ['SIGTERM', 'SIGINT'];
/** To an application with a handler, the others are no request to stop. Windows cannot raise them. */
const SIGNALS: readonly Signal[] =
  process.platform === 'win32' ? STOP_SIGNALS : [...STOP_SIGNALS, 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];

/** Most handlers have exited by then, and their window is decided once. The rest risk a SIGKILL. */
const FLUSH_AFTER_MILLIS = 600;
/** Time for the process to end by itself, which alone gives an unsettled `await` its status 13. */
const GRACE_MILLIS = 100;
const REFRESH_MILLIS = 60_000;

/** Sees to the last window however the process ends, and lets it end as it would have. */
export class Endings {
  readonly #work: LastWork[] = [];
  readonly #listeners = new FirstListeners({
    ...Object.fromEntries(
      SIGNALS.map((signal) => [signal, (...args) => this.#onSignal(signal, isReal(args))]),
    ),
    beforeExit: (...args) => this.#onEmptyLoop(isReal(args)),
    exit: (code: number) => this.#onExit(code),
    uncaughtExceptionMonitor: (error: unknown) => guarded(() => noteException(error)),
  });
  #holdsBack = false;
  /** The flush that signals are waiting for. */
  #hold: Promise<unknown> | undefined;
  /** How long the latest event was held back. It counts towards the wait at exit. */
  #heldMillis = 0;
  /** What precedes the application's `beforeExit` listeners. After a failure, they wait no more. */
  #lastFlush: 'due' | 'done' | 'failed' = 'due';
  /** The signal that the process would have died of by now. */
  #fatal: Signal | undefined;
  #finishing = false;
  /** The receiver has had its time, or the last export is done. */
  #over = false;

  constructor() {
    untraced(() => setInterval(refreshLastExport, REFRESH_MILLIS).unref());
    // The queue reports an export that fails.
    watchMemory(
      () => void Promise.allSettled(PROCESSORS.all().map((one) => one.flushSparingly('paced'))),
    );
  }

  add(work: LastWork, needsEventLoop: boolean): void {
    this.#work.push(work);
    if (!needsEventLoop || this.#holdsBack) return;
    this.#holdsBack = true;
    holdBack(STOP_SIGNALS, {
      isHandled: (event) => this.#listeners.hasOthers(event),
      before: (event) => (event === 'beforeExit' ? this.#holdEmptyLoop() : this.#holdSignal()),
    });
  }

  #holdSignal(): Promise<unknown> {
    return (this.#hold ??= this.#flushAhead('signal').finally(() => (this.#hold = undefined)));
  }

  /** The listeners may start more work, so nothing is stopped. Each of their turns may be the last. */
  #holdEmptyLoop(): Promise<void> | undefined {
    const state = this.#lastFlush;
    if (state === 'done') this.#lastFlush = 'due';
    if (state !== 'due' || this.#finishing) return undefined;
    return this.#flushAhead('empty loop').then((succeeded) => {
      this.#lastFlush = succeeded ? 'done' : 'failed';
      // Node emits `beforeExit` again only after a turn of the loop.
      return setImmediate();
    });
  }

  async #flushAhead(cause: Cause): Promise<boolean> {
    const start = performance.now();
    const succeeded = await this.#all((work) => work.flushAhead(cause));
    this.#heldMillis = performance.now() - start;
    return succeeded;
  }

  #onSignal(signal: Signal, real: boolean): void {
    if (this.#fatal) return;
    const flush = (): Promise<boolean> => this.#all((work) => work.flush());
    if (this.#listeners.hasOthers(signal)) {
      if (STOP_SIGNALS.includes(signal)) backgroundTimer(FLUSH_AFTER_MILLIS, () => void flush());
      this.#watchKill();
      // Some libraries end the process only if theirs is the last listener.
      this.#listeners.remove(signal);
      process.nextTick(() => this.#listeners.add(signal));
    } else if (real && process.pid === 1) {
      // The kernel drops a signal that the first process of a container has no handler for.
      void flush().then(() => {
        this.#raise(signal);
        this.#listeners.add(signal);
      });
    } else if (real) {
      this.#fatal = signal;
      // Node would end this worker in mid-export if its primary died of the same signal.
      if (cluster.worker) cluster.worker.exitedAfterDisconnect = true;
      void this.#stop('signal').then(() => this.#onExit(0));
    }
  }

  #onEmptyLoop(real: boolean): void {
    // After any work of ours, Node would call the application's listeners a second time.
    if (this.#listeners.hasOthers('beforeExit')) this.#watchKill();
    else if (real && !this.#finishing) void this.#finish();
  }

  async #finish(): Promise<void> {
    this.#finishing = true;
    await this.#stop('empty loop');
    // Only the exporters' retries can be left.
    if (this.#over) setTimeout(() => process.exit(), GRACE_MILLIS).unref();
    // A signal that is on its way needs a turn of the loop.
    await setImmediate();
  }

  #onExit(code: number): void {
    this.#exportLast(code);
    if (this.#fatal) this.#raise(this.#fatal);
    // A later listener may signal the process, and then expects it to die.
    for (const signal of SIGNALS) this.#listeners.remove(signal);
    this.#watchKill();
  }

  /** A listener that is about to run may end the process by a signal, and then no `exit` follows. */
  #watchKill(): void {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on `process`.
    const { kill } = process;
    const watched: typeof kill = (pid, given = 'SIGTERM') => {
      const signal = SIGNALS.find((name) => given === name || given === constants.signals[name]);
      if (signal && pid === process.pid && pid !== 1 && !this.#listeners.hasOthers(signal)) {
        this.#exportLast(0);
        this.#stepAside(signal);
      }
      return kill.call(process, pid, given);
    };
    process.kill = watched;
    process.nextTick(() => {
      if (process.kill === watched) process.kill = kill;
    });
  }

  #raise(signal: Signal): void {
    this.#stepAside(signal);
    process.kill(process.pid, signal);
  }

  /** Lets the signal do what it would have done without a listener. */
  #stepAside(signal: Signal): void {
    this.#listeners.remove(signal);
    if (STOP_SIGNALS.includes(signal)) restoreStdio();
  }

  async #stop(cause: Cause): Promise<void> {
    guarded(() => abandonRequests());
    if (!(await this.#all((work) => work.stop(cause)))) this.#over = true;
  }

  async #all(step: (work: LastWork) => Promise<boolean>): Promise<boolean> {
    return (await Promise.all(this.#work.map(step))).every(Boolean);
  }

  #exportLast(code: number): void {
    if (this.#over) return;
    this.#over = true;
    lastExport(code, this.#work.at(-1)!.signalTimeoutMillis, this.#heldMillis);
  }
}
