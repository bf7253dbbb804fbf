// Members that use what release 0.1.0 lacks share its budget in traces, whichever of them decides.
import { expect, it, vi } from 'vitest';
import { readVerdicts } from '../compat/redis-v1/reader.ts';
import recorded from '../compat/redis-v1/recorded.json' with { type: 'json' };
import { releasedMember } from '../compat/redis-v1/released-member.ts';
import { BUDGET, NAME } from '../compat/redis-v1/windows.ts';
import { captureDiag } from '../support/diag.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { countFromThreshold, countOf } from '../support/service.ts';
import { simulation } from './in-process.ts';

const { a: theirSummary } = recorded.windows.uniform;

async function mixedFleet() {
  const { client } = await startRedis();
  const released = releasedMember(client);
  await released.publish(theirSummary);
  const { join, boundary } = simulation(client, { completeTraces: true });
  const member = join(NAME, { tracesPerWindow: BUDGET, spansPerWindow: 10 });
  member.requests(500, { children: 4 });
  return { client, released, member, boundary, warnings: captureDiag() };
}

describeWithRedis('a released member, and one that completes traces and limits spans', () => {
  it('share the places when the newer decides', async () => {
    const { released, member, boundary, warnings } = await mixedFleet();
    await boundary();
    const [state, , [[, [threshold]]]] = await released.poll();
    const theirs = theirSummary.strata[0].held.filter(([key]) => key < threshold);
    expect([state, member.exporter.spans.length]).toEqual(['decided', 10]);
    expect(theirs.length + 2).toBeLessThanOrEqual(BUDGET);
    expect(warnings).toEqual([]);
  });

  it('keeps the newer to its share of the spans when the released decides', async () => {
    const { client, released, member, boundary, warnings } = await mixedFleet();
    // The released member takes the lease as soon as both summaries are in.
    const send = client.evalsha.bind(client);
    const polled = Promise.withResolvers();
    client.evalsha = async (...args) => {
      if ((await client.hlen(recorded.keys[3])) === 2) await polled.promise;
      return send(...args);
    };
    const decided = boundary();
    await vi.waitUntil(async () => (await client.hlen(recorded.keys[3])) === 2, 30_000);
    await released.poll();
    const [[, { strata }]] = await released.summaries();
    const verdicts = [['', strata[0].threshold, 128, 512]];
    await released.record(verdicts);
    polled.resolve();
    await decided;
    expect(await released.poll()).toEqual([
      'decided',
      2,
      readVerdicts(JSON.stringify(verdicts), BUDGET),
    ]);
    const { spans } = member.exporter;
    expect(spans).toHaveLength(5);
    expect(countOf(spans[0])).toBeCloseTo(countFromThreshold(spans[0]), 6);
    expect(warnings).toEqual([]);
  });
});
