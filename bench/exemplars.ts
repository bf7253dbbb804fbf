// npm run bench:exemplars [-- cost | coverage | memory]
// Each measurement runs in a process of its own, against the built package.
import { measureApart, median, printMachine, printMarkdown, spread } from './support/report.ts';

const ROUNDS = 3;
const FLAGS: Record<string, string[]> = {
  // So that no thread of the collector adds its CPU time to a batch that did not start it.
  cost: ['--single-threaded-gc', '--max-semi-space-size=4'],
  memory: ['--expose-gc', '--max-old-space-size=256'],
};

function run<T>(file: string, ...args: string[]): T {
  return measureApart<T>(new URL(`exemplars/${file}.ts`, import.meta.url), args, FLAGS[file]);
}

function cost(): void {
  console.log(
    `CPU per histogram.record, and as a multiple of that: median of ${ROUNDS} alternating rounds\n`,
  );
  const setUps = ['off', 'unlinked', 'linked', 'preload'];
  const rows = ['ended', 'open', 'concurrent', 'loop'].flatMap((pattern) =>
    ['5', '1'].map((attributes) => {
      const rounds = Array.from({ length: ROUNDS }, () =>
        setUps.map((setUp) =>
          run<{ stock: number; ratio: number }>('cost', setUp, pattern, attributes),
        ),
      );
      const ratios = setUps.map((_, i) => spread(rounds.map((round) => round[i]!.ratio)));
      return [
        pattern,
        attributes,
        median(rounds.flat().map(({ stock }) => stock)).toFixed(0),
        ...ratios,
      ];
    }),
  );
  printMarkdown(
    [
      'span',
      'attributes',
      'stock ns',
      'always_off',
      'without traces',
      'with traces',
      'and flushOnExit',
    ],
    rows,
  );
}

function coverage(): void {
  console.log('Non-empty buckets with a live exemplar, with real HTTP and Express\n');
  const rows = ['100', '25'].flatMap((budget) =>
    ['uniform', 'latency'].map((strata) => [
      strata,
      budget,
      ...run<string[]>('coverage', strata, budget),
    ]),
  );
  printMarkdown(
    ['strata', 'budget', 'buckets a window', 'covered', 'slowest covered', 'exemplars', 'dead'],
    rows,
  );
}

function memory(): void {
  console.log('MiB of heap in use by the whole process, after half of the traffic and after all\n');
  const cases = run<string[]>('memory');
  const rows = cases.map((name) => [
    name,
    ...['stock', 'ours'].map((provider) => run<string>('memory', name, provider)),
  ]);
  printMarkdown(['traffic', 'stock provider', 'with exemplars'], rows);
}

const parts: Record<string, () => void> = { cost, coverage, memory };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
printMachine();
for (const name of chosen) {
  if (!parts[name]) throw new Error(`choose among ${Object.keys(parts).join(', ')}, not ${name}`);
  parts[name]();
}
