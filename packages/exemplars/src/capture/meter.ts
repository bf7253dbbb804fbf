import type { Meter, MetricOptions } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import { InstrumentType } from '@opentelemetry/sdk-metrics';
import type { Recorder, RecordValue } from './recorder.ts';
import { instrumentKey } from './stream.ts';

/** Wraps the stock meter's synchronous instruments. Observable ones have no span to point at. */
export function watchMeter(stock: Meter, scope: InstrumentationScope, recorder: Recorder): Meter {
  const router = recorder.createRouter();
  // An instrument that is created again feeds the first one's metric, whatever its own advice says.
  const known = new Map<string, RecordValue>();
  const watched =
    <Method extends string>(
      type: InstrumentType,
      method: Method,
      create: (name: string, options?: MetricOptions) => Record<Method, RecordValue>,
    ) =>
    (name: string, options?: MetricOptions): Record<Method, RecordValue> => {
      const instrument = create(name, options);
      const described = { scope, name, type, options };
      const key = instrumentKey(described, name);
      const record =
        known.get(key) ?? recorder.wrap(described, router, instrument[method].bind(instrument));
      known.set(key, record);
      return { [method]: record } as Record<Method, RecordValue>;
    };

  return {
    createCounter: watched(InstrumentType.COUNTER, 'add', stock.createCounter.bind(stock)),
    createUpDownCounter: watched(
      InstrumentType.UP_DOWN_COUNTER,
      'add',
      stock.createUpDownCounter.bind(stock),
    ),
    createGauge: watched(InstrumentType.GAUGE, 'record', stock.createGauge.bind(stock)),
    createHistogram: watched(InstrumentType.HISTOGRAM, 'record', stock.createHistogram.bind(stock)),
    createObservableCounter: stock.createObservableCounter.bind(stock),
    createObservableUpDownCounter: stock.createObservableUpDownCounter.bind(stock),
    createObservableGauge: stock.createObservableGauge.bind(stock),
    addBatchObservableCallback: stock.addBatchObservableCallback.bind(stock),
    removeBatchObservableCallback: stock.removeBatchObservableCallback.bind(stock),
  };
}
