import { checkInteger, fail, type Rule, type Source } from '@otel-reservoir/common';
import { SEVERITIES } from './sdk-types.ts';

type Level = keyof typeof SEVERITIES;
type Name = `${Level}${'' | 2 | 3 | 4}`;

const LEVELS = Object.keys(SEVERITIES) as Level[];
/** What other loggers call some of the levels. */
const ALIASES = new Map<string, Level>([
  ['silly', 'trace'],
  ['verbose', 'debug'],
  ['information', 'info'],
  ['warning', 'warn'],
  ['err', 'error'],
  ['critical', 'fatal'],
]);

/** A level by its name, which may have a step as in `info2`, or as a `SeverityNumber`. */
export function severity(fallback: Level): Rule<number, Name | number> {
  return {
    parse: (text, source) => (/^\d+$/.test(text) ? numbered(Number(text), source) : (text as Name)),
    resolve(name, value = fallback) {
      // A user of pino who meant its debug would lose errors.
      if (value === 20)
        fail(name, `"debug" for pino's level or "error4" for the SeverityNumber`, value);
      if (typeof value === 'number') return checkInteger(name, value, 1, 24);
      const [, word = '', step = 1] = /^([a-z]+)([2-4])?$/.exec(String(value).toLowerCase()) ?? [];
      const known = ALIASES.get(word) ?? LEVELS.find((one) => one === word);
      if (!known) fail(name, `a SeverityNumber or one of ${LEVELS.join(', ')}`, value);
      return SEVERITIES[known] + Number(step) - 1;
    },
  };
}

/** Pino's levels are 10 to 60. Two are also a `SeverityNumber`, but as pino's they drop fewer lines. */
function numbered(value: number, { note }: Source): Level | number {
  const level = LEVELS[value / 10 - 1];
  const other = { 10: 'info2', 20: 'error4' }[value];
  if (other) note(`is read as pino's ${level}. Write ${level}, or ${other} for the SeverityNumber`);
  return level ?? value;
}
