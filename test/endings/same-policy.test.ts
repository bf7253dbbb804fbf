// What a receiver asks for, and whom the process trusts, hold at exit as they do before.
import { describe, expect, it } from 'vitest';
import { CHECKOUT, IMPORT, runApp } from '../support/app.ts';
import { quickOrLong } from '../support/form.ts';
import { startGrpcReceiver } from '../support/grpc-receiver.ts';
import { startReceiver } from '../support/receiver.ts';
import { stockExporter } from '../support/stock-exporters.ts';
import { sendBothWays, testSameRequest, usesOfProxy } from './same-request.ts';
import { startSecureReceiver } from './secure-receivers.ts';

const slowOnly = describe.runIf(quickOrLong(false, true));

testSameRequest(CHECKOUT, quickOrLong(['http/protobuf'], undefined));

it('halves 100 traces of 12 kB for a receiver that takes 1 MiB', async () => {
  const receiver = await startReceiver();
  receiver.answer = ({ body }) => (body.length > 2 ** 20 ? 413 : 200);
  const variables = { OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url, COUNT: 100, TEXT_LENGTH: 12_000 };
  await sendBothWays(CHECKOUT, variables);
  expect(receiver.spans()).toHaveLength(101);
  expect(receiver.attempts.length).toBe(receiver.accepted.length + 1);
});

it.each([['http', 429], ...quickOrLong([], [['grpc', 8]])])(
  'waits at exit for as long as it is asked to: %s',
  async (name, status) => {
    const { receiver, port } = await stockExporter(`trace-otlp-${name}`);
    const times = [];
    receiver.answer = () =>
      times.push(performance.now()) === 2 ? { status, delaySeconds: 1 } : undefined;
    await sendBothWays(CHECKOUT, { PACKAGE: name, URL_IN_CODE: `http://127.0.0.1:${port}` });
    expect(times).toHaveLength(3);
    expect(times[2] - times[1]).toBeGreaterThan(990);
  },
);

slowOnly('trusts at exit', () => {
  it.each([
    ['http/json', 'DEFAULT_CA', []],
    ['grpc', 'DEFAULT_CA', []],
    ['http/json', 'SSL_CERT_FILE', ['--use-system-ca']],
    ['http/json', 'SSL_CERT_FILE', ['--use-openssl-ca']],
    ['http/json', 'NODE_EXTRA_CA_CERTS', []],
    ['grpc', 'GRPC_DEFAULT_SSL_ROOTS_FILE_PATH', []],
  ])('over %s, the authority in %s %j', async (protocol, variable, flags) => {
    const { url, files, spans } = await startSecureReceiver(protocol, false);
    const variables = {
      OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
      OTEL_EXPORTER_OTLP_ENDPOINT: url,
      OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
      GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: '',
      [variable]: files.cert,
    };
    await sendBothWays(CHECKOUT, variables, flags);
    expect(spans()).toHaveLength(2);
  });

  it('no authority that the exporter does not', async () => {
    const { url, requests } = await startSecureReceiver('http/json', false);
    const program = `require('@opentelemetry/api').trace.getTracer('app').startSpan('job').end(); process.exit()`;
    const { stderr } = await runApp(CHECKOUT, [...IMPORT, '--eval', program], {
      OTEL_EXPORTER_OTLP_ENDPOINT: url,
      OTEL_EXPORTER_OTLP_COMPRESSION: 'gzip',
    });
    expect([stderr, requests]).toEqual([expect.stringMatching(/lost at exit: self-signed/), []]);
  });

  it('the authority of gRPC credentials that also make the headers', async () => {
    const { url, files, requests } = await startSecureReceiver('grpc', false);
    await sendBothWays(CHECKOUT, { PACKAGE: 'grpc', URL_IN_CODE: url, CALL_CA: files.cert });
    expect(requests).toMatchObject([{ key: 'in code' }, { key: 'in code' }]);
  });
});

slowOnly('gRPC with a proxy', () => {
  it('goes through it with TLS', async () => {
    const { url, files, spans } = await startSecureReceiver('grpc', false);
    const variables = { OTEL_EXPORTER_OTLP_CERTIFICATE: files.cert };
    expect(await usesOfProxy(CHECKOUT, 'grpc', url, variables)).toBe(2);
    expect(spans()).toHaveLength(2);
  });

  it.each(['example.com,127.0.0.1', '127.0.0.0/8'])('passes it by for %s', async (no_proxy) => {
    const { url, calls } = await startGrpcReceiver();
    expect(await usesOfProxy(CHECKOUT, 'grpc', url, { no_proxy })).toBe(0);
    expect(calls).toHaveLength(2);
  });
});

slowOnly('a header that is typed with a colon', () => {
  const WORK = `const { trace, metrics } = require('@opentelemetry/api');
    trace.getTracer('app').startSpan('job').end();
    metrics.getMeter('app').createCounter('jobs').add(1);`;
  const BARE = `const processor = new (require('otel-reservoir').ReservoirSpanProcessor)();
    const { BasicTracerProvider } = require('@opentelemetry/sdk-trace-base');
    require('@opentelemetry/api').trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [processor] }));
    require('otel-reservoir/node').flushOnExit(processor);`;

  it.each([
    ['the preload', 'http/json', ''],
    ['the preload', 'grpc', 'process.exit()'],
    ['a bare processor', 'http/json', ''],
    ['a bare processor', 'http/json', 'process.exit()'],
  ])('is not printed by %s over %s: %s', async (host, protocol, ending) => {
    const { url } = await (protocol === 'grpc' ? startGrpcReceiver() : startReceiver());
    const args =
      host === 'the preload' ? [...IMPORT, '-e', WORK + ending] : ['-e', BARE + WORK + ending];
    const { code, stderr } = await runApp(CHECKOUT, args, {
      OTEL_EXPORTER_OTLP_ENDPOINT: url,
      OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
      OTEL_EXPORTER_OTLP_HEADERS: 'Authorization: Basic aHVudGVyMg==',
      OTEL_RESERVOIR_LOG: 'start',
    });
    expect([code, stderr]).toEqual([0, expect.stringContaining('name=value')]);
    expect(stderr).not.toMatch(/aHVudGVyMg|Authorization/i);
  });
});
