import type { CollectionResult, IMetricReader, MetricProducer } from '@opentelemetry/sdk-metrics';

/**
 * A stand-in to give to the SDK in place of `reader`, whose collections then pass through `around`.
 * It is a proxy because the SDK asks what class a reader has before it gives it self-metrics.
 */
export function intercept(
  reader: IMetricReader,
  around: (fromSdk: () => Promise<CollectionResult>) => Promise<CollectionResult>,
): IMetricReader {
  const setMetricProducer = (sdk: MetricProducer): void =>
    reader.setMetricProducer({ collect: (options) => around(() => sdk.collect(options)) });
  return new Proxy(Object.create(reader) as IMetricReader, {
    get(_, key): unknown {
      if (key === 'setMetricProducer') return setMetricProducer;
      const member: unknown = Reflect.get(reader, key);
      return typeof member === 'function' ? member.bind(reader) : member;
    },
  });
}
