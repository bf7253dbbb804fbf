import { expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { observedService } from '../../../test/support/observed-service.ts';
import { service } from '../../../test/support/service.ts';

useFakeTime();

/** Lets the exporter take the 200 batches of a large window. */
async function drain() {
  await pass();
  for (let turn = 0; turn < 100; turn++) await pass(0);
}

const RAISED = [
  [{ tracesPerWindow: 100 }, { tracesPerWindow: 20_000 }, 20_000, 4],
  [{ spansPerWindow: 500 }, { spansPerWindow: 100_000 }, 5000, 19],
  [{ bytesPerWindow: 100_000 }, { bytesPerWindow: 100_000_000 }, 5000, 19],
];

it.each(quickOrLong(RAISED.slice(1, 2), RAISED))(
  'all of 100,000 spans arrive after an update from %o to %o',
  async (before, after, requests, children) => {
    const shop = service(before);
    shop.request();
    shop.processor.update(after);
    await pass();
    shop.exporter.take();
    shop.requests(requests, { children });
    await drain();
    expect(shop.exporter.spans.length).toBe(100_000);
  },
);

it.each([
  [{ tracesPerWindow: 100 }, { tracesPerWindow: 20_000 }],
  [{ tracesPerWindow: 20_000 }, { tracesPerWindow: 100 }],
  [{ spansPerWindow: 500 }, { spansPerWindow: 100_000 }],
  [{ bytesPerWindow: 100_000_000 }, { bytesPerWindow: 100_000 }],
])("after an update from %o to %o, the queue's capacity is a new processor's", async (from, to) => {
  const capacityOf = async ({ points }) =>
    (await points()).find(({ name }) => name.endsWith('queue.capacity')).value;
  const [updated, fresh] = [observedService(from), observedService(to)];
  for (const shop of [updated, fresh]) shop.request();
  expect(await capacityOf(updated)).not.toBe(await capacityOf(fresh));
  updated.processor.update(to);
  await pass();
  await pass();
  expect(await capacityOf(updated)).toBe(await capacityOf(fresh));
});

it('the last large window arrives whole after an update downwards', async () => {
  const shop = service({ tracesPerWindow: 20_000 });
  shop.requests(3000, { children: 19 });
  shop.processor.update({ tracesPerWindow: 100 });
  await pass();
  shop.request();
  await drain();
  expect(shop.exporter.spans.length).toBe(60_001);
});
