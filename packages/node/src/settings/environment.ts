import { oneOf, problemOf, tidy, uncommented, wordsOf } from '@otel-reservoir/common';
import { warn } from '../warn.ts';
import { Settings } from './settings.ts';

const PREFIX = 'OTEL_RESERVOIR_';

/** Standard variables that hold a keyword or a list of them, which the SDK wants in lower case. */
const KEYWORDS =
  /^OTEL_(?!RESERVOIR_).*(EXPORTER|PROTOCOL|COMPRESSION|SAMPLER|PROPAGATORS|DETECTORS|INSTRUMENTATIONS|DISABLED|INSECURE|PREFERENCE|AGGREGATION|FILTER|LOG_LEVEL)$/;
/** Standard variables that hold a URL or a number, so that nothing after a space belongs to them. */
const PLAIN = /^OTEL_(?!RESERVOIR_).*(ENDPOINT|ARG|TIMEOUT|INTERVAL|DELAY|SIZE|LIMIT|PORT)$/;

/**
 * Runs `work` with the `OTEL_*` variables as the SDK expects them, which is stricter than what
 * people type. They are put back afterwards, and so are any that `work` sets.
 */
export function withTidyEnvironment<Result>(work: () => Result): Result {
  const typed = takeVariables();
  for (const [typedName, text] of typed) {
    // Trimming also drops the byte-order mark before the first name of an env file.
    const name = typedName.trim().toUpperCase();
    const value = tidyValue(name, tidy(text));
    if (value !== '' && (name === typedName || !process.env[name])) process.env[name] = value;
  }
  try {
    return work();
  } finally {
    takeVariables();
    Object.assign(process.env, Object.fromEntries(typed));
  }
}

function tidyValue(name: string, text: string): string {
  if (KEYWORDS.test(name)) return wordsOf(uncommented(text.toLowerCase())).join();
  return PLAIN.test(name) ? uncommented(text) : text;
}

function takeVariables(): [string, string][] {
  const variables = Object.entries(process.env).filter(([name]) => /^\s*OTEL_/i.test(name));
  for (const [name] of variables) delete process.env[name];
  return variables as [string, string][];
}

/** The `OTEL_RESERVOIR_*` variables. */
export function fromEnvironment(): Settings {
  const entries = Object.entries(process.env)
    .filter(([name]) => name.startsWith(PREFIX))
    .map(([name, text = '']) => [name.slice(PREFIX.length), text] as const);
  const label = (key: string): string => PREFIX + key.toUpperCase();
  return new Settings({ entries, label, variables: process.env });
}

/** A standard variable of the tidy environment. A bad one is reported once, and then is unset. */
export function standard<Value>(name: string, parse: (text: string) => Value): Value | undefined {
  const text = process.env[name];
  if (text === undefined) return undefined;
  try {
    return parse(text);
  } catch (error) {
    warn(`${name} is ignored: it ${problemOf(error, text)}`);
    delete process.env[name];
    return undefined;
  }
}

/** The items of a standard variable, which only commas separate. */
export function list(text: string): string[] {
  return text.split(',').map(tidy).filter(Boolean);
}

export function logLevel(): string | undefined {
  const levels = ['none', 'error', 'warn', 'info', 'debug', 'verbose', 'all'] as const;
  const aliases = { none: /^(off|silent)$/, warn: /^warning$/, verbose: /^trace$/ };
  const level = standard('OTEL_LOG_LEVEL', oneOf(levels, aliases));
  // The SDK reads it too, and knows no aliases.
  return level && (process.env.OTEL_LOG_LEVEL = level);
}

/** A standard switch, which takes no other spelling than `true` and `false`. */
export function isOn(name: string): boolean {
  return standard(name, oneOf(['true', 'false'])) === 'true';
}
