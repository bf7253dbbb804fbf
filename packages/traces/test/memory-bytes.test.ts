import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { observedService } from '../../../test/support/observed-service.ts';
import { totalCount } from '../../../test/support/service.ts';

useFakeTime();
setFlagsFromString('--expose-gc');
const gc = runInNewContext('gc');

const maxBufferedBytes = 2_000_000;
const prompt = (length: number, letter = 'x') => ({ prompt: letter.repeat(length) });

function limited(options = {}) {
  captureDiag();
  return observedService({ maxBufferedBytes, ...options });
}

describe.each([
  ['an attribute', (span) => span.setAttributes(prompt(100_000))],
  ['two-byte text', (span) => span.setAttributes(prompt(50_000, '語'))],
  ['an array', (span) => span.setAttribute('rows', Array(100).fill('x'.repeat(1000)))],
  // SDK 3.x takes bytes as a value. The SDK under test would refuse them.
  ['bytes', (span) => (span.attributes.image = new Uint8Array(100_000))],
  ['events', (span) => Array.from({ length: 100 }, () => span.addEvent('e', prompt(800)))],
  ['a status message', (span) => span.setStatus({ code: 2, message: 'x'.repeat(100_000) })],
])('of spans with 100 kB in %s', (_, fill) => {
  it('no more wait than fit, even after many small ones and with an exporter that hangs', async () => {
    const { begin, requests, exporter, books } = limited({ stratify: ({ root }) => root.name });
    requests(3000);
    await pass();
    exporter.export = () => {};
    let most = 0;
    for (let i = 1; i <= 200; i++) {
      const root = begin();
      fill(root);
      root.end();
      if (i % 40 === 0) await pass();
      const { buffered, queued } = await books();
      most = Math.max(most, buffered + queued);
    }
    expect(most).toSatisfy((spans) => spans >= 18 && spans <= 20);
    expect((await books()).dropped.queue_full).toBeGreaterThan(0);
  });
});

it('keeps fewer large traces, with counts that still add up', async () => {
  const { requests, exporter } = limited();
  requests(300, { attributes: prompt(100_000) });
  await pass();
  // Spans that wait for a decision have 60% of the limit.
  expect(exporter.spans.length).toSatisfy((kept) => kept >= 9 && kept <= 12);
  expect(totalCount(exporter.spans)).toBeCloseTo(300);
});

it('shortens a span that takes over a quarter of the limit, and marks it', async () => {
  const { request, exporter } = limited();
  request({ attributes: prompt(600_000) });
  await pass();
  const [{ attributes }] = exporter.spans;
  expect([attributes.prompt.length, attributes['sampling.truncated']]).toEqual([256, true]);
});

it('lets go of large spans that never end', async () => {
  const { begin } = limited();
  const leaked = Array.from({ length: 100 }, () => new WeakRef(begin().setAttributes(prompt(1e5))));
  await pass(1000);
  gc();
  expect(leaked.filter((span) => span.deref()).length).toBeLessThanOrEqual(2);
});

it('does not retain the texts that attributes were cut from', async () => {
  const { request, exporter } = limited();
  const used = () => (gc(), process.memoryUsage().heapUsed);
  const before = used();
  for (let i = 0; i < 100; i++)
    request({ attributes: { prompt: Buffer.alloc(1e6, 'x').toString().slice(0, 100) } });
  expect(used() - before).toBeLessThan(20e6);
  await pass();
  expect(exporter.spans.map((span) => span.attributes.prompt)).toEqual(
    Array(100).fill('x'.repeat(100)),
  );
});

it('works out the OTLP size of no trace that is refused', async () => {
  const { requests } = limited({ tracesPerWindow: 10 });
  const byteLength = vi.spyOn(Buffer, 'byteLength');
  onTestFinished(() => byteLength.mockRestore());
  requests(5000, { attributes: { mark: 'mark!' } });
  await pass();
  const sized = byteLength.mock.calls.filter(([text]) => text === 'mark!').length;
  expect(sized).toBe(10);
});

it('exports what a later processor has made of the attributes', async () => {
  const { request, exporter } = limited();
  // Processors get a span in turn, and one that redacts may come after ours.
  const { attributes } = request({ attributes: { token: 'a secret of some length' } });
  attributes.token = 'redacted';
  await pass();
  expect(exporter.spans[0].attributes.token).toBe('redacted');
});
