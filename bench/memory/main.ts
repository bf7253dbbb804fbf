// npm run bench:memory [-- part of a case's name]
import { measureApart, printMachine, printMarkdown } from '../support/report.ts';
import { CASES } from './cases.ts';
import { LARGE_CASES } from './large-cases.ts';

const FLAGS = ['--expose-gc', '--no-flush-bytecode', '--max-old-space-size=256'];

/** The peaks of the first and second half of the windows. A case that exceeds the heap cap throws. */
function peaksOf(name: string): number[] {
  const retained = measureApart<number[]>(new URL('measure.ts', import.meta.url), [name], FLAGS);
  const half = retained.length / 2;
  console.error(`${name}: ${Math.max(...retained).toFixed(1)}`);
  return [Math.max(...retained.slice(0, half)), Math.max(...retained.slice(half))];
}

printMachine();
for (const cases of [CASES, LARGE_CASES]) {
  printMarkdown(
    ['Case', 'Peak MiB, first half', 'Second half', 'Target'],
    Object.entries(cases)
      .filter(([name]) => name.includes(process.argv[2] ?? ''))
      .map(([name, { limitMiB }]) => {
        const peaks = peaksOf(name);
        return [
          name,
          ...peaks.map((peak) => peak.toFixed(1)),
          `under ${limitMiB}: ${Math.max(...peaks) < limitMiB ? 'met' : 'missed'}`,
        ];
      }),
  );
}
