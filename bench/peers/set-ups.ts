import { join } from 'node:path';
import { BUDGET, WINDOW_MILLIS } from './traffic.ts';

export interface SetUp {
  readonly label: string;
  readonly preload: string;
  readonly variables: Record<string, string>;
  /** These files configure the Collector's tail sampler. Without any, it passes everything on. */
  readonly samplerFiles: readonly string[];
  /** The apps share one budget over Redis, and complete each other's traces. */
  readonly isFleet?: boolean;
}

export function ours(label: string, budget: number = BUDGET): SetUp {
  return {
    label,
    preload: 'otel-reservoir/register',
    variables: {
      OTEL_RESERVOIR_STRATIFY: 'auto',
      OTEL_RESERVOIR_TRACES_PER_WINDOW: String(budget),
      OTEL_RESERVOIR_WINDOW_MILLIS: String(WINDOW_MILLIS),
    },
    samplerFiles: [],
  };
}

function peer(label: string, ...files: string[]): SetUp {
  return {
    label,
    preload: '@opentelemetry/auto-instrumentations-node/register',
    variables: {
      // The default delay would hold up a new failure, and the default queue overflow in the spike.
      OTEL_BSP_SCHEDULE_DELAY: '500',
      OTEL_BSP_MAX_QUEUE_SIZE: '32768',
      // Metrics leave as often as ours do.
      OTEL_METRIC_EXPORT_INTERVAL: String(WINDOW_MILLIS),
      OTEL_METRIC_EXPORT_TIMEOUT: String(WINDOW_MILLIS),
    },
    samplerFiles: files.map((file) => join(import.meta.dirname, file)),
  };
}

export const GENERAL: SetUp = peer('`tail_sampling`', 'general.yaml');
export const TUNED: SetUp = peer('`tail_sampling`, tuned', 'general.yaml', 'tuned.yaml');
