/** Prints rows under a heading, the first column to the left and the others to the right. */
export function printTable(heading: string[], rows: (string | number)[][]): void {
  const cells = [heading, ...rows].map((row) => row.map(String));
  const widths = heading.map((_, column) => Math.max(...cells.map((row) => row[column]!.length)));
  for (const row of cells) {
    const padded = row.map((cell, i) =>
      i === 0 ? cell.padEnd(widths[i]!) : cell.padStart(widths[i]!),
    );
    console.log(`  ${padded.join('   ')}`);
  }
}
