import { delimiter, dirname } from 'node:path';
import { expect, it } from 'vitest';
import { startApp } from '../support/app.ts';
import type { Project } from '../support/install.ts';
import { readBlocks } from '../support/samples.ts';

const ENDPOINT = 'http://127.0.0.1:4318';

const blocks = readBlocks().filter(({ page }) => page === 'README.md');
const first = (language: string) => blocks.find((block) => block.language === language)!.code;
const [install, ...start] = first('sh').trim().split('\n');

/** The packages that the README's first command installs. */
export const QUICK_START_PACKAGES = /^npm install (.*)/.exec(install)![1].split(' ');

const withoutTimes = (text: string) => text.replace(/[\d:]{8} UTC, in [\d.]+ \w+/, 'SOON');

export function testQuickStart(project: Project) {
  it("runs the README's quick start, and prints what the README shows", async () => {
    const command = start
      .join('\n')
      .replace(ENDPOINT, '$RECEIVER')
      .replace(/\bnode (.*)app\.js/, 'exec node $1apps/express.cjs');
    expect(command).toMatch(/\$RECEIVER[^]*exec node/);
    const app = await startApp({ ...project, node: 'bash' }, ['-c', command], (url) => ({
      RECEIVER: url,
      PATH: dirname(project.node) + delimiter + process.env.PATH,
      // The other tests set these, and a new user does not.
      OTEL_SERVICE_NAME: '',
      OTEL_EXPORTER_OTLP_PROTOCOL: '',
      OTEL_RESERVOIR_WINDOW_MILLIS: '',
      OTEL_RESERVOIR_LOG: '',
    }));
    await app.get('/items/1', '/items/2');
    const { stderr } = await app.signal();

    expect(withoutTimes(stderr).replaceAll(app.receiver.url, ENDPOINT)).toBe(
      withoutTimes(first('text')),
    );
    // Protobuf keeps its strings as they are.
    const sent = app.receiver.bodies('/v1/traces').join();
    expect(sent).toMatch(/sampling\.stratum[^]{1,40}GET \/items\/:id/);
    expect(sent).toContain('sampling.adjusted_count');
  });
}
