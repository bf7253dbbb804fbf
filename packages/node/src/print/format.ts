/** Control codes, line breaks and invisible marks such as those that reverse the reading order. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Users' text on one line, with nothing in it that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u{${char.codePointAt(0)!.toString(16)}}`);
}

/** `toLocaleString` would load ICU's data, which takes milliseconds. */
export function number(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function size(bytes: number): string {
  return inUnits(bytes, [
    [1e9, 'GB'],
    [1e6, 'MB'],
    [1e3, 'kB'],
    [1, 'B'],
  ]);
}

export function duration(millis: number): string {
  return inUnits(millis, [
    [3_600_000, 'h'],
    [60_000, 'min'],
    [1000, 's'],
    [1, 'ms'],
  ]);
}

export function timeOfDay(millis: number): string {
  return `${new Date(millis).toISOString().slice(11, 19)} UTC`;
}

function inUnits(value: number, units: readonly [factor: number, name: string][]): string {
  const [factor, name] = units.find(([least]) => value >= least) ?? units.at(-1)!;
  return `${Number((value / factor).toPrecision(3))} ${name}`;
}
