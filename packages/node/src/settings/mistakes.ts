// Mistakes in standard variables that the SDK passes over in silence.
import { envDetector } from '@opentelemetry/resources';
import { dropBadHeaders } from '../otlp.ts';
import { warn } from '../warn.ts';
import { list } from './environment.ts';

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
