// npm run bench:logs [-- part of a case's name]
import { setImmediate } from 'node:timers/promises';
import { diag, DiagConsoleLogger, DiagLogLevel, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { ExportResultCode } from '@opentelemetry/core';
import { LoggerProvider } from '@opentelemetry/sdk-logs';
import { BasicTracerProvider } from '@opentelemetry/sdk-trace-base';
import { ReservoirSpanProcessor } from 'otel-reservoir';
import { ReservoirLogProcessor } from 'otel-reservoir/logs';
import { measureApart, printMachine, printMarkdown } from '../support/report.ts';
import { skippingClock } from '../support/skip-time.ts';
import { localExporter, startRequest } from '../support/workload.ts';
import { usedMiB } from './used.ts';

interface Case {
  /** Requests in a window at the usual load. Each case also runs at ten times as many. */
  readonly requests: number;
  readonly lines: (request: number) => number;
  readonly text?: (request: number) => string;
  readonly staysOpen?: (request: number) => boolean;
  /** One in ten lines is then a warning. */
  readonly hangs?: boolean;
  readonly windows?: number;
}

const unique = (request: number, length: number): string =>
  Buffer.alloc(length, `${request} `).toString();

const CASES: Record<string, Case> = {
  'Four lines a request': { requests: 6000, lines: () => 4 },
  'One request in 1,000 stays open and logs 20,000 lines': {
    requests: 1000,
    lines: (i) => (i % 1000 ? 4 : 20_000),
    staysOpen: (i) => i % 1000 === 0,
    windows: 1,
  },
  'Lines of 100 kB': { requests: 100, lines: () => 4, text: (i) => unique(i, 1e5) },
  'Lines cut from texts of 1 MB': {
    requests: 100,
    lines: () => 1,
    text: (i) => unique(i, 1e6).slice(0, 100),
  },
  'An exporter that hangs, and lines cut from texts of 100 kB': {
    requests: 50,
    lines: () => 10,
    text: (i) => unique(i, 1e5).slice(0, 100),
    hangs: true,
  },
  'An exporter that hangs, 40 lines of 2 kB a request': {
    requests: 200,
    lines: () => 40,
    text: (i) => unique(i, 2000),
    hangs: true,
    windows: 8,
  },
};

/** The most that is retained just before a boundary. */
async function measure(chosen: Case, times: number): Promise<number> {
  const { requests, lines, text, staysOpen, hangs, windows = 2 } = chosen;
  diag.setLogger(new DiagConsoleLogger(), DiagLogLevel.NONE);
  const clock = skippingClock(0);
  for (let turn = 0; turn < 10; turn++) await setImmediate(usedMiB());
  const baseline = usedMiB();
  const traces = new ReservoirSpanProcessor({ exporter: localExporter(() => undefined) });
  const tracer = new BasicTracerProvider({ spanProcessors: [traces] }).getTracer('bench');
  const logs = new ReservoirLogProcessor({
    traces,
    exporter: {
      export: (_, done) => void (hangs || done({ code: ExportResultCode.SUCCESS })),
      shutdown: () => Promise.resolve(),
    },
  });
  const logger = new LoggerProvider({ processors: [logs] }).getLogger('bench');

  let peak = 0;
  for (let window = 0; window < windows; window++) {
    for (let i = 0; i < requests * times; i++) {
      const root = startRequest(tracer);
      const context = trace.setSpan(ROOT_CONTEXT, root);
      for (let line = 1; line <= lines(i); line++) {
        const body = text?.(i) ?? `step ${line} of request ${i} is done`;
        const attributes = { reqId: `req-${i}`, user: { id: i, plan: 'free' }, millis: line / 7 };
        logger.emit({
          context,
          body,
          attributes,
          severityNumber: hangs && line % 10 === 0 ? 13 : 9,
        });
      }
      if (!staysOpen?.(i)) root.end();
      if (i % 20 === 0) await setImmediate();
    }
    peak = Math.max(peak, usedMiB() - baseline);
    clock.skip(60_000);
  }
  return peak;
}

const [name = '', times] = process.argv.slice(2);
if (times) console.log(await measure(CASES[name]!, Number(times)));
else {
  const flags = ['--expose-gc', '--no-flush-bytecode', '--max-old-space-size=256'];
  printMachine();
  printMarkdown(
    ['Case', 'Requests a window', 'Peak MiB', 'At ten times the requests'],
    Object.entries(CASES)
      .filter(([title]) => title.includes(name))
      .map(([title, { requests }]) => [
        title,
        requests.toLocaleString('en'),
        ...['1', '10'].map((load) =>
          measureApart<number>(new URL(import.meta.url), [title, load], flags).toFixed(1),
        ),
      ]),
  );
}
