import type { SpanContext } from '@opentelemetry/api';
import type { TraceFollower } from '@otel-reservoir/traces/internal';
import type { Measurement } from '../capture/measurement.ts';
import type { Settings } from '../config/settings.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import { MeasurementSample } from './measurement-sample.ts';

/** The traces that hold measurements for one provider, linked from oldest to newest. */
export interface WaitingList {
  readonly settings: Settings;
  readonly counters: ExemplarCounters;
  oldest: WaitingTrace | undefined;
  newest: WaitingTrace | undefined;
}

/**
 * The measurements that wait on one trace. They are linked through themselves. An array would do
 * harm: the first traces all win, so V8 would learn to put every such array in the old generation.
 */
export class WaitingTrace implements TraceFollower {
  readonly list: WaitingList;
  readonly nextFollower: TraceFollower | undefined;
  /** The trace is in the list while this is above zero. */
  #size = 0;
  #latest: Measurement | undefined = undefined;
  /** Past `maxMeasurementsPerTrace`, this holds the measurements instead. */
  #sample: MeasurementSample | undefined = undefined;
  #older: WaitingTrace | undefined = undefined;
  #newer: WaitingTrace | undefined = undefined;

  constructor(list: WaitingList, nextFollower: TraceFollower | undefined) {
    this.list = list;
    this.nextFollower = nextFollower;
  }

  add(measurement: Measurement): void {
    const { settings, counters } = this.list;
    const size = this.#size;
    if (!this.#sample && size < settings.maxMeasurementsPerTrace) {
      measurement.detach();
      this.#push(measurement);
      return this.#resize(size + 1);
    }
    const sample = (this.#sample ??= new MeasurementSample(settings, this.#takeAll()));
    sample.offer(measurement);
    this.#resize(sample.size);
    counters.lost.trace_limit += size + 1 - sample.size;
  }

  onSpanExported({ spanId }: SpanContext): void {
    const isLive = ({ span }: Measurement): boolean => span?.spanId === spanId;
    if (this.#sample?.toArray().some(isLive) === false) return;
    const held = this.#takeAll();
    const live = held.filter(isLive);
    for (const measurement of held) if (!isLive(measurement)) this.#push(measurement);
    this.#resize(held.length - live.length);
    for (const measurement of live) measurement.deliver();
  }

  onGone(): void {
    this.#latest = this.#sample = undefined;
    this.#resize(0);
  }

  #push(measurement: Measurement): void {
    measurement.earlier = this.#latest;
    this.#latest = measurement;
  }

  /** Removes and returns the measurements, oldest first unless they are a sample. */
  #takeAll(): Measurement[] {
    const all = this.#sample?.toArray() ?? [];
    for (let one = this.#latest; one; one = one.earlier) all.push(one);
    for (const one of all) one.earlier = undefined;
    this.#latest = this.#sample = undefined;
    return all.reverse();
  }

  #resize(size: number): void {
    const before = this.#size;
    if (size === before) return;
    this.#size = size;
    this.list.counters.held += size - before;
    if (before === 0) this.#join();
    else if (size === 0) this.#leave();
  }

  #join(): void {
    const { list } = this;
    this.#older = list.newest;
    if (list.newest) list.newest.#newer = this;
    else list.oldest = this;
    list.newest = this;
  }

  #leave(): void {
    const { list } = this;
    const older = this.#older;
    const newer = this.#newer;
    if (older) older.#newer = newer;
    else list.oldest = newer;
    if (newer) newer.#older = older;
    else list.newest = older;
    this.#older = this.#newer = undefined;
  }
}
