import { ROOT_CONTEXT, trace, type Span, type Tracer } from '@opentelemetry/api';
import { runQueries, serve, startRequest } from '../support/workload.ts';
import { hanging, type Case } from './cases.ts';

/** A new text each time, as one read from a socket is. */
function text(bytes: number, letter = 'x'): string {
  return Buffer.alloc(bytes, letter).toString();
}

/** A request whose children `fill` makes large. */
function large(tracer: Tracer, children: number, fill: (span: Span) => void): void {
  const root = startRequest(tracer);
  for (let i = 0; i < children; i++) {
    const child = tracer.startSpan('chat', {}, trace.setSpan(ROOT_CONTEXT, root));
    fill(child);
    child.end();
  }
  root.setAttribute('http.route', '/agent').end();
}

const prompt = (bytes: number) => (span: Span) => span.setAttribute('prompt', text(bytes));

/** Each with its steps a window at the usual load. */
const SHAPES: Record<string, [steps: number, step: Case['step']]> = {
  'Ten attributes of 100 kB a trace': [150, (tracer) => large(tracer, 10, prompt(1e5))],
  'An attribute of 10 MB a trace': [15, (tracer) => large(tracer, 1, prompt(1e7))],
  '10 MB, cut to 1,000 characters': [
    15,
    (tracer) => large(tracer, 1, (span) => span.setAttribute('prompt', text(1e7).slice(0, 1000))),
  ],
  '5,000 events a trace': [
    60,
    (tracer) =>
      large(tracer, 1, (span) => {
        for (let i = 0; i < 5000; i++) span.addEvent('token', { index: i, text: `word ${i}` });
      }),
  ],
  '10 MB after 2,000 small traces': [
    15,
    (tracer, index) => {
      for (let i = 0; index === 0 && i < 2000; i++) serve(tracer, '/');
      large(tracer, 1, prompt(1e7));
    },
  ],
  '10 MB now and then, under roots that stay open': [
    15,
    (tracer) => {
      const root = startRequest(tracer);
      runQueries(tracer, root, 300);
      prompt(1e7)(tracer.startSpan('chat', {}, trace.setSpan(ROOT_CONTEXT, root))).end();
    },
  ],
  'Spans of 100 kB that never end': [1000, (tracer) => prompt(1e5)(startRequest(tracer))],
  '50 spans a trace that never end': [
    1000,
    (tracer) => {
      const context = trace.setSpan(ROOT_CONTEXT, startRequest(tracer));
      for (let i = 0; i < 49; i++) tracer.startSpan('SELECT items', {}, context);
    },
  ],
};

/** Every shape at two loads, with an exporter that hangs. */
export const LARGE_CASES: Record<string, Case> = Object.fromEntries(
  Object.entries(SHAPES).flatMap(([name, [steps, step]]) =>
    [steps, 10 * steps].map((load) => [
      `${name}, ${load.toLocaleString('en')} a window`,
      { step, steps: load, windows: 4, options: { exporter: hanging }, limitMiB: 100 },
    ]),
  ),
);
