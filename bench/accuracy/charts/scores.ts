import type { Result } from '../experiment.ts';
import { PERIOD_MINUTES, type Score } from '../score.ts';
import { mean } from '../sums.ts';
import { percent, valuesOf } from '../tables.ts';
import { COLOURS, element, svg, text } from './svg.ts';

const [LEFT, TOP, ROW, PANEL, LONGEST_BAR] = [240, 94, 24, 120, 70];

const PANELS: readonly (readonly [key: keyof Score, ...heading: string[]])[] = [
  ['routesCovered', 'Routes', 'with a trace'],
  ['failingRoutesCovered', 'Failing routes', 'with a failure'],
  ['routeCountError', 'Route counts,', 'each minute'],
  ['errorRateError', 'Error rate,', `${PERIOD_MINUTES} minutes`],
  ['p99Error', 'p99 latency,', `${PERIOD_MINUTES} minutes`],
];

/** A row for each contender and a panel of bars for each measure, scaled to its longest. */
export function scoreChart(results: readonly Result[]): string {
  const bold = { 'font-weight': 'bold' };
  const colourOf = ({ contender }: Result): string =>
    contender.ours ? COLOURS.blue : COLOURS.orange;
  const y = (row: number): number => TOP + row * ROW;

  const panels = PANELS.flatMap(([key, ...heading], panel) => {
    const x = LEFT + panel * PANEL;
    const sizes = results.map((result) => mean(valuesOf(result, key)) || 0);
    const longest = Math.max(...sizes) || 1;
    return [
      ...heading.map((line, i) => text(x, 50 + 16 * i, line)),
      ...results.flatMap((result, row) => {
        const width = (LONGEST_BAR * sizes[row]!) / longest;
        return [
          element('rect', { x, y: y(row) - 12, width, height: 15, fill: colourOf(result) }),
          text(x + width + 4, y(row), percent(valuesOf(result, key))),
        ];
      }),
    ];
  });

  return svg(LEFT + PANELS.length * PANEL, y(results.length), 'Accuracy at equal storage', [
    text(8, 50, 'Rivals', { ...bold, fill: COLOURS.orange }),
    text(8, 66, 'otel-reservoir', { ...bold, fill: COLOURS.blue }),
    text(LEFT, 24, 'Coverage: more is better', bold),
    text(LEFT + 2 * PANEL, 24, 'Relative error: less is better', bold),
    ...results.map((result, row) =>
      text(8, y(row), result.contender.name, { fill: colourOf(result) }),
    ),
    ...panels,
  ]);
}
