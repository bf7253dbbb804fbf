import type { Meter, MetricOptions } from '@opentelemetry/api';
import type { InstrumentationScope } from '@opentelemetry/core';
import { InstrumentType } from '@opentelemetry/sdk-metrics';
import type { Recorder, RecordValue } from './recorder.ts';

/** The stock meter with its synchronous instruments watched. Observable ones have no span. */
export function watchMeter(stock: Meter, scope: InstrumentationScope, recorder: Recorder): Meter {
  const watched =
    <Method extends string>(
      type: InstrumentType,
      method: Method,
      create: (name: string, options?: MetricOptions) => Record<Method, RecordValue>,
    ) =>
    (name: string, options?: MetricOptions): Record<Method, RecordValue> => {
      const instrument = create(name, options);
      const record = recorder.wrap(
        { scope, name, type, options: { ...options } },
        instrument[method].bind(instrument),
      );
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
