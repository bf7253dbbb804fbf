import { parseArgs } from 'node:util';
import type { CsvOptions } from './arrivals-csv.ts';
import { SHAPES, type ShapeName } from './hard-traffic.ts';
import { UNITS } from './timestamp.ts';

export const USAGE = `Usage: npm run bench:accuracy -- [flags]

  --budget N       traces a minute (default 100)
  --seeds N        traffics to average over (default 8, or 2 with --hard)
  --spike N        how many times the spike multiplies the traffic; 1 for none (default 50)
  --arrivals FILE  a CSV with one request a row, in place of the daily curve and the spike
  --column NAME    its column of times (default: found by content or heading)
  --unit UNIT      ${UNITS.join(', ')}: the unit of times that are offsets, not Unix times
  --needles        other traffic: how often a very slow request or a rare failure is kept
  --hard SHAPE     other traffic: one figure for auto on a hard shape, or on all of them
  --charts DIR     write spike.svg and accuracy.svg there`;

export interface Flags extends CsvOptions {
  readonly budget: number;
  readonly seeds: number;
  readonly spike: number;
  readonly arrivals?: string;
  readonly charts?: string;
  readonly needles?: boolean;
  readonly hard?: readonly ShapeName[];
  readonly help?: boolean;
}

export function readFlags(args: string[]): Flags {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    args,
    options: {
      budget: text,
      seeds: text,
      spike: text,
      arrivals: text,
      column: text,
      unit: text,
      charts: text,
      hard: text,
      needles: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
    },
  });
  for (const name of values.needles ? (['spike', 'arrivals', 'charts'] as const) : [])
    if (values[name] !== undefined) throw new Error(`--${name} has no effect with --needles`);
  const shapes = Object.keys(SHAPES) as ShapeName[];
  const hard =
    values.hard === undefined
      ? undefined
      : shapes.filter((name) => values.hard === name || values.hard === 'all');
  if (hard?.length === 0)
    throw new Error(`--hard must be all, or one of ${shapes.join(', ')}, got "${values.hard}"`);
  for (const name of hard ? (['budget', 'spike', 'arrivals', 'charts', 'needles'] as const) : [])
    if (values[name] !== undefined) throw new Error(`--${name} has no effect with --hard`);
  const fromFile = values.arrivals !== undefined;
  for (const name of fromFile ? (['spike'] as const) : (['column', 'unit'] as const)) {
    if (values[name] === undefined) continue;
    throw new Error(`--${name} has no effect ${fromFile ? 'with' : 'without'} --arrivals`);
  }
  const unit = UNITS.find((known) => known === values.unit);
  if (unit !== values.unit) {
    throw new Error(`--unit must be one of ${UNITS.join(', ')}, got "${values.unit}"`);
  }
  const count = (name: 'budget' | 'seeds' | 'spike', fallback: number): number => {
    const value = Number(values[name] ?? fallback);
    if (Number.isSafeInteger(value) && value > 0) return value;
    throw new Error(`--${name} must be a whole number above 0, got "${values[name]}"`);
  };
  const [budget, seeds, spike] = [
    count('budget', 100),
    count('seeds', hard ? 2 : 8),
    count('spike', 50),
  ];
  return { ...values, unit, hard, budget, seeds, spike };
}
