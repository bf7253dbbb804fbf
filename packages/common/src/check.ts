// Checks of options. This file imports nothing, because the algorithms use it in browsers.

/** A value as an error message shows it: strings quoted, nothing long, nothing that can throw. */
export function show(value: unknown): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}…` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** What a constructor throws for a bad option: a `RangeError` for a number, or else a `TypeError`. */
export interface OptionError extends Error {
  readonly option: string;
  /** The rule and the value found, as in "must be a function, got 3". */
  readonly problem: string;
}

/** Goes by shape, because each CommonJS entry has its own copy of this module. */
export function isOptionError(error: unknown): error is OptionError {
  return error instanceof Error && 'option' in error && 'problem' in error;
}

/** Throws an error that names the option, its rule and the value found. */
export function fail(option: string, rule: string, value: unknown): never {
  const Failure = typeof value === 'number' ? RangeError : TypeError;
  const problem = `must be ${rule}, got ${show(value)}`;
  throw Object.assign(new Failure(`${option} ${problem}`), { option, problem });
}

export function checkInteger(
  name: string,
  value: unknown,
  min = 1,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) {
    return value;
  }
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  return fail(name, `an integer ${range}`, value);
}

export function checkPositive(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value < Infinity) return value;
  return fail(name, 'a finite number above 0', value);
}

export function checkBoolean(name: string, value: unknown): boolean {
  return typeof value === 'boolean' ? value : fail(name, 'true or false', value);
}

export function checkText(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  return fail(name, 'a string that is not empty', value);
}

/** Passes an array, and takes nothing for an empty one. */
export function checkList<T>(name: string, list: T[] | undefined): T[] {
  return Array.isArray((list ??= [])) ? list : fail(name, 'an array', list);
}

/** Passes a function, or undefined. */
export function checkCallback<F>(name: string, value: F): F {
  return value === undefined || typeof value === 'function'
    ? value
    : fail(name, 'a function', value);
}

/** Passes an object that has all of these methods. `kind` says what that is, as in "a SpanExporter". */
export function checkMethods<T>(name: string, value: T, kind: string, methods: string[]): T {
  const found = value as Record<string, unknown> | null | undefined;
  return methods.every((method) => typeof found?.[method] === 'function')
    ? value
    : fail(name, `${kind} (with ${methods.join(', ')})`, value);
}

/** Passes an object that is neither null nor an array. */
export function checkObject<T>(name: string, value: T): T & object {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? value
    : fail(name, 'an object', value);
}
