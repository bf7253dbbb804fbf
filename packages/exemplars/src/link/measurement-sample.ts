import type { Random } from '@otel-reservoir/algorithms';
import { defaultMaxStrata, StratifiedKeys } from '@otel-reservoir/algorithms/internal';
import type { Measurement } from '../capture/measurement.ts';
import type { Settings } from '../config/settings.ts';
import { bucketOf } from '../model/buckets.ts';

/**
 * A random sample of one trace's measurements. It has a stratum for each metric and bucket, so that
 * a busy loop does not push out the request's own duration.
 */
export class MeasurementSample {
  readonly #keys: StratifiedKeys<Measurement>;
  readonly #random: Random;

  constructor({ maxMeasurementsPerTrace: size, random }: Settings, first: readonly Measurement[]) {
    this.#keys = new StratifiedKeys({ size, maxStrata: defaultMaxStrata(size) });
    this.#random = random;
    for (const measurement of first) this.offer(measurement);
  }

  get size(): number {
    return this.#keys.taken;
  }

  offer(measurement: Measurement): void {
    const keys = this.#keys;
    if (!keys.offer(keys.stratum(stratumOf(measurement)), measurement, this.#random())) return;
    measurement.detach();
  }

  toArray(): Measurement[] {
    return this.#keys.strata.flatMap(({ held }) => held.entries.map(({ item }) => item));
  }
}

function stratumOf({ route: { stream }, value }: Measurement): string {
  const bucket = bucketOf(stream.boundaries, value);
  return (stream.bucketIds[bucket] ??= stream.id + bucket);
}
