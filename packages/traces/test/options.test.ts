import { byRoute, ReservoirSpanProcessor, weightByError } from 'otel-reservoir';
import { describe, expect, it } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { countOf, MemoryExporter, service } from '../../../test/support/service.ts';

useFakeTime();

describe.each([
  'tracesPerWindow',
  'windowMillis',
  'maxOpenTraces',
  'maxSpansPerTrace',
  'maxBufferedSpans',
  'maxTraceAgeMillis',
  'lateSpanHorizonMillis',
  'maxRememberedTraces',
  'maxQueueSize',
  'maxExportBatchSize',
  'exportTimeoutMillis',
  'flushTimeoutMillis',
])('%s', (name) => {
  it.each([0, -1, 1.5, NaN, Infinity, '10', null])('refuses %o', (value) => {
    expect(() => service({ [name]: value })).toThrow(
      new RegExp(`^${name} must be an integer .*, got "?${value}"?$`),
    );
  });
});

it.each([
  [
    { windowMillis: 2 ** 31 },
    'windowMillis must be an integer from 1 to 2147483647, got 2147483648',
  ],
  [{ tracesPerWindow: 10, maxStrata: 10 }, 'maxStrata must be an integer from 0 to 9, got 10'],
  [
    { maxBufferedSpans: 10, maxSpansPerTrace: 11 },
    'maxSpansPerTrace must be an integer from 1 to 10, got 11',
  ],
  [{ stratify: 'route' }, 'stratify must be a function, got "route"'],
  [{ exporter: {} }, 'exporter must be a SpanExporter (with export, shutdown), got an object'],
  [{ upstreamRatio: 10 }, 'upstreamRatio must be a number above 0 and at most 1, got 10'],
  [{ salt: '' }, 'salt must be a string that is not empty, got ""'],
  [
    { weightAttributes: ['jaeger'] },
    'weightAttributes must be an array of "honeycomb", "tempo", "azure", got "jaeger"',
  ],
  [
    { selfObsMeterProvider: 1 },
    'selfObsMeterProvider must be a MeterProvider (with getMeter), got 1',
  ],
])('refuses %o', (options, message) => {
  expect(() => service(options)).toThrow(message);
});

it('refuses an exporter in place of the options', () => {
  expect(() => new ReservoirSpanProcessor(new MemoryExporter())).toThrow(
    'an object such as { exporter }',
  );
});

it('warns of a misspelt option', () => {
  const messages = captureDiag();
  service({ tracesPerMinute: 5 });
  expect(messages).toEqual(['otel-reservoir: unknown option "tracesPerMinute" is ignored']);
});

const throws = () => {
  throw new Error('boom');
};

it.each([
  ['stratify', throws],
  ['stratify', () => 7],
  ['stratify', async () => throws()],
  ['stratify', byRoute],
  ['weight', throws],
  ['weight', () => NaN],
  ['weight', () => -1],
  ['weight', () => '2'],
  ['weight', weightByError],
  ['share', throws],
  ['share', () => 0],
  ['onWindow', throws],
  ['onWindow', async () => throws()],
])('reports a bad %s once and goes on with the default', async (name, callback) => {
  const messages = captureDiag();
  const { requests, exporter } = service({ tracesPerWindow: 2, [name]: callback });
  requests(20);
  await pass();
  expect(exporter.spans.map(countOf)).toEqual([10, 10]);
  expect(messages).toEqual([expect.stringContaining(name)]);
});

it('does not throw on something that is not a span', () => {
  const messages = captureDiag();
  const { processor } = service();
  processor.onStart(undefined);
  processor.onEnd({});
  expect(messages).toEqual([expect.stringContaining('could not be processed')]);
});
