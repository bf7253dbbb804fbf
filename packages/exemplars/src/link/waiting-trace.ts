import type { SpanContext } from '@opentelemetry/api';
import { LinkedList } from '@otel-reservoir/common';
import type { TraceFollower } from '@otel-reservoir/traces/internal';
import type { Measurement } from '../capture/measurement.ts';
import type { Settings } from '../config/settings.ts';
import type { ExemplarCounters } from '../model/losses.ts';
import { MeasurementSample } from './measurement-sample.ts';

/** The traces that hold measurements for one provider, from oldest to newest. */
export class WaitingList extends LinkedList<WaitingTrace> {
  readonly settings: Settings;
  readonly counters: ExemplarCounters;

  constructor(settings: Settings, counters: ExemplarCounters) {
    super();
    this.settings = settings;
    this.counters = counters;
  }

  createFollower(nextFollower: TraceFollower | undefined): WaitingTrace {
    return new WaitingTrace(this, nextFollower);
  }
}

/**
 * The measurements that wait on one trace. They are linked through themselves. An array would do
 * harm: the first traces all win, so V8 would learn to put every such array in the old generation.
 */
export class WaitingTrace implements TraceFollower {
  readonly source: WaitingList;
  readonly nextFollower: TraceFollower | undefined;
  previous: WaitingTrace | undefined = undefined;
  next: WaitingTrace | undefined = undefined;
  /** The trace is in the list while this is above zero. */
  #size = 0;
  #latest: Measurement | undefined = undefined;
  /** Past `maxMeasurementsPerTrace`, this holds the measurements instead. */
  #sample: MeasurementSample | undefined = undefined;

  constructor(source: WaitingList, nextFollower: TraceFollower | undefined) {
    this.source = source;
    this.nextFollower = nextFollower;
  }

  add(measurement: Measurement): void {
    const { settings, counters } = this.source;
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
    this.source.counters.held += size - before;
    if (before === 0) this.source.add(this);
    else if (size === 0) this.source.remove(this);
  }
}
