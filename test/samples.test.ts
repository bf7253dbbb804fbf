import { expect, it } from 'vitest';
import { ROOT } from './support/run.ts';
import { readSamples } from './support/samples.ts';
import { SAMPLES, typeErrors } from './support/type-check.ts';

// Samples are not run: as written, they export to whatever listens on the default port.
it('type-checks every sample of the manual against the build, and would catch a wrong one', () => {
  const samples = readSamples(2);
  const wrong = `import { ReservoirSpanProcessor } from 'otel-reservoir';
    new ReservoirSpanProcessor({ tracesPerMinute: 1 });`;
  expect(Object.keys(samples)).not.toEqual([]);
  expect(typeErrors(ROOT, { ...samples, 'wrong.mjs': wrong }, SAMPLES)).toEqual([
    expect.stringMatching(/wrong\.mjs.*tracesPerMinute/),
  ]);
});
