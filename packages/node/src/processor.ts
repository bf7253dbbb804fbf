import type { LogReport } from '@otel-reservoir/logs/internal';
import { RedisFleet } from '@otel-reservoir/redis';
import type {
  ReservoirSpanProcessor,
  ReservoirSpanProcessorOptions,
  WindowReport,
} from '@otel-reservoir/traces';
import { checkTraces, TERMS } from '@otel-reservoir/traces/internal';
import { ConnectedProcessor } from './connected-processor.ts';
import { DryRunProcessor } from './dry-run.ts';
import { firstExportPrinter, printStart } from './print/start-lines.ts';
import { windowTable } from './print/window-table.ts';
import { connectToRedis, type Connection } from './redis-client.ts';
import { startedBy } from './running.ts';
import { FLEET, PROCESSOR, REDIS, type Mode } from './settings/groups.ts';
import type { Settings } from './settings/settings.ts';
import { warn } from './warn.ts';

export interface Surroundings extends Mode {
  /** Where the exporter sends, in words that may be printed. */
  readonly destination: string;
  readonly serviceName?: string;
  /** The figures of logs for a window's table, if they are sampled. */
  readonly reportLogs?: () => LogReport | undefined;
}

/** The processor that `settings` describe, with `given` above them. */
export function createProcessor(
  settings: Settings,
  given: ReservoirSpanProcessorOptions,
  { destination, serviceName, reportLogs, dryRun = false, log: chosen }: Surroundings,
): ReservoirSpanProcessor {
  const log = dryRun && chosen !== 'none' ? 'windows' : (chosen ?? 'none');
  const joined = given.fleet ? undefined : joinFleet(settings, serviceName, dryRun);
  // A dry run must take no places from members that sample.
  const fleet = joined?.fleet ?? (dryRun ? undefined : given.fleet);
  const printing = (report: WindowReport): unknown => {
    warn(windowTable(report, dryRun, reportLogs?.()));
    return given.onWindow?.(report);
  };
  const onWindow = log === 'windows' ? printing : given.onWindow;
  const onExport = log === 'none' ? (): void => undefined : firstExportPrinter(destination);

  return settings.build(PROCESSOR, { ...given, fleet, onWindow }, (options) => {
    const processor = dryRun
      ? new DryRunProcessor(options, joined?.connection, onExport)
      : new ConnectedProcessor(options, joined?.connection);
    const link = checkTraces(processor);
    if (startedBy.preload) link.favourFirstRequest();
    if (log === 'none') return processor;
    const strata = options.stratify && (TERMS.get(options.stratify) ?? 'set in code');
    const startsAtOnce =
      startedBy.preload && /\bauto\b/.test(strata ?? '') && link.budget.traces >= (fleet ? 20 : 10);
    if (!dryRun) link.fates.subscribe({ onExport });
    printStart(link, { strata, destination, fleet: fleet?.name, dryRun, startsAtOnce });
    return processor;
  });
}

function joinFleet(
  settings: Settings,
  serviceName: string | undefined,
  dryRun: boolean,
): { fleet: RedisFleet; connection: Connection } | undefined {
  const { redisUrl } = settings.read(REDIS);
  if (redisUrl === undefined) return undefined;
  const alone = (why: string): undefined =>
    void warn(`${settings.label('redis_url')} is ignored: ${why}`);

  // Under a default name, unrelated services would share one budget.
  if (serviceName === undefined && !settings.has('fleet_name'))
    return alone(`the fleet has no name. Set ${settings.label('fleet_name')}`);
  const connection = connectToRedis(redisUrl);
  if (!connection) return alone('no Redis client is installed. Run: npm install ioredis');
  const { client } = connection;
  const fleet = settings.build(
    FLEET,
    {},
    ({ name = serviceName!, ...options }) =>
      new RedisFleet({ ...options, name: dryRun ? `${name} dry run` : name, client }),
  );
  return { fleet, connection };
}
