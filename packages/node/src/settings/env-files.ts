import { readFileSync, statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { warn } from '../warn.ts';

const FLAG = { type: 'string', multiple: true } as const;

/** Names each file of `--env-file` whose settings Node passes over without a word. */
export function warnOfUnreadEnvFiles(nodeArguments: string[] = process.execArgv): void {
  const options = { 'env-file': FLAG, 'env-file-if-exists': FLAG };
  const { values } = parseArgs({ args: nodeArguments, options, strict: false });
  for (const path of new Set([values['env-file'], values['env-file-if-exists']].flat())) {
    const fault = typeof path === 'string' && faultOf(path);
    if (fault) warn(`settings in ${path} are not read: ${fault}`);
  }
}

function faultOf(path: string): string | undefined {
  try {
    // A secret manager may serve the file through a pipe, and a second read of that would block.
    if (!statSync(path).isFile()) return undefined;
    const text = readFileSync(path, 'latin1');
    // PowerShell's `>>` also adds UTF-16 to a UTF-8 file, without a byte-order mark.
    if (text.includes('\0')) return 'it is in UTF-16. Save it as UTF-8';
    if (/\r[^\r\n]/.test(text)) return 'its lines end in CR alone. Save it with LF or CRLF';
  } catch {
    // The file is optional, or this process may not read it.
  }
  return undefined;
}
