// Checks on a fake clock that each documented option has its effect, in each way of setting it.
import { InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { byError, byService } from 'otel-reservoir';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { captureDiag } from '../support/diag.ts';
import { useFakeTime } from '../support/fake-time.ts';
import recorded from './program/algorithms.json' with { type: 'json' };
import { useAlgorithms } from './program/algorithms.ts';
import { PROVIDER, READER } from './program/exemplars.ts';
import { LIMITS } from './program/limits.ts';
import { describeWindow } from './program/other-options.ts';
import { PROMETHEUS, scrapeByHandler } from './program/prometheus.ts';
import { SELECTION } from './program/selection.ts';
import { pass, within } from './program/service.ts';
import * as steering from './program/steering.ts';
import { byFile, byHand, byHandWithMetrics, bySdk } from './program/set-ups.ts';

useFakeTime();

let warnings: string[];
beforeEach(() => {
  warnings = captureDiag();
  vi.spyOn(console, 'warn').mockImplementation((message) => void warnings.push(message));
  vi.spyOn(Math, 'random').mockReturnValue(0.5);
});
afterEach(() => {
  vi.unstubAllEnvs().restoreAllMocks();
  expect(warnings.filter((text) => /unknown|ignored|deprecated/i.test(text))).toEqual([]);
});

const noMetrics = { metricExporter: undefined, metricReaders: [] };
const lastKey = (object) => Object.keys(object).at(-1);
const withoutLast = (object) => Object.fromEntries(Object.entries(object).slice(0, -1));

/** Tests that each effect is seen with its setting, and is not seen without it. */
function testEffects(way: string, effects, form: 'options' | 'variables', start) {
  const cases = effects.filter((effect) => effect[form]).map((one) => [lastKey(one[form]), one]);
  it.each(cases)(`${way}: %s`, async (_, effect) => {
    const observe = (settings) => {
      vi.clearAllTimers().setSystemTime(Date.UTC(2026, 0, 1));
      return effect.observe(start(settings, effect));
    };
    expect(await observe(effect[form])).toEqual(effect.expected);
    expect(await observe(withoutLast(effect[form]))).not.toEqual(effect.expected);
  });
}

describe('the processor', () => {
  const effects = [...SELECTION, ...LIMITS, ...steering.STEERING];
  testEffects('option', effects, 'options', (options) => byHand(options));
  testEffects('variable', effects, 'variables', (variables) => bySdk(variables, noMetrics));
  testEffects('property', effects, 'variables', (variables) => byFile(variables));

  it('reports each window', async () => {
    const reports = [];
    const onWindow = (report) => reports.push(describeWindow(report));
    const weight = ({ hasError }) => Number(!hasError);
    const service = bySdk(
      {},
      { reservoir: { tracesPerWindow: 2, stratify: byService(), weight, onWindow } },
    );
    service.serve(8);
    service.serve(1, { error: true });
    await pass();
    expect(reports).toEqual(['60000 ms, 2/8, 1 excluded, shop 2/8=0.25']);
  });

  it.each([
    [() => byHand({}), Infinity],
    [() => byHand({}, { sampler: {} }), 200],
    [() => byHand({}, { sampler: { recordFirst: 400 } }), 400],
    [() => bySdk({}), Infinity],
    [() => bySdk({}, { headSampler: true }), 200],
    [() => bySdk({}, { headSampler: { recordFirst: 400 } }), 400],
    [() => bySdk({ HEAD_SAMPLER: 'true' }), 200],
    [() => bySdk({ RECORD_FIRST: '400' }), 400],
    [() => byFile({}, { sampler: { record_first: 400 } }), 400],
  ])('has a head sampler: %s', (start, recordFirst) => {
    const sampled = start()
      .serve(1000)
      .map((root) => root.spanContext().traceFlags);
    const firstRefused = sampled.includes(0) ? sampled.indexOf(0) : Infinity;
    expect(firstRefused).toBeGreaterThanOrEqual(recordFirst);
    expect(firstRefused).toBeLessThanOrEqual(1.5 * recordFirst);
  });
});

describe('steering and reports', () => {
  it.each([
    [() => byHand({}, { sampler: {} }), false],
    [() => byHand({}, { sampler: steering.IGNORE_SAMPLED_FLAG }), true],
    [() => bySdk({}), true],
    [() => bySdk({ IGNORE_SAMPLED_FLAG: 'false' }), false],
    [() => bySdk({ IGNORE_SAMPLED_FLAG: 'true' }), true],
    [() => bySdk({}, { headSampler: steering.IGNORE_SAMPLED_FLAG }), true],
    [() => byFile({}, { sampler: { ignore_sampled_flag: true } }), true],
  ])('ignoreSampledFlag: %s', (start, recorded) => {
    expect(steering.recordsUnsampledCaller(start())).toBe(recorded);
  });

  it('update()', async () => {
    const changes = [
      { tracesPerWindow: 5 },
      { spansPerWindow: 6 },
      { tracesPerWindow: 0 },
      { spansPerWindow: Infinity },
    ];
    expect(await steering.keptAfter(changes)).toEqual([
      [true, 10],
      [true, 6],
      [false, 6],
      [true, 10],
    ]);
    expect(warnings.splice(0)).toEqual([expect.stringContaining('tracesPerWindow')]);
  });

  it('sampling.priority, and the costs, losses and failures in a report', async () => {
    const reports = [];
    const onWindow = (report) => reports.push(steering.describeCosts(report));
    const stratify = byError();
    const service = byHand({ tracesPerWindow: 5, maxSpansPerTrace: 2, stratify, onWindow });
    for (let i = 0; i < 9; i++) {
      const root = service.begin({ error: i < 3, children: i === 8 ? 2 : 0 });
      root.setAttributes({ text: 'x'.repeat(10_000), 'sampling.priority': Number(i === 7) }).end();
    }
    await pass();
    expect(service.values('sampling.stratum')).toContain('(priority)');
    const between = (least, most) => expect.toSatisfy((value) => value > least && value < most);
    expect(reports).toEqual([
      {
        spans: [6, 10],
        bytes: [between(50_000, 55_000), between(75_000, 100_000)],
        lost: { span_limit: 1 },
        failures: ['(priority): 0', 'error: 3', 'ok: 0'],
      },
    ]);
  });

  describe.each([
    ['variable', (variables) => bySdk(variables, noMetrics)],
    ['property', (variables) => byFile(variables)],
  ])('the %s', (_, start) => {
    async function run(variables) {
      const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
      const service = start({ TRACES_PER_WINDOW: '2', ...variables });
      service.serve(10);
      await pass();
      const printed = [...write.mock.calls.map(([text]) => text), ...warnings].join('\n');
      return { counts: service.values(), printed };
    }

    it.each([
      ['none', false, false],
      ['start', true, false],
      ['windows', true, true],
    ])('LOG=%s', async (LOG, lines, table) => {
      const { printed } = await run({ LOG });
      expect([printed !== '', printed.includes('2 of 10 traces')]).toEqual([lines, table]);
    });

    it('DRY_RUN', async () => {
      const { counts, printed } = await run({ DRY_RUN: 'true' });
      expect(counts).toEqual(Array(10).fill(undefined));
      expect(printed).toContain('2 of 10 traces');
    });
  });

  it('getReservoirSdk()', async () => {
    const service = bySdk({}, noMetrics);
    service.serve(1);
    await steering.runningSdk().forceFlush();
    expect(service.values()).toEqual([1]);
  });

  it.each(PROMETHEUS.map((row) => [lastKey(row[0]), ...row]))(
    'PrometheusExemplarReader: %s',
    async (_, options, effect, text) => {
      const scrapes = [await scrapeByHandler(options), await scrapeByHandler({})];
      const found = scrapes.map((scrape) => text.test(scrape));
      expect(found).toEqual([effect === 'adds', effect === 'removes']);
    },
  );
});

describe('the meter provider and its reader', () => {
  testEffects('option', PROVIDER, 'options', (options) => byHandWithMetrics(options));
  testEffects('SDK option', PROVIDER, 'options', ({ views, ...exemplars }) =>
    bySdk({}, { views, exemplars }),
  );
  testEffects('reader option', READER, 'options', (options) => byHandWithMetrics({}, options));
  testEffects('variable', [...PROVIDER, ...READER], 'variables', (variables, { options }) =>
    bySdk(variables, { views: options.views, exemplars: { exemplarAttributeFilter: () => true } }),
  );

  it('points exemplars only at stored spans, and shows other processors all of them', async () => {
    const all = new InMemorySpanExporter();
    const spanProcessors = [new SimpleSpanProcessor(all)];
    const service = bySdk({ TRACES_PER_WINDOW: '1' }, { spanProcessors });
    const jobs = service.sdk.meter.createCounter('jobs');
    for (const root of service.serve(50)) jobs.add(3, {}, within(root));
    await pass();
    const { traceId, spanId } = service.spans[0].spanContext();
    const time = [Date.UTC(2026, 0, 1) / 1000, 0];
    expect(service.points).toMatchObject([
      { value: 150, exemplars: [{ value: 3, time, traceId, spanId, filteredAttributes: {} }] },
    ]);
    expect(all.getFinishedSpans()).toHaveLength(50);
  });
});

describe('its own metrics', () => {
  class Reader extends MetricReader {
    async onForceFlush() {}
    async onShutdown() {}
  }
  const SPANS = {
    'otel_reservoir.traces.seen': 1,
    'otel_reservoir.traces.kept': 1,
    'otel_reservoir.traces.excluded': 0,
    'otel_reservoir.sampling.probability': 1,
    'otel_reservoir.spans.buffered': 0,
    'otel_reservoir.spans.exported': 1,
    'otel.sdk.processor.span.queue.size': 0,
    'otel.sdk.processor.span.queue.capacity': 55_000,
    'otel.sdk.processor.span.processed': 1,
  };
  const COSTS = {
    'otel_reservoir.spans.seen': 1,
    'otel_reservoir.spans.kept': 1,
    'otel_reservoir.bytes.seen': expect.any(Number),
    'otel_reservoir.bytes.kept': expect.any(Number),
    'otel_reservoir.bytes.buffered': 0,
  };
  const EXEMPLARS = {
    'otel_reservoir.exemplars.attached': 1,
    'otel_reservoir.exemplars.pending': 0,
  };
  const POINTS = {
    'otel_reservoir.data_points.exported': 1,
    'otel_reservoir.data_points.queued': 0,
  };

  it.each(
    [
      [(own) => byHand(own), SPANS],
      [(own) => byHand(own), COSTS],
      [
        (own) => byHand({ ...own, maxSpansPerTrace: 1 }),
        { 'otel_reservoir.spans.dropped span_limit': 1 },
        1,
      ],
      [(own) => byHandWithMetrics(own), EXEMPLARS],
      [(own) => byHandWithMetrics({}, own), POINTS],
      [
        (_, readers) => byHandWithMetrics({ readers: readers(), sdkMetricsEnabled: true }),
        { 'otel_reservoir.exemplars.pending': 0 },
      ],
      [(_, readers) => bySdk({ SELF_METRICS: 'true' }, { metricReaders: readers() }), SPANS],
    ].map(([start, expected, children = 0]) => [start, expected, children]),
  )('are published by %s', async (start, expected, children) => {
    let reader = new Reader();
    const selfObsMeterProvider = new MeterProvider({ readers: [reader] });
    const service = start({ selfObsMeterProvider }, () => [(reader = new Reader())]);
    const [root] = service.serve(1, { children });
    service.sdk.meter?.createCounter('jobs').add(1, {}, within(root));
    await pass();
    await reader.collect();
    const { scopeMetrics } = (await reader.collect()).resourceMetrics;
    const values = scopeMetrics
      .flatMap(({ metrics }) => metrics)
      .flatMap(({ descriptor: { name }, dataPoints }) =>
        dataPoints.map(({ attributes: { 'error.type': type, reason = type }, value }) => [
          reason ? `${name} ${reason}` : name,
          value,
        ]),
      );
    expect(Object.fromEntries(values)).toMatchObject(expected);
  });
});

it('the algorithms give the recorded samples from the same seeds', async () => {
  expect(await useAlgorithms()).toEqual(recorded);
});
