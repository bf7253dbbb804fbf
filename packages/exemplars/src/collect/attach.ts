import type { DataPoint, ResourceMetrics } from '@opentelemetry/sdk-metrics';
import type { Random } from '@otel-reservoir/algorithms';
import { fail } from '@otel-reservoir/common';
import { seriesKey } from '../capture/attribute-index.ts';
import type { ProviderState, Route } from '../capture/route.ts';
import type { Exemplar } from '../model/exemplar.ts';
import { mapPoints } from '../model/points.ts';
import type { ExemplarReservoir } from '../model/reservoirs.ts';
import { indexMetrics, uniqueIndex } from './unique-index.ts';

/** The reservoirs of one collection, by metric and `seriesKey`. There is at most one for each point. */
export type Tables = Map<Route, Map<string, ExemplarReservoir>>;

type Point = DataPoint<unknown>;
type Chosen = Map<Point, readonly Exemplar[]>;

/** Returns a copy of `collected` whose points carry the exemplars in `tables`, within the cap. */
export function attachExemplars(
  { settings, counters }: ProviderState,
  tables: Tables,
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
      for (const [series, reservoir] of table) {
        const exemplars = collect(reservoir);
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
  if (attached === 0) return collected;
  return mapPoints(collected, (point) => {
    const exemplars = chosen.get(point);
    return exemplars?.length ? { ...point, exemplars } : point;
  });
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

/** A reservoir may be the user's, and what it returns must not break the export of metrics. */
function collect(reservoir: ExemplarReservoir): Exemplar[] {
  return Array.from(reservoir.collect(), (exemplar) =>
    Number.isFinite(exemplar?.value) && Array.isArray(exemplar.time) && exemplar.filteredAttributes
      ? exemplar
      : fail("what a reservoir's collect() returns", 'made by toExemplar()', exemplar),
  );
}

/** Exemplars of one millisecond are ordered by value, so that the order does not depend on chance. */
function byTime(a: Exemplar, b: Exemplar): number {
  return a.time[0] - b.time[0] || a.time[1] - b.time[1] || a.value - b.value;
}

function count(lists: Iterable<readonly Exemplar[]>): number {
  return [...lists].reduce((total, { length }) => total + length, 0);
}
