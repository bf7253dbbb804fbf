import { expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { meanZ, sum, Z_LIMIT } from '../../../test/support/statistics.ts';
import { countOfLine, shop, total, WARN } from './support.ts';

useFakeTime();

it("sends a window's whole burst, and a warning ahead of its end", async () => {
  const { serve, log, logs, lines, logExporter, counts } = shop({ tracesPerWindow: 1000 });
  const send = logExporter.export.bind(logExporter);
  logExporter.export = (batch, done) => void setTimeout(() => send(batch, done), 200);
  const requests = quickOrLong(300, 1000);
  for (let i = 0; i < requests; i++) serve(Array(20).fill('a line of some length'));
  await pass();
  log(undefined, 'warning', WARN);
  for (let step = 0; step < 7; step++) await pass(200);
  expect(lines.length).toBeLessThan(5000);
  expect(lines.map(({ body }) => body)).toContain('warning');
  for (let step = 0; step < 80; step++) await pass(200);
  await logs.forceFlush();
  expect(await counts()).toEqual({ exported: 20 * requests + 1, buffered: 0 });
});

it('thins a chatty request alone, marks its lines and counts the loss', async () => {
  const { serve, lines, counts } = shop({}, { maxBufferedBytes: 1_000_000 });
  for (let i = 0; i < 40; i++) serve(['quiet', 'quiet']);
  serve(Array(20_000).fill('chatty'));
  for (let i = 0; i < 40; i++) serve(['quiet', 'quiet']);
  await pass();
  const [quiet, chatty] = ['quiet', 'chatty'].map((name) => lines.filter((l) => l.body === name));
  expect(quiet.map(({ attributes }) => attributes)).toEqual(
    Array(160).fill({ 'sampling.adjusted_count': 1 }),
  );
  // Half of the bound holds fewer than 1,000 lines of 500 bytes or more.
  expect(chatty.length).toBeLessThan(1000);
  expect(chatty.every(({ attributes }) => attributes['sampling.truncated'])).toBe(true);
  // The sum rests on 250 lines or more, so its standard error is at most 6.3%.
  expect(Math.abs(total(chatty) / 20_000 - 1)).toBeLessThan(Z_LIMIT * 0.063);
  const exported = lines.length;
  expect(await counts()).toEqual({ exported, buffered: 0, buffer_full: 20_160 - exported });
});

it('counts without bias under the bound, for lines of any size, place and request', async () => {
  const { serve, lines } = shop({ tracesPerWindow: 20 }, { maxBufferedBytes: 100_000 });
  const long = Array.from({ length: 60 }, (_, i) => (i < 10 ? 'early' : i < 50 ? 'mid' : 'last'));
  const large = 'x'.repeat(5000);
  const truth = { early: 50, mid: 200, last: 50, only: 40, [large]: 5 };
  const windows = [];
  for (let trial = 0; trial < quickOrLong(60, 600); trial++) {
    for (let i = 0; i < 40; i++) {
      serve(['only']);
      if (i % 8 === 0) for (const bodies of [long, [large]]) serve(bodies);
    }
    await pass();
    windows.push(lines.splice(0));
  }
  const z = (body, count) =>
    meanZ(
      windows.map((kept) => sum(kept.filter((line) => line.body === body).map(count))),
      truth[body],
    );
  for (const body of Object.keys(truth)) expect(z(body, countOfLine)).toBeLessThan(Z_LIMIT);
  // Counts that ignored the thinning would be those of the spans: 50 requests over 20 places.
  expect(z('mid', () => 50 / 20)).toBeGreaterThan(Z_LIMIT);
});

it.each([
  ['maxOpenTraces', 15_000, {}],
  ['maxRememberedTraces', 3000, { maxOpenTraces: 1000, maxRememberedTraces: 200 }],
  ['maxBufferedSpans', 3000, { maxBufferedSpans: 50, maxSpansPerTrace: 10 }],
  ['maxQueueSize', 3000, { maxQueueSize: 50 }],
])('gives each stored span its lines, and no other span any, past %s', async (_, n, limits) => {
  const { begin, log, lines, exporter } = shop({ tracesPerWindow: 100, ...limits });
  const roots = Array.from({ length: n }, () => begin());
  for (const root of roots) log(root, 'open');
  await pass(1000);
  for (const root of roots) root.end();
  for (const root of roots) log(root, 'ended');
  await pass();
  const expected = exporter.spans.flatMap((span) =>
    ['open', 'ended'].map((body) => [span.spanContext().spanId, body, countOfLine(span)].join()),
  );
  const sent = lines.map((line) => [line.spanContext!.spanId, line.body, countOfLine(line)].join());
  expect(expected.length).toBeGreaterThan(0);
  expect(sent.sort()).toEqual(expected.sort());
});

it('drops a line that could never fit, and keeps the rest of its request', async () => {
  const { serve, lines, counts } = shop({}, { maxBufferedBytes: 100_000 });
  serve(['before', 'x'.repeat(60_000), 'after']);
  await pass();
  expect(lines.map(({ body }) => body)).toEqual(['before', 'after']);
  expect(await counts()).toEqual({ exported: 2, buffered: 0, buffer_full: 1 });
});

it('keeps the newest warnings through an outage, whatever the quiet lines do', async () => {
  const { serve, log, lines, logExporter, counts } = shop({}, { maxBufferedBytes: 1_000_000 });
  logExporter.fail = () => Object.assign(new Error('down'), { code: 'ECONNREFUSED' });
  for (let i = 0; i < 2000; i++) log(undefined, i, WARN);
  for (let window = 0; window < 5; window++) {
    for (let i = 0; i < 100; i++) serve(Array(5).fill('quiet'));
    await pass();
  }
  const during = await counts();
  expect(during.buffered).toBeLessThan(2000);
  expect(during.buffered + during.queue_full).toBe(4500);
  logExporter.fail = () => undefined;
  for (let i = 0; i < 3; i++) await pass();
  expect(lines).toHaveLength(during.buffered);
  expect(lines.map(({ body }) => body)).toContain(1999);
});

it('takes bodies with cycles, shared parts and getters that throw', async () => {
  const { serve, lines, counts } = shop();
  const cycle = { name: 'cycle' };
  for (let i = 0; i < 30; i++) cycle[i] = cycle;
  const unreadable = {
    get value() {
      throw new Error('no');
    },
  };
  serve([cycle, unreadable, Uint8Array.of(1), 'last']);
  await pass();
  expect(lines.map(({ body }) => body)).toEqual([cycle, Uint8Array.of(1), 'last']);
  expect(await counts()).toEqual({ exported: 3, buffered: 0, unreadable: 1 });
});
