import { messageOf, show } from '@otel-reservoir/common';
import { warn } from '../warn.ts';
import { Settings } from './settings.ts';
import { list, oneOf, tidy, type Parse } from './values.ts';

const PREFIX = 'OTEL_RESERVOIR_';

/** Standard variables that hold a keyword or a list of them, which the SDK wants in lower case. */
const KEYWORDS =
  /^OTEL_(?!RESERVOIR_).*(EXPORTER|PROTOCOL|COMPRESSION|SAMPLER|PROPAGATORS|DETECTORS|INSTRUMENTATIONS|DISABLED|INSECURE|PREFERENCE|AGGREGATION|FILTER|LOG_LEVEL)$/;

/**
 * Runs `work` with the `OTEL_*` variables as the SDK expects them, which is stricter than what
 * people type. They are put back afterwards, and so are any that `work` sets.
 */
export function withTidyEnvironment<Result>(work: () => Result): Result {
  const typed = takeVariables();
  for (const [typedName, typedText] of typed) {
    // Trimming also drops the byte-order mark before the first name of an env file.
    const name = typedName.trim().toUpperCase();
    const text = tidy(typedText);
    const value = KEYWORDS.test(name) ? list(text.toLowerCase()).join(',') : text;
    if (value !== '' && (name === typedName || !process.env[name])) process.env[name] = value;
  }
  try {
    return work();
  } finally {
    takeVariables();
    Object.assign(process.env, Object.fromEntries(typed));
  }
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
  return new Settings(entries, (key) => PREFIX + key.toUpperCase());
}

/** A standard variable of the tidy environment. A bad one is reported once, and then is unset. */
export function standard<Value>(name: string, parse: Parse<Value>): Value | undefined {
  const text = process.env[name];
  try {
    return text === undefined ? undefined : parse(text);
  } catch (error) {
    warn(`${name} is ignored: it must be ${messageOf(error)}, got ${show(text)}`);
    delete process.env[name];
    return undefined;
  }
}

export function logLevel(): string | undefined {
  const levels = oneOf('none', 'error', 'warn', 'info', 'debug', 'verbose', 'all');
  return standard('OTEL_LOG_LEVEL', levels);
}

/** A standard switch, which takes no other spelling than `true` and `false`. */
export function isOn(name: string): boolean {
  return standard(name, oneOf('true', 'false')) === 'true';
}
