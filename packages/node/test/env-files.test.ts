import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { warnOfUnreadEnvFiles } from '../src/settings/env-files.ts';

const folder = mkdtempSync(join(tmpdir(), 'env-files-'));
afterAll(() => rmSync(folder, { recursive: true }));

const path = join(folder, 'my settings.env');
const TEXT = '# Try it first\nOTEL_RESERVOIR_DRY_RUN=true\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

function linesFor(...nodeArguments: string[]) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  warnOfUnreadEnvFiles(nodeArguments);
  const lines = warn.mock.calls.flat();
  warn.mockRestore();
  return lines;
}

it.each([
  ['UTF-16, as PowerShell writes it', utf16(`\uFEFF${TEXT}`), 'it is in UTF-16'],
  ['big-endian UTF-16 without a mark', utf16(TEXT).swap16(), 'it is in UTF-16'],
  [
    'UTF-8 with UTF-16 added',
    Buffer.concat([Buffer.from('A=1\n'), utf16(TEXT)]),
    'it is in UTF-16',
  ],
  ['CR line ends', TEXT.replaceAll('\n', '\r'), 'its lines end in CR alone'],
])('names a file in %s once, however it is given', (_, content, cause) => {
  writeFileSync(path, content);
  const line = expect.stringContaining(`settings in ${path} are not read: ${cause}.`);
  expect(linesFor(`--env-file=${path}`)).toEqual([line]);
  expect(linesFor('--import', 'x', '--env-file', path, '-r', 'y')).toEqual([line]);
  expect(linesFor(`--env-file-if-exists=${path}`, '--env-file-if-exists', path)).toEqual([line]);
});

it.each([TEXT, `\uFEFF${TEXT}`, TEXT.replaceAll('\n', '\r\n'), 'A=1\r\r\nB=2\r', ''])(
  'says nothing of %j',
  (content) => {
    writeFileSync(path, content);
    expect(linesFor(`--env-file=${path}`)).toEqual([]);
  },
);

it('passes over a file that is missing, and does not wait on a pipe', () => {
  const pipe = join(folder, 'pipe');
  execFileSync('mkfifo', [pipe]);
  expect(linesFor(`--env-file-if-exists=${folder}/none`, `--env-file=${pipe}`)).toEqual([]);
});
