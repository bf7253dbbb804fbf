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

/** The geometric mean of independent ratios. With four or more, its 95% interval follows. */
export function meanRatio(ratios: readonly number[]): string {
  const logs = ratios.map(Math.log);
  const mean = logs.reduce((sum, log) => sum + log, 0) / logs.length;
  const at = (offset: number): string => Math.exp(mean + offset).toFixed(2);
  const freedom = logs.length - 1;
  if (freedom < 3) return at(0);
  const variance = logs.reduce((sum, log) => sum + (log - mean) ** 2, 0) / freedom;
  // This is within 3% of Student's t at three degrees of freedom, and closer with more.
  const t = 1.96 + 2.4 / freedom + 3 / freedom ** 2;
  const margin = t * Math.sqrt(variance / logs.length);
  return `${at(0)} (${at(-margin)} to ${at(margin)})`;
}

export function printMachine(node = process.version): void {
  console.log(`Node ${node}, ${cpus().length} cores of ${cpus()[0]?.model}\n`);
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
