import { expect } from 'vitest';
import { brokenSpans, send, times, outcomesOf, traceparent, type App, type Call } from './stack.ts';

/** Of 600 requests for `/items/:id`, 10 fail. Every third comes from a traced caller. */
export const ITEMS = times(600, (i): Call => {
  const path = i % 61 ? `/items/${i}` : '/items/broken';
  return i % 3 ? path : [path, traceparent()];
});

/** Sends those requests, stops the server, and checks what it stored. Returns its output. */
export async function expectItemsSampled(app: App) {
  await send(app, ITEMS);
  const ended = await app.signal();
  const { stored, counts, traces } = outcomesOf(app);
  const requests = Object.entries(counts).filter(([name]) => /GET|unmatched/.test(name));
  expect(Object.fromEntries(requests)).toEqual({
    'shop GET /items/:id ok': 590,
    'shop GET /items/:id error': 10,
  });
  expect(stored['shop GET /items/:id error']).toBe(10);
  expect(traces).toBe(100);
  expect(brokenSpans(app)).toEqual([]);
  return ended;
}
