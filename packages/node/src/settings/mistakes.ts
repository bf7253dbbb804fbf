// Mistakes in variables that would otherwise pass in silence.
import { existsSync, readFileSync } from 'node:fs';
import { envDetector } from '@opentelemetry/resources';
import { dropBadHeaders } from '../otlp.ts';
import { warn } from '../warn.ts';
import { fromEnvironment, list } from './environment.ts';
import { EXIT, MODE, PRELOAD } from './groups.ts';

const PAIRS = 'it must be a list of key=value, with any "," or "%" in a value percent-encoded';

/** Looks over the tidy environment. It prints no value, since headers hold secrets. */
export function warnOfMistakes(): void {
  for (const [name, text = ''] of Object.entries(process.env)) {
    if (!name.startsWith('OTEL_')) continue;
    if (/[\uFFFD\r]/.test(text))
      warn(`${name} looks garbled. Save its file as UTF-8, with LF or CRLF line ends`);
    else if (name === 'OTEL_RESOURCE_ATTRIBUTES' && losesAttributes(text))
      warn(`some or all of ${name} is lost: ${PAIRS}`);
  }
  dropBadHeaders();
}

/** Beside a configuration file, most of our variables apply only where the file names them. */
export function warnOfVariablesBeside(file: string): void {
  // The SDK reports a file that is missing.
  if (!existsSync(file)) return;
  const text = readFileSync(file, 'utf8');
  const settings = fromEnvironment();
  for (const name of settings.unknownTo([MODE, EXIT, PRELOAD]).map(settings.label))
    if (!text.includes(name)) warn(`${name} is ignored: with OTEL_CONFIG_FILE, set it in the file`);
}

function losesAttributes(text: string): boolean {
  try {
    // What is refused depends on the version, so the SDK's own reader is asked.
    const { attributes = {} } = envDetector.detect();
    return keysOf(text).some((key) => !(key in attributes));
  } catch {
    return true;
  }
}

/** An entry without `=` has the empty key. Throws on a stray `%`. */
function keysOf(text: string): string[] {
  return list(text).map((pair) => /^(.*?)\s*=/.exec(decodeURIComponent(pair))?.[1] ?? '');
}
