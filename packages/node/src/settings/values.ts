/** Reads a trimmed text that is not empty. It throws what it expected, as in "a whole number". */
export type Parse<Value> = (text: string) => Value;

const MILLIS_PER_UNIT: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

export function expected(what: string): never {
  throw new Error(what);
}

/** Drops the spaces, carriage returns and quotes that env files and shells leave around a value. */
export function tidy(text: string): string {
  const trimmed = text.trim();
  const inner = /^(?:"([^"]*)"|'([^']*)'|“([^”]*)”)$/.exec(trimmed)?.slice(1).join('');
  return inner === undefined ? trimmed : tidy(inner);
}

export function list(text: string): string[] {
  return text.split(',').map(tidy).filter(Boolean);
}

export function decimal(text: string): number {
  const digits = text.replace(/(?<=\d)_(?=\d)/g, '');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits)
    ? Number(digits)
    : expected('a number such as 1000 or 0.5, with no comma or space');
}

/** Refuses `1.000`, which is one in some countries and a thousand in others. */
function unambiguous(text: string): number {
  return /^[1-9]\d{0,2}\.\d{3}$/.test(text)
    ? expected('a number without a thousands separator')
    : decimal(text);
}

export const count: Parse<number> = unambiguous;

export function millis(text: string): number {
  const [, amount, unit] = /^(.*\d)\s*(ms|s|m|min|h)$/.exec(text.toLowerCase()) ?? [];
  if (amount === undefined || unit === undefined) {
    return /\d$/.test(text)
      ? unambiguous(text)
      : expected('milliseconds, or a time such as 500ms, 30s, 5m or 1h');
  }
  const exact = unambiguous(amount) * MILLIS_PER_UNIT[unit === 'min' ? 'm' : unit]!;
  // 1.1 * 1000 is not quite 1100.
  return Number(exact.toPrecision(15));
}

/** As everywhere else, `MB` is 10^6 bytes and `MiB` is 2^20. */
export function bytes(text: string): number {
  const [, amount, prefix, binary] = /^(.*\d)\s*([kmg]?)(i?)b?$/.exec(text.toLowerCase()) ?? [];
  if (amount === undefined || (binary && !prefix))
    expected('a number of bytes, or a size such as 500kB, 50MB or 50 MiB');
  const exact =
    unambiguous(amount) * (binary ? 1024 : 1000) ** ['', 'k', 'm', 'g'].indexOf(prefix!);
  return prefix ? Math.round(exact) : exact;
}

export function ratio(text: string): number {
  return text.endsWith('%') ? decimal(text.slice(0, -1).trim()) / 100 : decimal(text);
}

export function flag(text: string): boolean {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  return /^(false|no|off|0)$/i.test(text) ? false : expected('true or false');
}

export function verbatim(text: string): string {
  return text;
}

export function oneOf<const Name extends string>(...names: Name[]): Parse<Name> {
  return (text) =>
    names.find((name) => name === text.toLowerCase()) ?? expected(`one of ${names.join(', ')}`);
}

/** A list in which `none` alone stands for the empty list. */
export function listOf<Value>(parse: Parse<Value>): Parse<Value[]> {
  return (text) => (text.toLowerCase() === 'none' ? [] : list(text).map(parse));
}

export function redisUrl(text: string): string {
  const url = text.replace(/^rediss?:/i, (scheme) => scheme.toLowerCase());
  return /^rediss?:\/\/\S+$/.test(url) && URL.canParse(url)
    ? url
    : expected('a redis:// or rediss:// URL');
}
