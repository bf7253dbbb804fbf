import { SpanStatusCode } from '@opentelemetry/api';
import { BasicTracerProvider, SamplingDecision } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor, type Trace } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import {
  caller,
  countOf,
  MemoryExporter,
  otField,
  service,
  totalCount,
  traceIdOf,
  traceIds,
} from '../../../test/support/service.ts';

useFakeTime();

const decisionOf = (span) => `${traceIdOf(span)} ${countOf(span)} ${otField(span, 'th')}`;
const decisions = (spans) => new Set(spans.map(decisionOf));

it('waits for a child that ends after its root, and sees its error', async () => {
  const offered: Trace[] = [];
  const { begin, child } = service({ weight: (trace) => offered.push(trace) });
  const root = begin();
  const handler = child(root);
  root.end([root.startTime[0] + 2, root.startTime[1]]);
  await pass(1000);
  expect(offered).toEqual([]);
  handler.setStatus({ code: SpanStatusCode.ERROR }).end();
  await pass(1000);
  expect(offered).toMatchObject([
    { root, spans: [root, handler], hasError: true, durationMillis: 2000 },
  ]);
});

it('offers a trace with stragglers at the boundary, and they follow hours later', async () => {
  const { begin, child, exporter } = service({ tracesPerWindow: 3 });
  const stragglers = Array.from({ length: 30 }, () => {
    const root = begin();
    const straggler = child(root);
    root.end();
    return straggler;
  });
  await pass();
  const roots = exporter.take();
  expect(roots).toHaveLength(3);
  await pass(300 * WINDOW);
  for (const span of stragglers) span.end();
  await pass();
  expect(exporter.spans).toHaveLength(3);
  expect(decisions(exporter.spans)).toEqual(decisions(roots));
});

it.each([0, 1, 4])(
  'background work that starts %i windows later takes no place',
  async (windows) => {
    const { requests, child, exporter } = service({ tracesPerWindow: 3 });
    const roots = requests(30);
    await pass(windows * WINDOW);
    for (const root of roots) child(root).end();
    await pass();
    expect(exporter.spans).toHaveLength(6);
    expect(decisions(exporter.spans).size).toBe(3);
    expect(totalCount(exporter.spans)).toBe(60);
  },
);

it.each([0, 2])('a trace that enters again %i windows later counts once', async (windows) => {
  const seen = [];
  const { requests, request, exporter } = service({
    tracesPerWindow: 3,
    onWindow: (w) => seen.push(w.seen),
  });
  const ids = requests(30).map(traceIdOf);
  await pass(windows * WINDOW);
  for (const id of ids) request({ parent: caller(id), children: 1 });
  await pass();
  expect(exporter.spans).toHaveLength(9);
  expect(decisions(exporter.spans).size).toBe(3);
  expect(seen.filter(Boolean)).toEqual([30]);
});

it('lets traces compete again past the horizon', async () => {
  const { requests, request, exporter } = service({
    tracesPerWindow: 3,
    lateSpanHorizonMillis: WINDOW,
  });
  const ids = requests(30).map(traceIdOf);
  await pass(4 * WINDOW);
  exporter.take();
  for (const id of ids.slice(0, 12)) request({ parent: caller(id) });
  await pass();
  expect(exporter.spans.map(countOf)).toEqual([4, 4, 4]);
});

it('takes a span with a hand-built parent as a local root', async () => {
  const { request, exporter } = service({ stratify: ({ root }) => root.name });
  request({
    parent: caller('ab'.repeat(16), undefined, { isRemote: undefined }),
    route: '/job',
    children: 1,
  });
  await pass();
  expect(exporter.spans.map((span) => span.attributes['sampling.stratum'])).toEqual([
    undefined,
    'GET /job',
  ]);
});

it('keeps a trace whole when its root spans several windows', async () => {
  const { begin, child, exporter } = service();
  const root = begin();
  child(root).end();
  await pass(2 * WINDOW);
  expect(exporter.spans).toEqual([]);
  root.end();
  await pass();
  expect(exporter.spans).toHaveLength(2);
});

it('ignores spans that are recorded but not sampled', async () => {
  const exporter = new MemoryExporter();
  const provider = new BasicTracerProvider({
    spanProcessors: [new ReservoirSpanProcessor({ exporter })],
    sampler: {
      shouldSample: (_context, _id, name) => ({
        decision:
          name === 'sampled' ? SamplingDecision.RECORD_AND_SAMPLED : SamplingDecision.RECORD,
      }),
    },
  });
  for (const name of ['recorded', 'sampled']) provider.getTracer('test').startSpan(name).end();
  await provider.shutdown();
  expect(exporter.spans.map((span) => span.name)).toEqual(['sampled']);
});

it('exports the ended spans of unfinished traces at shutdown', async () => {
  const { begin, child, processor, exporter } = service();
  const root = begin();
  child(root).end();
  begin();
  await processor.shutdown();
  expect(traceIds(exporter.spans)).toEqual(traceIds([root]));
});
