// Jaeger 2 is built on the Collector, so both are configured and started in the same way.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../../bench/support/redis-server.ts';
import { findOrBuild, type Program } from './programs.ts';

export const PROTOCOLS = ['http/protobuf', 'http/json', 'grpc'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

type Section = Record<string, unknown>;

export interface Settings {
  /** These are added to the OTLP receiver's settings for each transport. */
  readonly receiver?: { readonly http?: Section; readonly grpc?: Section };
  readonly processors?: Section;
  readonly connectors?: Section;
  readonly exporters: Section;
  readonly extensions?: Section;
  /** A pipeline's receiver is `otlp` unless it names another. */
  readonly pipelines: Record<string, Section>;
  /** These are further arguments, such as another `--config`. */
  readonly args?: readonly string[];
}

export interface Service {
  readonly pid: number;
  /** Returns the URL at which it takes that protocol. */
  endpoint(protocol?: Protocol): string;
  /** Returns the sum over the series of one of its own counters. */
  counter(name: string): Promise<number>;
  /** Stops it gracefully, runs `meanwhile`, and starts it again on the same ports. */
  restart(meanwhile: () => Promise<void>): Promise<void>;
  stop(): Promise<void>;
}

export async function freeAddress(): Promise<string> {
  return `127.0.0.1:${await freePort()}`;
}

/** Starts the program with an OTLP receiver and its own metrics, all on loopback. */
export async function startService(program: Program, settings: Settings): Promise<Service> {
  const { receiver, pipelines, args = [], ...components } = settings;
  const [http, grpc, port] = [await freeAddress(), await freeAddress(), await freePort()];
  const prometheus = { host: '127.0.0.1', port, without_type_suffix: true };
  const config = {
    ...components,
    receivers: {
      otlp: {
        protocols: {
          http: { ...receiver?.http, endpoint: http },
          grpc: { ...receiver?.grpc, endpoint: grpc },
        },
      },
    },
    service: {
      extensions: Object.keys(settings.extensions ?? {}),
      pipelines: Object.fromEntries(
        Object.entries(pipelines).map(([name, own]) => [name, { receivers: ['otlp'], ...own }]),
      ),
      telemetry: { metrics: { readers: [{ pull: { exporter: { prometheus } } }] } },
    },
  };
  const home = mkdtempSync(join(tmpdir(), `otel-reservoir-${program}-`));
  writeFileSync(join(home, 'config.yaml'), JSON.stringify(config));
  const start = (): Promise<Running> => run(program, ['--config=config.yaml', ...args], home);
  let running = await start();

  return {
    get pid() {
      return running.pid;
    },
    endpoint: (protocol) => `http://${protocol === 'grpc' ? grpc : http}`,
    async counter(name) {
      const text = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
      const series = text.matchAll(new RegExp(`^${name}(?:\\{.*\\})? (\\S+)$`, 'gm'));
      return [...series].reduce((total, [, value]) => total + Number(value), 0);
    },
    async restart(meanwhile) {
      await running.end('SIGTERM');
      await meanwhile();
      running = await start();
    },
    async stop() {
      await running.end('SIGKILL');
      rmSync(home, { recursive: true, force: true });
    },
  };
}

interface Running {
  readonly pid: number;
  end(signal: NodeJS.Signals): Promise<void>;
}

async function run(program: Program, args: string[], cwd: string): Promise<Running> {
  // It inherits no variable, because one could give it another endpoint or a proxy.
  const env = {};
  const child = spawn(findOrBuild(program), args, {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const kill = (): void => void child.kill('SIGKILL');
  process.once('exit', kill);
  const closed = once(child, 'close').finally(() => process.off('exit', kill));
  await new Promise<void>((resolve, reject) => {
    let log = '';
    child.stderr.on('data', function read(chunk: Buffer) {
      log += chunk.toString();
      if (!log.includes('Everything is ready')) return;
      child.stderr.off('data', read).resume();
      resolve();
    });
    closed.then(() => reject(new Error(`${program} did not start:\n${log}`)), reject);
  });
  return {
    pid: child.pid!,
    async end(signal) {
      child.kill(signal);
      await closed;
    },
  };
}
