// Reads values as people type them in variables and configuration files.
import { isOptionError, show } from './check.ts';
import type { OptionsOf, Rules } from './rules.ts';

/** The setting that a text comes from. */
export interface Source {
  /** Tells the user something of it. The remark follows its name, as in "is read as 500 ms". */
  readonly note: (remark: string) => void;
  /** The options of another table that are set beside it. */
  readonly read: <Table extends Rules>(rules: Table) => OptionsOf<Table>;
}

/** Reads a trimmed text that is not empty. It throws what it expected, as in "a whole number". */
export type Parse<Value> = (text: string, source: Source) => Value;

type Units = readonly (readonly [names: RegExp, factor: number])[];

const COUNTS: Units = [
  [/^k$/, 1e3],
  [/^m$/, 1e6],
];
const TIMES: Units = [
  [/^(ms|msecs?|millis(econds?)?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hrs?|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];
/** As everywhere else, `MB` is 10^6 bytes and `MiB` is 2^20. */
const SIZES: Units = [
  [/^(b|bytes?)$/, 1],
  [/^(kb?|kilobytes?)$/, 1e3],
  [/^(mb?|megabytes?)$/, 1e6],
  [/^(gb?|gigabytes?)$/, 1e9],
  [/^kib?$/, 2 ** 10],
  [/^mib?$/, 2 ** 20],
  [/^gib?$/, 2 ** 30],
];

export function expected(what: string): never {
  throw new Error(what);
}

/** Why a parser or a check refused a text, as in `must be true or false, got "x"`. */
export function problemOf(error: unknown, text: string): string {
  return isOptionError(error)
    ? error.problem
    : `must be ${(error as Error).message}, got ${show(text)}`;
}

/** Drops the spaces, carriage returns and quotes that env files and shells leave around a value. */
export function tidy(text: string): string {
  const trimmed = text.trim();
  const inner = /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”|‘([^’]*)’)$/.exec(trimmed)?.slice(1).join('');
  return inner === undefined ? trimmed : tidy(inner);
}

/** Docker's env files and YAML's block texts leave a comment in the value. */
export function uncommented(text: string): string {
  return tidy(text.replace(/(^|\s)#.*/g, '$1'));
}

/** The items of a list with commas, semicolons or line breaks, or of one that is written as JSON. */
export function itemsOf(text: string): string[] {
  const inner = /^\[([^]*)\]$/.exec(text)?.[1];
  // A separator within quotes or braces belongs to its item.
  const found = (inner ?? text).match(/\s*"[^"]*"|\s*'[^']*'|(\{[^{}]*\}|[^,;\n])+/g) ?? [];
  const unescaped = (item: string): string =>
    inner === undefined ? item : item.replace(/\\([\\/])/g, '$1');
  return found.map((item) => unescaped(tidy(item))).filter(Boolean);
}

/** The items of a list of keywords, which spaces separate as well. */
export function wordsOf(text: string): string[] {
  const joined = text.replace(/\s*:\s*/g, ':').replace(/(?<=\d) (?=(m?s|m|min|h)\b)/gi, '');
  return itemsOf(joined).flatMap((item) => item.split(/[\s,|]+/).map(tidy));
}

/** Reads each item. A bad one is reported, and costs the others nothing. */
export function parseEach<Value>(items: string[], parse: Parse<Value>, source: Source): Value[] {
  if (items.length === 1 && /^(none|off|false)$/i.test(items[0]!)) return [];
  return items.flatMap((item) => {
    try {
      return [parse(item, source)];
    } catch (error) {
      source.note(`is ignored for one item: it ${problemOf(error, item)}`);
      return [];
    }
  });
}

export function parseCount(text: string): number {
  return amountOf(text, COUNTS, 'a number such as 1000 or 10k, with no comma or space');
}

/** A time may have several parts, as in `1m30s`. */
export function parseMillis(text: string): number {
  const rule = 'milliseconds, or a time such as 500ms, 30s, 5m or 1h';
  const parts = text.split(/(?<=[a-df-z])\s*(?=\d)/i);
  if (parts.length > 1 && /\d$/.test(text)) expected(rule);
  return Math.round(parts.reduce((sum, part) => sum + amountOf(part, TIMES, rule), 0));
}

export function parseBytes(text: string): number {
  return Math.round(amountOf(text, SIZES, 'a number of bytes, or a size such as 500kB or 50 MiB'));
}

export function parseRatio(text: string): number {
  const [, amount, whole = '1'] = /^(.*?)\s*(?:\/\s*(\d+))?$/.exec(text.replace(/%$/, '/100'))!;
  return Number(amount || NaN) / Number(whole) || expected('a ratio such as 0.1, 10% or 1/10');
}

export function parseFlag(text: string): boolean {
  if (/^(t|true|y|yes|on|enabled?|1)$/i.test(text)) return true;
  return /^(f|false|n|no|off|disabled?|0)$/i.test(text) ? false : expected('true or false');
}

/** `aliases` has other words that people use for some of the names. */
export function oneOf<const Name extends string>(
  names: readonly Name[],
  aliases: Partial<Record<NoInfer<Name>, RegExp>> = {},
): (text: string) => Name {
  return (text) =>
    names.find((name) => name === text.toLowerCase() || aliases[name]?.test(text.toLowerCase())) ??
    expected(`one of ${names.join(', ')}`);
}

function amountOf(text: string, units: Units, rule: string): number {
  const plain = text.toLowerCase().replace(/(?<=\d)_(?=\d)/g, '');
  const [, amount = expected(rule), unit = ''] =
    /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([a-z]*)$/.exec(plain) ?? [];
  // `1.000` is one in some countries and a thousand in others.
  if (/^[1-9]\d{0,2}\.\d{3}$/.test(amount)) expected('a number without a thousands separator');
  const factor = unit ? (units.find(([names]) => names.test(unit))?.[1] ?? expected(rule)) : 1;
  // 1.1 * 1000 is not quite 1100.
  return Number((Number(amount) * factor).toPrecision(15));
}
