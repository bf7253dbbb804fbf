import { emptyResource } from '@opentelemetry/resources';
import { MeterProvider, InstrumentType, type ViewOptions } from '@opentelemetry/sdk-metrics';
import type { Attributes } from '@opentelemetry/api';
import type { Collections } from '../model/collections.ts';
import type { ProviderState, Route, Sink } from './route.ts';
import { SeriesTracker } from './series-tracker.ts';
import { describeStream, instrumentKey, type Instrument, type StreamConfig } from './stream.ts';

export interface Routes {
  /** There is one for each view that selects the instrument, in order. A dropping view has none. */
  readonly byView: readonly (Route | undefined)[];
  /** If no view selects it, there is one for each reader that does not drop it. */
  readonly byReader: readonly Route[];
}

/** Works out which metrics the SDK feeds from each instrument of one meter. */
export class Router {
  readonly #state: ProviderState;
  readonly #sinks: readonly Sink[];
  /** Views that give one name share a metric, which keeps the settings of the first to make it. */
  readonly #viewed = new Map<string, Route | undefined>();

  constructor(state: ProviderState, sinks: readonly Sink[]) {
    this.#state = state;
    this.#sinks = sinks;
  }

  /** Call it once for each distinct instrument, in the order in which the SDK created them. */
  routesOf(instrument: Instrument): Routes {
    const { settings, collections } = this.#state;
    const views = settings.views.filter((view) => selects(view, instrument));
    const byView = views.map((view) => {
      const name = view.name ?? instrument.name;
      const key = instrumentKey(instrument, name);
      if (!this.#viewed.has(key)) {
        const route = this.#route(instrument, this.#sinks, collections, {
          name,
          aggregation: view.aggregation,
          cardinalityLimit: view.aggregationCardinalityLimit,
          reservoir: view.exemplarReservoir ?? settings.exemplarReservoir,
        });
        this.#viewed.set(key, route);
      }
      return this.#viewed.get(key);
    });
    const byReader = (views.length > 0 ? [] : this.#sinks).flatMap(
      (sink) =>
        this.#route(instrument, [sink], sink.collections, {
          name: instrument.name,
          aggregation: sink.reader.selectAggregation(instrument.type),
          cardinalityLimit: sink.reader.selectCardinalityLimit?.(instrument.type),
          reservoir: settings.exemplarReservoir,
        }) ?? [],
    );
    return { byView, byReader };
  }

  #route(
    instrument: Instrument,
    sinks: readonly Sink[],
    collections: Collections,
    config: StreamConfig,
  ): Route | undefined {
    const stream = describeStream(instrument, config);
    if (!stream) return undefined;
    const tracker = new SeriesTracker(stream.cardinalityLimit, collections);
    return { stream, tracker, settings: this.#state.settings, sinks };
  }
}

/** Asks the SDK whether a view selects an instrument, by trying them in a provider of their own. */
function selects(view: ViewOptions, { scope, name, type, options }: Instrument): boolean {
  const pattern = view.instrumentName ?? '*';
  if (!/[*?]/.test(pattern) && pattern.toLowerCase() !== name.toLowerCase()) return false;

  let selected = false;
  const process = (attributes: Attributes): Attributes => {
    selected = true;
    return attributes;
  };
  const views = [{ ...view, aggregation: undefined, attributesProcessors: [{ process }] }];
  const provider = new MeterProvider({ resource: emptyResource(), views });
  const meter = provider.getMeter(scope.name, scope.version, { schemaUrl: scope.schemaUrl });
  if (type === InstrumentType.COUNTER) meter.createCounter(name, options).add(0);
  else if (type === InstrumentType.UP_DOWN_COUNTER) meter.createUpDownCounter(name, options).add(0);
  else if (type === InstrumentType.GAUGE) meter.createGauge(name, options).record(0);
  else meter.createHistogram(name, options).record(0);
  return selected;
}
