import { once } from 'node:events';
import { Agent, get, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, type Request } from '../accuracy/traffic.ts';
import { WINDOW_MILLIS } from './traffic.ts';

/** A request that finds no free connection waits, so a slow app cannot use up the descriptors. */
const MAX_CONNECTIONS = 400;
/** A fleet, the slowest to deliver, takes about half of this after a window's end. */
const DELIVERY_MILLIS = 7000;

export interface Answer {
  readonly atMillis: number;
  /** It came this much later than planned. */
  readonly lateMillis: number;
}

/** Returns the path that makes `shop.cjs` act as the request says. Its ID is the request's index. */
export function pathOf(request: Request, index: number): string {
  const query = new URLSearchParams({ millis: request.latencyMillis.toFixed(0) });
  const handled = request.inner?.[0]?.attributes?.['error.type'];
  if (request.errorType) query.set('fail', request.errorType);
  else if (handled) query.set('handle', String(handled));
  return `${request.route}/${index}?${query.toString()}`;
}

/**
 * Sends each request so that it ends on time, whether or not earlier ones have been answered.
 * It returns when the samplers have had time to deliver.
 */
export async function play(
  requests: readonly Request[],
  startMillis: number,
  urlOf: (request: Request, index: number) => string,
): Promise<Answer[]> {
  const agent = new Agent({ keepAlive: true, maxSockets: MAX_CONNECTIONS });
  const schedule = requests
    .map((request, index) => {
      const end = startMillis + (request.atMillis / MINUTE) * WINDOW_MILLIS;
      return { index, url: urlOf(request, index), start: end - request.latencyMillis, end };
    })
    .sort((a, b) => a.start - b.start);
  const send = async (url: string, end: number): Promise<Answer> => {
    const [response] = (await once(get(url, { agent }), 'response')) as [IncomingMessage];
    await once(response.resume(), 'end');
    return { atMillis: Date.now(), lateMillis: Date.now() - end };
  };

  const answers = new Array<Promise<Answer>>(requests.length);
  for (const { index, url, start, end } of schedule) {
    if (start > Date.now()) await sleepUntil(start);
    answers[index] = send(url, end);
  }
  const answered = await Promise.all(answers).finally(() => agent.destroy());
  await sleep(DELIVERY_MILLIS);
  return answered;
}

export async function sleepUntil(millis: number): Promise<void> {
  await sleep(Math.max(0, millis - Date.now()));
}

/** Windows are aligned to the clock. This leaves time to begin a slow request before the start. */
export function nextWindowStart(): number {
  return Math.ceil((Date.now() + 2000) / WINDOW_MILLIS) * WINDOW_MILLIS;
}
