import { checkMethods, fail } from '@otel-reservoir/common/check';
import { drawIndex } from './draw.ts';
import { randomOption, type RandomOptions } from './reservoir.ts';
import { restore } from './restore.ts';
import type { Random } from './seeded-random.ts';
import { FAMILIES, type Mergeable, type Snapshot } from './snapshot.ts';

type Part = Snapshot<unknown>;

/**
 * Returns a new reservoir, distributed exactly as if one had seen both streams, that can go on
 * taking items. It has the class of `a`, the smaller of the two sizes and, by default, the `random`
 * of `a`. Neither sample is changed.
 *
 * The two must have seen different items and drawn independent random numbers: never give two
 * shards the same `seededRandom` seed. `DistinctKeys` is the reverse: overlap is fine, and the
 * seeds must be equal.
 */
export function merge<R extends Mergeable<unknown>>(
  a: R,
  b: Mergeable<ReturnType<R['sample']>[number]>,
  options: RandomOptions = {},
): R {
  const left = checkMethods('a', a, 'a mergeable reservoir', ['add', 'toJSON']).toJSON();
  const right = checkMethods('b', b, 'a mergeable reservoir', ['add', 'toJSON']).toJSON();
  const family = FAMILIES[left.algorithm];
  if (FAMILIES[right.algorithm] !== family) {
    const kin = Object.entries(FAMILIES).flatMap(([name, its]) => (its === family ? name : []));
    fail('b', `${kin.join(' or ')} to merge with ${left.algorithm}`, right.algorithm);
  }
  if (right.seed !== left.seed) fail('the seed of b', `${left.seed}, as for a`, right.seed);
  if (a === b && family !== 'distinct') throw new TypeError('a reservoir cannot merge with itself');

  const random = randomOption(options) ?? a.random;
  const size = Math.min(left.size, right.size);
  const contents = left.keys
    ? keepSmallestKeys([left, right], size)
    : { items: drawItems(left, right, size, family === 'with replacement', random) };
  return restore({ ...left, size, seen: left.seen + right.seen, ...contents }, { random }) as R;
}

/**
 * Draws from the two streams as from one urn, with each sample standing in for its stream. Without
 * replacement, the number from each side is therefore hypergeometric, and the order is random.
 */
function drawItems(a: Part, b: Part, size: number, replace: boolean, random: Random): unknown[] {
  const first = { undrawn: a.seen, items: a.items.slice() };
  const second = { undrawn: b.seen, items: b.items.slice() };
  const drawn: unknown[] = [];
  while (drawn.length < size && first.undrawn + second.undrawn > 0) {
    const side = drawIndex(random, first.undrawn + second.undrawn) < first.undrawn ? first : second;
    const index = drawIndex(random, side.items.length);
    drawn.push(side.items[index]);
    // A slot is used once either way: with replacement, each is a separate independent pick.
    side.items[index] = side.items.at(-1);
    side.items.pop();
    if (!replace) side.undrawn--;
  }
  return drawn;
}

/** `restore` ignores the fields that a family has no use for. */
function keepSmallestKeys(parts: Part[], size: number): Partial<Part> {
  const ranked = parts
    .flatMap(({ items, keys, weights }) =>
      items.map((item, index) => ({ item, key: keys![index]!, weight: weights?.[index] ?? 1 })),
    )
    .sort((a, b) => a.key - b.key);
  const isDistinct = parts[0]!.algorithm === 'DistinctKeys';
  const all = ranked.filter(({ key }, index) => !isDistinct || key !== ranked[index - 1]?.key);
  const kept = all.slice(0, size);
  const leftOut = [all[size]?.key, ...parts.map((part) => part.threshold)];
  const threshold = Math.min(...leftOut.map((key) => key ?? Infinity));
  return {
    items: kept.map((entry) => entry.item),
    keys: kept.map((entry) => entry.key),
    weights: kept.map((entry) => entry.weight),
    threshold: threshold < Infinity ? threshold : null,
  };
}
