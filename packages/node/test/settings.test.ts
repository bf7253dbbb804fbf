import { readFileSync } from 'node:fs';
import type { Trace } from 'otel-reservoir';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { otlpProtocol } from '../src/otlp.ts';
import { fromEnvironment, logLevel, withTidyEnvironment } from '../src/settings/environment.ts';
import { ALL_GROUPS, FLEET, LOGS, MODE, PROCESSOR, REDIS } from '../src/settings/groups.ts';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
});
afterEach(() => void vi.unstubAllEnvs().restoreAllMocks());

function read(name: string, text: string) {
  vi.stubEnv(`OTEL_RESERVOIR_${name}`, text);
  return withTidyEnvironment(() => {
    const settings = fromEnvironment();
    return ALL_GROUPS.flatMap((group) => Object.values(settings.read(group)))[0];
  });
}

it.each([
  ['TRACES_PER_WINDOW', ' "250" \r', 250],
  ['TRACES_PER_WINDOW', "' 10_000 '", 10_000],
  ['TRACES_PER_WINDOW', '1e3', 1000],
  ['TRACES_PER_WINDOW', '""\r', undefined],
  ['TRACES_PER_WINDOW', '1k', 1000],
  ['TRACES_PER_WINDOW', '1.1 K', 1100],
  ['TRACES_PER_WINDOW', '"100" # a minute', 100],
  ['TRACES_PER_WINDOW', '# not yet', undefined],
  ['TRACESPERWINDOW', '5', 5],
  ['SPANS_PER_WINDOW', '2M', 2_000_000],
  ['BYTES_PER_WINDOW', '50 megabytes', 50_000_000],
  ['WINDOW_MILLIS', '60sec', 60_000],
  ['WINDOW_MILLIS', '5mins', 300_000],
  ['WINDOW_MILLIS', '1 hour', 3_600_000],
  ['WINDOW_MILLIS', '1m30s', 90_000],
  ['WINDOW_MILLIS', '6e4', 60_000],
  ['WINDOW_MILLIS', '60ms', 60],
  ['SIGNAL_TIMEOUT_MILLIS', '300', 300],
  ['MAX_RETRY_MILLIS', '0', 0],
  ['UPSTREAM_RATIO', '1/8', 0.125],
  ['SALT', 'salt #1', 'salt #1'],
  ['WEIGHT_ATTRIBUTES', 'tempo azure', ['tempo', 'azure']],
  ['WEIGHT_ATTRIBUTES', '["tempo","azure"]', ['tempo', 'azure']],
  ['DRY_RUN', 'y', true],
  ['DRYRUN', 'Enabled', true],
  ['DRY_RUN', 'N # later', false],
  ['LOG', 'Off', 'none'],
  ['LOGS_SAMPLE_BELOW', '40', 'warn'],
  ['REDIS_URL', 'Redis://127.0.0.1:1 # ours', 'redis://127.0.0.1:1'],
  ['BYTES_PER_WINDOW', '50MB', 50_000_000],
  ['BYTES_PER_WINDOW', '50 MiB', 52_428_800],
  ['BYTES_PER_WINDOW', '1.5gb', 1_500_000_000],
  ['BYTES_PER_WINDOW', '64Ki', 65_536],
  ['BYTES_PER_WINDOW', '20_000', 20_000],
  ['EXCLUDE', '/healthz, "/ready*",', ['/healthz', '/ready*']],
  ['WINDOW_MILLIS', '5000', 5000],
  ['WINDOW_MILLIS', '1.1 S', 1100],
  ['WINDOW_MILLIS', '2min', 120_000],
  ['UPSTREAM_RATIO', '0.125', 0.125],
  ['UPSTREAM_RATIO', '25 %', 0.25],
  ['SALT', '"Pepper, Please"', 'Pepper, Please'],
  ['WEIGHT_ATTRIBUTES', '"Tempo", "AZURE",', ['tempo', 'azure']],
  ['STRATIFY', 'NONE', undefined],
])('reads %s=%j', (name, text, value) => {
  expect([read(name, text), warnings]).toEqual([value, []]);
});

it('reads SHARE=Equal as a share of its own, because that of auto is not equal', () => {
  vi.stubEnv('OTEL_RESERVOIR_STRATIFY', 'auto');
  vi.stubEnv('OTEL_RESERVOIR_SHARE', 'Equal');
  const { share } = fromEnvironment().read(PROCESSOR);
  expect([share('busy', 1000), share('quiet', 1), warnings]).toEqual([1, 1, []]);
});

it.each([
  ['TRACES_PER_WINDOW', '1,000'],
  ['TRACES_PER_WINDOW', '1.000'],
  ['TRACES_PER_WINDOW', '1 000'],
  ['TRACES_PER_WINDOW', '0x10'],
  ['TRACES_PER_WINDOW', '100/s'],
  ['BYTES_PER_WINDOW', '1,5MB'],
  ['BYTES_PER_WINDOW', '50 megs'],
  ['BYTES_PER_WINDOW', '50iB'],
  ['WINDOW_MILLIS', '60.000ms'],
  ['WINDOW_MILLIS', '1 week'],
  ['WINDOW_MILLIS', '1m30'],
  ['WINDOW_MILLIS', '60'],
  ['EXPORT_TIMEOUT_MILLIS', '30'],
  ['FLEET_TIMEOUT_MILLIS', '5'],
  ['SIGNAL_TIMEOUT_MILLIS', '3'],
  ['UPSTREAM_RATIO', '0,5'],
  ['STRATIFY', 'route:deep'],
  ['STRATIFY', 'latency:500:100'],
  ['STRATIFY', 'attribute:'],
  ['STRATIFY', 'constructor'],
  ['WEIGHT', 'error:0'],
])('refuses %s=%j', (name, text) => {
  expect(read(name, text)).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining(`OTEL_RESERVOIR_${name} is ignored`)]);
});

it.each([
  ['WINDOW_MILLIS', '300', 300, 'is read as 300 milliseconds. Give its unit, as 300s or 300ms'],
  ['DRY_RUN', 'ture', true, 'is read as true, which drops nothing'],
  ['LOGS_SAMPLE_BELOW', '20', 'debug', "is read as pino's debug"],
  ['WEIGHT_ATTRIBUTES', 'jaeger;tempo', ['tempo'], 'is ignored for one item'],
  ['EXCLUDE', 'kind:clinet, /ready', ['/ready'], 'is ignored for one item'],
  ['EXCLUDE', 'healthz readyz', ['healthz readyz'], 'has the span name "healthz readyz"'],
  ['EXCLUDE', '/healthz ready', ['/healthz ready'], 'has the span name'],
])('says how it reads %s=%j', (name, text, value, remark) => {
  expect(read(name, text)).toEqual(value);
  expect(warnings).toEqual([expect.stringContaining(`OTEL_RESERVOIR_${name} ${remark}`)]);
});

const slowFailure = { hasError: true, durationMillis: 800 } as Trace;

it.each([
  ['STRATIFY', 'Error, latency:100:1s', 'error <=1000ms'],
  ['STRATIFY', 'errors latency: 100 ms :1 s', 'error <=1000ms'],
  ['STRATIFY', '[error, error]', 'error'],
  ['WEIGHT', 'error', 10],
  ['WEIGHT', 'ERROR:3, duration:200ms', 12],
  ['WEIGHT', 'duration:10:50', 50],
])('builds %s=%j', (name, text, result) => {
  expect(read(name, text)(slowFailure)).toBe(result);
});

it('keeps the good terms of a list, and names the bad one', () => {
  expect(read('STRATIFY', 'eror,latency:100')(slowFailure)).toBe('>100ms');
  expect(warnings).toEqual([expect.stringMatching(/STRATIFY is ignored for one item.*"eror"$/)]);
});

it('names a setting that does nothing without another', () => {
  vi.stubEnv('OTEL_RESERVOIR_SHARE', 'sqrt');
  vi.stubEnv('OTEL_RESERVOIR_FLEET_COMPLETE_TRACES', 'true');
  const settings = fromEnvironment();
  const stratify = () => '';
  expect(settings.build(PROCESSOR, { stratify }, Object.keys)).toEqual(['share', 'stratify']);
  expect(settings.build(PROCESSOR, {}, Object.keys)).toEqual([]);
  settings.warnOfUnread([FLEET]);
  expect(warnings).toEqual([
    'otel-reservoir: OTEL_RESERVOIR_SHARE is ignored: it needs OTEL_RESERVOIR_STRATIFY',
    'otel-reservoir: OTEL_RESERVOIR_FLEET_COMPLETE_TRACES is ignored: it needs OTEL_RESERVOIR_REDIS_URL',
  ]);
});

it('suggests the name that a shortened one may stand for', () => {
  vi.stubEnv('OTEL_RESERVOIR_WINDOW', '10s');
  fromEnvironment().warnOfUnknown([PROCESSOR, MODE]);
  expect(warnings).toEqual([expect.stringContaining('mean OTEL_RESERVOIR_WINDOW_MILLIS?')]);
});

it('hands the SDK its own variables as it expects them', () => {
  vi.stubEnv('OTEL_LOG_LEVEL', 'Warning');
  vi.stubEnv('OTEL_PROPAGATORS', 'tracecontext baggage; b3 # for the mesh');
  vi.stubEnv('OTEL_EXPORTER_OTLP_ENDPOINT', 'http://127.0.0.1:1 # ours');
  vi.stubEnv('OTEL_SERVICE_NAME', 'shop #2');
  vi.stubEnv('OTEL_BLRP_SCHEDULE_DELAY', '10');
  withTidyEnvironment(() => {
    logLevel();
    expect({ ...process.env }).toMatchObject({
      OTEL_LOG_LEVEL: 'warn',
      OTEL_PROPAGATORS: 'tracecontext,baggage,b3',
      OTEL_EXPORTER_OTLP_ENDPOINT: 'http://127.0.0.1:1',
      OTEL_SERVICE_NAME: 'shop #2',
    });
    expect(fromEnvironment().read(LOGS)).toEqual({ scheduledDelayMillis: 10 });
  });
  expect(warnings).toEqual([]);
});

it('finds a name behind a byte-order mark, and leaves the environment as it was', () => {
  vi.stubEnv('\uFEFFOTEL_RESERVOIR_TRACES_PER_WINDOW', '"7"');
  const before = { ...process.env };
  const options = withTidyEnvironment(() => {
    process.env.OTEL_METRICS_EXPORTER = 'none';
    return fromEnvironment().read(PROCESSOR);
  });
  expect(options).toEqual({ tracesPerWindow: 7 });
  expect({ ...process.env }).toEqual(before);
});

it('never prints a Redis URL', () => {
  vi.stubEnv('OTEL_RESERVOIR_REDIS_URL', 'user:hunter2@127.0.0.1');
  expect(fromEnvironment().read(REDIS)).toEqual({});
  expect(warnings).toEqual([expect.stringMatching(/REDIS_URL is ignored.* URL$/)]);
});

it('warns of an HTTP endpoint without a scheme', () => {
  vi.stubEnv('OTEL_EXPORTER_OTLP_TRACES_ENDPOINT', 'collector:4318');
  expect(otlpProtocol('TRACES')).toBe('http/protobuf');
  expect(warnings).toEqual([expect.stringContaining('OTEL_EXPORTER_OTLP_TRACES_ENDPOINT must')]);
});

// Names follow from option names, so this also keeps a rename from taking a variable away.
it('has exactly the variables that the manual lists', () => {
  const page = readFileSync(new URL('../../../docs/reference/options.md', import.meta.url), 'utf8');
  const listed = [...page.matchAll(/\| `(OTEL_RESERVOIR_\w+)` +\|/g)].map((match) => match[1]);
  for (const name of listed) vi.stubEnv(name, 'x');
  const settings = fromEnvironment();
  settings.warnOfUnknown(ALL_GROUPS);
  expect(warnings).toEqual([]);
  expect(new Set(listed).size).toBe(ALL_GROUPS.flatMap((group) => settings.keysOf(group)).length);
});
