import cluster from 'node:cluster';
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { backgroundTimer } from '@otel-reservoir/common';
import { FirstListeners } from './first-listeners.ts';
import { holdBack } from './hold-back.ts';
import { guarded, lastExport } from './last-export.ts';
import { noteException } from './open-requests.ts';

/** What one `flushOnExit` call does. The promises resolve with whether the work succeeded. */
export interface LastWork {
  readonly signalTimeoutMillis: number;
  flush(): Promise<boolean>;
  /** Flushes what would be lost if the application's handler exited at once. */
  flushAhead(): Promise<boolean>;
  stop(bound: 'signalTimeoutMillis' | 'exitTimeoutMillis'): Promise<boolean>;
}

type Signal = NodeJS.Signals;

const STOP_SIGNALS: readonly Signal[] = ['SIGTERM', 'SIGINT'];
/** To an application with a handler, SIGHUP means to reload. Windows cannot raise it again. */
const SIGNALS: readonly Signal[] =
  process.platform === 'win32' ? STOP_SIGNALS : [...STOP_SIGNALS, 'SIGHUP'];

/** Most handlers have exited by then, and their window is decided once. The rest risk a SIGKILL. */
const FLUSH_AFTER_MILLIS = 600;
/** Time for the process to end by itself, which alone gives an unsettled `await` its status 13. */
const GRACE_MILLIS = 100;

/** Sees to the last window however the process ends, and lets it end as it would have. */
export class Endings {
  readonly #work: LastWork[] = [];
  readonly #listeners = new FirstListeners({
    ...Object.fromEntries(SIGNALS.map((signal) => [signal, () => this.#onSignal(signal)])),
    beforeExit: () => this.#onEmptyLoop(),
    exit: (code: number) => this.#onExit(code),
    uncaughtExceptionMonitor: (error: unknown) => guarded(() => noteException(error)),
  });
  #holdsBack = false;
  /** How long the latest signal was held back. It counts towards the wait at exit. */
  #heldMillis = 0;
  #flushing: Promise<unknown> | undefined;
  /** The signal that the process would have died of by now. */
  #fatal: Signal | undefined;
  #finishing = false;
  /** The receiver has had its time, or the last export is done. */
  #over = false;

  add(work: LastWork, needsEventLoop: boolean): void {
    this.#work.push(work);
    if (!needsEventLoop || this.#holdsBack) return;
    this.#holdsBack = true;
    holdBack(STOP_SIGNALS, (event) => {
      if (!this.#listeners.hasOthers(event)) return undefined;
      if (event !== 'beforeExit') return this.#beforeHandlers();
      return this.#finishing ? undefined : this.#finish();
    });
  }

  async #beforeHandlers(): Promise<void> {
    const start = performance.now();
    await this.#flush('flushAhead');
    this.#heldMillis = performance.now() - start;
  }

  #onSignal(signal: Signal): void {
    if (this.#fatal) return;
    if (this.#listeners.hasOthers(signal)) {
      if (STOP_SIGNALS.includes(signal))
        backgroundTimer(FLUSH_AFTER_MILLIS, () => void this.#flush());
      this.#watchKill();
      // Some libraries end the process only if theirs is the last listener.
      this.#listeners.remove(signal);
      process.nextTick(() => this.#listeners.add(signal));
    } else if (process.pid === 1) {
      // The kernel drops a signal that the first process of a container has no handler for.
      void this.#flush().then(() => {
        this.#raise(signal);
        this.#listeners.add(signal);
      });
    } else {
      this.#fatal = signal;
      // Node would end this worker in mid-export if its primary died of the same signal.
      if (cluster.worker) cluster.worker.exitedAfterDisconnect = true;
      void this.#stop('signalTimeoutMillis').then(() => this.#onExit(0));
    }
  }

  #onEmptyLoop(): void {
    // After any work of ours, Node would call the application's listeners a second time.
    if (this.#listeners.hasOthers('beforeExit')) this.#watchKill();
    else if (!this.#finishing) void this.#finish();
  }

  async #finish(): Promise<void> {
    this.#finishing = true;
    await this.#stop('exitTimeoutMillis');
    // Only the exporters' retries can be left, unless the application has a last word.
    if (this.#over && !this.#listeners.hasOthers('beforeExit'))
      setTimeout(() => process.exit(), GRACE_MILLIS).unref();
    // A signal that is on its way needs a turn of the loop, and so does the next `beforeExit`.
    await setImmediate();
  }

  #onExit(code: number): void {
    this.#exportLast(code);
    if (this.#fatal) this.#raise(this.#fatal);
    // A later listener may signal the process, and then expects it to die.
    for (const signal of SIGNALS) this.#listeners.remove(signal);
  }

  /** A listener that is about to run may end the process by a signal, and then no `exit` follows. */
  #watchKill(): void {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- It is called on `process`.
    const { kill } = process;
    const watched: typeof kill = (pid, given = 'SIGTERM') => {
      const signal = SIGNALS.find((name) => given === name || given === constants.signals[name]);
      if (signal && pid === process.pid && pid !== 1 && !this.#listeners.hasOthers(signal)) {
        this.#exportLast(0);
        this.#listeners.remove(signal);
      }
      return kill.call(process, pid, given);
    };
    process.kill = watched;
    process.nextTick(() => {
      if (process.kill === watched) process.kill = kill;
    });
  }

  #raise(signal: Signal): void {
    this.#listeners.remove(signal);
    process.kill(process.pid, signal);
  }

  #flush(how: 'flush' | 'flushAhead' = 'flush'): Promise<unknown> {
    this.#flushing ??= Promise.all(this.#work.map((work) => work[how]()));
    return this.#flushing.finally(() => (this.#flushing = undefined));
  }

  async #stop(bound: Parameters<LastWork['stop']>[0]): Promise<void> {
    const succeeded = await Promise.all(this.#work.map((work) => work.stop(bound)));
    this.#over ||= succeeded.includes(false);
  }

  #exportLast(code: number): void {
    if (this.#over) return;
    this.#over = true;
    lastExport(code, this.#work.at(-1)!.signalTimeoutMillis, this.#heldMillis);
  }
}
