// npm run bench:memory [-- part of a case's name]
import { measureApart, printMachine, printMarkdown } from '../support/report.ts';
import { CASES } from './cases.ts';
import { LARGE_CASES } from './large-cases.ts';

/** A case that exceeds the heap cap at any moment ends the benchmark. */
const FLAGS = ['--expose-gc', '--no-flush-bytecode', '--max-old-space-size=256'];

printMachine();
printMarkdown(
  ['Case', 'Windows', 'Peak MiB', 'Target'],
  Object.entries({ ...CASES, ...LARGE_CASES })
    .filter(([name]) => name.includes(process.argv[2] ?? ''))
    .map(([name, { limitMiB }]) => {
      const retained = measureApart<number[]>(
        new URL('measure.ts', import.meta.url),
        [name],
        FLAGS,
      );
      const peak = Math.max(...retained);
      console.error(`${name}: ${peak.toFixed(1)}`);
      const verdict = peak < limitMiB ? 'met' : 'missed';
      return [name, retained.length, peak.toFixed(1), `under ${limitMiB}: ${verdict}`];
    }),
);
