import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { startReceiver } from '../support/receiver.ts';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { ROOT, runNode } from '../support/run.ts';

describeWithRedis('the cluster example', () => {
  it('stores one budget for all its workers', async () => {
    const [receiver, { url }] = await Promise.all([startReceiver(), startRedis()]);
    await runNode(['examples/cluster.mjs'], receiver.url, { env: { REDIS_URL: url } });
    expect(receiver.spans().map((span) => span.attributes['sampling.adjusted_count'])).toEqual(
      Array(30).fill(100),
    );
  });
});

describeWithRedis('the example of three services', () => {
  it('prints the failure with its callers', { timeout: 120_000 }, async () => {
    const { url } = await startRedis();
    const run = promisify(execFile)(process.execPath, ['examples/three-services.mjs'], {
      cwd: ROOT,
      env: { REDIS_URL: url },
    });
    onTestFinished(() => void run.child.kill());
    const { stdout } = await run;
    expect(stdout).toContain('stand for 600 requests');
    expect(stdout).toMatch(
      /^frontend: GET[^]*^ +orders: GET[^]*^ +payments: GET .*FAILED \(count 1\)/m,
    );
  });
});
