import {
  AggregationTemporality,
  DataPointType,
  type DataPoint,
  type MetricData,
} from '@opentelemetry/sdk-metrics';
import { filteredAttributes } from '../capture/filtered-attributes.ts';
import type { Exemplar } from '../model/exemplar.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import type { Settings } from '../config/settings.ts';
import { seriesKey } from './attribute-index.ts';
import type { Choice, SeriesTable } from './series-table.ts';
import { uniqueIndex } from './unique-index.ts';

export type Point = DataPoint<unknown>;

const OVERFLOW = seriesKey({ 'otel.metric.overflow': true });

/**
 * Gives each exemplar to the point that counted its measurement: that of its own series, or the
 * overflow point, where the series' attributes join the filtered ones.
 */
export function matchPoints(
  settings: Settings,
  counters: ExemplarCounters,
  table: SeriesTable,
  metric: MetricData,
  previous: MetricData | undefined,
): Map<Point, readonly Exemplar[]> {
  const points = bySeries(metric);
  const overflow = points.get(OVERFLOW);
  // The SDK applies its limit anew in each collection, so a cumulative series may have a point
  // from earlier and have overflowed since. Then that point has not moved.
  const cumulative = metric.aggregationTemporality === AggregationTemporality.CUMULATIVE;
  const earlier = overflow && cumulative && previous ? bySeries(previous) : undefined;
  const stood = (key: string): boolean =>
    earlier !== undefined && progress(earlier.get(key)) === progress(points.get(key));

  const sources = new Map<Point, (readonly Exemplar[])[]>();
  for (const choice of table.collect()) {
    const overflowed =
      !choice.late && stood(choice.key) && !stood(OVERFLOW) && mustMove(metric, choice);
    const own = overflowed ? undefined : points.get(choice.key);
    const point = own ?? overflow;
    if (!point) {
      counters.lose('no_point', choice.exemplars.length);
      continue;
    }
    if (!sources.has(point)) sources.set(point, []);
    sources.get(point)!.push(own ? choice.exemplars : withAllAttributes(settings, choice));
  }
  return new Map(
    [...sources].map(([point, lists]) => [
      point,
      lists.length > 1 ? table.merge(lists.flat()) : lists[0]!,
    ]),
  );
}

function bySeries({ dataPoints }: MetricData): Map<string, Point | undefined> {
  return uniqueIndex(dataPoints.map((point) => [seriesKey(point.attributes), point]));
}

/** A gauge can be set to the value it had, and an up-down counter can come back to it. */
function mustMove(metric: MetricData, { exemplars }: Choice): boolean {
  return metric.dataPointType === DataPointType.SUM
    ? metric.isMonotonic && exemplars.some(({ value }) => value > 0)
    : metric.dataPointType !== DataPointType.GAUGE;
}

function progress(point: Point | undefined): unknown {
  return (point?.value as { count?: number } | undefined)?.count ?? point?.value;
}

function withAllAttributes(settings: Settings, { attributes, exemplars }: Choice): Exemplar[] {
  const lost = filteredAttributes(settings, attributes, {});
  return exemplars.map((exemplar) => ({
    ...exemplar,
    filteredAttributes: { ...lost, ...exemplar.filteredAttributes },
  }));
}
