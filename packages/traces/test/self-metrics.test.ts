import { expect, it } from 'vitest';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { observedService } from '../../../test/support/observed-service.ts';

useFakeTime();

it("publishes its totals, under the SDK's conventions where they exist", async () => {
  const weight = ({ root }) => (root.name === 'GET /health' ? 0 : 1);
  const { requests, points } = observedService({ tracesPerWindow: 4, maxQueueSize: 6, weight });
  requests(16, { children: 1 });
  requests(3, { route: '/health' });
  await pass();

  const rows = (await points()).map(({ name, value, attributes }) => {
    const { 'otel.component.type': type, 'otel.component.name': instance, ...rest } = attributes;
    expect([type, instance]).toEqual(['reservoir_span_processor', 'reservoir_span_processor/0']);
    return [`${name} ${Object.entries(rest).flat().join('=')}`.trim(), value];
  });
  const isUnusedReason = ([name, value]) => name.includes('=') && value === 0;
  expect(rows.filter(isUnusedReason).map(([name]) => name)).toEqual(
    expect.arrayContaining([
      'otel_reservoir.spans.dropped reason=rejected',
      'otel.sdk.processor.span.processed error.type=rejected',
      'otel.sdk.processor.span.processed error.type=already_shutdown',
    ]),
  );
  expect(Object.fromEntries(rows.filter((row) => !isUnusedReason(row)))).toEqual({
    'otel_reservoir.traces.seen': 16,
    'otel_reservoir.traces.kept': 4,
    'otel_reservoir.traces.excluded': 3,
    'otel_reservoir.sampling.probability': 0.25,
    'otel_reservoir.spans.seen': 35,
    'otel_reservoir.spans.kept': 8,
    'otel_reservoir.spans.buffered': 0,
    // Only the spans that are kept get stamps.
    'otel_reservoir.bytes.seen': expect.closeTo(35 * 102, -2),
    'otel_reservoir.bytes.kept': expect.closeTo(8 * 166, -2),
    'otel_reservoir.bytes.buffered': 0,
    'otel_reservoir.spans.exported': 6,
    'otel_reservoir.spans.dropped reason=sampled_out': 27,
    'otel_reservoir.spans.dropped reason=queue_full': 2,
    'otel.sdk.processor.span.queue.size': 0,
    'otel.sdk.processor.span.queue.capacity': 6,
    'otel.sdk.processor.span.processed': 6,
    'otel.sdk.processor.span.processed error.type=queue_full': 2,
  });
});
