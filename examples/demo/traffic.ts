import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom, type Random } from 'otel-reservoir/algorithms';
import { REQUESTS_PER_WINDOW, ROUTES, WINDOW_MILLIS, type Route } from './plan.ts';

export interface SentRequest {
  readonly route: string;
  readonly failed: boolean;
  readonly traceId: string;
  /** Its window, counted from 0. */
  readonly window: number;
}

/** Sends the planned traffic, starting at the next window boundary. */
export async function sendTraffic(origin: string): Promise<SentRequest[]> {
  const random = seededRandom(2);
  const start = Math.ceil(Date.now() / WINDOW_MILLIS) * WINDOW_MILLIS;
  const requests: Promise<SentRequest>[] = [];
  for (const [window, count] of REQUESTS_PER_WINDOW.entries()) {
    for (let i = 0; i < count; i++) {
      const wait = start + (window + (0.85 * i) / count) * WINDOW_MILLIS - Date.now();
      if (wait > 0) await sleep(wait);
      // No more than 100 at once, so that a slow machine does not run out of sockets.
      await requests.at(-100);
      requests.push(send(origin, window, random));
    }
  }
  return Promise.all(requests);
}

async function send(origin: string, window: number, random: Random): Promise<SentRequest> {
  const { template, failureRate, typicalMillis } = pickRoute(random());
  const millis = Math.min(typicalMillis / Math.sqrt(1 - random()), 800);
  const path = template.replace(':id', String(Math.floor(random() * 1000)));
  const response = await fetch(`${origin}${path}?millis=${millis}&fail=${random() < failureRate}`);
  const traceId = await response.text();
  return { route: template, failed: !response.ok, traceId, window };
}

function pickRoute(draw: number): Route {
  return ROUTES.find(({ share }) => (draw -= share) < 0) ?? ROUTES[0]!;
}
