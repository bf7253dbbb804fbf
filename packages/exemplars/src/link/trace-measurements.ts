import { defaultMaxStrata, StratifiedKeys } from '@otel-reservoir/algorithms/internal';
import { bucketOf } from '../model/buckets.ts';
import type { Measurement } from '../capture/measurement.ts';
import type { Settings } from '../config/settings.ts';

/**
 * The measurements that wait on one trace. Past the limit it keeps a random sample with a stratum
 * for each metric and bucket, so that a busy loop does not push out the request's own duration.
 */
export class TraceMeasurements {
  readonly traceId: string;
  size = 1;
  #list: Measurement[];
  #sample: StratifiedKeys<Measurement> | undefined;

  constructor(traceId: string, first: Measurement) {
    this.traceId = traceId;
    first.detach();
    this.#list = [first];
  }

  add(measurement: Measurement, settings: Settings): void {
    if (!this.#sample && this.size < settings.maxMeasurementsPerTrace) {
      measurement.detach();
      this.size = this.#list.push(measurement);
    } else {
      this.#offer((this.#sample ??= this.#startSampling(settings)), measurement, settings);
    }
  }

  /** Removes and returns those made in this span. */
  take(spanId: string): Measurement[] {
    const held =
      this.#sample?.strata.flatMap(({ held }) => held.entries.map(({ item }) => item)) ??
      this.#list;
    const taken = held.filter(({ span }) => span?.spanId === spanId);
    if (taken.length === 0) return taken;
    this.#list = held.filter(({ span }) => span?.spanId !== spanId);
    this.#sample = undefined;
    this.size = this.#list.length;
    return taken;
  }

  #startSampling(settings: Settings): StratifiedKeys<Measurement> {
    const size = settings.maxMeasurementsPerTrace;
    const onEvict = (): void => void this.size--;
    const sample = new StratifiedKeys<Measurement>({
      size,
      maxStrata: defaultMaxStrata(size),
      onEvict,
    });
    this.size = 0;
    for (const measurement of this.#list.splice(0)) this.#offer(sample, measurement, settings);
    return sample;
  }

  #offer(
    sample: StratifiedKeys<Measurement>,
    measurement: Measurement,
    { random }: Settings,
  ): void {
    if (!sample.offer(sample.stratum(stratumOf(measurement)), measurement, random())) return;
    this.size++;
    measurement.detach();
  }
}

function stratumOf({ route: { stream }, value }: Measurement): string {
  const bucket = bucketOf(stream.boundaries, value);
  return (stream.bucketIds[bucket] ??= stream.id + bucket);
}
