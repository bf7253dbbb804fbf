import { fixedSizeReservoir, WindowMetricReader } from 'otel-reservoir/exemplars';
import { expect, it } from 'vitest';
import { startRequest, calledBy } from '../../bench/support/workload.ts';
import {
  DELTA,
  exemplarsIn,
  inSpan,
  MemoryMetricExporter,
  meters,
} from '../../packages/exemplars/test/support.ts';
import { describeWithRedis } from '../support/redis.ts';
import { countOf, traceIdOf } from '../support/service.ts';
import { BY_ERROR_AND_ROUTE, timedFleet, WINDOW } from './timed.ts';

describeWithRedis('exemplars in a fleet that completes traces', () => {
  it('name every exported span, context included, and none that was only held', async () => {
    const { fleet, join } = await timedFleet({ ...BY_ERROR_AND_ROUTE, tracesPerWindow: 20 });
    const [front, back] = [join('front'), join('back')];
    const [traces, metrics] = [front.processor, new MemoryMetricExporter(DELTA)];
    const { meter } = meters({
      traces,
      readers: [new WindowMetricReader({ exporter: metrics, traces })],
      exemplarReservoir: fixedSizeReservoir({ size: 400 }),
    });
    for (let i = 0; i < 300; i++) {
      fleet.at(30 * i, () => {
        const root = startRequest(front.tracer).setAttribute('http.route', '/front');
        meter.createCounter('c').add(1, {}, inSpan(root));
        startRequest(back.tracer, calledBy(traceIdOf(root)))
          .setAttribute('http.route', '/back')
          .setStatus({ code: i % 50 === 0 ? 2 : 0 })
          .end();
        root.end();
      });
    }
    await fleet.runUntil(1.9 * WINDOW);
    const named = exemplarsIn(metrics.take()).map(({ spanId }) => spanId);
    expect(named.sort()).toEqual(front.spans.map((span) => span.spanContext().spanId).sort());
    expect(front.spans.filter((span) => countOf(span) === 0).length).toBeGreaterThan(3);
  });
});
