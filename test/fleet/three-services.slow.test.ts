import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { describeWithRedis, startRedis } from '../support/redis.ts';
import { ROOT } from '../support/run.ts';

describeWithRedis('the example of three services', () => {
  it('prints the failure with its callers', async () => {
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
