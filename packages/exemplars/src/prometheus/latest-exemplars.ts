import { hrTimeToMilliseconds } from '@opentelemetry/core';
import {
  DataPointType,
  type Histogram,
  type MetricData,
  type ResourceMetrics,
} from '@opentelemetry/sdk-metrics';
import { seriesKey } from '../capture/attribute-index.ts';
import { indexMetrics } from '../collect/unique-index.ts';
import { bucketOf } from '../model/buckets.ts';
import type { Exemplar, ExemplarDataPoint } from '../model/exemplar.ts';

/** A histogram point has a slot for each bucket, and a counter's has one. */
export type Slots = (Exemplar | undefined)[];

/**
 * Holds the newest exemplar of each bucket and counter, for as long as the SDK has the series.
 *
 * A scrape does not use one up, so every scraper finds it, however seldom it comes. Prometheus
 * ignores a repeat, and refuses an exemplar that is no newer than the series' last. So one that
 * arrives late takes the slot only if it is the newer.
 */
export class LatestExemplars {
  /** Each key is a metric's ID followed by a series' key. */
  #held = new Map<string, Slots>();

  /** Takes in a collection's exemplars, and returns what to show on each of its points. */
  update(collected: ResourceMetrics): Map<ExemplarDataPoint, Slots> {
    const held = new Map<string, Slots>();
    const shown = new Map<ExemplarDataPoint, Slots>();
    for (const [id, metric] of indexMetrics(collected)) {
      if (!metric || !takesExemplars(metric)) continue;
      for (const point of metric.dataPoints as ExemplarDataPoint[]) {
        const key = id + seriesKey(point.attributes);
        const slots = fill(this.#held.get(key) ?? [], point);
        if (slots.length === 0) continue;
        held.set(key, slots);
        shown.set(point, slots);
      }
    }
    this.#held = held;
    return shown;
  }
}

/** OpenMetrics allows exemplars nowhere else. */
function takesExemplars(metric: MetricData): boolean {
  return metric.dataPointType === DataPointType.SUM
    ? metric.isMonotonic
    : metric.dataPointType === DataPointType.HISTOGRAM;
}

function fill(before: Slots, { value, exemplars = [] }: ExemplarDataPoint): Slots {
  const boundaries = (value as Partial<Histogram>).buckets?.boundaries ?? [];
  const slots = [...before];
  for (const exemplar of exemplars) {
    const bucket = bucketOf(boundaries, exemplar.value);
    const last = slots[bucket];
    if (!last || hrTimeToMilliseconds(exemplar.time) > hrTimeToMilliseconds(last.time)) {
      slots[bucket] = exemplar;
    }
  }
  return slots;
}
