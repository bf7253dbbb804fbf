import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { Project } from './install.ts';
import { startReceiver } from './receiver.ts';
import { environment, ROOT } from './run.ts';

export const IMPORT = ['--import', 'otel-reservoir/register'];
export const REQUIRE = ['--require', 'otel-reservoir/register'];

/** The fixtures where they lie, with the checkout's build and SDK. */
export const CHECKOUT: Project = { cwd: join(ROOT, 'test/fixtures'), node: process.execPath };

const DEFAULTS = {
  OTEL_SERVICE_NAME: 'shop',
  OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
  // Applications use the real clock. A window this long all but never ends during a test.
  OTEL_RESERVOIR_WINDOW_MILLIS: String(2 ** 31 - 1),
  // A busy machine must not cut a flush short.
  OTEL_RESERVOIR_SIGNAL_TIMEOUT_MILLIS: '50s',
  OTEL_RESERVOIR_EXIT_TIMEOUT_MILLIS: '50s',
};

const NO_WINDOW = { OTEL_RESERVOIR_WINDOW_MILLIS: '' };

type Variables = Record<string, string>;

/** Starts a receiver and a Node process that exports to it. Both end with the test. */
export async function startApp(
  { cwd, node }: Project,
  args: string[],
  variables: Variables | ((receiverUrl: string) => Variables) = {},
) {
  const receiver = await startReceiver();
  const more = typeof variables === 'function' ? variables(receiver.url) : variables;
  const child = spawn(node, args, {
    cwd,
    // A configuration file has its own window.
    env: environment(receiver.url, {
      ...DEFAULTS,
      ...(more.OTEL_CONFIG_FILE && NO_WINDOW),
      ...more,
    }),
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));

  /** Waits for the application to print something. */
  const printed = async (pattern: RegExp) => {
    while (!pattern.test(output.stdout)) {
      const early = await Promise.race([once(child.stdout, 'data').then(() => null), ended]);
      if (early && !pattern.test(output.stdout))
        throw new Error(`ended before ${pattern}: ${JSON.stringify(early)}`);
    }
    return pattern.exec(output.stdout)!;
  };

  return {
    receiver,
    ended,
    printed,
    /** Requests each path in turn from a server that prints its port. */
    async get(...paths: string[]) {
      const [, port] = await printed(/port (\d+)\n/);
      for (const path of paths) await (await fetch(`http://127.0.0.1:${port}${path}`)).text();
    },
    signal(name: NodeJS.Signals = 'SIGTERM') {
      child.kill(name);
      return ended;
    },
  };
}

/** Runs an application that ends by itself. */
export async function runApp(...args: Parameters<typeof startApp>) {
  const { receiver, ended } = await startApp(...args);
  return { receiver, ...(await ended) };
}

type Receiver = Awaited<ReturnType<typeof startReceiver>>;

/** Per stratum, the traces stored and the number they stand for. */
export function strataOf(...receivers: Receiver[]) {
  const strata: Record<string, [stored: number, count: number]> = {};
  for (const { parentSpanId, attributes } of receivers.flatMap((one) => one.spans())) {
    if (parentSpanId) continue;
    const totals = (strata[String(attributes['sampling.stratum'] ?? '')] ??= [0, 0]);
    totals[0]++;
    totals[1] = Number((totals[1] + Number(attributes['sampling.adjusted_count'])).toFixed(9));
  }
  return strata;
}

/** The metrics accepted as JSON, each with its resource and its exemplars' span IDs. */
export function metricsOf(receiver: Receiver) {
  return receiver
    .bodies('/v1/metrics')
    .flatMap((body) => JSON.parse(body.toString()).resourceMetrics)
    .flatMap(({ resource, scopeMetrics }) =>
      scopeMetrics
        .flatMap((scope) => scope.metrics)
        .map(({ name, histogram, sum, gauge }) => ({
          name,
          resource,
          exemplars: (histogram ?? sum ?? gauge).dataPoints
            .flatMap((point) => point.exemplars ?? [])
            .map(({ spanId }) => spanId),
        })),
    );
}

/** How many exemplars lead to a stored span, and how many do not. */
export function exemplarsOf(receiver: Receiver) {
  const stored = new Set(receiver.spans().map(({ spanId }) => spanId));
  const all = metricsOf(receiver).flatMap(({ exemplars }) => exemplars);
  const live = all.filter((spanId) => stored.has(spanId)).length;
  return { live, dead: all.length - live };
}
