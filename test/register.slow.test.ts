// The preload in real processes, on the checkout's SDK. package.slow.test.ts has the others.
import { describe, expect, it } from 'vitest';
import {
  CHECKOUT,
  exemplarsOf,
  IMPORT,
  metricsOf,
  REQUIRE,
  runApp,
  startApp,
  strataOf,
} from './support/app.ts';
import { firstOrAll } from './support/form.ts';

const runWorker = (variables: Parameters<typeof runApp>[2], preload = IMPORT) =>
  runApp(CHECKOUT, [...preload, 'apps/worker.mjs'], variables);

describe('variables', () => {
  it('takes them as people type them', async () => {
    const { receiver, stderr } = await runWorker((url) => ({
      OTEL_EXPORTER_OTLP_ENDPOINT: `${url}\r`,
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: ` "${url}/v1/traces"\r`,
      OTEL_EXPORTER_OTLP_PROTOCOL: "'HTTP/JSON' ",
      OTEL_EXPORTER_OTLP_HEADERS: '"x-key=Secret"\r',
      OTEL_SERVICE_NAME: '"Mail Room"\r',
      OTEL_NODE_RESOURCE_DETECTORS: 'Env, OS',
      OTEL_SDK_DISABLED: '\r',
      OTEL_TRACES_SAMPLER: '',
      OTEL_RESERVOIR_TRACES_PER_WINDOW: ' "6"\r',
      OTEL_RESERVOIR_STRATIFY: 'Service, Attribute:Queue.Name',
      OTEL_RESERVOIR_SELF_METRICS: 'TRUE',
    }));
    expect(stderr).toBe('');
    expect(strataOf(receiver)).toEqual({
      'Mail Room Queue.Name="emails"': [4, 40],
      'Mail Room Queue.Name="refunds"': [2, 2],
    });
    expect(receiver.spans()[0].resource).toHaveProperty(['os.type']);
    expect(new Set(receiver.accepted.map(({ headers }) => headers['x-key']))).toEqual(
      new Set(['Secret']),
    );
    expect(metricsOf(receiver).map(({ name }) => name)).toContainEqual(
      expect.stringMatching(/^otel_reservoir\.traces/),
    );
  });

  it('names each bad one, keeps the good ones, and starts the app', async () => {
    const bad = {
      OTEL_SDK_DISABLED: 'maybe',
      OTEL_RESERVOIR_TRACE_PER_WINDOW: '5',
      OTEL_TRACES_EXPORTER: 'jaeger,otlp',
      OTEL_METRICS_EXPORTER: 'otlp,statsd',
      OTEL_LOG_LEVEL: 'loud',
      OTEL_RESERVOIR_WEIGHT: 'heavy',
      OTEL_RESERVOIR_MAX_QUEUE_SIZE: '1,000',
      OTEL_RESERVOIR_MAX_STRATA: '6',
      OTEL_RESERVOIR_RECORD_FIRST: '1',
      OTEL_RESERVOIR_METRICS_MAX_QUEUE_SIZE: '0',
      OTEL_RESERVOIR_MAX_EXEMPLARS_PER_EXPORT: '1.5',
      OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '-1',
    };
    const good = { OTEL_RESERVOIR_TRACES_PER_WINDOW: '6' };
    const { receiver, code, stderr } = await runWorker({ ...bad, ...good });
    const named = [...stderr.matchAll(/^otel-reservoir: (\w+) is ignored/gm)].map((m) => m[1]);
    expect(named.sort()).toEqual(Object.keys(bad).sort());
    expect({ code, stored: strataOf(receiver)[''][0] }).toEqual({ code: 0, stored: 6 });
  });

  it.each(
    firstOrAll(2, [
      [{ OTEL_SDK_DISABLED: '"True"\r' }, []],
      [{ OTEL_TRACES_EXPORTER: 'None' }, ['/v1/metrics']],
      [{ OTEL_METRICS_EXPORTER: 'none' }, ['/v1/traces']],
      [{ OTEL_TRACES_SAMPLER: 'ALWAYS_OFF' }, ['/v1/metrics']],
    ]),
  )('with %j exports to %j', async (variables, paths) => {
    const { receiver, ...ended } = await runWorker(variables);
    expect(ended).toMatchObject({ code: 0, stderr: '' });
    expect(receiver.accepted.map(({ path }) => path)).toEqual(paths);
  });

  it.each(
    firstOrAll(1, [
      [{ OTEL_TRACES_EXPORTER: 'console,jaeger' }, ['/v1/metrics']],
      [{ OTEL_TRACES_EXPORTER: 'jaeger' }, ['/v1/metrics']],
      [{ OTEL_TRACES_EXPORTER: 'none,otlp' }, ['/v1/metrics']],
      [{ OTEL_TRACES_EXPORTER: 'console,none' }, ['/v1/traces', '/v1/metrics']],
      [{ OTEL_METRICS_EXPORTER: 'none,otlp' }, ['/v1/traces']],
      [{ OTEL_METRICS_EXPORTER: 'otlp,none' }, ['/v1/traces']],
      [{ OTEL_METRICS_EXPORTER: 'statsd' }, ['/v1/traces']],
    ]),
  )('with %j warns, and exports to %j as NodeSDK would', async (variables, paths) => {
    const { receiver, stderr } = await runWorker(variables);
    expect(stderr).toContain(`otel-reservoir: ${Object.keys(variables)[0]} `);
    expect(receiver.accepted.map(({ path }) => path)).toEqual(paths);
  });

  it('defaults to protobuf and to local detectors, and copies spans to the console', async () => {
    const { receiver, stdout } = await runWorker({
      OTEL_EXPORTER_OTLP_PROTOCOL: '',
      OTEL_NODE_RESOURCE_DETECTORS: '',
      OTEL_TRACES_EXPORTER: 'console,otlp',
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '2',
    });
    expect(receiver.accepted.map(({ path, headers }) => [path, headers['content-type']])).toEqual([
      ['/v1/traces', 'application/x-protobuf'],
      ['/v1/metrics', 'application/x-protobuf'],
    ]);
    expect(stdout.match(/sampling\.adjusted_count': 21/g)).toHaveLength(4);
    expect(stdout).toContain('host.name');
  });

  it('gives traces and metrics one resource, and starts once under both flags', async () => {
    const { receiver, stderr } = await runWorker(
      { OTEL_NODE_RESOURCE_DETECTORS: 'env,host,serviceinstance', OTEL_LOG_LEVEL: 'Warn' },
      [...REQUIRE, ...IMPORT],
    );
    const [traces] = JSON.parse(receiver.bodies('/v1/traces')[0].toString()).resourceSpans;
    expect(stderr).toBe('');
    expect(receiver.spans()).toHaveLength(84);
    expect(receiver.spans()[0].resource).toHaveProperty(['service.instance.id']);
    expect(metricsOf(receiver)[0].resource).toEqual(traces.resource);
  });

  it('keeps exemplars live when metrics have an interval of their own', async () => {
    const { receiver } = await runWorker({
      OTEL_METRIC_EXPORT_INTERVAL: '20',
      OTEL_METRIC_EXPORT_TIMEOUT: '20',
      OTEL_RESERVOIR_TRACES_PER_WINDOW: '1',
    });
    expect(exemplarsOf(receiver)).toEqual({ live: 1, dead: 0 });
  });

  it('enables only the instrumentations that are named', async () => {
    const app = await startApp(CHECKOUT, [...IMPORT, 'apps/express.mjs'], {
      OTEL_NODE_ENABLED_INSTRUMENTATIONS: '"HTTP"',
    });
    await app.get('/items/1');
    await app.signal();
    expect(app.receiver.spans().map(({ name }) => name)).toEqual(['GET']);
  });
});

it('traces without the loader hook where that is forbidden, and says so', async () => {
  const { receiver, stderr } = await runWorker({}, [
    // The hook then needs a thread, as it does on Node 20.
    '--no-experimental-require-module',
    '--permission',
    '--allow-fs-read=*',
    ...IMPORT,
  ]);
  expect(stderr).toMatch(/^otel-reservoir: libraries loaded by import are not instrumented/);
  expect(receiver.spans()).toHaveLength(84);
});
