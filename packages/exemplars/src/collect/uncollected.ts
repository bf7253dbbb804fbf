import type { Attributes } from '@opentelemetry/api';
import { millisToHrTime } from '@opentelemetry/core';
import type { Resource } from '@opentelemetry/resources';
import {
  AggregationTemporality,
  type DataPoint,
  type IMetricReader,
  type MetricData,
  type ResourceMetrics,
  type ScopeMetrics,
} from '@opentelemetry/sdk-metrics';
import { seriesKey } from '../capture/attribute-index.ts';
import { idOfMetric, isMonotonic, type Stream } from '../capture/stream.ts';
import { Totals, type PointValue } from './totals.ts';

type Point = DataPoint<PointValue>;

/**
 * Adds up what has been recorded since a reader's last collection. The SDK collects only through
 * promises, which do not run in a process that is exiting, so its last points are made from this.
 * It holds a series for each that the SDK does, within the same cardinality limit.
 */
export class Uncollected {
  readonly #reader: IMetricReader;
  readonly #streams = new Map<Stream, Map<string, Totals>>();
  #previous: ResourceMetrics | undefined;

  constructor(reader: IMetricReader) {
    this.#reader = reader;
  }

  add(stream: Stream, series: string, value: number): void {
    this.include(stream, series).add(value);
  }

  /** Gives the series a point, even if it does not change. */
  include(stream: Stream, series: string): Totals {
    let all = this.#streams.get(stream);
    if (!all) this.#streams.set(stream, (all = new Map<string, Totals>()));
    let totals = all.get(series);
    if (!totals) all.set(series, (totals = new Totals(stream)));
    return totals;
  }

  /** What was recorded during `collected` may be in it. That is dropped, and never counts twice. */
  restart(collected: ResourceMetrics): void {
    this.#streams.clear();
    this.#previous = collected;
  }

  /** Returns a point for each series that has changed. Call it once. */
  collect(resource: Resource): ResourceMetrics {
    const previous = new Map(
      this.#previous?.scopeMetrics.flatMap(({ scope, metrics }) =>
        metrics.map((metric) => [idOfMetric(scope, metric), metric]),
      ),
    );
    const scopes = new Map<string, ScopeMetrics>();
    for (const [stream, all] of this.#streams) {
      const key = JSON.stringify(stream.scope);
      if (!scopes.has(key)) scopes.set(key, { scope: stream.scope, metrics: [] });
      scopes.get(key)!.metrics.push(this.#metric(stream, all, previous.get(stream.id)));
    }
    return { resource, scopeMetrics: [...scopes.values()] };
  }

  #metric(stream: Stream, all: Map<string, Totals>, previous: MetricData | undefined): MetricData {
    const temporality = this.#reader.selectAggregationTemporality(stream.instrumentType);
    const cumulative = temporality === AggregationTemporality.CUMULATIVE;
    const points: Point[] = previous?.dataPoints ?? [];
    const earlier = new Map(points.map((point) => [seriesKey(point.attributes), point]));
    const endTime = millisToHrTime(Date.now());
    const dataPoints = [...all].map(([series, totals]): Point => {
      const before = earlier.get(series);
      return {
        attributes: before?.attributes ?? attributesOf(series),
        startTime:
          (cumulative ? before?.startTime : before?.endTime) ?? millisToHrTime(totals.startMillis),
        endTime,
        value: totals.toValue(cumulative ? before?.value : undefined),
      };
    });
    return {
      descriptor: stream.descriptor,
      aggregationTemporality: temporality,
      dataPointType: stream.pointType,
      isMonotonic: isMonotonic(stream.instrumentType),
      dataPoints,
    } as MetricData;
  }
}

function attributesOf(series: string): Attributes {
  return Object.fromEntries(JSON.parse(series) as [string, Attributes[string]][]);
}
