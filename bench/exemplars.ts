// npm run bench:exemplars [-- coverage | memory]
// Each measurement runs in a process of its own, against the built package.
import { measureApart, printMachine, printMarkdown } from './support/report.ts';

const FLAGS: Record<string, string[]> = {
  memory: ['--expose-gc', '--max-old-space-size=256'],
};

function run<T>(file: string, ...args: string[]): T {
  return measureApart<T>(new URL(`exemplars/${file}.ts`, import.meta.url), args, FLAGS[file]);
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

const parts: Record<string, () => void> = { coverage, memory };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
printMachine();
for (const name of chosen) {
  if (!parts[name]) throw new Error(`choose among ${Object.keys(parts).join(', ')}, not ${name}`);
  parts[name]();
}
