// Options that need a receiver, Redis or a process of their own, and what callbacks are given.
import { AggregationType } from '@opentelemetry/sdk-metrics';
import type { Fleet, StratumReport, WindowReport } from 'otel-reservoir';
import { OTLPExemplarExporter, type OTLPExemplarExporterOptions } from 'otel-reservoir/exemplars';
import { RedisFleet, type RedisFleetOptions } from 'otel-reservoir/redis';

export function otlpExporter(url: string): OTLPExemplarExporter {
  const options: OTLPExemplarExporterOptions = {
    url,
    headers: { tenant: 'shop' },
    timeoutMillis: 50_000,
    protocol: 'http/json',
    compression: 'gzip',
    temporalityPreference: 'delta',
    aggregationPreference: () => ({ type: AggregationType.EXPONENTIAL_HISTOGRAM }),
  };
  return new OTLPExemplarExporter(options);
}

export function redisFleet({
  client,
  name,
  settleMillis,
  timeoutMillis,
  disjoint,
}: RedisFleetOptions): Fleet {
  return new RedisFleet({ client, name, settleMillis, timeoutMillis, disjoint });
}

export function describeWindow(report: WindowReport): string {
  const { startTimeMillis, endTimeMillis, seen, kept, excluded, strata, fleet } = report;
  const describe = ({ stratum, seen, kept, probability }: StratumReport): string =>
    `${stratum} ${kept}/${seen}=${probability}`;
  const among = fleet ? `, ${fleet.members} members, shared ${fleet.shared}` : '';
  return `${endTimeMillis - startTimeMillis} ms, ${kept}/${seen}, ${excluded} excluded, ${strata.map(describe).join()}${among}`;
}
