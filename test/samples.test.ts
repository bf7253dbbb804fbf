import { DatabaseSync } from 'node:sqlite';
import { expect, it } from 'vitest';
import { ROOT } from './support/run.ts';
import { readBlocks, readSamples } from './support/samples.ts';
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

it('gets the stated answer from the worked query', () => {
  const database = new DatabaseSync(':memory:');
  database.exec('CREATE TABLE spans (route TEXT, kind TEXT, is_error INT, adjusted_count REAL)');
  const insert = database.prepare("INSERT INTO spans VALUES ('/items', ?, ?, ?)");
  for (let i = 0; i < 90; i++) insert.run('SERVER', 0, 110);
  for (let i = 0; i < 10; i++) insert.run('SERVER', 1, 10);
  insert.run('CLIENT', 1, 10);
  const queries = readBlocks().filter(({ language }) => language === 'sql');
  expect(queries.map(({ code }) => database.prepare(code).all())).toEqual([
    [{ route: '/items', requests: 10_000, error_rate: 0.01 }],
  ]);
});
