import { ROOT_CONTEXT, ValueType } from '@opentelemetry/api';
import { fixedSizeReservoir } from 'otel-reservoir/exemplars';
import { describe, expect, it, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { frequencyZ, Z_LIMIT } from '../../../test/support/statistics.ts';
import { AttributeIndex } from '../src/capture/attribute-index.ts';
import { linked } from './linked.ts';
import {
  CUMULATIVE,
  DELTA,
  exemplarsIn,
  inNewSpan,
  meters,
  PullReader,
  valuesOf,
} from './support.ts';

useFakeTime();

const limitedTo = (aggregationCardinalityLimit: number) => ({
  views: [{ instrumentName: 'm', aggregationCardinalityLimit }],
});
const describePoints = (points) =>
  points.map(({ attributes, exemplars = [] }) => [
    attributes.id ?? 'overflow',
    exemplars.map((e) => [e.value, e.filteredAttributes]),
  ]);

describe('cardinality overflow', () => {
  it('moves exemplars to the overflow point, also for a series that had a point before', async () => {
    const { meter, reader } = meters({
      views: [{ instrumentName: 'h', aggregationCardinalityLimit: 2 }],
      exemplarAttributeFilter: (key) => key !== 'secret',
    });
    const record = (value: number, id: string) =>
      meter.createHistogram('h').record(value, { id, secret: 1 }, inNewSpan());
    record(1, 'a');
    record(99, 'b');
    expect(describePoints(await reader.points())).toEqual([
      ['a', [[1, {}]]],
      ['overflow', [[99, { id: 'b' }]]],
    ]);
    record(2, 'c');
    record(7, 'a');
    expect(describePoints(await reader.points())).toEqual([
      ['a', []],
      ['overflow', [[7, { id: 'a' }]]],
      ['c', [[2, {}]]],
    ]);
  });

  it.each([
    ['gauge', (meter) => meter.createGauge('m').record, [5]],
    ['up-down counter', (meter) => meter.createUpDownCounter('m').add, [1, -1]],
    ['counter', (meter) => meter.createCounter('m').add, [0]],
  ])('leaves them with a %s that was measured and did not move', async (_, create, values) => {
    const { meter, reader } = meters({
      views: [{ instrumentName: 'm', aggregationCardinalityLimit: 2 }],
    });
    const record = create(meter);
    for (const round of [1, 2]) {
      for (const value of values) record(value, { id: 'a' }, inNewSpan());
      record(round, { id: 'b' }, inNewSpan());
      expect(describePoints(await reader.points())).toEqual([
        ['a', [[expect.toBeOneOf(values), {}]]],
        ['overflow', [[round, { id: 'b' }]]],
      ]);
    }
  });

  it.each([
    ['the default limit', 2000, {}],
    [
      'a higher limit in a view',
      2500,
      { views: [{ instrumentName: 'c', aggregationCardinalityLimit: 2500 }] },
    ],
  ])('has a reservoir for each point and no more, at %s', async (_, limit, options) => {
    const factory = vi.fn(fixedSizeReservoir());
    const { meter, reader } = meters({ exemplarReservoir: factory, ...options });
    const counter = meter.createCounter('c');
    for (let id = 0; id < 4000; id++) counter.add(id, { id }, inNewSpan());
    const points = await reader.points();
    expect(factory).toHaveBeenCalledTimes(limit);
    expect(exemplarsIn(points)).toHaveLength(limit);
    for (const { attributes, exemplars } of points) {
      expect({ ...attributes, ...exemplars![0].filteredAttributes }.id).toBe(exemplars![0].value);
    }
  });

  it('moves the exemplar of a cumulative gauge that overflows later', async () => {
    const { meter, reader } = meters(limitedTo(2));
    const gauge = meter.createGauge('m');
    gauge.record(1, { id: 'a' }, inNewSpan());
    await reader.collect();
    gauge.record(2, { id: 'b' }, ROOT_CONTEXT);
    gauge.record(500, { id: 'a' }, inNewSpan());
    expect(describePoints(await reader.points())).toEqual([
      ['a', []],
      ['b', []],
      ['overflow', [[500, { id: 'a' }]]],
    ]);
  });

  it('gives each of 1,001 overflowed measurements the same chance', async () => {
    const { meter, reader } = meters(limitedTo(1), new PullReader(DELTA));
    const [counter, active, trials] = [meter.createCounter('m'), inNewSpan(), 100];
    let [lone, firstHalf] = [0, 0];
    for (let trial = 0; trial < trials; trial++) {
      for (let i = 0; i <= 1000; i++) counter.add(i, { id: i === 1000 ? 'lone' : 'busy' }, active);
      const [{ value }] = await reader.exemplars();
      if (value === 1000) lone++;
      if (value < 500) firstHalf++;
    }
    // At 1 in 1,001, four or more in 100 trials have a probability of 4e-6.
    expect(lone).toBeLessThan(4);
    expect(frequencyZ(firstHalf, trials, 500 / 1001)).toBeLessThan(Z_LIMIT);
  });

  it('gives a place to NaN, as the SDK does, but none to a value that the SDK refuses', async () => {
    const { meter, reader } = meters({}, new PullReader(DELTA, { cardinalitySelector: () => 3 }));
    const [double, int] = [ValueType.DOUBLE, ValueType.INT].map((valueType) =>
      meter.createCounter(`c${valueType}`, { valueType }),
    );
    for (const counter of [double, int]) {
      for (const value of [-1, '1', NaN, 5, 6]) counter.add(value, { id: value }, inNewSpan());
    }
    expect(describePoints(await reader.points())).toEqual([
      [NaN, []],
      [5, [[5, {}]]],
      ['overflow', [[6, { id: 6 }]]],
      [5, [[5, {}]]],
      [6, [[6, {}]]],
    ]);
  });

  it('does not reveal a value that a view has masked', async () => {
    const attributesProcessors = [{ process: () => ({ id: 'masked' }) }];
    const { meter, reader } = meters({
      views: [{ ...limitedTo(1).views[0], attributesProcessors }],
    });
    meter.createCounter('m').add(1, { id: 'secret' }, inNewSpan());
    expect(describePoints(await reader.points())).toEqual([['overflow', [[1, { id: 'masked' }]]]]);
  });

  it('by default reveals nothing that a view or the limit has removed', async () => {
    const attributesProcessors = [{ process: ({ id }) => ({ id }) }];
    const { meter, reader } = meters({
      views: [{ ...limitedTo(1).views[0], attributesProcessors }],
      exemplarAttributeFilter: undefined,
    });
    meter.createCounter('m').add(1, { id: 'secret', email: 'secret' }, inNewSpan());
    expect(describePoints(await reader.points())).toEqual([['overflow', [[1, {}]]]]);
  });

  it('counts the measurements whose point depends on when a collection took place', async () => {
    const { meter, reader, counts } = meters(limitedTo(3));
    const record = (value, id) => meter.createHistogram('m').record(value, { id }, inNewSpan());
    record(1, 'a');
    const collection = reader.collect();
    record(7, 'b'); // There is a place for this one on either side of the collection.
    record(20, 'c'); // There is none for this one before it.
    await collection;
    record(40, 'c');
    record(60, 'd'); // This one overflows only if the SDK has counted `b` since.
    const exemplars = describePoints(await reader.points()).filter(([, list]) => list.length > 0);
    expect(exemplars).toEqual([
      ['b', [[7, {}]]],
      ['c', [[40, {}]]],
    ]);
    expect((await counts()).uncertain).toBe(2);
  });

  it('bounds the paths that lead to one series', () => {
    const index = new AttributeIndex(1, (key) => ({ key }));
    const orders = ['abc', 'acb', 'bac', 'bca'].map((keys) =>
      Object.fromEntries([...keys].map((key) => [key, 1])),
    );
    expect(new Set(orders.map((attributes) => index.get(attributes))).size).toBe(1);
    // Only an order that has no path needs its key built again.
    const stringify = vi.spyOn(JSON, 'stringify');
    for (const attributes of orders) index.get(attributes);
    const built = stringify.mock.calls.length;
    stringify.mockRestore();
    expect(built).toBe(2);
  });
});

describe('a trace that is exported after its measurement was collected', () => {
  it.each([
    ['own', 'a', DELTA, []],
    ['overflow', 'b', DELTA, []],
    ['own', 'a', CUMULATIVE, ['a']],
    ['overflow', 'b', CUMULATIVE, ['overflow']],
  ])('with a stock reader: %s point, series %s, temporality %i', async (_, id, temporality, on) => {
    const messages = captureDiag();
    const reader = new PullReader(temporality, { cardinalitySelector: () => 2 });
    const { serve, histogram, counts } = linked({ provider: { readers: [reader] } });
    histogram.record(1, { id: 'a' });
    serve(9000, { id });
    await reader.collect();
    await pass();
    for (const id of ['a', 'd']) histogram.record(1, { id });
    const points = describePoints(await reader.points());
    expect(points.filter(([, list]) => list.length > 0).map(([name]) => name)).toEqual(on);
    expect([(await counts()).late ?? 0, messages.length]).toEqual(on.length ? [0, 0] : [1, 1]);
  });
});

it.each([
  ['before', (wildcard, rename) => [wildcard, rename]],
  ['after', (wildcard, rename) => [rename, wildcard]],
])("follows a rename into a wildcard view's metric, with the wildcard %s it", async (_, order) => {
  const { meter, reader } = meters({
    views: order({ instrumentName: '*' }, { instrumentName: 'b', name: 'a' }),
    exemplarReservoir: fixedSizeReservoir({ size: 9 }),
  });
  meter.createHistogram('a').record(1, {}, inNewSpan());
  meter.createHistogram('b').record(99, {}, inNewSpan());
  expect((await reader.points()).map(({ name, exemplars }) => [name, valuesOf(exemplars)])).toEqual(
    [
      ['a', [1, 99]],
      ['b', [99]],
    ],
  );
});
