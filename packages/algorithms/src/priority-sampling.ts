import { fail } from '@otel-reservoir/common/check';
import { boundMean, type Bounds } from './chernoff.ts';
import { type Entry, estimateSum, select, type Where } from './estimate.ts';
import { KeyReservoir, thresholdOrNull } from './key-reservoir.ts';
import { drawPriorityKey, priorityEntries } from './priority.ts';
import { takesPart } from './reservoir.ts';
import type { Snapshot } from './snapshot.ts';

/**
 * Priority sampling (Duffield, Lund and Thorup 2007): keeps the k smallest `u / weight`. With z the
 * smallest key left out, an item's inclusion probability, given the other keys, is
 * `min(1, weight * z)`. Unlike Chao's plan, it can be merged.
 */
export class PrioritySampling<T> extends KeyReservoir<T> {
  protected readonly algorithm = 'PrioritySampling';

  add(item: T, weight = 1): boolean {
    return takesPart(weight) && this.offer(item, weight, drawPriorityKey(this.random, weight));
  }

  /**
   * Returns the sample, with each item's weight and its inclusion probability given the threshold.
   */
  entries(): Entry<T>[] {
    return priorityEntries(this.held);
  }

  /** Estimates the total weight of the items that match, without bias. */
  estimateSum(where?: Where<T>): number {
    return estimateSum(this.entries(), where);
  }

  /**
   * Returns bounds on the total weight of the items that match, also when none was sampled. They
   * are Chernoff bounds that take the threshold as fixed, and they err on the wide side.
   *
   * @param confidence Above 0 and below 1. Default: 0.95. Raising it widens the bounds.
   */
  sumBounds(where?: Where<T>, confidence = 0.95): Bounds {
    if (!(typeof confidence === 'number' && confidence > 0 && confidence < 1)) {
      fail('confidence', 'above 0 and below 1', confidence);
    }
    let certainWeight = 0;
    let sampledWeight = 0;
    let uncertain = 0;
    for (const { weight, probability } of select(this.entries(), where)) {
      sampledWeight += weight;
      if (probability < 1) uncertain++;
      else certainWeight += weight;
    }
    // Each uncertain item stands for a weight of 1 / z, which is 0 until one is left out.
    const total = (count: number): number =>
      certainWeight + Math.exp(Math.log(count) - this.held.threshold.key);
    const { lower, upper } = boundMean(uncertain, (1 - confidence) / 2);
    return { lower: Math.max(sampledWeight, total(lower)), upper: total(upper) };
  }

  override toJSON(): Snapshot<T> {
    const weights = this.entries().map((entry) => entry.weight);
    return { ...super.toJSON(), weights, threshold: thresholdOrNull(this.held) };
  }
}
