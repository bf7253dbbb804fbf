import { hrTimeToMilliseconds } from '@opentelemetry/core';
import {
  AggregationTemporality,
  type CollectionResult,
  type IMetricReader,
  type MetricProducer,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import type { Measurement } from '../capture/measurement.ts';
import type { ProviderState, Route, Sink } from '../capture/route.ts';
import type { TraceWait } from '../link/trace-wait.ts';
import type { Outlet } from '../model/at-exit.ts';
import { Collections } from '../model/collections.ts';
import type { Exemplar } from '../model/exemplar.ts';
import type { ExemplarReservoir } from '../model/reservoirs.ts';
import { traitsOf, type Traits } from '../model/traits.ts';
import { attachExemplars, type Tables } from './attach.ts';
import { collectAtOnce } from './sdk-storage.ts';

/** What one collection is sure to have counted: the epochs from `first` to `last`. */
interface Interval {
  first: number;
  last: number;
  /** Another collection of this reader began while the SDK was working on this one. */
  overlapped: boolean;
  readonly tables: Tables;
  /** These are its points, while it waits for traces. */
  collected?: ResourceMetrics;
}

/** One reader's reservoirs. Each collection takes those of its own interval, and leaves new ones. */
export class Channel implements Sink {
  readonly reader: IMetricReader;
  readonly collections = new Collections();
  readonly outlet: Outlet | undefined;
  /** Where the reader's points come from, once the SDK has taken the reader. */
  sdk: MetricProducer | undefined;
  readonly #state: ProviderState;
  readonly #wait: TraceWait;
  readonly #traits: Traits;
  /** The time of each cumulative series' newest exemplar. The SDK keeps such a series for good too. */
  readonly #newest = new Map<Route, Map<string, number>>();
  /** Those whose collections wait for traces come first, oldest first. The last one is open. */
  readonly #intervals: Interval[] = [openInterval(0)];
  readonly #withSdk = new Set<Interval>();
  /** The reader has been given the measurements up to this epoch. */
  #collectedUpTo = -1;

  constructor(reader: IMetricReader, state: ProviderState, wait: TraceWait) {
    this.reader = reader;
    this.#traits = traitsOf(reader);
    this.outlet = this.#traits.outlet;
    this.#state = state;
    this.#wait = wait;
    if (this.#traits.spareMillis && !state.settings.link) {
      state.counters.warnings.once(
        'traces',
        'exemplars may name traces that were dropped. Pass traces to ExemplarMeterProvider as well as to WindowMetricReader',
      );
    }
  }

  accept(measurement: Measurement): void {
    const { counters, settings } = this.#state;
    try {
      const { route, series, epoch } = measurement;
      if (series === undefined) return counters.lose('uncertain', 1);
      let position = 0;
      while (epoch > this.#intervals[position]!.last) position++;
      const { first, tables } = this.#intervals[position]!;
      if (epoch < first && !this.#takesLate(measurement, series)) return counters.lose('late', 1);

      let table = tables.get(route);
      if (!table) tables.set(route, (table = new Map<string, ExemplarReservoir>()));
      let reservoir = table.get(series);
      if (!reservoir) {
        const { name, boundaries, reservoir: create } = route.stream;
        table.set(series, (reservoir = create({ name, boundaries, random: settings.random })));
      }
      reservoir.offer(measurement);
    } catch (error) {
      counters.lose('error', 1, error);
    }
  }

  /** The points are taken at once. Only their exemplars are waited for. */
  async collect(fromSdk: () => Promise<CollectionResult>): Promise<CollectionResult> {
    const interval = this.#intervals.at(-1)!;
    try {
      const waited = this.#wait.forCollection(this.#traits);
      this.#begin(interval);
      const result = await fromSdk().finally(() => this.#end(interval));
      interval.collected = result.resourceMetrics;
      this.#collectedUpTo = interval.last;
      await waited;
      return { ...result, resourceMetrics: this.#attach(interval, result.resourceMetrics) };
    } finally {
      this.#intervals.splice(this.#intervals.indexOf(interval), 1);
    }
  }

  /** Returns, oldest first, all that the reader would still collect. For a process that is exiting. */
  collectNow(): ResourceMetrics[] {
    const { counters, epoch } = this.#state;
    const open = this.#intervals.at(-1)!;
    try {
      // An exemplar may be of a measurement that the previous collection counted. It needs a point.
      if (epoch.measured > this.#collectedUpTo || open.tables.size > 0)
        open.collected = collectAtOnce(this.sdk!);
    } catch (error) {
      counters.warnings.error('exit', 'the last metrics cannot be read from this SDK', error);
    }
    return this.#intervals.flatMap((interval) =>
      interval.collected?.scopeMetrics.length ? this.#attach(interval, interval.collected) : [],
    );
  }

  #begin(interval: Interval): void {
    interval.last = this.#state.epoch.count++;
    // A measurement made during a collection may be in that one, so for the next it counts as late.
    this.#intervals.push(openInterval(Infinity));
    for (const earlier of this.#withSdk) earlier.overlapped = true;
    this.#withSdk.add(interval);
    this.collections.begin();
    this.#state.collections.begin();
  }

  #end(interval: Interval): void {
    this.#withSdk.delete(interval);
    this.collections.end();
    this.#state.collections.end();
    if (this.#withSdk.size === 0) this.#intervals.at(-1)!.first = ++this.#state.epoch.count;
  }

  #attach({ tables, overlapped, last }: Interval, metrics: ResourceMetrics): ResourceMetrics {
    // A later collection may have taken this one's delta points, and left it newer ones.
    const inDoubt = (route: Route): boolean =>
      overlapped && route.tracker.lastRaceEpoch > last && this.#isDelta(route);
    const onChosen = (route: Route, series: string, exemplars: readonly Exemplar[]): void => {
      if (this.#traits.keepsOrder || this.#isDelta(route)) return;
      const times = this.#newest.get(route) ?? new Map<string, number>();
      const latest = hrTimeToMilliseconds(exemplars.at(-1)!.time);
      this.#newest.set(route, times.set(series, Math.max(latest, times.get(series) ?? 0)));
    };
    try {
      return attachExemplars(this.#state, tables, metrics, inDoubt, onChosen);
    } catch (error) {
      this.#state.counters.lose('error', 1, error);
      return metrics;
    }
  }

  #isDelta({ stream }: Route): boolean {
    const temporality = this.reader.selectAggregationTemporality(stream.instrumentType);
    return temporality === AggregationTemporality.DELTA;
  }

  /**
   * A later cumulative point still counts a late measurement, but a later delta point does not. Nor
   * will Prometheus or Mimir take an exemplar that is no newer than its series' last. They may store a
   * histogram as one series, so its buckets are not told apart.
   */
  #takesLate(measurement: Measurement, series: string): boolean {
    const { counters, settings } = this.#state;
    const { route } = measurement;
    measurement.detach();
    if (!this.#isDelta(route))
      return measurement.timeMillis > (this.#newest.get(route)?.get(series) ?? -Infinity);
    if (settings.link && !this.#traits.spareMillis) {
      counters.warnings.once(
        'late',
        'delta metrics lose the exemplars of traces that are exported after them. Use WindowMetricReader (leave OTEL_METRIC_EXPORT_INTERVAL unset), or cumulative temporality',
      );
    }
    return false;
  }
}

function openInterval(first: number): Interval {
  return { first, last: Infinity, overlapped: false, tables: new Map() };
}
