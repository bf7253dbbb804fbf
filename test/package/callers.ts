import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { seededIds } from '../../bench/support/seeded-ids.ts';
import { exemplarsOf, IMPORT, startApp } from '../support/app.ts';
import type { Project } from '../support/install.ts';
import { startReceiver } from '../support/receiver.ts';
import { sum } from '../support/statistics.ts';

const SPAN_ID = '00f067aa0ba902b7';
const SERVER = 2;
const { generateTraceId } = seededIds(5);
const w3c = (flag: number, id = generateTraceId()) => ({
  traceparent: `00-${id}-${SPAN_ID}-0${flag}`,
});
const times = <T>(length: number, make: (i: number) => T) =>
  Array.from({ length }, (_, i) => make(i));

/** Sends each set of headers to a service that calls another, and returns what both sides saw. */
async function relay(project: Project, variables: object, calls: Record<string, string>[]) {
  const downstream = await startReceiver();
  const app = await startApp(project, [...IMPORT, 'apps/relay.cjs'], {
    OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http',
    DOWNSTREAM: downstream.url,
    ...variables,
  });
  const [, port] = await app.printed(/port (\d+)\n/);
  for (const { path = '/', ...headers } of calls)
    await (await fetch(`http://127.0.0.1:${port}${path}`, { headers })).text();
  const { stderr } = await app.signal();
  const spans = app.receiver.spans();
  const requests = spans.filter(({ kind }) => kind === SERVER);
  const count = sum(requests.map(({ attributes }) => +attributes['sampling.adjusted_count']));
  const passedOn = downstream.accepted.map(({ headers }) => headers);
  return { receiver: app.receiver, stderr, spans, requests, count, passedOn };
}

/** Half of the requests have no caller, and a ratio of 0.25 applies only to those. */
async function expectRatioOnRoots(project: Project, variables: object) {
  const calls = times(80, (i) => (i % 2 ? w3c(1) : {}));
  const { count, passedOn, stderr } = await relay(project, variables, calls);
  const kept = passedOn.filter(({ traceparent }, i) => i % 2 === 0 && traceparent.endsWith('01'));
  expect(kept.length).toBeLessThan(30);
  expect([count, stderr]).toEqual([40 + 4 * kept.length, '']);
}

async function expectAllRecorded(project: Project, variables: object) {
  const claim = { ...w3c(1, 'f'.repeat(32)), tracestate: 'ot=th:ffffffffffffff,vendor=1' };
  const calls = [claim, ...times(20, (i) => (i < 6 ? { ...w3c(0), path: '/fail' } : w3c(1)))];
  const result = await relay(project, variables, calls);
  const { count, requests, spans, passedOn, stderr } = result;
  expect([count, spans.length, stderr]).toEqual([21, 42, '']);
  expect(requests.filter(({ status }) => status?.code === 2)).toHaveLength(6);
  const said = ({ traceparent, tracestate }) => [traceparent.slice(-2), tracestate];
  expect(passedOn.map(said)).toEqual(calls.map(said));
  return result;
}

export function testCallers(project: Project) {
  it("records every request, and passes the caller's own flag and tracestate on", async () => {
    await expectAllRecorded(project, {});
  });

  it('passes the flag on in B3 too, and links metrics to unsampled callers', async () => {
    const calls = times(2, () => ({ b3: `${generateTraceId()}-${SPAN_ID}-0` }));
    const variables = { OTEL_PROPAGATORS: 'tracecontext,b3,b3multi' };
    const { count, passedOn, receiver } = await relay(project, variables, calls);
    expect(count).toBe(2);
    for (const headers of passedOn)
      expect([headers.traceparent.at(-1), headers.b3.at(-1), headers['x-b3-sampled']]).toEqual([
        '0',
        '0',
        '0',
      ]);
    expect(exemplarsOf(receiver)).toEqual({ live: expect.toSatisfy((n) => n > 0), dead: 0 });
  });

  it('counts what a ratio sampler drops, with no setting', () =>
    expectRatioOnRoots(project, {
      OTEL_TRACES_SAMPLER: 'parentbased_traceidratio',
      OTEL_TRACES_SAMPLER_ARG: '0.25',
    }));
}

export function testCallersWithFile(project: Project) {
  const file = async (sampler = '') => {
    const yaml = `file_format: '1.0'
propagator:
  composite_list: tracecontext
tracer_provider:
  ${sampler}
  processors:
    - reservoir:
        window_millis: ${2 ** 31 - 1}
        exporter:
          otlp_http:
            endpoint: \${OTEL_EXPORTER_OTLP_ENDPOINT}/v1/traces
            encoding: json
`;
    await writeFile(join(project.cwd, 'callers.yaml'), yaml);
    return { OTEL_CONFIG_FILE: 'callers.yaml' };
  };

  it('records every request under a file that names no sampler', async () => {
    await expectAllRecorded(project, await file());
  });

  it("counts what a file's ratio sampler drops", async () => {
    const sampler =
      'sampler: { parent_based: { root: { trace_id_ratio_based: { ratio: 0.25 } } } }';
    await expectRatioOnRoots(project, await file(sampler));
  });
}
