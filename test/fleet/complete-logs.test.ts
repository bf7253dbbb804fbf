import { expect, it } from 'vitest';
import { calledBy, startRequest } from '../../bench/support/workload.ts';
import { countOfLine, logging } from '../../packages/logs/test/support.ts';
import { describeWithRedis } from '../support/redis.ts';
import { countOf, traceIdOf } from '../support/service.ts';
import { BY_ERROR_AND_ROUTE, timedFleet, WINDOW } from './timed.ts';

describeWithRedis('logs in a fleet that completes traces', () => {
  it('are those of every exported span, and count 0 where another member won', async () => {
    const { fleet, join } = await timedFleet({ ...BY_ERROR_AND_ROUTE, tracesPerWindow: 20 });
    const [front, back] = [join('front'), join('back')];
    const { log, lines, logs } = logging(front.processor);
    for (let i = 0; i < 300; i++) {
      fleet.at(30 * i, () => {
        const root = startRequest(front.tracer).setAttribute('http.route', '/front');
        log(root, i % 50 === 0 ? 'calls a failure' : 'calls');
        startRequest(back.tracer, calledBy(traceIdOf(root)))
          .setAttribute('http.route', '/back')
          .setStatus({ code: i % 50 === 0 ? 2 : 0 })
          .end();
        root.end();
      });
    }
    await fleet.runUntil(1.9 * WINDOW);
    await logs.forceFlush();
    expect(lines.map((line) => [line.spanContext!.spanId, countOfLine(line)]).sort()).toEqual(
      front.spans.map((span) => [span.spanContext().spanId, countOf(span)]).sort(),
    );
    expect(lines.filter(({ body }) => body === 'calls a failure')).toHaveLength(6);
    expect(lines.filter((line) => countOfLine(line) === 0).length).toBeGreaterThan(3);
  });
});
