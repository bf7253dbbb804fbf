import { metrics } from '@opentelemetry/api';
import type { CollectionResult, IMetricReader, MetricProducer } from '@opentelemetry/sdk-metrics';
import { NodeSDK, type NodeSDKConfiguration } from '@opentelemetry/sdk-node';
import { intercept } from '@otel-reservoir/exemplars/internal';
import { stockModule } from './peers.ts';

type Configuration = Partial<NodeSDKConfiguration>;

interface InstrumentationPackage {
  registerInstrumentations(options: Pick<Configuration, 'instrumentations'>): unknown;
}

/**
 * Brings the metrics of `OTEL_NODE_EXPERIMENTAL_SDK_METRICS` to our readers. `NodeSDK` reports on its
 * tracers and loggers only to a meter provider of its own making. So it is given one, with a twin of
 * each of our readers, and each collection of ours takes the twin's along.
 */
export class SdkMetrics {
  readonly #twins: IMetricReader[] = [];

  /** Returns the reader to give to our meter provider. */
  addTo(reader: IMetricReader): IMetricReader {
    let producer: MetricProducer | undefined;
    // It is no `MetricReader`, which would refuse our last collection once `NodeSDK` has shut down.
    this.#twins.push({
      setMetricProducer: (given) => void (producer = given),
      selectAggregation: (type) => reader.selectAggregation(type),
      selectAggregationTemporality: (type) => reader.selectAggregationTemporality(type),
      selectCardinalityLimit: (type) => reader.selectCardinalityLimit(type),
      collect: () => producer!.collect(),
      forceFlush: () => Promise.resolve(),
      shutdown: () => Promise.resolve(),
    });
    return intercept(reader, (sdk) => async (options) => {
      const ours = await sdk.collect(options);
      return producer ? merge(ours, await producer.collect()) : ours;
    });
  }

  /** Starts the SDK. `register` makes our provider the global one, before instrumentations take it. */
  start({ instrumentations, ...rest }: Configuration, register: () => void): NodeSDK {
    const before = metrics.getMeterProvider();
    const sdk = new NodeSDK({ ...rest, metricReaders: this.#twins });
    sdk.start();
    if (metrics.getMeterProvider() !== before) metrics.disable();
    register();
    const stock = stockModule('instrumentation') as InstrumentationPackage;
    stock.registerInstrumentations({ instrumentations });
    return sdk;
  }
}

function merge(ours: CollectionResult, theirs: CollectionResult): CollectionResult {
  const scopeMetrics = [ours, theirs].flatMap(
    ({ resourceMetrics }) => resourceMetrics.scopeMetrics,
  );
  return {
    resourceMetrics: { ...ours.resourceMetrics, scopeMetrics },
    errors: [...ours.errors, ...theirs.errors],
  };
}
