import { validateHeaderName } from 'node:http';
import { setGlobalErrorHandler, loggingErrorHandler } from '@opentelemetry/core';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { observedService } from '../../../test/support/observed-service.ts';

useFakeTime();
afterEach(() => void vi.restoreAllMocks().unstubAllEnvs());

/** What reaches standard error while the exporter fails with `error` for this long. */
async function written(error: Error, millis = 1000) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const { request, exporter } = observedService();
  exporter.fail = () => error;
  request();
  await pass(WINDOW + millis);
  return warn.mock.calls.flat();
}

it('writes a failure to standard error once a minute if no logger is set', async () => {
  expect(await written(new Error('down'), 2 * WINDOW - 1)).toEqual(
    Array(2).fill('otel-reservoir: an export of traces failed and will be tried again: down'),
  );
});

it('leaves it to the logger if one is set', async () => {
  const messages = captureDiag();
  expect(await written(new Error('down'))).toEqual([]);
  expect(messages).toEqual([expect.stringContaining('down')]);
});

it('names each address that refused a connection', async () => {
  const refusals = ['connect ECONNREFUSED ::1:4318', 'connect ECONNREFUSED 127.0.0.1:4318'];
  const error = new AggregateError(refusals.map((message) => new Error(message)));
  expect(await written(error)).toEqual([expect.stringContaining(`: ${refusals.join(', ')}`)]);
});

it("quotes a receiver's refusal on one line, without escape codes", async () => {
  const data = 'bad key\notel-reservoir: \x1b[2Jfine';
  expect(await written(Object.assign(new Error('Forbidden'), { code: 403, data }))).toEqual([
    expect.stringMatching(/status 403, Forbidden: bad key otel-reservoir: {2}\[2Jfine$/),
  ]);
});

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

it.each([
  thrownBy(() => validateHeaderName('Authorization: Basic hunter2')),
  new Error('Metadata key "authorization: basic hunter2" contains illegal characters'),
  new Error('Metadata string value "hunter2\n" contains illegal characters'),
])('gives the form of a header in place of its text: %s', async (error) => {
  const handled = [];
  setGlobalErrorHandler((one) => handled.push(one));
  onTestFinished(() => setGlobalErrorHandler(loggingErrorHandler()));
  const lines = await written(error);
  expect(lines).toEqual([expect.stringContaining('the form is name=value')]);
  expect([lines, handled[0].stack, handled[0].cause].join()).not.toContain('hunter2');
});

it('hides a token that the receiver quotes', async () => {
  vi.stubEnv('OTEL_EXPORTER_OTLP_HEADERS', 'team=shop,authorization=Bearer%20hunter2hunter2');
  const data = 'authorization "Bearer hunter2hunter2" is unknown';
  expect(await written(Object.assign(new Error('Unauthorized'), { code: 401, data }))).toEqual([
    expect.stringContaining('authorization "Bearer …" is unknown'),
  ]);
});

it("counts spans that end after shutdown under the semantic conventions' name", async () => {
  const { request, processor, points } = observedService();
  await processor.shutdown();
  request();
  const causes = (await points()).map(({ attributes }) => attributes);
  expect(causes).toContainEqual(expect.objectContaining({ 'error.type': 'already_shutdown' }));
  expect(causes).toContainEqual(expect.objectContaining({ reason: 'shutdown' }));
});
