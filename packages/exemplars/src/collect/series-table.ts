import type { Attributes } from '@opentelemetry/api';
import { fail } from '@otel-reservoir/common';
import type { Measurement, Route } from '../capture/measurement.ts';
import type { Exemplar } from '../model/exemplar.ts';
import type { ExemplarReservoir } from '../model/reservoirs.ts';
import { AttributeIndex, seriesKey } from './attribute-index.ts';

/** Exemplars that one reservoir chose for one set of attributes. */
export interface Choice {
  readonly key: string;
  readonly attributes: Attributes;
  readonly exemplars: readonly Exemplar[];
  /** Whether some of the measurements were counted in an earlier collection. */
  readonly late: boolean;
}

interface Series {
  readonly attributes: Attributes;
  readonly reservoir: ExemplarReservoir;
  late: boolean;
}

/** The reservoirs of one metric, for one collection of one reader. */
export class SeriesTable {
  readonly #route: Route;
  readonly #index: AttributeIndex<Series>;
  /** Shared by the series that the index has no room for. */
  #spill: ExemplarReservoir | undefined;
  readonly #spilled = new WeakMap<Exemplar, Pick<Series, 'attributes' | 'late'>>();

  constructor(route: Route) {
    this.#route = route;
    this.#index = new AttributeIndex(route.stream.maxSeries, (attributes) => ({
      attributes: { ...attributes },
      reservoir: this.#newReservoir(),
      late: false,
    }));
  }

  offer(measurement: Measurement, late: boolean): void {
    const series = this.#index.get(measurement.attributes);
    if (!series) return this.#offerSpill(measurement, late);
    series.late ||= late;
    series.reservoir.offer(measurement);
  }

  collect(): Choice[] {
    const own = [...this.#index.entries].map(([key, { attributes, reservoir, late }]) => ({
      key,
      attributes,
      exemplars: collect(reservoir),
      late,
    }));
    const spilled = (this.#spill ? collect(this.#spill) : []).flatMap((exemplar) => {
      const origin = this.#spilled.get(exemplar);
      return origin ? { ...origin, key: seriesKey(origin.attributes), exemplars: [exemplar] } : [];
    });
    return [...own, ...spilled];
  }

  /** Chooses again, for a point that several reservoirs have exemplars for. */
  merge(exemplars: readonly Exemplar[]): readonly Exemplar[] {
    const reservoir = this.#newReservoir();
    for (const exemplar of exemplars) {
      reservoir.offer({ value: exemplar.value, toExemplar: () => exemplar });
    }
    return collect(reservoir);
  }

  #offerSpill(measurement: Measurement, late: boolean): void {
    (this.#spill ??= this.#newReservoir()).offer({
      value: measurement.value,
      toExemplar: () => {
        const exemplar = measurement.toExemplar();
        this.#spilled.set(exemplar, { attributes: measurement.attributes, late });
        return exemplar;
      },
    });
  }

  #newReservoir(): ExemplarReservoir {
    const { name, boundaries, reservoir } = this.#route.stream;
    return reservoir({ name, boundaries, random: this.#route.settings.random });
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
