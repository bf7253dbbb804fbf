// What the preload prints, in real processes.
import { describe, expect, it } from 'vitest';
import { CHECKOUT, exemplarsOf, IMPORT, runApp, startApp } from './support/app.ts';
import { firstOrAll } from './support/form.ts';

const WORKER = [...IMPORT, 'apps/worker.mjs'];
const SMALL = { OTEL_RESERVOIR_TRACES_PER_WINDOW: '6', OTEL_RESERVOIR_STRATIFY: 'error' };
const DEFAULT_LOG = { OTEL_RESERVOIR_LOG: '' };
const script = (code: string) => [
  ...IMPORT,
  '--eval',
  `const { diag, trace } = require('@opentelemetry/api'); const tracer = trace.getTracer('app'); ${code}`,
];
const linesOf = (stderr: string) => stderr.trimEnd().split('\n');

describe('at start', () => {
  it('gives the plan and the first acknowledgement, with no secret', async () => {
    const { receiver, stderr } = await runApp(CHECKOUT, WORKER, (url) => ({
      ...SMALL,
      ...DEFAULT_LOG,
      OTEL_RESERVOIR_BYTES_PER_WINDOW: '50MB',
      OTEL_RESERVOIR_WINDOW_MILLIS: '480h',
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${url.replace('//', '//me:secret@')}/secret/v1/traces?key=secret`,
      OTEL_EXPORTER_OTLP_HEADERS: 'x-key=secret',
    }));
    const destination = `${receiver.url}/…/v1/traces (http/json)`;
    expect(linesOf(stderr.replace(/at [\d:]{8} UTC, in [\d.]+ \w+/, 'SOON'))).toEqual([
      `otel-reservoir: keeping up to 6 traces, 50 MB every 480 h; strata: error; sending to ${destination}; first traces leave SOON`,
      `otel-reservoir: the first export to ${destination} was acknowledged`,
    ]);
  });

  it.each(
    firstOrAll(1, [
      [200, 'was acknowledged'],
      [401, 'failed: status 401'],
    ]),
  )('gives the outcome of a first export at exit: %i', async (status, outcome) => {
    const code = `tracer.startSpan('work').end(); process.exit(7);`;
    const app = await startApp(CHECKOUT, script(code), DEFAULT_LOG);
    app.receiver.answer = () => status;
    expect(linesOf((await app.ended).stderr)[1]).toBe(
      `otel-reservoir: the first export to ${app.receiver.url}/v1/traces (http/json) ${outcome}`,
    );
  });

  it('says why the first export failed', async () => {
    const app = await startApp(CHECKOUT, WORKER, DEFAULT_LOG);
    app.receiver.answer = () => 401;
    expect((await app.ended).stderr).toMatch(
      /^otel-reservoir: the first export .* failed: .*Unauthorized/m,
    );
  });

  it.each(
    firstOrAll(1, [{ OTEL_RESERVOIR_LOG: 'Off' }, { ...DEFAULT_LOG, OTEL_LOG_LEVEL: 'none' }]),
  )('is silent with %j', async (variables) =>
    expect((await runApp(CHECKOUT, WORKER, variables)).stderr).toBe(''),
  );
});

describe("a window's table", () => {
  it('has each stratum, and the spans and bytes', async () => {
    const { stderr } = await runApp(CHECKOUT, WORKER, { ...SMALL, OTEL_RESERVOIR_LOG: 'windows' });
    expect(linesOf(stderr).slice(1, 5)).toEqual([
      expect.stringMatching(
        /^otel-reservoir: window to [\d:]{8} UTC: kept 6 of 42 traces, 12 of 84 spans, [\d.]+ kB of [\d.]+ kB$/,
      ),
      '        seen      kept  failures  stratum',
      '           2         2         2  error',
      '          40         4         0  ok',
    ]);
  });

  it('shows the rare requests of auto strata above busier ones', async () => {
    const code = `
      const run = (name, millis) =>
        tracer.startSpan(name, { startTime: [1, 0], attributes: { 'tenant.id': 'a' } }).end([1, millis * 1e6]);
      for (let i = 0; i < 300; i++) run('job' + (i % 30), 10);
      run('job7', 400);
      tracer.startActiveSpan('mail', (root) => {
        tracer.startSpan('send', { attributes: { 'error.type': 'EPIPE' } }).setStatus({ code: 2 }).end();
        root.end();
      });`;
    const { stderr } = await runApp(CHECKOUT, script(code), {
      OTEL_RESERVOIR_LOG: 'windows',
      OTEL_RESERVOIR_STRATIFY: 'auto,attribute:tenant.id',
    });
    expect(
      linesOf(stderr)
        .filter((line) => line.startsWith('  '))
        .slice(1, 3),
    ).toEqual([
      '           1         1         0  shop job7 slow 16x tenant.id="a"',
      '           1         1         0  shop mail handled EPIPE tenant.id=',
    ]);
  });

  it("stays small, names losses, and keeps users' text on its line", async () => {
    const code = `
      const of = (job) => ({ attributes: { job } });
      tracer.startSpan('job', of('a\\notel-reservoir: forged\\u001b[2J\\u009b\\u202e\\u2028')).setStatus({ code: 2 }).end();
      for (let i = 0; i < 30; i++) tracer.startSpan('job', of('job' + i)).end();
      tracer.startActiveSpan('job', of('job0'), (root) => {
        for (let i = 0; i < 5; i++) tracer.startSpan('step').end();
        root.end();
      });`;
    const { stderr } = await runApp(CHECKOUT, script(code), {
      OTEL_RESERVOIR_LOG: 'windows',
      OTEL_RESERVOIR_STRATIFY: 'attribute:job',
      OTEL_RESERVOIR_MAX_SPANS_PER_TRACE: '3',
    });
    const rows = linesOf(stderr).filter((line) => line.startsWith('  '));
    expect(rows[1]).toContain('a\\notel-reservoir: forged\\u001b[2J\\u{9b}\\u{202e}\\u{2028}');
    expect(rows.slice(20)).toEqual([
      '          12        12         0  (12 more strata)',
      '  lost: 3 spans (span_limit)',
    ]);
  });
});

it('a dry run exports everything unchanged, and says what it would have saved', async () => {
  const { receiver, stderr } = await runApp(CHECKOUT, WORKER, {
    ...SMALL,
    ...DEFAULT_LOG,
    OTEL_RESERVOIR_DRY_RUN: 'true',
    OTEL_RESERVOIR_HEAD_SAMPLER: 'true',
    OTEL_BSP_MAX_EXPORT_BATCH_SIZE: '42',
  });
  expect(receiver.spans()).toHaveLength(84);
  expect(receiver.bodies('/v1/traces')).toHaveLength(2);
  expect(receiver.bodies('/v1/traces').join()).not.toMatch(/sampling\.|th:/);
  expect(exemplarsOf(receiver).dead).toBe(0);
  expect(stderr).toMatch(/^otel-reservoir: dry run: sending every span to http/);
  expect(stderr).toMatch(
    /would have kept 6 of 42 traces, 12 of 84 spans, .* saved 85.7% of the spans/,
  );
  expect(stderr).toContain('was acknowledged');
});

it.each(
  firstOrAll(1, [
    [{}, 1, 9],
    [{ OTEL_LOG_LEVEL: 'warn' }, 500, 26],
  ]),
)("with %j, others' warnings give %i + %i lines and ours all show", async (variables, a, b) => {
  const code = `
    for (let i = 0; i < 500; i++) diag.warn('ended span ' + tracer.startSpan('x').spanContext().spanId);
    for (const letter of 'abcdefghijklmnopqrstuvwxyz') diag.error('fault ' + letter);
    diag.warn('otel-reservoir: ours');`;
  const lines = linesOf((await runApp(CHECKOUT, script(code), variables)).stderr);
  const starting = (text: string) => lines.filter((line) => line.startsWith(text)).length;
  expect([starting('ended'), starting('fault'), starting('otel-reservoir: ours')]).toEqual([
    a,
    b,
    1,
  ]);
  expect(starting('otel-reservoir: repeats')).toBe(a === 1 ? 1 : 0);
});
