import { ROOT_CONTEXT, SpanStatusCode, trace } from '@opentelemetry/api';
import { ProtobufTraceSerializer } from '@opentelemetry/otlp-transformer';
import { resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { quickOrLong } from '../../../test/support/form.ts';
import { caller, MemoryExporter, seededIds } from '../../../test/support/service.ts';
import { sum } from '../../../test/support/statistics.ts';

useFakeTime();

const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const entries = (count, make) => Object.fromEntries(many(count, (i) => [`key.${i}`, make(i)]));
const link = trace.getSpanContext(caller('a'.repeat(32), 'vendor=value'));

/** What is done to each span. */
const SHAPES = {
  nothing: () => {},
  numbers: (span) => span.setAttributes(entries(30, (i) => [i, -i, i / 7, 2 ** 40, true][i % 5])),
  'short texts': (span) => span.setAttributes(entries(20, (i) => 'x'.repeat(i))),
  'other scripts': (span) => span.updateName('注文').setAttribute('ключ', '語é😀'.repeat(200)),
  arrays: (span) => span.setAttributes({ a: many(100, String), b: many(100, (i) => i * 1e3) }),
  'bare events': (span) => many(50, () => span.addEvent('e')),
  'events with attributes': (span) => many(20, (i) => span.addEvent('token', { i, text: 'word' })),
  links: (span) => span.addLinks(many(20, (i) => ({ context: link, attributes: { i } }))),
  failures: (span) => span.setStatus({ code: SpanStatusCode.ERROR, message: 'x'.repeat(300) }),
};

/** One window. Returns the size that was reported, and those of the requests that were made. */
async function send(options, { traces, children = 0, fill = SHAPES.nothing, resource = {} }) {
  captureDiag();
  const exporter = new MemoryExporter();
  const requests = [];
  exporter.fail = (spans) =>
    void requests.push(ProtobufTraceSerializer.serializeRequest(spans).length);
  let reported;
  const onWindow = ({ bytes }) => (reported ??= bytes.kept);
  const processor = new ReservoirSpanProcessor({ exporter, onWindow, ...options });
  const tracer = new BasicTracerProvider({
    spanProcessors: [processor],
    idGenerator: seededIds(1),
    resource: resourceFromAttributes(resource),
  }).getTracer('test', '1.0.0');
  for (let i = 0; i < traces; i++) {
    const root = tracer.startSpan('a');
    const context = trace.setSpan(ROOT_CONTEXT, root);
    for (const span of [...many(children, () => tracer.startSpan('b', {}, context)), root]) {
      fill(span);
      span.end();
    }
  }
  await pass();
  await processor.shutdown();
  return { reported, requests, sent: sum(requests) };
}

const withinTenPercent = (ratio: number) => ratio >= 0.9 && ratio <= 1.1;

const TRACES = quickOrLong([50, 333], [50, 100, 200, 333]);

describe.each(TRACES)('of %i traces, the reported size is within 10%', (traces) => {
  it.each(Object.entries(SHAPES))('for spans with %s', async (_, fill) => {
    const { reported, sent } = await send({}, { traces, children: 1, fill });
    expect(reported / sent).toSatisfy(withinTenPercent);
  });

  it.each([
    ['one bare span', {}],
    ['a salt', { salt: 'pepper' }],
    ['a sampler in front', { upstreamRatio: 0.3 }],
    ['weight attributes', { weightAttributes: ['honeycomb', 'tempo', 'azure'] }],
    ['a long stratum name', { stratify: () => '語'.repeat(250) }],
    ['long names that overflow', { stratify: ({ root }) => root.spanContext().spanId.repeat(9) }],
    ['traces that are cut', { maxSpansPerTrace: 2 }, 3],
  ])('with %s', async (_, options, children = 0) => {
    const { reported, sent } = await send(options, { traces, children });
    expect(reported / sent).toSatisfy(withinTenPercent);
  });
});

it.each([
  ['small traces', {}, { traces: 2000, children: 4 }],
  ['traces of which a request holds one', {}, { traces: 40, children: 259 }],
  ['small requests', { maxExportBatchSize: 20 }, { traces: 1000, children: 4 }],
  ['requests bound by bytes', { maxExportBatchBytes: 30_000 }, { traces: 2000, children: 4 }],
  ['a trace that is cut to fit', {}, { traces: 1, children: 9000 }],
])('sends bytesPerWindow to within 10%, with a resource of 20 kB and %s', async (_, more, load) => {
  const resource = { 'process.command_args': 'x'.repeat(20_000) };
  const { sent } = await send({ bytesPerWindow: 1e6, ...more }, { ...load, resource });
  expect(sent / 1e6).toSatisfy(withinTenPercent);
});

it('keeps each request within maxExportBatchBytes, but for a span that is larger', async () => {
  let spans = 0;
  const fill = (span) => span.setAttribute('text', 'x'.repeat(++spans === 50 ? 80_000 : 3000));
  const resource = { large: 'x'.repeat(10_000) };
  const load = { traces: 5, children: 29, fill, resource };
  const { requests } = await send({ maxExportBatchBytes: 50_000 }, load);
  expect(requests.filter((bytes) => bytes > 50_000)).toEqual([expect.closeTo(90_000, -3)]);
  // 12 spans fit in a request, so each trace takes three, and the large span one more.
  expect(requests).toHaveLength(16);
});
