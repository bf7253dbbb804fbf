import { fixedRatio, learnedByRoute, oursByRoute, type Contender } from '../contenders.ts';
import type { Experiment } from '../experiment.ts';
import { COLOURS, element, svg, text } from './svg.ts';

const [WIDTH, HEIGHT] = [820, 340];
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 800, 78, 296];
/** Minutes shown on each side of the busiest one. */
const REACH = 12;

const LINES: readonly (readonly [Contender, label: string, colour: string, dashes: string])[] = [
  [fixedRatio, 'Fixed ratio', COLOURS.orange, 'none'],
  [learnedByRoute, 'Rate learned per route', COLOURS.purple, '6 4'],
  [oursByRoute, 'otel-reservoir', COLOURS.blue, 'none'],
];

/** Stored traces in each minute around the busiest one. */
export function spikeChart({ requestsByMinute, results }: Experiment): string {
  const peak = requestsByMinute.reduce((most, count) => Math.max(most, count));
  const busiest = requestsByMinute.indexOf(peak);
  const minutes = [...requestsByMinute.keys()].filter((m) => Math.abs(m - busiest) <= REACH);
  const series = LINES.map(([contender, label, colour, dashes]) => {
    const { storedByMinute } = results.find((result) => result.contender === contender)!;
    return { label, colour, dashes, counts: minutes.map((m) => storedByMinute[m] ?? 0) };
  });

  const ticks = ticksUpTo(Math.max(...series.flatMap(({ counts }) => counts)));
  const x = (position: number): number => LEFT + ((RIGHT - LEFT) * position) / minutes.length;
  const y = (count: number): number => BOTTOM - ((BOTTOM - TOP) * count) / ticks.at(-1)!;
  const quietest = Math.min(...minutes.map((minute) => requestsByMinute[minute]!));
  const title = `Traces stored each minute, as requests go from ${grouped(quietest)} to ${grouped(peak)} a minute`;

  return svg(WIDTH, HEIGHT, title, [
    text(8, 22, title, { 'font-size': 16, 'font-weight': 'bold' }),
    ...ticks.flatMap((tick) => [
      element('path', {
        d: `M${LEFT} ${y(tick).toFixed(1)}H${RIGHT}`,
        stroke: COLOURS.ink,
        opacity: 0.3,
      }),
      text(LEFT - 8, y(tick) + 4, grouped(tick), { 'text-anchor': 'end' }),
    ]),
    ...minutes.flatMap((minute, i) =>
      minute % 5 === 0 ? [text(x(i), BOTTOM + 18, `${minute}`, { 'text-anchor': 'middle' })] : [],
    ),
    text((LEFT + RIGHT) / 2, HEIGHT - 6, 'Minute', { 'text-anchor': 'middle' }),
    ...series.flatMap(({ label, colour, dashes, counts }, index) => {
      const pen = { fill: 'none', stroke: colour, 'stroke-width': 2.5, 'stroke-dasharray': dashes };
      const steps = counts.map((count, i) => `${y(count).toFixed(1)}H${x(i + 1).toFixed(1)}`);
      const legend = [8, 250, 570][index]!;
      return [
        element('path', { d: `M${LEFT} ${steps.join('V')}`, ...pen }),
        element('path', { d: `M${legend} 48h26`, ...pen }),
        text(legend + 34, 52, `${label}: up to ${grouped(Math.max(...counts))}`, {
          fill: colour,
          'font-weight': 'bold',
        }),
      ];
    }),
  ]);
}

/** Round numbers from 0 to at least `most`, in five steps or fewer. */
function ticksUpTo(most: number): number[] {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(most / 5)));
  const step = [1, 2, 5, 10].find((factor) => 5 * factor * power >= most)! * power;
  return Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, i) => i * step);
}

function grouped(count: number): string {
  return count.toLocaleString('en-US');
}
