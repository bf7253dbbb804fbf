import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** The median, then the least and the greatest. */
export function spread(values: readonly number[], digits = 2): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)];
  return `${middle.toFixed(digits)} (${least.toFixed(digits)} to ${most.toFixed(digits)})`;
}

/** Whether the median is within its target. */
export function verdict(values: readonly number[], most = Infinity, least = 0): string {
  if (most === Infinity && least === 0) return '';
  const met = median(values) <= most && median(values) >= least;
  return `${least > 0 ? `at least ${least}` : `at most ${most}`}: ${met ? 'met' : 'missed'}`;
}

export function printMachine(): void {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
}

export function printMarkdown(heading: string[], rows: (string | number)[][]): void {
  for (const row of [heading, heading.map(() => '---'), ...rows])
    console.log(`| ${row.join(' | ')} |`);
  console.log();
}

/** Runs a script in a process of its own, and returns the JSON that it prints. */
export function measureApart<T>(script: URL, args: string[], flags: string[] = []): T {
  const command = [...flags, fileURLToPath(script), ...args];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })) as T;
}
