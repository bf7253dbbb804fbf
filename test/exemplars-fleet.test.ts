import { expect, it, vi } from 'vitest';
import { WINDOW_MILLIS } from '../bench/fleet/simulation.ts';
import {
  exemplarsIn,
  DELTA,
  inSpan,
  MemoryMetricExporter,
  meters,
} from '../packages/exemplars/test/support.ts';
import { fixedSizeReservoir, WindowMetricReader } from 'otel-reservoir/exemplars';
import { simulation } from './fleet/in-process.ts';
import { describeWithRedis, startRedis } from './support/redis.ts';

describeWithRedis('exemplars in a fleet', () => {
  it("wait for the fleet's decision, and name the winners only", async () => {
    const fleet = simulation((await startRedis()).client, { settleMillis: 200 });
    const members = [300, 100].map((requests) => {
      const member = fleet.join('shop', { tracesPerWindow: 20 });
      const [traces, metrics] = [member.processor, new MemoryMetricExporter(DELTA)];
      const readers = [new WindowMetricReader({ exporter: metrics, traces })];
      const { meter } = meters({
        traces,
        readers,
        exemplarReservoir: fixedSizeReservoir({ size: 400 }),
      });
      for (const root of member.requests(requests))
        meter.createCounter('c').add(1, {}, inSpan(root));
      return { ...member, metrics };
    });
    fleet.clock.skip(WINDOW_MILLIS);
    // The next request is what makes a member notice the boundary.
    for (const member of members) member.request();
    await vi.waitUntil(() => members.every(({ metrics }) => metrics.exports.length > 0), 30_000);

    const named = members.flatMap(({ metrics }) =>
      exemplarsIn(metrics.take()).map(({ spanId }) => spanId),
    );
    const stored = members.flatMap(({ exporter }) =>
      exporter.spans.map((span) => span.spanContext().spanId),
    );
    expect(named.sort()).toEqual(stored.sort());
    expect(named).toHaveLength(20);
  });
});
