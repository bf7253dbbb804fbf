import * as tls from 'node:tls';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { messageOf } from '@otel-reservoir/common';
import { WORKER_TEXT } from './worker-text.ts';
import type { Answer, Job, Task } from './worker.ts';

export interface Deadline {
  /** On the monotonic clock. */
  readonly at: number;
  /** Why a task failed if it has not ended by then. */
  readonly message: string;
}

let worker: Worker | undefined;

/** The deadline for a step that may take this fraction of the time that is left. */
export function share({ at, message }: Deadline, fraction: number): Deadline {
  return { at: at - (at - performance.now()) * (1 - fraction), message };
}

/**
 * Runs tasks side by side in another thread, and blocks this one until all have ended or the deadline
 * has passed. No timer, promise or I/O callback of the application runs meanwhile.
 */
export function runNow(tasks: readonly Task[], deadline: Deadline): Answer[] {
  const answers: Answer[] = tasks.map(() => ({ error: deadline.message }));
  if (tasks.length === 0 || performance.now() >= deadline.at) return answers;
  try {
    const { port1: posted, port2: port } = new MessageChannel();
    const ended = new Int32Array(new SharedArrayBuffer(4));
    const trusted = tasks.some(isSecure) ? tls.getCACertificates?.() : undefined;
    // The application's preloads and loaders must not run again.
    const clean = { execArgv: [], env: { ...process.env, NODE_OPTIONS: '' } };
    const options = { ...clean, eval: true, stdout: true, stderr: true };
    (worker ??= new Worker(WORKER_TEXT, options).on('error', () => undefined)).unref();
    worker.postMessage({ tasks, trusted, port, ended } satisfies Job, [port]);
    for (let count = 0; count < tasks.length; count = Atomics.load(ended, 0)) {
      if (Atomics.wait(ended, 0, count, deadline.at - performance.now()) === 'timed-out') break;
    }
    for (let received; (received = receiveMessageOnPort(posted));) {
      const [index, answer] = received.message as [number, Answer];
      answers[index] = answer;
    }
  } catch (error) {
    // The permission model, for one, may forbid threads.
    answers.fill({ error: messageOf(error) });
  }
  return answers;
}

function isSecure(task: Task): boolean {
  return 'redis' in task ? task.secure : task.destination.url.startsWith('https');
}
