import type { DataPoint, MetricData, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { Random } from '@otel-reservoir/algorithms';
import { seriesKey } from '../capture/attribute-index.ts';
import type { ProviderState, Route } from '../capture/route.ts';
import type { Exemplar, ExemplarDataPoint } from '../model/exemplar.ts';
import type { SeriesTable } from './series-table.ts';
import { indexMetrics, uniqueIndex } from './unique-index.ts';

type Point = DataPoint<unknown>;
type Chosen = Map<Point, readonly Exemplar[]>;

/** Returns a copy of `collected` whose points carry the exemplars in `tables`, within the cap. */
export function attachExemplars(
  { settings, counters }: ProviderState,
  tables: ReadonlyMap<Route, SeriesTable>,
  collected: ResourceMetrics,
  inDoubt: (route: Route) => boolean,
  onChosen: (route: Route, series: string, exemplars: readonly Exemplar[]) => void,
): ResourceMetrics {
  const metrics = indexMetrics(collected);
  let chosen: Chosen = new Map();
  for (const [route, table] of tables) {
    try {
      const dataPoints: Point[] = metrics.get(route.stream.id)?.dataPoints ?? [];
      const points = uniqueIndex(dataPoints.map((point) => [seriesKey(point.attributes), point]));
      for (const [series, exemplars] of table.collect()) {
        const point = points.get(series);
        if (!point) counters.lose('no_point', exemplars.length);
        else if (inDoubt(route)) counters.lose('uncertain', exemplars.length);
        else if (exemplars.length > 0) {
          chosen.set(point, exemplars.sort(byTime));
          onChosen(route, series, exemplars);
        }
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

/** Keeps `limit` exemplars at random, so that no point loses one while another keeps two more. */
function shareFairly(chosen: Chosen, limit: number, random: Random): Chosen {
  const ranked = [...chosen.values()].flatMap((exemplars) =>
    exemplars
      .map((exemplar) => ({ exemplar, order: random() }))
      .sort((a, b) => a.order - b.order)
      .map(({ exemplar }, round) => ({ exemplar, rank: round + random() })),
  );
  const first = ranked.sort((a, b) => a.rank - b.rank).slice(0, limit);
  const kept = new Set(first.map(({ exemplar }) => exemplar));
  return new Map([...chosen].map(([point, all]) => [point, all.filter((one) => kept.has(one))]));
}

function withExemplars(collected: ResourceMetrics, chosen: Chosen): ResourceMetrics {
  const decorate = (point: Point): ExemplarDataPoint => {
    const exemplars = chosen.get(point);
    return exemplars?.length ? { ...point, exemplars } : point;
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

/** Exemplars of one millisecond are ordered by value, so that the order does not depend on chance. */
function byTime(a: Exemplar, b: Exemplar): number {
  return a.time[0] - b.time[0] || a.time[1] - b.time[1] || a.value - b.value;
}

function count(lists: Iterable<readonly Exemplar[]>): number {
  return [...lists].reduce((total, { length }) => total + length, 0);
}
