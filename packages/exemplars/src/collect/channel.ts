import type { Resource } from '@opentelemetry/resources';
import {
  AggregationTemporality,
  type CollectionResult,
  type IMetricReader,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import type { Measurement } from '../capture/measurement.ts';
import type { ProviderState, Route, Sink } from '../capture/route.ts';
import type { TraceWait } from '../link/trace-wait.ts';
import { outletOf, type Outlet } from '../model/at-exit.ts';
import { Collections } from '../model/collections.ts';
import { WINDOWED, type Windowed } from '../model/windowed.ts';
import { attachExemplars } from './attach.ts';
import { SeriesTable } from './series-table.ts';
import { Uncollected } from './uncollected.ts';

/** What one collection is sure to have counted: the epochs from `first` to `last`. */
interface Interval {
  first: number;
  last: number;
  /** Another collection of this reader began while the SDK was working on this one. */
  overlapped: boolean;
  readonly tables: Map<Route, SeriesTable>;
  /** These are its points, while it waits for traces. */
  collected?: ResourceMetrics;
}

/** One reader's reservoirs. Each collection takes those of its own interval, and leaves new ones. */
export class Channel implements Sink {
  readonly reader: IMetricReader;
  readonly collections = new Collections();
  readonly outlet: Outlet | undefined;
  readonly uncollected: Uncollected | undefined;
  readonly #state: ProviderState;
  readonly #wait: TraceWait;
  readonly #windowed: Windowed | undefined;
  /** Those whose collections wait for traces come first, oldest first. The last one is open. */
  readonly #intervals: Interval[] = [openInterval(0)];
  readonly #withSdk = new Set<Interval>();

  constructor(reader: IMetricReader, state: ProviderState, wait: TraceWait) {
    this.reader = reader;
    this.outlet = outletOf(reader);
    this.uncollected = this.outlet && new Uncollected(reader);
    this.#state = state;
    this.#wait = wait;
    this.#windowed = (reader as { [WINDOWED]?: Windowed })[WINDOWED];
    if (this.#windowed && !state.settings.link) {
      state.counters.warnings.once(
        'traces',
        'exemplars may name traces that were dropped. Pass traces to ExemplarMeterProvider as well as to WindowMetricReader',
      );
    }
  }

  accept(measurement: Measurement): void {
    const { counters } = this.#state;
    try {
      const { route, series, epoch } = measurement;
      if (series === undefined) return counters.lose('uncertain', 1);
      let position = 0;
      while (epoch > this.#intervals[position]!.last) position++;
      const { first, tables } = this.#intervals[position]!;
      // A later cumulative point still counts the measurement, but a later delta point does not.
      if (epoch < first && this.#isDelta(route)) return this.#loseLate();

      let table = tables.get(route);
      if (!table) tables.set(route, (table = new SeriesTable(route)));
      table.offer(series, measurement);
    } catch (error) {
      counters.lose('error', 1, error);
    }
  }

  /** The points are taken at once. Only their exemplars are waited for. */
  async collect(fromSdk: () => Promise<CollectionResult>): Promise<CollectionResult> {
    const interval = this.#intervals.at(-1)!;
    try {
      const waited = this.#wait.forCollection(this.#windowed);
      this.#begin(interval);
      const result = await fromSdk().finally(() => this.#end(interval));
      this.uncollected?.restart((interval.collected = result.resourceMetrics));
      await waited;
      return { ...result, resourceMetrics: this.#attach(interval, result.resourceMetrics) };
    } finally {
      this.#intervals.splice(this.#intervals.indexOf(interval), 1);
    }
  }

  /** Returns, oldest first, all that the reader would still collect. For a process that is exiting. */
  collectNow(resource: Resource): ResourceMetrics[] {
    const open = this.#intervals.at(-1)!;
    // An exemplar may be of a measurement that the previous collection counted. It needs a point.
    for (const [route, table] of open.tables) {
      if (this.#isDelta(route)) continue;
      for (const series of table.series()) this.uncollected?.include(route.stream, series);
    }
    open.collected = this.uncollected?.collect(resource);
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
    try {
      return attachExemplars(this.#state, tables, metrics, inDoubt);
    } catch (error) {
      this.#state.counters.lose('error', 1, error);
      return metrics;
    }
  }

  #isDelta({ stream }: Route): boolean {
    const temporality = this.reader.selectAggregationTemporality(stream.instrumentType);
    return temporality === AggregationTemporality.DELTA;
  }

  #loseLate(): void {
    const { counters, settings } = this.#state;
    counters.lose('late', 1);
    if (this.#windowed || !settings.link) return;
    counters.warnings.once(
      'late',
      'delta metrics lose the exemplars of traces that are exported after them. Use WindowMetricReader (leave OTEL_METRIC_EXPORT_INTERVAL unset), or cumulative temporality',
    );
  }
}

function openInterval(first: number): Interval {
  return { first, last: Infinity, overlapped: false, tables: new Map() };
}
