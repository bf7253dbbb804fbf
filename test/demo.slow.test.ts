import { expect, it } from 'vitest';
import { startReceiver } from './support/receiver.ts';
import { runNode } from './support/run.ts';
import { sum } from './support/statistics.ts';

it("estimates every route exactly, and copies its traces to the user's endpoint", async () => {
  const receiver = await startReceiver();
  const { stdout } = await runNode(['examples/demo/main.ts'], receiver.url);

  const rows = [...stdout.matchAll(/^ {2}(\/\S+|all|of which failed) +(\d+) +(\d+) +(\d+) /gm)];
  expect(rows).toHaveLength(7);
  for (const [, , sent, stored, estimated] of rows) {
    expect(estimated).toBe(sent);
    expect(Number(stored)).toBeGreaterThan(0);
  }
  const stored = Number(rows.find(([, label]) => label === 'all')![3]);
  expect(new Set(receiver.spans().map(({ traceId }) => traceId)).size).toBe(stored);

  const buckets = [...stdout.matchAll(/^ {2}(?:<= \S+ ms|slower) +(\d+) +(?:-|\S+ ms) +(\S+) /gm)];
  expect(sum(buckets.map(([, requests]) => Number(requests)))).toBe(
    Number(rows.find(([, label]) => label === 'all')![2]),
  );
  const linked = buckets.map(([, , traceId]) => traceId).filter((traceId) => traceId !== '-');
  expect(linked.length).toBeGreaterThan(2);
  expect(receiver.spans().map(({ traceId }) => traceId)).toEqual(expect.arrayContaining(linked));
  expect(stdout).toMatch(/\n(\d+) of \1 exemplars name a span/);
});
