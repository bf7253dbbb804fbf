import { checkInteger, checkObject, checkPositive, fail } from '@otel-reservoir/common/check';
import { checkSeed } from './distinct-keys.ts';
import { SMALLEST_DRAW } from './draw.ts';
import { hashString } from './hash-string.ts';
import { type AlgorithmName, FAMILIES, type Snapshot, SNAPSHOT_VERSION } from './snapshot.ts';

type Fields = Partial<Record<keyof Snapshot<unknown>, unknown>>;

/** No logarithm of a draw over a weight comes near this, and `AExpJ` can work with any below it. */
const MAX_LOG_KEY = 1000;
/**
 * This leaves ample room for rounding, and for engines that differ in the last digits of a
 * logarithm.
 */
const LOG_ROUNDING = 1e-9;

/** Returns the fields that the snapshot's algorithm uses, or throws at the first that is wrong. */
export function checkSnapshot<T>(value: unknown): Snapshot<T> {
  if (typeof value === 'string') fail('snapshot', 'an object (call JSON.parse first)', value);
  const fields: Fields = checkObject('snapshot', value);
  const { version } = fields;
  if (version !== SNAPSHOT_VERSION) {
    return fail('snapshot.version', `${SNAPSHOT_VERSION}, the newest this release reads`, version);
  }
  const algorithm = checkAlgorithm(fields.algorithm);
  const size = checkInteger('snapshot.size', fields.size);
  const seen = checkInteger('snapshot.seen', fields.seen, 0);
  const family = FAMILIES[algorithm];

  const most = family === 'with replacement' && seen > 0 ? size : Math.min(size, seen);
  const fewest = family === 'distinct' ? Math.min(1, seen) : most;
  const items = checkArray('items', fields.items, fewest, most) as T[];
  const basics = { version, algorithm, size, seen, items } as const;
  if (family === 'uniform' || family === 'with replacement') return basics;

  const logarithmic = family === 'successive draws' || family === 'priority';
  const [lowest, highest] = logarithmic ? [-MAX_LOG_KEY, MAX_LOG_KEY] : [0, 1];
  let previous = lowest;
  const nextKey = (name: string, key: unknown): number =>
    typeof key === 'number' && key >= previous && key <= highest
      ? (previous = key)
      : fail(`snapshot.${name}`, `a number from ${previous} to ${highest} (keys ascend)`, key);
  const keys = checkArray('keys', fields.keys, items.length).map((key, index) =>
    nextKey(`keys[${index}]`, key),
  );
  if (family === 'random sort' || family === 'successive draws') return { ...basics, keys };

  const overflowed = seen > size && items.length === size;
  const leftOut = overflowed && (family === 'priority' || fields.threshold !== null);
  if (!leftOut && fields.threshold !== null) {
    fail('snapshot.threshold', 'null when no item was left out', fields.threshold);
  }
  const threshold = leftOut ? nextKey('threshold', fields.threshold) : null;
  if (family === 'distinct') {
    const seed = checkSeed('snapshot.seed', fields.seed);
    checkHashes(items, keys, seed);
    return { ...basics, keys, threshold, seed };
  }
  const weights = checkArray('weights', fields.weights, items.length).map((weight, index) =>
    checkWeight(`snapshot.weights[${index}]`, weight, keys[index]!),
  );
  return { ...basics, keys, threshold, weights };
}

function checkAlgorithm(name: unknown): AlgorithmName {
  return typeof name === 'string' && Object.hasOwn(FAMILIES, name)
    ? (name as AlgorithmName)
    : fail('snapshot.algorithm', `one of ${Object.keys(FAMILIES).join(', ')}`, name);
}

/** Returns a copy without holes, which `map` and `forEach` would pass over. */
function checkArray(field: string, value: unknown, fewest: number, most = fewest): unknown[] {
  if (!Array.isArray(value)) return fail(`snapshot.${field}`, 'an array', value);
  if (value.length < fewest || value.length > most) {
    const rule = fewest === most ? `${most}` : `from ${fewest} to ${most}`;
    fail(`snapshot.${field}.length`, `${rule} for this size and seen`, value.length);
  }
  return Array.from<unknown>(value);
}

/**
 * A key is `ln(u / weight)`. A weight that no u explains would give a false probability, even 0.
 */
function checkWeight(name: string, value: unknown, key: number): number {
  const weight = checkPositive(name, value);
  const logDraw = key + Math.log(weight);
  return logDraw >= Math.log(SMALLEST_DRAW) - LOG_ROUNDING && logDraw <= LOG_ROUNDING
    ? weight
    : fail(name, `one that can give its key, ${key}`, weight);
}

function checkHashes(items: unknown[], keys: number[], seed: number): void {
  items.forEach((item, index) => {
    const key = keys[index];
    if (typeof item !== 'string' || hashString(item, seed) !== key || key === keys[index - 1]) {
      fail(`snapshot.items[${index}]`, 'a distinct string that hashes to its key', item);
    }
  });
}
