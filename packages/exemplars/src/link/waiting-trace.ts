import type { SpanContext } from '@opentelemetry/api';
import { Stratified } from '@otel-reservoir/algorithms';
import { LinkedList } from '@otel-reservoir/common';
import type { TraceFollower } from '@otel-reservoir/traces/internal';
import type { Measurement } from '../capture/measurement.ts';
import type { Settings } from '../config/settings.ts';
import { bucketOf } from '../model/buckets.ts';
import type { ExemplarCounters } from '../model/losses.ts';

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
  /** Past `maxMeasurementsPerTrace`, this holds a random sample of the measurements instead. */
  #sample: Stratified<Measurement> | undefined = undefined;

  constructor(source: WaitingList, nextFollower: TraceFollower | undefined) {
    this.source = source;
    this.nextFollower = nextFollower;
  }

  add(measurement: Measurement): void {
    const { maxMeasurementsPerTrace: size, random } = this.source.settings;
    if (this.#size < size) {
      measurement.detach();
      this.#push(measurement);
      return this.#resize(this.#size + 1);
    }
    if (!this.#sample) {
      const first = this.#takeAll();
      this.#sample = new Stratified({ size, random, stratify: stratumOf });
      for (const one of first) this.#sample.add(one);
    }
    if (this.#sample.add(measurement)) measurement.detach();
    this.source.counters.lost.trace_limit++;
  }

  onSpanExported({ spanId }: SpanContext): void {
    const isLive = ({ span }: Measurement): boolean => span?.spanId === spanId;
    if (this.#sample?.sample().some(isLive) === false) return;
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
    const all = this.#sample?.sample() ?? [];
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

/** Each metric and bucket is a stratum, so that a busy loop does not push out the request's own duration. */
function stratumOf({ route: { stream }, value }: Measurement): string {
  const bucket = bucketOf(stream.boundaries, value);
  return (stream.bucketIds[bucket] ??= stream.id + bucket);
}
