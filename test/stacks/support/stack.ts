import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { inject } from 'vitest';
import type { startApp } from '../../support/app.ts';
import type { Project } from '../../support/install.ts';

export type App = Awaited<ReturnType<typeof startApp>>;

/** One of the folders of `apps`, where it has been installed. */
export function stack(name: string): Project {
  return { cwd: join(inject('stacks'), name), node: process.execPath };
}

/** A path to get, or a path with what else `fetch` takes. */
export type Call = string | [path: string, init: RequestInit];

/** Makes the calls, so many at a time, to a server that prints its port. */
export async function send(app: App, calls: Call[], concurrency = 10) {
  const [, port] = await app.printed(/(?:port |127\.0\.0\.1:)(\d+)\D/);
  const queue = calls.values();
  const work = async () => {
    for (const call of queue) {
      const [path, init] = typeof call === 'string' ? [call] : call;
      await (await fetch(`http://127.0.0.1:${port}${path}`, init)).text();
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
}

export const times = <T>(length: number, make: (i: number) => T) =>
  Array.from({ length }, (_, i) => make(i));

/** Per stratum, how many requests are stored, and how many they stand for. */
export function totalsOf({ receiver }: Pick<App, 'receiver'>, rename = (name: string) => name) {
  const stored: Record<string, number> = {};
  const counts: Record<string, number> = {};
  for (const { attributes } of receiver.spans()) {
    if (attributes['sampling.stratum'] === undefined) continue;
    const stratum = rename(attributes['sampling.stratum'] as string);
    counts[stratum] = (counts[stratum] ?? 0) + Number(attributes['sampling.adjusted_count']);
    stored[stratum] = (stored[stratum] ?? 0) + 1;
  }
  for (const stratum in counts) counts[stratum] = Number(counts[stratum].toFixed(6));
  return { stored, counts, traces: new Set(receiver.spans().map(({ traceId }) => traceId)).size };
}

export const AUTO = { OTEL_RESERVOIR_STRATIFY: 'auto' };

/** What a learned template is exported as. */
export const digest = (template: string) =>
  `#${createHash('sha256').update(template).digest('hex').slice(0, 8)}`;

/** The same for `auto`, with each name ending in `ok` or its class. What is slow varies. */
export function outcomesOf(app: Pick<App, 'receiver'>) {
  return totalsOf(app, (name) => {
    const [, route, outcome = 'ok'] = /^(.*?)(?: (error|handled|refused) .*| slow \d+x)?$/.exec(
      name,
    )!;
    return `${route} ${outcome}`;
  });
}

/** The parent of requests that come with a `traceparent`. */
export const CALLER = '00f067aa0ba902b7';

export const traceparent = (traceId = crypto.randomUUID().replaceAll('-', '')) => ({
  headers: { traceparent: `00-${traceId}-${CALLER}-01` },
});

/** The names of spans that were stored twice, without their parent, or marked as incomplete. */
export function brokenSpans({ receiver }: Pick<App, 'receiver'>) {
  const spans = receiver.spans();
  const byId = new Map(spans.map((span) => [span.spanId, span]));
  return spans
    .filter((span) => {
      const { spanId, parentSpanId: parent, attributes } = span;
      const orphan = parent && parent !== CALLER && !byId.has(parent);
      const marked = attributes['sampling.partial'] ?? attributes['sampling.truncated'];
      return byId.get(spanId) !== span || orphan || marked;
    })
    .map(({ name }) => name);
}
