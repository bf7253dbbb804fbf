import type { IMetricReader, MetricProducer } from '@opentelemetry/sdk-metrics';

/**
 * A stand-in to give to the SDK in place of `reader`, which then collects from what `wrap` makes of
 * the SDK's producer. It is a proxy because the SDK asks what class a reader has before it gives it
 * self-metrics.
 */
export function intercept(
  reader: IMetricReader,
  wrap: (sdk: MetricProducer) => MetricProducer['collect'],
): IMetricReader {
  const setMetricProducer = (sdk: MetricProducer): void =>
    reader.setMetricProducer({ collect: wrap(sdk) });
  return new Proxy(Object.create(reader) as IMetricReader, {
    get(_, key): unknown {
      if (key === 'setMetricProducer') return setMetricProducer;
      const member: unknown = Reflect.get(reader, key);
      return typeof member === 'function' ? member.bind(reader) : member;
    },
  });
}
