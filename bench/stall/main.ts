// npm run bench:stall
import { measureApart, median, printMachine, printMarkdown, spread } from '../support/report.ts';

type Window = Record<'longest' | 'p99' | 'exported', number>;

const LABELS = { batch: 'Batch processor, ratio sampler', ours: 'Ours' };

printMachine();
printMarkdown(
  ['Traces a window', 'Set-up', 'Spans exported', 'p99 delay, ms', 'Longest delay, ms'],
  ['100', '10000'].flatMap((budget) =>
    Object.entries(LABELS).map(([kind, label]) => {
      const windows = measureApart<Window[]>(new URL('measure.ts', import.meta.url), [
        kind,
        budget,
      ]);
      const of = (field: keyof Window): number[] => windows.map((window) => window[field]);
      return [
        budget,
        label,
        median(of('exported')),
        median(of('p99')).toFixed(1),
        spread(of('longest'), 1),
      ];
    }),
  ),
);
