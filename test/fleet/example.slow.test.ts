import { expect, it } from 'vitest';
import { startReceiver } from '../support/receiver.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { runNode } from '../support/run.ts';

describeWithRedis('the cluster example', () => {
  it('stores one budget for all its workers', async () => {
    const [receiver, { url }] = await Promise.all([startReceiver(), startRedis()]);
    await runNode(['examples/cluster.mjs'], receiver.url, { env: { REDIS_URL: url } });
    expect(receiver.spans().map((span) => span.attributes['sampling.adjusted_count'])).toEqual(
      Array(30).fill(100),
    );
  });
});
