// Every option that can be set from text. `tracesPerWindow` is `OTEL_RESERVOIR_TRACES_PER_WINDOW`
// in the environment and `traces_per_window` in YAML.
import type {
  ExemplarMeterProviderOptions,
  WindowMetricReaderOptions,
} from '@otel-reservoir/exemplars';
import type { ReservoirLogProcessorOptions } from '@otel-reservoir/logs';
import type { RedisFleetOptions } from '@otel-reservoir/redis';
import type { ReservoirSpanProcessorOptions, SamplerOptions } from '@otel-reservoir/traces';
import type { FlushOnExitOptions } from '../exit.ts';
import { share, stratify, weight } from './policies.ts';
import {
  bytes,
  count,
  flag,
  list,
  listOf,
  millis,
  oneOf,
  ratio,
  redisUrl,
  verbatim,
} from './values.ts';
import type { Parse } from './values.ts';

type Plain = string | number | boolean;
type PlainKey<Options> = {
  [Key in keyof Options]-?: NonNullable<Options[Key]> extends Plain | readonly Plain[]
    ? Key
    : never;
}[keyof Options];

/** The options of one constructor. A plain-data option without a parser does not compile. */
export interface Group<Options> {
  readonly prefix?: string;
  readonly parsers: { [Key in keyof Options]?: Parse<Options[Key]> } & {
    [Key in PlainKey<Options>]: unknown;
  };
}

export const PROCESSOR: Group<ReservoirSpanProcessorOptions> = {
  parsers: {
    tracesPerWindow: count,
    spansPerWindow: count,
    bytesPerWindow: bytes,
    windowMillis: millis,
    stratify,
    weight,
    exclude: list,
    share,
    maxStrata: count,
    upstreamRatio: ratio,
    salt: verbatim,
    weightAttributes: listOf(oneOf('honeycomb', 'tempo', 'azure')),
    maxOpenTraces: count,
    maxSpansPerTrace: count,
    maxBufferedSpans: count,
    maxBufferedBytes: bytes,
    maxTraceAgeMillis: millis,
    lateSpanHorizonMillis: millis,
    maxRememberedTraces: count,
    maxQueueSize: count,
    maxExportBatchSize: count,
    maxExportBatchBytes: bytes,
    exportTimeoutMillis: millis,
    maxRetryMillis: millis,
    exportJitterMillis: millis,
    flushTimeoutMillis: millis,
  },
};

export const SAMPLER: Group<SamplerOptions> = {
  parsers: { recordFirst: count, ignoreSampledFlag: flag },
};

export const SWITCHES: Group<{
  headSampler?: boolean;
  selfMetrics?: boolean;
  sampleLogs?: boolean;
}> = {
  parsers: { headSampler: flag, selfMetrics: flag, sampleLogs: flag },
};

export interface Mode {
  /** What is printed: nothing, the start and the first export, or each window too. */
  readonly log?: 'none' | 'start' | 'windows';
  readonly dryRun?: boolean;
}

export const MODE: Group<Mode> = {
  parsers: {
    log: (text) =>
      /^(off|false|no|0)$/i.test(text) ? 'none' : oneOf('none', 'start', 'windows')(text),
    dryRun: flag,
  },
};

export const REDIS: Group<{ redisUrl?: string }> = { parsers: { redisUrl } };

export const FLEET: Group<Partial<RedisFleetOptions>> = {
  prefix: 'fleet_',
  parsers: {
    name: verbatim,
    settleMillis: millis,
    timeoutMillis: millis,
    disjoint: flag,
    completeTraces: flag,
    holdMillis: millis,
  },
};

/** The two options left out have standard variables. */
export const EXEMPLARS: Group<
  Omit<ExemplarMeterProviderOptions, 'exemplarFilter' | 'sdkMetricsEnabled'>
> = {
  parsers: {
    maxExemplarAttributeLength: count,
    maxExemplarsPerExport: count,
    maxMeasurementsPerTrace: count,
    maxPendingMeasurements: count,
    maxTraceWaitMillis: millis,
  },
};

/** The export timeout has a standard variable. */
export const METRIC_READER: Group<Partial<Omit<WindowMetricReaderOptions, 'exportTimeoutMillis'>>> =
  {
    prefix: 'metrics_',
    parsers: { flushTimeoutMillis: millis, maxQueueSize: count, maxRetryMillis: millis },
  };

type LogOptions = Partial<ReservoirLogProcessorOptions>;
type BatchOption = 'scheduledDelayMillis' | 'maxExportBatchSize' | 'exportTimeoutMillis';

/** The three options left out have standard variables. */
export const LOGS: Group<Omit<LogOptions, BatchOption>> = {
  prefix: 'logs_',
  parsers: {
    sampleBelow: (text) =>
      /^\d+$/.test(text) ? Number(text) : (text as LogOptions['sampleBelow']),
    maxBufferedBytes: bytes,
    maxRetryMillis: millis,
    flushTimeoutMillis: millis,
  },
};

/** A file has no standard variables, and the processor's place in it stands for the prefix. */
export const LOGS_IN_FILE: Group<LogOptions> = {
  parsers: {
    ...LOGS.parsers,
    scheduledDelayMillis: millis,
    maxExportBatchSize: count,
    exportTimeoutMillis: millis,
  },
};

export const EXIT: Group<FlushOnExitOptions> = {
  parsers: { signalTimeoutMillis: millis, exitTimeoutMillis: millis },
};

export const PRELOAD: Group<{ importHook?: boolean }> = { parsers: { importHook: flag } };

export const ALL_GROUPS = [
  PROCESSOR,
  SAMPLER,
  SWITCHES,
  MODE,
  REDIS,
  FLEET,
  EXEMPLARS,
  METRIC_READER,
  LOGS,
  EXIT,
  PRELOAD,
] as const;
