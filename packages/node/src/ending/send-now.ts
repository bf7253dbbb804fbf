import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { messageOf } from '@otel-reservoir/common';
import type { Destination } from './destination.ts';
import { SENDER_SOURCE } from './sender-source.ts';

export interface OtlpRequest {
  readonly destination: Destination;
  readonly body: Uint8Array;
}

export interface Deadline {
  /** On the monotonic clock. */
  readonly at: number;
  /** Why a request failed if it has no answer by then. */
  readonly message: string;
}

/** Why a request failed, or undefined if the receiver accepted it. */
export type Failure = string | undefined;

/**
 * Sends from a new thread, and blocks this one until all is answered or the deadline has passed.
 * No timer, promise or I/O callback of the application runs meanwhile, so it works during `exit`.
 */
export function sendNow(requests: readonly OtlpRequest[], deadline: Deadline): Failure[] {
  const failures: Failure[] = requests.map(() => deadline.message);
  if (requests.length === 0 || performance.now() >= deadline.at) return failures;
  const { port1: answers, port2: port } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  try {
    const worker = new Worker(SENDER_SOURCE, {
      eval: true,
      workerData: { requests, port, answered },
      transferList: [port],
      // The application's preloads and loaders must not run again.
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: '' },
      stdout: true,
      stderr: true,
    });
    worker.on('error', () => undefined).unref();
    for (let count = 0; count < requests.length; count = Atomics.load(answered, 0)) {
      if (Atomics.wait(answered, 0, count, deadline.at - performance.now()) === 'timed-out') break;
    }
    for (let answer; (answer = receiveMessageOnPort(answers));) {
      const [index, failure] = answer.message as [number, Failure];
      failures[index] = failure;
    }
    void worker.terminate();
  } catch (error) {
    // The permission model, for one, may forbid threads.
    failures.fill(messageOf(error));
  }
  return failures;
}
