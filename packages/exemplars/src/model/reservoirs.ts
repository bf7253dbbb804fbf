import { AExpJ, AlgorithmL, type Random } from '@otel-reservoir/algorithms';
import { checkCallback, checkInteger, checkObject, fail } from '@otel-reservoir/common';
import { bucketOf } from './buckets.ts';
import type { Exemplar } from './exemplar.ts';

/** A measurement on offer. It is valid only during the call to `offer`. */
export interface ExemplarCandidate {
  /** Always finite. */
  readonly value: number;
  /** Copies what an exemplar needs. Call it only for a measurement that you keep. */
  toExemplar(): Exemplar;
}

/** Chooses the exemplars of one series for one collection. It must hold a bounded number. */
export interface ExemplarReservoir {
  offer(candidate: ExemplarCandidate): void;
  /** Called once, after the last offer. The order does not matter. */
  collect(): readonly Exemplar[];
}

/** Makes an empty reservoir. It is called anew for each series after each collection. */
export type ExemplarReservoirFactory = (metric: {
  /** As exported, after any view. */
  readonly name: string;
  /** Of an explicit bucket histogram, in rising order. Empty for other aggregations. */
  readonly boundaries: readonly number[];
  /** The provider's `random`. */
  readonly random: Random;
}) => ExemplarReservoir;

/** A uniform sample of the measurements, by Algorithm L. */
export function fixedSizeReservoir(
  options: {
    /** Exemplars per series. Default: 1. Memory and the size of an export grow with it. */
    readonly size?: number;
  } = {},
): ExemplarReservoirFactory {
  const size = sizeOption(options);
  return ({ random }) => {
    const kept = new AlgorithmL<Exemplar>({ size, random });
    return {
      offer: (candidate) => void (kept.trySkip() || kept.add(candidate.toExemplar())),
      collect: () => kept.sample(),
    };
  };
}

/** A sample that favours large values, by A-ExpJ. */
export function weightedReservoir(
  options: {
    /** Exemplars per series. Default: 1. Memory and the size of an export grow with it. */
    readonly size?: number;
    /**
     * A value's relative chance: finite, and zero to exclude it. Default: its magnitude, with a
     * zero kept only when there is room. A steeper function favours the largest values more.
     */
    readonly weight?: (value: number) => number;
  } = {},
): ExemplarReservoirFactory {
  const size = sizeOption(options);
  const weigh = checkCallback('weight', options.weight) ?? magnitude;
  return ({ random }) => {
    const kept = new AExpJ<Exemplar>({ size, random });
    return {
      offer(candidate) {
        const weight = weigh(candidate.value);
        if (!kept.trySkip(weight)) kept.add(candidate.toExemplar(), weight);
      },
      collect: () => kept.sample(),
    };
  };
}

/** One exemplar per bucket, each of the bucket's measurements with the same chance. */
export function alignedHistogramReservoir(
  options: {
    /**
     * Upper boundaries in rising order. Default: those of the metric, which is a single bucket
     * unless it is an explicit bucket histogram. More boundaries give more exemplars.
     */
    readonly boundaries?: readonly number[];
  } = {},
): ExemplarReservoirFactory {
  const given = checkBoundaries(checkObject('options', options).boundaries);
  return ({ boundaries: own, random }) => {
    const boundaries = given ?? own;
    const seen = new Array<number>(boundaries.length + 1).fill(0);
    const passUntil = seen.slice();
    const kept = new Array<Exemplar | undefined>(seen.length);
    return {
      offer(candidate) {
        const bucket = bucketOf(boundaries, candidate.value);
        const count = ++seen[bucket]!;
        if (count <= passUntil[bucket]!) return;
        kept[bucket] = candidate.toExemplar();
        // The n-th measurement outlasts the m-th with probability n / m, so one draw says how long.
        passUntil[bucket] = Math.floor(count / (1 - random()));
      },
      collect: () => kept.filter((exemplar) => exemplar !== undefined),
    };
  };
}

function magnitude(value: number): number {
  return Math.abs(value) || Number.MIN_VALUE;
}

function sizeOption(options: { readonly size?: number }): number {
  const { size = 1 } = checkObject('options', options);
  return checkInteger('size', size);
}

function checkBoundaries(given: readonly number[] | undefined): number[] | undefined {
  if (given === undefined) return undefined;
  const rule = 'an array of finite numbers in rising order';
  const list: unknown = given;
  if (!Array.isArray(list)) fail('boundaries', rule, list);
  return given.map((limit, index) =>
    Number.isFinite(limit) && limit > (given[index - 1] ?? -Infinity)
      ? limit
      : fail('boundaries', rule, limit),
  );
}
