import {
  AggregationTemporality,
  type CollectionResult,
  type IMetricReader,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import type { Epoch, Measurement, Sink } from '../capture/measurement.ts';
import type { TraceWait } from '../link/trace-wait.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import { WINDOWED, type Windowed } from '../model/windowed.ts';
import type { Settings } from '../config/settings.ts';
import { attachExemplars } from './attach.ts';
import { SeriesTable } from './series-table.ts';

/** What one collection covers: the epochs from `first` to `last`. */
interface Interval {
  first: number;
  last: number;
  /** By stream ID. */
  readonly tables: Map<string, SeriesTable>;
}

/** One reader's reservoirs. Each collection takes those of its own interval, and leaves new ones. */
export class Channel implements Sink {
  readonly reader: IMetricReader;
  readonly #settings: Settings;
  readonly #counters: ExemplarCounters;
  readonly #epoch: Epoch;
  readonly #wait: TraceWait;
  readonly #windowed: Windowed | undefined;
  /** Oldest first: those whose collections wait for traces, and then the open one. */
  readonly #intervals: Interval[] = [{ first: 0, last: Infinity, tables: new Map() }];
  #previous: ResourceMetrics | undefined;

  constructor(
    reader: IMetricReader,
    settings: Settings,
    counters: ExemplarCounters,
    epoch: Epoch,
    wait: TraceWait,
  ) {
    this.reader = reader;
    this.#settings = settings;
    this.#counters = counters;
    this.#epoch = epoch;
    this.#wait = wait;
    this.#windowed = (reader as { [WINDOWED]?: Windowed })[WINDOWED];
    if (this.#windowed && !settings.link) {
      counters.warnings.once(
        'traces',
        'exemplars may name traces that were dropped. Pass traces to ExemplarMeterProvider as well as to WindowMetricReader',
      );
    }
  }

  accept(measurement: Measurement): void {
    try {
      const { route, epoch } = measurement;
      let position = 0;
      while (epoch > this.#intervals[position]!.last) position++;
      const { first, tables } = this.#intervals[position]!;
      const late = epoch < first;
      if (late && this.#refusesLate(measurement)) return this.#counters.lose('late', 1);

      let table = tables.get(route.stream.id);
      if (!table) tables.set(route.stream.id, (table = new SeriesTable(route)));
      table.offer(measurement, late);
    } catch (error) {
      this.#counters.lose('error', 1, error);
    }
  }

  /** The points are taken at once. Only their exemplars are waited for. */
  async collect(fromSdk: () => Promise<CollectionResult>): Promise<CollectionResult> {
    const interval = this.#intervals.at(-1)!;
    interval.last = this.#epoch.count++;
    // The SDK takes a meter's points only after its observable callbacks. A measurement made
    // meanwhile may be in either collection, so for the next one it counts as late.
    const next: Interval = { first: Infinity, last: Infinity, tables: new Map() };
    this.#intervals.push(next);
    try {
      const waited = this.#wait.forCollection(this.#windowed);
      const result = await fromSdk().finally(() => (next.first = ++this.#epoch.count));
      const previous = this.#previous;
      this.#previous = result.resourceMetrics;
      await waited;
      return {
        ...result,
        resourceMetrics: this.#attach(interval, result.resourceMetrics, previous),
      };
    } finally {
      this.#intervals.splice(this.#intervals.indexOf(interval), 1);
    }
  }

  #attach(
    { tables }: Interval,
    metrics: ResourceMetrics,
    previous?: ResourceMetrics,
  ): ResourceMetrics {
    try {
      return attachExemplars(this.#settings, this.#counters, tables, metrics, previous);
    } catch (error) {
      this.#counters.lose('error', 1, error);
      return metrics;
    }
  }

  /**
   * A window reader keeps exemplars within their point's interval. For another reader, being late is
   * the rule, as it does not wait for the window's end.
   */
  #refusesLate({ route }: Measurement): boolean {
    return (
      this.#windowed !== undefined &&
      this.reader.selectAggregationTemporality(route.stream.instrumentType) ===
        AggregationTemporality.DELTA
    );
  }
}
