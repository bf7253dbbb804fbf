import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readArrivals, type CsvOptions } from '../bench/accuracy/arrivals-csv.ts';
import { readFlags } from '../bench/accuracy/flags.ts';

describe('a CSV of arrival times', () => {
  const read = (text: string, options?: CsvOptions) => readArrivals(Buffer.from(text), options);
  const plain = 'when,bytes\n2026-01-31 18:15:46.68,1\n2026-01-31 18:16:01,2\n';

  it.each<[string, string, CsvOptions?]>([
    ['plain', plain],
    ['with a byte-order mark, a title and CRLF', `\ufeffLog\n\n${plain}`.replaceAll('\n', '\r\n')],
    ['with semicolons', 'n;when\n1;2026/01/31 18:15:46,68\n;\n2;2026/01/31 18:16:01'],
    ['unsorted, in two zones', '2026-01-31T19:16:01+01:00\n2026-01-31T18:15:46.680Z'],
    ['after an address', '10.0.0.1:8080,2026-01-31 18:15:46.68\n10.0.0.2,2026-01-31 18:16:01'],
    ['in Unix nanoseconds', 'n,timestamp\n1,1769883346680100000\n2,1769883361000100000'],
    ['as offsets', 'n,t\n1,46680\n2,61000', { column: 'T', unit: 'ms' }],
  ])('is read %s', (_name, text, options) => {
    expect(read(text, options)).toEqual([46_680, 61_000]);
  });

  it('is read in UTF-16', () => {
    expect(readArrivals(Buffer.from(`\ufeff${plain}`, 'utf16le'))).toEqual([46_680, 61_000]);
  });

  it.each([
    ['when\n01/02/2026 10:00:00', /line 2, column 1: cannot read "01\/02\/2026 10:00:00"/],
    ['time\n12.5', /"12.5" is no Unix time.*--unit/],
    ['a,b\n1,2', /Pass --column, one of: a, b/],
    ['1970-01-01 00:00:00\n2026-01-01 00:00:00', /span 20454 days/],
    ['when\n', /holds no times/],
  ])('is refused when it says %j', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('the command', () => {
  it.each([
    ['--budget 0', /--budget must be a whole number above 0, got "0"/],
    ['--arrivals a.csv --unit h', /--unit must be one of/],
    ['--needles --charts img', /--charts has no effect with --needles/],
    ['--hard paws', /--hard must be all, or one of pause, /],
    ['--hard all --budget 5', /--budget has no effect with --hard/],
    ['--arrivals a.csv --spike 2', /--spike has no effect with --arrivals/],
  ])('refuses %s', (args, message) => {
    expect(() => readFlags(args.split(' '))).toThrow(message);
  });

  it('runs a file through the built package, and prints tables and draws charts', async () => {
    const directory = await mkdtemp(join(tmpdir(), 'accuracy-'));
    onTestFinished(() => rm(directory, { recursive: true }));
    const file = join(directory, 'arrivals.csv');
    await writeFile(file, Array.from({ length: 900 }, (_, i) => i * 200).join('\n'));

    const flags = ['--arrivals', file, '--unit', 'ms', '--budget', '60', '--charts', directory];
    const { stdout } = await promisify(execFile)(process.execPath, [
      join(import.meta.dirname, '../bench/accuracy/main.ts'),
      ...flags,
    ]);
    expect(stdout).toMatch(/Ours: by route +\| +60\.0 \| +1\.0× \| +100% \|/);
    const charts = await Promise.all(
      ['spike.svg', 'accuracy.svg'].map((name) => readFile(join(directory, name), 'utf8')),
    );
    expect(charts[0]).toContain('otel-reservoir: up to 60');
    expect([stdout, ...charts].join()).not.toMatch(/NaN|undefined|Infinity/);
  });
});
