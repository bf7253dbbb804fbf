// What is sent from a process that is exiting, for each kind of exporter and set-up.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CHECKOUT, runApp, strataOf } from '../support/app.ts';
import { quickOrLong } from '../support/form.ts';
import { startReceiver } from '../support/receiver.ts';
import { environment } from '../support/run.ts';
import { served } from './rows.ts';
import { GRPC, GRPC_EXPORTER, startSecureReceiver } from './secure-receivers.ts';

const BY_HAND = join(import.meta.dirname, 'by-hand.cjs');
const byHand = (args: string[], variables = {}) =>
  runApp(CHECKOUT, [BY_HAND, ...args], { OTEL_METRICS_EXPORTER: 'none', ...variables });

describe.each(['grpc', ...quickOrLong([], ['http/json', 'http/protobuf'])])(
  '%s with TLS, a header and gzip',
  (protocol) => {
    it('configured by variables, with a client certificate', async () => {
      const { url, files, requests, spans } = await startSecureReceiver(protocol, true);
      const app = await served(CHECKOUT, 3, {
        OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
        OTEL_EXPORTER_OTLP_ENDPOINT: url,
        OTEL_EXPORTER_OTLP_HEADERS: 'x-key=general',
        OTEL_EXPORTER_OTLP_TRACES_HEADERS: 'x-key=a%20secret',
        OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
        OTEL_EXPORTER_OTLP_CERTIFICATE: files.cert,
        OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: files.cert,
        OTEL_EXPORTER_OTLP_CLIENT_KEY: files.key,
      });
      expect(await app.last('/exit')).toMatchObject({ code: 7, stderr: '' });
      expect(requests).toMatchObject([
        { signal: 'traces', key: 'a secret' },
        { signal: 'metrics', key: 'general' },
      ]);
      expect(spans()).toHaveLength(5);
      expect(requests[1]!.body.includes('served')).toBe(true);
    });

    it('configured in code, whatever the variables say', async () => {
      const { url, files, requests, spans, hungUp } = await startSecureReceiver(protocol, false);
      const other = await startReceiver();
      const URL_IN_CODE = protocol === 'grpc' ? url : `${url}/v1/traces`;
      const env = environment(other.url, { URL_IN_CODE, CA_FILE: files.cert, GRPC, GRPC_EXPORTER });
      const child = spawn(CHECKOUT.node, [BY_HAND, protocol, 'exit'], { env });
      onTestFinished(() => void child.kill('SIGKILL'));
      void hungUp.then(() => child.stdin.end('go'));

      expect(await once(child, 'close')).toEqual([7, null]);
      expect(requests).toMatchObject([{ key: 'secret' }]);
      expect(spans()).toHaveLength(10);
      expect(other.attempts).toEqual([]);
    });
  },
);

it.each([
  ['exit', 'at once', { code: 7 }],
  ...quickOrLong(
    [],
    [
      ['exit', 'NodeSDK', { code: 7 }],
      ['exit', 'thread', { code: 0, stdout: 'thread ended with 7\n' }],
      ['looks at emit', '', { code: 0, stdout: 'false\n' }],
      ['exits in an exit listener', '', { code: 4 }],
    ],
  ),
  ['exits in its handler', 'NodeSDK', { code: 6 }],
])('the default exporter: %s %s', async (ending, host, expected) => {
  const { receiver, ...ended } = await byHand(['default', ending, host]);
  expect(ended).toMatchObject({ ...expected, stderr: '' });
  expect(strataOf(receiver)).toEqual({ '': [10, 200] });
});

it.each(['throws in a span', 'records and rethrows'])('keeps a job that %s', async (ending) => {
  const { receiver, code } = await byHand(['default', ending]);
  expect(code).toBe(1);
  const job = receiver.spans().find(({ name }) => name === 'job');
  expect(job).toMatchObject({ attributes: { 'sampling.adjusted_count': 1 } });
  expect(job).toMatchObject({ events: [{ name: 'exception' }] });
  expect(receiver.spans()).toHaveLength(10);
});

it('blames no request for an exception outside any', async () => {
  const { receiver } = await byHand(['default', 'throws beside a span']);
  expect(strataOf(receiver)).toEqual({ '': [10, 201] });
  expect(JSON.stringify(receiver.spans())).not.toContain('boom');
});

it('sends what a wrapper passes on, with the headers of a function', async () => {
  const { url, accepted, spans } = await startReceiver();
  const ended = await byHand(['wrapped', 'exit'], { URL_IN_CODE: `${url}/v1/traces` });
  expect(ended).toMatchObject({ code: 7, stderr: '' });
  expect(accepted).toMatchObject([{ headers: { 'x-key': 'secret' } }]);
  expect(spans().map(({ name }) => name)).toEqual(Array(10).fill('redacted'));
});

it.each([
  ['subclass', 'exit', { code: 7, stdout: '10 spans\n' }, 10],
  // No other thread can use the agent, so the traces leave while the signal is held back.
  ['own agent', 'exits in its handler', { code: 6 }, 6],
])(
  'an OTLP exporter with its %s sends no empty batch: %s',
  async (exporter, ending, expected, stored) => {
    const receiver = await startReceiver();
    const ended = await byHand([exporter, ending], { URL_IN_CODE: `${receiver.url}/v1/traces` });
    expect(ended).toMatchObject({ ...expected, stderr: '' });
    expect(receiver.attempts).toHaveLength(1);
    expect(strataOf(receiver)).toEqual({ '': [stored, expect.closeTo(200)] });
  },
);

const LOST = expect.stringMatching(/^otel-reservoir: 10 traces were lost at exit: .*\n$/);
it('guesses no destination for an exporter made in code, in the first tick', async () => {
  const { url, attempts } = await startReceiver();
  const { receiver, ...ended } = await byHand(['http/json', 'exit', 'at once'], {
    URL_IN_CODE: url,
  });
  expect(ended).toMatchObject({ code: 7, stderr: LOST });
  expect([...attempts, ...receiver.attempts]).toEqual([]);
});

it.each([
  ['synchronous', 'exit', { code: 7, stdout: '10 spans\n', stderr: '' }],
  ['asynchronous', 'exit', { code: 7, stdout: '', stderr: LOST }],
  ['asynchronous', 'has a beforeExit handler', { stdout: '10 spans\nbefore exit\n', stderr: '' }],
  // Six leave while the signal is held back. They stand for all 200.
  ['asynchronous', 'exits in its handler', { code: 6, stdout: '6 spans\n', stderr: '' }],
])('a custom %s exporter: %s', async (exporter, ending, expected) => {
  const { receiver, ...ended } = await byHand([exporter, ending]);
  expect(ended).toMatchObject(expected);
  expect(receiver.attempts).toEqual([]);
});

it.runIf(quickOrLong(false, true))(
  'sends from a minified bundle that has no file beside it',
  async () => {
    const cwd = await mkdtemp(join(tmpdir(), 'otel-reservoir-'));
    onTestFinished(() => rm(cwd, { recursive: true }));
    const { build } = createRequire(createRequire(import.meta.url).resolve('tsup'))('esbuild');
    const outfile = join(cwd, 'app.cjs');
    // Without our tsconfig's paths, the package's name leads to the build.
    const options = { bundle: true, minify: true, platform: 'node', tsconfigRaw: '{}' };
    await build({ entryPoints: [BY_HAND], outfile, ...options });
    for (const exporter of ['default', 'wrapped']) {
      const args = [outfile, exporter, 'exit'];
      const { receiver, ...ended } = await runApp({ ...CHECKOUT, cwd }, args, (url) => ({
        URL_IN_CODE: `${url}/v1/traces`,
      }));
      expect(ended).toMatchObject({ code: 7, stderr: '' });
      expect(strataOf(receiver)).toEqual({ '': [10, 200] });
    }
  },
);
