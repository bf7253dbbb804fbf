import { trace } from '@opentelemetry/api';
import { expect, it, onTestFinished } from 'vitest';
import { captureDiag } from '../../../test/support/diag.ts';
import { pass, useFakeTime } from '../../../test/support/fake-time.ts';
import { service } from '../../../test/support/service.ts';

useFakeTime();

it('warns once of a processor that came after the global provider and gets no spans', async () => {
  const messages = captureDiag();
  const idleButFirst = service();
  trace.setGlobalTracerProvider(idleButFirst.provider);
  onTestFinished(() => trace.disable());
  const withItsOwnProvider = service();
  withItsOwnProvider.request();
  await pass();
  await Promise.all(
    [idleButFirst, withItsOwnProvider].map(({ processor }) => processor.shutdown()),
  );
  expect(messages).toEqual([]);

  const late = service();
  expect(trace.setGlobalTracerProvider(late.provider)).toBe(false);
  messages.length = 0;
  await pass();
  expect(messages).toEqual([expect.stringContaining('another tracer provider')]);
  await late.processor.shutdown();
  expect(messages).toHaveLength(1);
});
