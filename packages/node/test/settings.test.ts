import { readFileSync } from 'node:fs';
import type { Trace } from 'otel-reservoir';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { otlpProtocol } from '../src/otlp.ts';
import { fromEnvironment, withTidyEnvironment } from '../src/settings/environment.ts';
import { ALL_GROUPS, PROCESSOR, REDIS } from '../src/settings/groups.ts';

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
});
afterEach(() => void vi.unstubAllEnvs().restoreAllMocks());

function read(name: string, text: string) {
  vi.stubEnv(`OTEL_RESERVOIR_${name}`, text);
  return withTidyEnvironment(() => Object.values(fromEnvironment().read(PROCESSOR))[0]);
}

it.each([
  ['TRACES_PER_WINDOW', ' "250" \r', 250],
  ['TRACES_PER_WINDOW', "' 10_000 '", 10_000],
  ['TRACES_PER_WINDOW', '1e3', 1000],
  ['TRACES_PER_WINDOW', '""\r', undefined],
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
  ['SHARE', 'Equal', undefined],
])('reads %s=%j', (name, text, value) => {
  expect([read(name, text), warnings]).toEqual([value, []]);
});

it.each([
  ['TRACES_PER_WINDOW', '1,000'],
  ['TRACES_PER_WINDOW', '1.000'],
  ['TRACES_PER_WINDOW', '1 000'],
  ['TRACES_PER_WINDOW', '0x10'],
  ['TRACES_PER_WINDOW', '100 # a minute'],
  ['BYTES_PER_WINDOW', '1,5MB'],
  ['BYTES_PER_WINDOW', '50 megs'],
  ['BYTES_PER_WINDOW', '50iB'],
  ['WINDOW_MILLIS', '60.000ms'],
  ['WINDOW_MILLIS', '1 day'],
  ['UPSTREAM_RATIO', '0,5'],
  ['STRATIFY', 'none,route'],
  ['STRATIFY', 'route:deep'],
  ['STRATIFY', 'latency:500:100'],
  ['STRATIFY', 'attribute:'],
  ['STRATIFY', 'constructor'],
  ['WEIGHT', 'error:0'],
])('refuses %s=%j', (name, text) => {
  expect(read(name, text)).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining(`OTEL_RESERVOIR_${name} is ignored`)]);
});

const slowFailure = { hasError: true, durationMillis: 800 } as Trace;

it.each([
  ['STRATIFY', 'Error, latency:100:1s', 'error <=1000ms'],
  ['WEIGHT', 'error', 10],
  ['WEIGHT', 'ERROR:3, duration:200ms', 12],
  ['WEIGHT', 'duration:10:50', 50],
])('builds %s=%j', (name, text, result) => {
  expect(read(name, text)(slowFailure)).toBe(result);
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
  fromEnvironment().warnOfUnknown(ALL_GROUPS);
  expect(warnings).toEqual([]);
  expect(new Set(listed).size).toBe(ALL_GROUPS.flatMap((g) => Object.keys(g.parsers)).length);
});
