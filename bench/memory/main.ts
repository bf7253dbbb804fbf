// npm run bench:memory
import { measureApart, printMachine, printMarkdown } from '../support/report.ts';
import { CASES } from './cases.ts';

printMachine();
printMarkdown(
  ['Case', 'Peak MiB, windows 1 to 12', 'Windows 13 to 24', 'Target'],
  Object.entries(CASES).map(([name, { limitMiB }]) => {
    const flags = ['--expose-gc', '--no-flush-bytecode', '--max-old-space-size=256'];
    const retained = measureApart<number[]>(new URL('measure.ts', import.meta.url), [name], flags);
    const peaks = [Math.max(...retained.slice(0, 12)), Math.max(...retained.slice(12))];
    return [
      name,
      ...peaks.map((peak) => peak.toFixed(1)),
      `under ${limitMiB}: ${Math.max(...peaks) < limitMiB ? 'met' : 'missed'}`,
    ];
  }),
);
