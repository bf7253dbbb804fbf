// A constructor declares its options in one table of rules. Its types, its checks and defaults, its
// variables and its YAML properties all follow from that table.
import type { MeterProvider } from '@opentelemetry/api';
import {
  checkBoolean,
  checkCallback,
  checkInteger,
  checkList,
  checkMethods,
  checkObject,
  checkText,
} from './check.ts';
import { warnOfUnknown } from './options.ts';
import { expected, parseBytes, parseCount, parseFlag, parseMillis, type Parse } from './parse.ts';
import { keepSecret } from './secrets.ts';
import { MAX_TIMER_MILLIS } from './timers.ts';

/** An option that is given as an `Option`, and becomes a setting that is a `Value`. */
export interface Rule<Value, Option = Value, Above = unknown> {
  /** Checks the option or gives its default. `above` has the settings that precede it. */
  resolve(name: string, value: Option | undefined, above: Above): Value;
  /** Reads the option from text. Without this, it can be given only in code. */
  readonly parse?: Parse<Option | undefined>;
  /** The text is taken whole, even what looks like a comment. */
  readonly verbatim?: boolean;
  /** The standard variable that takes the place of ours. */
  readonly variable?: string;
  /** The option without which this one does nothing. */
  readonly needs?: string;
}

export type Rules = Record<string, Rule<unknown, unknown, never>>;

type Given<Table extends Rules> = {
  -readonly [Name in keyof Table]?: Parameters<Table[Name]['resolve']>[1];
};

/** The options of a table, of which only those in `Needed` must be given. */
export type OptionsOf<Table extends Rules, Needed extends keyof Table = never> = Given<Table> &
  Required<Pick<Given<Table>, Needed>>;

export type SettingsOf<Table extends Rules> = {
  readonly [Name in keyof Table]: ReturnType<Table[Name]['resolve']>;
};

/** A number, or one that follows from the settings above. */
type Amount<Above> = number | ((above: Above) => number);

/** A bare time below this is nearly always meant as seconds, and one below a second often is. */
const SURELY_SECONDS = 100;

/** `outer` has settings of another table that this one's rules refer to. */
export function resolveOptions<Table extends Rules>(
  table: Table,
  options: Given<NoInfer<Table>>,
  outer: object = {},
): SettingsOf<Table> {
  checkObject('options', options);
  const settings = { ...outer } as Record<string, unknown>;
  for (const [name, rule] of Object.entries(table))
    settings[name] = rule.resolve(name, options[name], settings as never);
  warnOfUnknown(options, Object.keys(table));
  // V8 stores an object that was filled in a loop as a hash table. Its copy is faster to read.
  return Object.freeze({ ...settings }) as SettingsOf<Table>;
}

export function integer<Above>(
  fallback: Amount<Above>,
  min: Amount<Above> = 1,
  max: Amount<Above> = Number.MAX_SAFE_INTEGER,
): Rule<number, number, Above> {
  return {
    parse: parseCount,
    resolve(name, value, above) {
      const get = (amount: Amount<Above>): number =>
        typeof amount === 'number' ? amount : amount(above);
      return value === undefined ? get(fallback) : checkInteger(name, value, get(min), get(max));
    },
  };
}

export function byteSize<Above>(fallback: Amount<Above>, min: number): Rule<number, number, Above> {
  return { ...integer(fallback, min), parse: parseBytes };
}

/** A number without a unit is doubted if it is nearer to the default as seconds. */
export function millis<Above>(
  fallback: Amount<Above>,
  min = 1,
  max = MAX_TIMER_MILLIS,
): Rule<number, number, Above> {
  const doubtedBelow = Math.min(1000, typeof fallback === 'number' ? fallback / 30 : Infinity);
  const parse: Parse<number> = (text, source) => {
    const value = parseMillis(text);
    if (!/\d$/.test(text) || value <= 0 || value >= doubtedBelow) return value;
    const either = `${text}s or ${text}ms`;
    if (value < SURELY_SECONDS) expected(`given with its unit, as ${either}`);
    source.note(`is read as ${value} milliseconds. Give its unit, as ${either}`);
    return value;
  };
  return { ...integer(fallback, min, max), parse };
}

export function standardInteger(variable: string, fallback: number): Rule<number> {
  return { ...integer(fallback), variable };
}

/** A time that has a standard variable, in which a bare number is always milliseconds. */
export function standardMillis(variable: string, fallback: number, min = 1): Rule<number> {
  return { ...millis(fallback, min), parse: parseMillis, variable };
}

export function flag(fallback = false): Rule<boolean> {
  return { parse: parseFlag, resolve: (name, value = fallback) => checkBoolean(name, value) };
}

export function anyText(): Rule<string> {
  return { parse: (text) => text, verbatim: true, resolve: checkText };
}

/** A text that nothing may print. */
export function secretText(): Rule<string> {
  return { ...anyText(), resolve: (name, value) => (keepSecret(value), checkText(name, value)) };
}

export function callback<Callback>(
  parse?: Parse<Callback | undefined>,
): Rule<Callback | undefined> {
  return { parse, resolve: checkCallback };
}

/** An object that has these methods. `kind` says what that is, as in "a SpanExporter". */
export function instance<Value>(kind: string, ...methods: string[]): Rule<Value> {
  return { resolve: (name, value) => checkMethods(name, value!, kind, methods) };
}

export function arrayOf<Item>(item: Rule<Item>): Rule<Item[]> {
  return {
    resolve: (name, items, above) =>
      checkList(name, items).map((one, i) => item.resolve(`${name}[${i}]`, one, above)),
  };
}

export function optional<Value>(rule: Rule<Value>): Rule<Value | undefined> {
  return {
    ...rule,
    resolve: (name, value, above) =>
      value === undefined ? undefined : rule.resolve(name, value, above),
  };
}

export function needing<Some extends object>(needs: string, rule: Some): Some {
  return { ...rule, needs };
}

export function meterProvider(): Rule<MeterProvider | undefined> {
  return optional(instance('a MeterProvider', 'getMeter'));
}
