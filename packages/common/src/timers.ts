import { context, ROOT_CONTEXT } from '@opentelemetry/api';
import { suppressTracing } from '@opentelemetry/core';

/** Node runs a timer with a longer delay at once. */
export const MAX_TIMER_MILLIS: number = 2 ** 31 - 1;

const UNTRACED = suppressTracing(ROOT_CONTEXT);

/** Runs `work` outside any request, with tracing suppressed. What it starts retains no request. */
export function untraced<T>(work: () => T): T {
  return context.with(UNTRACED, work);
}

/** An untraced timer that does not keep the process alive. */
export function backgroundTimer(millis: number, work: () => void): NodeJS.Timeout {
  return untraced(() => setTimeout(work, Math.min(millis, MAX_TIMER_MILLIS)).unref());
}

/**
 * Settles as `work` does, or rejects after `millis`. The default timer keeps the process alive, or
 * Node would exit with the application's `await` unfinished. Other work passes `backgroundTimer`.
 */
export async function withDeadline<T>(
  work: Promise<T>,
  millis: number,
  message: string,
  startTimer: typeof backgroundTimer = (delay, expire) => setTimeout(expire, delay),
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = startTimer(millis, () => reject(new Error(message)));
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}
