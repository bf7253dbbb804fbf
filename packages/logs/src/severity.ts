import { diag } from '@opentelemetry/api';
import { checkInteger, fail, type Rule, type Source } from '@otel-reservoir/common';
import { SEVERITIES } from './sdk-types.ts';

type Level = keyof typeof SEVERITIES;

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

/** A level by its name, by pino's number for it, or as a `SeverityNumber`. */
export function severity(fallback: Level): Rule<number, Level | number> {
  return {
    parse: (text, source) => nameOf(/^\d+$/.test(text) ? Number(text) : text, source.note) as Level,
    resolve(name, value = fallback) {
      const level = nameOf(value, (remark) => diag.warn(`otel-reservoir: ${name} ${remark}`));
      if (typeof level === 'number') return checkInteger(name, level, 1, 24);
      const [, word = '', step = 1] = /^([a-z]+)([2-4])?$/.exec(String(level).toLowerCase()) ?? [];
      const known = ALIASES.get(word) ?? LEVELS.find((one) => one === word);
      if (!known) fail(name, `a SeverityNumber or one of ${LEVELS.join(', ')}`, value);
      return SEVERITIES[known] + Number(step) - 1;
    },
  };
}

/** 10 and 20 are also a `SeverityNumber`. As pino's levels they drop fewer lines, so that wins. */
function nameOf(value: string | number, note: Source['note']): string | number {
  const level = typeof value === 'number' && LEVELS[value / 10 - 1];
  if (!level) return value;
  const other = { trace: 'info2', debug: 'error4' }[level as string];
  if (other)
    note(
      `is read as pino's ${level}. Write "${level}", or "${other}" for the SeverityNumber ${value}`,
    );
  return level;
}
