// Checks of options that need OpenTelemetry's variables or logger.
import { diag } from '@opentelemetry/api';
import { getStringFromEnv } from '@opentelemetry/core';
import { fail, show } from './check.ts';

/**
 * The option if it is given, or else the first of the variables that holds one of the choices. A
 * bad option throws. A bad variable is reported and ignored, as the specification asks.
 */
export function choose<T extends string>(
  choices: readonly T[],
  name: string,
  option: unknown,
  ...variables: string[]
): T | undefined {
  const rule = `one of ${choices.map(show).join(', ')}`;
  const match = (value: unknown): T | undefined => choices.find((choice) => choice === value);
  if (option !== undefined) return match(option) ?? fail(name, rule, option);
  for (const variable of variables) {
    const value = getStringFromEnv(variable);
    if (value === undefined) continue;
    const choice = match(value.trim().toLowerCase());
    if (choice) return choice;
    diag.warn(`otel-reservoir: ${variable} is ignored. It must be ${rule}, got ${show(value)}`);
  }
  return undefined;
}

export function warnOfUnknown(options: object, known: readonly string[]): void {
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) diag.warn(`otel-reservoir: unknown option ${show(name)} is ignored`);
  }
}
