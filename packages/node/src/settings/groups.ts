// The tables of options that can be set from text. `tracesPerWindow` is
// `OTEL_RESERVOIR_TRACES_PER_WINDOW` in the environment and `traces_per_window` in YAML.
import {
  anyText,
  expected,
  flag,
  oneOf,
  parseFlag,
  show,
  uncommented,
  type Rule,
  type OptionsOf,
  type Rules,
} from '@otel-reservoir/common';
import { EXEMPLAR_OPTIONS, READER_OPTIONS } from '@otel-reservoir/exemplars/internal';
import { LOG_OPTIONS } from '@otel-reservoir/logs/internal';
import { FLEET_OPTIONS } from '@otel-reservoir/redis/internal';
import { NAME_OPTIONS, SAMPLER_OPTIONS, TRACE_OPTIONS } from '@otel-reservoir/traces/internal';
import { EXIT_OPTIONS } from '../exit-options.ts';

/** The options of one constructor. */
export interface Group<Table extends Rules = Rules> {
  readonly rules: Table;
  readonly prefix?: string;
  /** The setting without which the whole group goes unread. */
  readonly needs?: string;
}

export const PROCESSOR = { rules: TRACE_OPTIONS };
export const NAMES = { rules: NAME_OPTIONS, needs: 'stratify=auto' };
export const SAMPLER = { rules: SAMPLER_OPTIONS };
export const SWITCHES = { rules: { headSampler: flag(), selfMetrics: flag(), sampleLogs: flag() } };
export const MODE = { rules: { log: printing(), dryRun: dryRun() } };
export const REDIS = { rules: { redisUrl: redisUrl() } };
export const FLEET = { rules: FLEET_OPTIONS, prefix: 'fleet_', needs: 'redis_url' };
export const EXEMPLARS = { rules: EXEMPLAR_OPTIONS };
export const METRIC_READER = { rules: READER_OPTIONS, prefix: 'metrics_' };
export const LOGS = { rules: LOG_OPTIONS, prefix: 'logs_' };
/** In a file, the processor's place stands for the prefix. */
export const LOGS_IN_FILE = { rules: LOG_OPTIONS };
export const EXIT = { rules: EXIT_OPTIONS };
export const PRELOAD = { rules: { importHook: flag(true) } };

export const ALL_GROUPS: readonly Group[] = [
  ...[PROCESSOR, NAMES, SAMPLER, SWITCHES, MODE, REDIS, FLEET],
  ...[EXEMPLARS, METRIC_READER, LOGS, EXIT, PRELOAD],
];

export type Mode = OptionsOf<typeof MODE.rules>;

/** What is printed: nothing, the start and the first export, or each window too. */
function printing(): Rule<'none' | 'start' | 'windows' | undefined> {
  const aliases = { none: /^(off|false|no|0|silent)$/, windows: /^(window|all|debug|verbose)$/ };
  return { parse: oneOf(['none', 'start', 'windows'], aliases), resolve: (_name, value) => value };
}

/** Whoever sets this at all may be counting on it to drop nothing. */
function dryRun(): Rule<boolean> {
  return {
    ...flag(),
    parse(text, source) {
      try {
        return parseFlag(text);
      } catch {
        source.note(
          `is read as true, which drops nothing: it must be true or false, got ${show(text)}`,
        );
        return true;
      }
    },
  };
}

function redisUrl(): Rule<string> {
  return {
    ...anyText(),
    parse(text) {
      const url = uncommented(text).replace(/^rediss?:/i, (scheme) => scheme.toLowerCase());
      return /^rediss?:\/\/\S+$/.test(url) && URL.canParse(url)
        ? url
        : expected('a redis:// or rediss:// URL');
    },
  };
}
