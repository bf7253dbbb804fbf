import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { startService, type Service } from '../../test/backends/support/service.ts';
import { environment, ROOT } from '../../test/support/run.ts';
import { startRedisServer } from '../support/redis-server.ts';
import { startBackend, type Backend } from './backend.ts';
import { startByteMeter, type ByteMeter } from './meters.ts';
import type { SetUp } from './set-ups.ts';

export interface App {
  readonly pid: number;
  readonly port: number;
}

export interface Deployment {
  readonly apps: readonly App[];
  readonly meter: ByteMeter;
  readonly collector: Service;
  readonly backend: Backend;
}

interface Part {
  stop(): unknown;
}

/** Starts each set-up's apps and Collector, lets `use` have them, and stops them. */
export async function withDeployments<T>(
  setUps: readonly SetUp[],
  services: readonly string[],
  use: (deployments: Deployment[]) => Promise<T>,
): Promise<T> {
  const parts: Part[] = [];
  try {
    const deployments: Deployment[] = [];
    for (const setUp of setUps) deployments.push(await deploy(setUp, services, parts));
    return await use(deployments);
  } finally {
    for (const part of parts.reverse()) await part.stop();
  }
}

/** Whatever it starts is added to `parts`. */
async function deploy(
  setUp: SetUp,
  services: readonly string[],
  parts: Part[],
): Promise<Deployment> {
  const own = <T extends Part>(part: T): T => {
    parts.push(part);
    return part;
  };
  const backend = own(await startBackend());
  const collector = own(await startCollector(setUp, backend));
  const meter = own(await startByteMeter(collector.endpoint()));
  const fleet = setUp.isFleet && {
    OTEL_RESERVOIR_REDIS_URL: own(await startRedisServer()).url,
    OTEL_RESERVOIR_FLEET_NAME: 'shop',
    OTEL_RESERVOIR_FLEET_COMPLETE_TRACES: 'true',
  };
  const apps: App[] = [];
  for (const service of services) {
    const variables = { ...setUp.variables, ...fleet, OTEL_SERVICE_NAME: service };
    apps.push(own(await startApp(setUp.preload, meter.url, variables)));
  }
  return { apps, meter, collector, backend };
}

function startCollector({ samplerFiles }: SetUp, backend: Backend): Promise<Service> {
  const sampler = samplerFiles.length > 0 ? ['tail_sampling'] : [];
  const exporters = ['otlp_http'];
  return startService('otelcol-contrib', {
    processors: { memory_limiter: { check_interval: '1s', limit_mib: 2000 }, batch: {} },
    exporters: { otlp_http: { endpoint: backend.url, encoding: 'json', compression: 'none' } },
    pipelines: {
      traces: { processors: ['memory_limiter', ...sampler, 'batch'], exporters },
      metrics: { processors: ['memory_limiter', 'batch'], exporters },
    },
    args: [
      '--feature-gates=processor.tailsamplingprocessor.usetracestate',
      ...samplerFiles.map((file) => `--config=${file}`),
    ],
  });
}

async function startApp(
  preload: string,
  endpoint: string,
  variables: Record<string, string>,
): Promise<App & Part> {
  const child = spawn(process.execPath, ['--require', preload, 'test/backends/shop.cjs'], {
    cwd: ROOT,
    stdio: ['ignore', 'pipe', 'inherit'],
    env: environment(endpoint, {
      // Both preloads then make the same spans, whatever their defaults are.
      OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http,express',
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf',
      OTEL_LOGS_EXPORTER: 'none',
      ...variables,
    }),
  });
  const stop = (): void => void child.kill('SIGKILL');
  process.once('exit', stop);
  child.once('exit', (code, signal) => {
    process.off('exit', stop);
    if (!child.killed) throw new Error(`The app under ${preload} ended with ${code ?? signal}`);
  });
  let port: string | undefined;
  while (!port) port = /port (\d+)/.exec(String(await once(child.stdout, 'data')))?.[1];
  return { pid: child.pid!, port: Number(port), stop };
}
