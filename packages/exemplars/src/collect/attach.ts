import type { MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import { idOfMetric } from '../capture/stream.ts';
import type { Exemplar, ExemplarDataPoint } from '../model/exemplar.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import type { Settings } from '../config/settings.ts';
import { matchPoints, type Point } from './match-points.ts';
import type { SeriesTable } from './series-table.ts';
import { shareFairly } from './share-fairly.ts';
import { uniqueIndex } from './unique-index.ts';

type Chosen = Map<Point, readonly Exemplar[]>;

function metricsById({ scopeMetrics }: ResourceMetrics): Map<string, MetricData | undefined> {
  return uniqueIndex(
    scopeMetrics.flatMap(({ scope, metrics }) =>
      metrics.map((metric) => [idOfMetric(scope, metric), metric] as const),
    ),
  );
}

/** A copy of `collected` whose points carry the exemplars in `tables`, within the cap. */
export function attachExemplars(
  settings: Settings,
  counters: ExemplarCounters,
  tables: ReadonlyMap<string, SeriesTable>,
  collected: ResourceMetrics,
  previous: ResourceMetrics | undefined,
): ResourceMetrics {
  const [metrics, earlier] = [metricsById(collected), previous && metricsById(previous)];
  let chosen: Chosen = new Map();
  for (const [id, table] of tables) {
    try {
      const metric = metrics.get(id);
      if (metric) {
        const matched = matchPoints(settings, counters, table, metric, earlier?.get(id));
        matched.forEach((exemplars, point) => chosen.set(point, exemplars));
      } else {
        counters.lose('no_point', count(table.collect().map(({ exemplars }) => exemplars)));
      }
    } catch (error) {
      counters.lose('error', 1, error);
    }
  }

  const offered = count(chosen.values());
  if (offered > settings.maxExemplarsPerExport) {
    chosen = shareFairly(chosen, settings.maxExemplarsPerExport, settings.random);
  }
  const attached = count(chosen.values());
  counters.lose('export_limit', offered - attached);
  counters.passed += attached;
  return attached === 0 ? collected : withExemplars(collected, chosen);
}

function withExemplars(collected: ResourceMetrics, chosen: Chosen): ResourceMetrics {
  const decorate = (point: Point): ExemplarDataPoint => {
    const exemplars = chosen.get(point);
    return exemplars?.length ? { ...point, exemplars: exemplars.toSorted(byTime) } : point;
  };
  return {
    ...collected,
    scopeMetrics: collected.scopeMetrics.map((scope) => ({
      ...scope,
      metrics: scope.metrics.map(
        (metric) => ({ ...metric, dataPoints: metric.dataPoints.map(decorate) }) as MetricData,
      ),
    })),
  };
}

/** Within a millisecond by value, so that the order does not depend on chance. */
function byTime(a: Exemplar, b: Exemplar): number {
  return a.time[0] - b.time[0] || a.time[1] - b.time[1] || a.value - b.value;
}

function count(lists: Iterable<readonly Exemplar[]>): number {
  return [...lists].reduce((total, { length }) => total + length, 0);
}
