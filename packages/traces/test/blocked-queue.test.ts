import { linkOf } from '@otel-reservoir/traces/internal';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { seededRandom } from 'otel-reservoir/algorithms';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { observedService } from '../../../test/support/observed-service.ts';
import { countOf } from '../../../test/support/service.ts';

useFakeTime();

const coded = (code, message = 'refused') => Object.assign(new Error(message), { code });
const POISON = { attributes: { poison: true } };
const poisoned = (spans) => spans.some((span) => span.attributes.poison);
const distinct = (spans) => new Set(spans.map((span) => span.spanContext().spanId)).size;
const seconds = async (count: number) => {
  for (let i = 0; i < count; i++) await pass(1000);
};

/** Ways to fail that may be an outage as well as the batch's fault. */
const FAULTS = {
  'says nothing useful': (done) => done({ code: 1, error: new Error('nope') }),
  'gives no error': (done) => done({ code: 1 }),
  'answers 503': (done) => done({ code: 1, error: coded(503) }),
  'answers gRPC 14': (done) => done({ code: 1, error: coded(14) }),
  'is cut off': (done) => done({ code: 1, error: coded('ECONNRESET', 'socket hang up') }),
  'cannot connect': (done) => done({ code: 1, error: coded('ECONNREFUSED', '') }),
  'rejects as fetch does': async () => {
    throw new TypeError('fetch failed', { cause: coded('UND_ERR_SOCKET') });
  },
  'never answers': () => {},
};

function failing(fault, when, options = {}) {
  captureDiag();
  const shop = observedService({ exportTimeoutMillis: 1000, ...options });
  const works = shop.exporter.export.bind(shop.exporter);
  shop.exporter.export = (spans, done) => (when(spans) ? fault(done) : works(spans, done));
  return shop;
}

describe.each(Object.entries(FAULTS))('an exporter that %s', (_, fault) => {
  it('for one span holds up neither its batch nor later ones, and the loss is counted', async () => {
    const { request, requests, exporter, books } = failing(fault, poisoned);
    requests(30, { children: 1 });
    request(POISON);
    requests(30, { children: 1 });
    await pass();
    await seconds(59);
    expect(exporter.spans).toHaveLength(120);
    requests(50);
    await seconds(3);
    expect([exporter.spans.length, distinct(exporter.spans)]).toEqual([170, 170]);
    for (let minute = 0; minute < 15; minute++) await pass();
    expect(await books()).toMatchObject({ queued: 0, dropped: { retries_exhausted: 1 } });
  });

  it('for every batch of a window delays the next by seconds', async () => {
    const { requests, exporter } = failing(fault, poisoned, { maxExportBatchSize: 25 });
    requests(100, POISON);
    await pass();
    requests(50);
    await pass();
    await seconds(50);
    expect(exporter.spans).toHaveLength(50);
  });

  it('for five minutes loses nothing', async () => {
    let down = true;
    const { requests, exporter, books } = failing(fault, () => down);
    for (let window = 0; window < 6; window++) {
      requests(100, { children: 1 });
      await pass();
    }
    down = false;
    await seconds(20);
    expect([exporter.spans.length, distinct(exporter.spans)]).toEqual([1200, 1200]);
    expect((await books()).dropped).toEqual({});
  });
});

it('loses and repeats nothing where two in three exports fail at random', async () => {
  const random = seededRandom(5);
  const flaky = () => random() < 2 / 3;
  const { requests, exporter } = failing(FAULTS['answers 503'], flaky, { maxExportBatchSize: 50 });
  for (let window = 0; window < 12; window++) {
    if (window < 4) requests(30, { children: 2 });
    await seconds(60);
  }
  expect([exporter.spans.length, distinct(exporter.spans)]).toEqual([360, 360]);
});

it('gets the rest past a batch that fails at shutdown', async () => {
  const { request, requests, processor, exporter } = failing(FAULTS['is cut off'], poisoned);
  request(POISON);
  requests(60);
  await expect(processor.shutdown()).rejects.toThrow('socket hang up');
  expect(exporter.spans).toHaveLength(60);
});

it('gives up only the span on which the exporter throws', async () => {
  const { request, requests, books } = failing(() => JSON.parse('{'), poisoned);
  request(POISON);
  requests(60);
  await pass();
  await seconds(30);
  expect(await books()).toMatchObject({ exported: 60, queued: 0, dropped: { rejected: 1 } });
});

it('does not send span by span to a receiver that refuses every size', async () => {
  captureDiag();
  const { requests, exporter, books } = observedService();
  exporter.fail = () => coded(413);
  requests(100, { children: 4 });
  await pass();
  // Each of eight spans is reached in at most ten halvings.
  expect(exporter.batches.length).toBeLessThan(90);
  expect(await books()).toMatchObject({ queued: 0, exported: 0 });
  exporter.fail = () => undefined;
  requests(50);
  await pass();
  expect(exporter.spans).toHaveLength(50);
});

it('does not send span by span to a receiver that refuses all after an outage', async () => {
  captureDiag();
  const { requests, exporter, books } = observedService();
  exporter.fail = () => coded(503);
  requests(100, { children: 4 });
  await pass();
  await seconds(120);
  const tries = exporter.batches.length;
  exporter.fail = () => coded(401);
  await seconds(15);
  expect(await books()).toMatchObject({ queued: 0, dropped: { rejected: 500 } });
  // Each failure has made at most one more piece.
  expect(exporter.batches.length - tries).toBeLessThanOrEqual(tries + 1);
});

it('doubles its pauses from half a second to fifteen, and starts again after a success', async () => {
  vi.spyOn(Math, 'random').mockReturnValue(1);
  onTestFinished(() => void vi.restoreAllMocks());
  captureDiag();
  const { request, exporter } = observedService();
  const times = [];
  exporter.fail = () => ([8, 10].includes(times.push(Date.now())) ? undefined : coded(503));
  request();
  await pass(2 * WINDOW - 1);
  request();
  await pass();
  const pauses = times.slice(1).map((time, i) => (time - times[i]) / 1000);
  expect(pauses).toEqual([0.5, 1, 2, 4, 8, 15, 15, 14.5, 0.5]);
});

describe('at exit', () => {
  /** Drains the queue into `answer`, with the batch of the first window still in flight. */
  async function drained(answer, millis = Infinity) {
    const options = { tracesPerWindow: 10, maxExportBatchSize: 8 };
    const { requests, processor, exporter, books } = observedService(options);
    const callbacks = [];
    exporter.export = (_, done) => void callbacks.push(done);
    requests(20, { children: 1 });
    await pass();
    requests(2);
    const { ending } = linkOf(processor);
    const sent = [];
    const send = (batches) => batches.map((spans) => (sent.push(spans), answer(spans)));
    ending.decideLastWindow();
    const lost = ending.queue.drainNow(send, performance.now() + millis);
    callbacks[0]({ code: 1 });
    await pass();
    expect(callbacks).toHaveLength(1);
    return { sent, lost, books: await books() };
  }

  it('sends all that is undelivered, stamped, newest first and in bounded batches', async () => {
    const { sent, lost, books } = await drained(() => undefined);
    expect(sent.map(({ length }) => length)).toEqual([6, 8, 8]);
    expect(sent.reverse().flat().map(countOf)).toEqual([...Array(20).fill(2), 1, 1]);
    expect([lost, books]).toMatchObject([{ items: [] }, { queued: 0, exported: 22 }]);
  });

  it('halves what is too large', async () => {
    const tooLarge = { kind: 'too_large', error: coded(413) };
    const { books } = await drained((spans) => (spans.length > 3 ? tooLarge : undefined));
    expect(books).toMatchObject({ queued: 0, exported: 22 });
  });

  it('starts no pause that would outlast the deadline, and counts the loss', async () => {
    const error = coded(503);
    const { sent, lost, books } = await drained(() => ({ kind: 'transient', error }), 50);
    expect([sent.length, lost.items.length, lost.cause]).toEqual([3, 22, error]);
    expect(books).toMatchObject({ queued: 0, exported: 0, dropped: { shutdown: 22 } });
  });
});

it('tells observers how each export went', async () => {
  captureDiag();
  const { request, processor, exporter } = observedService();
  const results = [];
  linkOf(processor).fates.subscribe({ onExport: (result) => results.push(result) });
  const error = coded(503);
  exporter.fail = () => (results.length === 0 ? error : undefined);
  request();
  await pass(WINDOW + 500);
  expect(results).toEqual([{ code: 1, error }, { code: 0 }]);
});
