// A dry run must export what the stock set-up would, however the process ends.
import { expect, it } from 'vitest';
import { IMPORT, runApp } from '../support/app.ts';
import type { Project } from '../support/install.ts';

/** Each span has arrived once and unchanged, and the lines say no more than what happened. */
export function expectDryRun(receiver, stderr: string, spans: number) {
  expect(receiver.spans()).toHaveLength(spans);
  expect(new Set(receiver.spans().map(({ spanId }) => spanId)).size).toBe(spans);
  expect(receiver.bodies('/v1/traces').join()).not.toMatch(/sampling\.|th:|"exception"/);
  expect(stderr.match(/^otel-reservoir: .*/gm)!.sort()).toEqual([
    expect.stringContaining(`dry run: sending every span to ${receiver.url}/v1/traces`),
    expect.stringMatching(/the first export to .* was acknowledged$/),
    expect.stringContaining('dry run, would have kept'),
  ]);
}

const IDLE = 'setInterval(() => {}, 1000);';
const THROW = `setImmediate(() => { throw new Error('boom'); })`;

export function testDryRun(project: Project) {
  it.each([
    ['a normal end', '', { code: 0 }],
    ['SIGTERM', `${IDLE} process.kill(process.pid)`, { signal: 'SIGTERM' }],
    [
      'a handler that exits',
      `${IDLE} process.on('SIGTERM', () => process.exit(6)).kill(process.pid)`,
      { code: 6 },
    ],
    ['an exit with a batch about to leave', 'work(550); process.exit(7)', { code: 7 }, 600],
    ['a crash in an open span', `tracer.startActiveSpan('open', () => ${THROW})`, { code: 1 }],
  ])('a dry run sends every span once at %s', async (_, ending, expected, spans = 50) => {
    const program = `const tracer = require('@opentelemetry/api').trace.getTracer('app');
      const work = (count) => { while (count--) tracer.startSpan('work').end(); };
      work(50); ${ending}`;
    const { receiver, ...ended } = await runApp(project, [...IMPORT, '--eval', program], {
      OTEL_RESERVOIR_DRY_RUN: 'true',
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '10',
      OTEL_RESERVOIR_LOG: '',
      OTEL_BSP_SCHEDULE_DELAY: '600000',
    });
    expect(ended).toMatchObject(expected);
    expectDryRun(receiver, ended.stderr, spans);
  });
}
