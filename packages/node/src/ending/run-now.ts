import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { messageOf } from '@otel-reservoir/common';

export interface Deadline {
  /** On the monotonic clock. */
  readonly at: number;
  /** Why a task failed if it has not ended by then. */
  readonly message: string;
}

/** Why something failed, or undefined if it did not. */
export type Failure = string | undefined;

export interface Outcome<Value> {
  readonly value?: Value;
  readonly failure?: Failure;
}

/** Runs four tasks at a time, posts each outcome, and counts them in `ended`. */
const RUNNER = `
const { tasks, port, ended } = require('node:worker_threads').workerData;
const pending = tasks.entries();
for (let i = 0; i < 4; i++) {
  (async () => {
    for (const [index, task] of pending) {
      const outcome = await run(task).then(
        (value) => ({ value }),
        (error) => ({ failure: error.message || error.code || String(error) }),
      );
      port.postMessage([index, outcome]);
      Atomics.add(ended, 0, 1);
      Atomics.notify(ended, 0);
    }
  })();
}`;

/**
 * Runs tasks in a new thread, and blocks this one until all have ended or the deadline has passed.
 * No timer, promise or I/O callback of the application runs meanwhile, so it works during `exit`.
 *
 * `source` declares a function `run(task)` that returns a promise. It is text, so that it needs no
 * file beside a bundle and no bundler rewrites it.
 */
export function runNow<Value>(
  source: string,
  tasks: readonly unknown[],
  deadline: Deadline,
): Outcome<Value>[] {
  const outcomes: Outcome<Value>[] = tasks.map(() => ({ failure: deadline.message }));
  if (tasks.length === 0 || performance.now() >= deadline.at) return outcomes;
  const { port1: posted, port2: port } = new MessageChannel();
  const ended = new Int32Array(new SharedArrayBuffer(4));
  try {
    const worker = new Worker(source + RUNNER, {
      eval: true,
      workerData: { tasks, port, ended },
      transferList: [port],
      // The application's preloads and loaders must not run again.
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: '' },
      stdout: true,
      stderr: true,
    });
    worker.on('error', () => undefined).unref();
    for (let count = 0; count < tasks.length; count = Atomics.load(ended, 0)) {
      if (Atomics.wait(ended, 0, count, deadline.at - performance.now()) === 'timed-out') break;
    }
    for (let received; (received = receiveMessageOnPort(posted));) {
      const [index, outcome] = received.message as [number, Outcome<Value>];
      outcomes[index] = outcome;
    }
    void worker.terminate();
  } catch (error) {
    // The permission model, for one, may forbid threads.
    outcomes.fill({ failure: messageOf(error) });
  }
  return outcomes;
}
