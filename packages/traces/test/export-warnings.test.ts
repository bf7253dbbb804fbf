import { afterEach, expect, it, vi } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime, WINDOW } from '../../../test/support/fake-time.ts';
import { observedService } from '../../../test/support/observed-service.ts';

useFakeTime();
afterEach(() => void vi.restoreAllMocks());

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

it("counts spans that end after shutdown under the semantic conventions' name", async () => {
  const { request, processor, points } = observedService();
  await processor.shutdown();
  request();
  const causes = (await points()).map(({ attributes }) => attributes);
  expect(causes).toContainEqual(expect.objectContaining({ 'error.type': 'already_shutdown' }));
  expect(causes).toContainEqual(expect.objectContaining({ reason: 'shutdown' }));
});
