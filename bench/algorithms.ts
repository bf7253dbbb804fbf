// Times every reservoir at k = 100 against the `reservoir` npm package, using the built package.
// Times are CPU time, and each figure is the median of rounds that alternate between the cases.
import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import * as algorithms from 'otel-reservoir/algorithms';

const SIZE = 100;
const ROUNDS = 7;
/** Short untimed rounds, so that every case is compiled before it is timed. */
const WARM_UP_ROUNDS = 20;
const STREAM = 10_000_000;
const BILLION = 1_000_000_000;
const BASELINE = 'reservoir (npm)';

interface Case {
  readonly name: string;
  readonly items: number;
  readonly run: (items: number) => number;
  readonly nanosPerItem: number[];
}

/** Compiles a loop for each case. A shared one would see many classes, and none would be inlined. */
function streamCase(name: string, items: number, call: string, create: () => unknown): Case {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const loop = new Function(
    'r',
    'n',
    `/* ${name} */ for (let i = 0; i < n; i++) r.${call}; return (r.sample?.() ?? r).length;`,
  ) as (reservoir: unknown, items: number) => number;
  return { name, items, run: (count) => loop(create(), count), nanosPerItem: [] };
}

/** Runs something that returns the length of a sample. */
function cpuNanos(run: () => number): number {
  const start = process.cpuUsage();
  const length = run();
  const { user, system } = process.cpuUsage(start);
  if (length !== SIZE) throw new Error(`expected a sample of ${SIZE}, got ${length}`);
  return (user + system) * 1000;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

function report(what: string, ratio: number, target: number): void {
  console.log(`${what}: ${ratio.toFixed(1)} times as fast (target: ${target})`);
  if (!(ratio >= target)) process.exitCode = 1;
}

const npmReservoir = createRequire(import.meta.url)('reservoir') as (size: number) => unknown;
const options = { size: SIZE };
const routes = Array.from({ length: 16 }, (_, route) => `/route/${route}`);
const stratify = (item: number): string => routes[item & 15]!;
const uniform = ['AlgorithmL', 'AlgorithmZ', 'AlgorithmR', 'FisherYates', 'RandomSort'] as const;
const weighted = ['AExpJ', 'ARes', 'AChaoJumps', 'AChao', 'PrioritySampling'] as const;

const cases = [
  streamCase(BASELINE, STREAM, 'pushSome(i)', () => npmReservoir(SIZE)),
  ...[...uniform, 'WithReplacement' as const].map((name) =>
    streamCase(name, STREAM, 'add(i)', () => new algorithms[name](options)),
  ),
  ...weighted.map((name) =>
    streamCase(name, STREAM / 5, 'add(i, 1 + (i & 15))', () => new algorithms[name](options)),
  ),
  streamCase('Stratified', STREAM / 10, 'add(i)', () => {
    return new algorithms.Stratified({ ...options, stratify });
  }),
  streamCase('SlidingWindow', STREAM / 10, 'add(i)', () => {
    return new algorithms.SlidingWindow({ ...options, windowItems: 100_000 });
  }),
  streamCase('DistinctKeys', STREAM / 10, 'add("user-" + i)', () => {
    return new algorithms.DistinctKeys(options);
  }),
];

console.log(`Node ${process.version}, ${cpus()[0]?.model}, k = ${SIZE}\n`);
for (let round = 0; round < WARM_UP_ROUNDS; round++) {
  for (const { run, items } of cases) run(items / 20);
}
for (let round = 0; round < ROUNDS; round++) {
  for (const { run, items, nanosPerItem } of cases)
    nanosPerItem.push(cpuNanos(() => run(items)) / items);
}
const medians = new Map(cases.map(({ name, nanosPerItem }) => [name, median(nanosPerItem)]));
for (const { name, items } of cases) {
  const nanos = medians.get(name)!.toFixed(2).padStart(7);
  console.log(`${name.padEnd(17)} ${nanos} ns an item, over ${items.toLocaleString('en')}`);
}
report(`\nAlgorithmL against ${BASELINE}`, medians.get(BASELINE)! / medians.get('AlgorithmL')!, 15);

// Pages that are never written take no memory.
const bytes = new Uint8Array(BILLION);
const skipping = median(
  Array.from({ length: ROUNDS }, () => cpuNanos(() => algorithms.sample(bytes, options).length)),
);
const visiting = cpuNanos(() => {
  const reservoir = new algorithms.AlgorithmR<number>(options);
  for (let index = 0; index < bytes.length; index++) reservoir.add(bytes[index]!);
  return reservoir.sample().length;
});
console.log(`\n${SIZE} of a billion bytes`);
console.log(
  `sample() ${(skipping / 1e6).toFixed(2)} ms, AlgorithmR ${(visiting / 1e6).toFixed(0)} ms`,
);
report('sample() against AlgorithmR', visiting / skipping, 1000);
