import { fail } from '@otel-reservoir/common';
import type { Route } from '../capture/route.ts';
import type { Exemplar } from '../model/exemplar.ts';
import type { ExemplarCandidate, ExemplarReservoir } from '../model/reservoirs.ts';

/** The reservoirs of one metric for one collection. There is at most one for each of its points. */
export class SeriesTable {
  readonly #route: Route;
  readonly #reservoirs = new Map<string, ExemplarReservoir>();

  constructor(route: Route) {
    this.#route = route;
  }

  offer(series: string, candidate: ExemplarCandidate): void {
    let reservoir = this.#reservoirs.get(series);
    if (!reservoir) {
      const { stream, settings } = this.#route;
      const { name, boundaries } = stream;
      reservoir = stream.reservoir({ name, boundaries, random: settings.random });
      this.#reservoirs.set(series, reservoir);
    }
    reservoir.offer(candidate);
  }

  /** Returns each series' key with its exemplars. */
  collect(): [string, Exemplar[]][] {
    return Array.from(this.#reservoirs, ([series, reservoir]) => [series, collect(reservoir)]);
  }
}

/** A reservoir may be the user's, and what it returns must not break the export of metrics. */
function collect(reservoir: ExemplarReservoir): Exemplar[] {
  return Array.from(reservoir.collect(), (exemplar) =>
    Number.isFinite(exemplar?.value) && Array.isArray(exemplar.time) && exemplar.filteredAttributes
      ? exemplar
      : fail("what a reservoir's collect() returns", 'made by toExemplar()', exemplar),
  );
}
