// Real loggers under the preload, through their instrumentations and over OTLP.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { IMPORT, startApp, strataOf } from '../support/app.ts';
import type { Project } from '../support/install.ts';
import { readBlocks } from '../support/samples.ts';

type App = Awaited<ReturnType<typeof startApp>>;

const items = (count: number) => Array.from({ length: count }, (_, id) => `/items/${id}`);

const start = (project: Project, logger: string, variables = {}) =>
  startApp(project, [...IMPORT, 'apps/logger.cjs', logger], {
    OTEL_RESERVOIR_SAMPLE_LOGS: 'true',
    OTEL_RESERVOIR_TRACES_PER_WINDOW: '5',
    // Only an ending sends the records that are not sampled.
    OTEL_BLRP_SCHEDULE_DELAY: '600000',
    ...variables,
  });

/** For each body: the lines that arrived, the sum of their counts, and how many have a stored span. */
function linesOf({ receiver }: App) {
  const stored = new Set(receiver.spans().map(({ spanId }) => spanId));
  const totals: Record<string, number[]> = {};
  for (const { body, attributes = [], spanId } of receiver
    .bodies('/v1/logs')
    .flatMap((request) => JSON.parse(request.toString()).resourceLogs)
    .flatMap(({ scopeLogs }) => scopeLogs.flatMap(({ logRecords }) => logRecords))) {
    const count = attributes.find(({ key }) => key === 'sampling.adjusted_count')?.value;
    const total = (totals[body.stringValue] ??= [0, 0, 0]);
    total[0]++;
    total[1] += Number(count?.intValue ?? count?.doubleValue ?? 0);
    total[2] += Number(stored.has(spanId));
  }
  return totals;
}

const AUTO = { OTEL_RESERVOIR_STRATIFY: 'auto', OTEL_RESERVOIR_TRACES_PER_WINDOW: '20' };
const WITH_ERRORS = items(60).map((path, id) => (id % 20 ? path : `${path}?declined=1`));
const SAMPLED = { listening: [1, 0, 0], looking: [5, 40, 5], found: [5, 40, 5] };
const UNSAMPLED = { listening: [1, 0, 0], looking: [40, 0, 40], found: [40, 0, 40] };

export function testSampledLogs(project: Project, loggers: string[]) {
  it.each(loggers)("sends %s's lines with their traces, and prints all", async (logger) => {
    const app = await start(project, logger, { OTEL_RESERVOIR_LOG: 'windows' });
    await app.get(...items(40));
    const { signal, stdout, stderr } = await app.signal();
    expect([signal, linesOf(app)]).toEqual(['SIGTERM', SAMPLED]);
    expect(stdout.match(/"looking"/g)).toHaveLength(40);
    expect(stderr).toMatch(/logs: kept 11 of 81 lines, .*B of .*B; 1 of those kept .*sampled\n/);
  });
}

export function testLogsAtExit(project: Project, endings: [how: string, code: number][]) {
  it.each(endings)("sends the last lines, the request's own too, at its %s", async (how, code) => {
    const app = await start(project, 'pino');
    await app.get(...items(40));
    await app.get(`/end/${how}`).catch(() => undefined);
    expect((await app.ended).code).toBe(code);
    expect(linesOf(app)).toEqual({
      listening: [1, 0, 0],
      looking: [4, expect.any(Number), 4],
      found: [4, expect.any(Number), 4],
      'last words': [1, 1, 1],
      'last warning': [1, 0, 1],
    });
  });
}

export function testLoggedErrors(project: Project, rows: [logger: string, sampled: boolean][]) {
  it.each(rows)('stores requests that log an error with %s (sampled: %s)', async (logger, on) => {
    const app = await start(project, logger, {
      OTEL_RESERVOIR_SAMPLE_LOGS: String(on),
      ...AUTO,
    });
    await app.get(...WITH_ERRORS);
    await app.signal();
    const { failed, found } = linesOf(app);
    expect(failed).toEqual([3, 0, 3]);
    expect(found[0]).toBe(on ? 20 : 60);
    const handled = Object.keys(strataOf(app.receiver)).filter((name) => /handled/.test(name));
    expect(handled).toEqual([expect.not.stringContaining('card')]);
  });
}

export function testUnsampledLogs(project: Project) {
  const off = { OTEL_RESERVOIR_SAMPLE_LOGS: '' };

  it('sends every line as it is, and the FATAL one before process.exit(1)', async () => {
    await expectAllAtExit(await start(project, 'pino', off));
  });

  it('stores requests that log an error when no logs are exported', async () => {
    await expectErrorsHeard(
      await start(project, 'pino', { ...off, ...AUTO, OTEL_LOGS_EXPORTER: 'none' }),
    );
  });
}

async function expectAllAtExit(app: App) {
  await app.get(...items(2));
  await app.get('/fatal').catch(() => undefined);
  expect((await app.ended).code).toBe(1);
  const lines = { listening: [1, 0, 0], looking: [2, 0, 2], found: [2, 0, 2] };
  expect(linesOf(app)).toEqual({ ...lines, 'giving up': [1, 0, 1] });
}

async function expectErrorsHeard(app: App) {
  await app.get(...WITH_ERRORS);
  await app.signal();
  const handled = Object.entries(strataOf(app.receiver)).filter(([name]) => /handled/.test(name));
  expect([handled.map(([, counts]) => counts), linesOf(app)]).toEqual([[[3, 3]], {}]);
}

function testLogsDryRun(project: Project) {
  it('sends every line in a dry run, and prints what it would have saved', async () => {
    const variables = { OTEL_RESERVOIR_DRY_RUN: 'true', OTEL_RESERVOIR_LOG: '' };
    const app = await start(project, 'pino', variables);
    await app.get(...items(40));
    const { stderr } = await app.signal();
    expect(linesOf(app)).toEqual(UNSAMPLED);
    expect(stderr).toMatch(/logs: would have kept 11 of 81 lines, .* saved 86.4% of the lines and/);
  });
}

export function testLogs(project: Project, loggers = ['pino', 'winston']) {
  testSampledLogs(project, loggers);
  testLogsAtExit(project, [
    ['crash', 1],
    ['exit', 7],
  ]);
  testLoggedErrors(
    project,
    loggers.flatMap((logger) => [true, false].map((on): [string, boolean] => [logger, on])),
  );
  testUnsampledLogs(project);
  testLogsDryRun(project);
}

export function testLogsInFile(project: Project) {
  // Its endpoints are `${OTEL_EXPORTER_OTLP_ENDPOINT}`, with no default, so they reach only ours.
  const [traces, logs] = ['docs/setup.md', 'docs/logs.md'].map((name) =>
    readBlocks()
      .find(({ page, language }) => page === name && language === 'yaml')!
      .code.replace(/^( *)endpoint: \$\{OTEL_EXPORTER_OTLP_ENDPOINT}.*$/m, '$&\n$1encoding: json'),
  );
  const small = traces
    .replace(/traces_per_window: \d+/, 'traces_per_window: 5')
    .replace(/window_millis: \d+/, `window_millis: ${2 ** 31 - 1}`)
    .replace(/^ *stratify:.*\n/m, '');
  const stock = traces.replace(/- reservoir:[^]*?(?=\n *exporter:)/, '- batch:');

  const startWith = async (yaml: string) => {
    await writeFile(join(project.cwd, 'logs.yaml'), yaml);
    return start(project, 'pino', { OTEL_CONFIG_FILE: 'logs.yaml' });
  };

  it.each([
    ['follow their traces', small, SAMPLED],
    ['are all sent without a budget', stock, UNSAMPLED],
  ])("logs under the manual's file %s", async (_, yaml, expected) => {
    const app = await startWith(`${yaml}\n${logs}`);
    await app.get(...items(40));
    await app.signal();
    expect(linesOf(app)).toEqual(expected);
  });

  it("sends the lines of the file's batch processor at exit", async () => {
    const batch = logs.replace(/- reservoir:\n( *).*/, '- batch:\n$1schedule_delay: 600000');
    await expectAllAtExit(await startWith(`${small}\n${batch}`));
  });

  it('stores requests that log an error under a file without logs', async () => {
    await expectErrorsHeard(
      await startWith(traces.replace(/window_millis: \d+/, `window_millis: ${2 ** 31 - 1}`)),
    );
  });
}
