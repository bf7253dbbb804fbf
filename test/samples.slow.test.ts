import { DatabaseSync } from 'node:sqlite';
import { ROOT_CONTEXT, SpanKind, trace } from '@opentelemetry/api';
import { byError, byRoute } from 'otel-reservoir';
import { expect, it } from 'vitest';
import { ROOT } from './support/run.ts';
import { readBlocks, readSamples } from './support/samples.ts';
import { countOf, service } from './support/service.ts';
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

it('gets the stated answer from the worked query, where server spans nest', async () => {
  const { begin, request, processor, exporter } = service({
    stratify: byError(byRoute()),
    windowMillis: 2 ** 31 - 1,
  });
  for (let i = 0; i < 10_000; i++) {
    const outer = begin({ route: '/items' });
    request({ route: '/items', error: i < 100, parent: trace.setSpan(ROOT_CONTEXT, outer) });
    outer.end();
  }
  await processor.shutdown();

  const database = new DatabaseSync(':memory:');
  database.exec('CREATE TABLE spans (kind TEXT, stratum TEXT, adjusted_count REAL)');
  const insert = database.prepare('INSERT INTO spans VALUES (?, ?, ?)');
  for (const span of exporter.spans)
    insert.run(SpanKind[span.kind], span.attributes['sampling.stratum'] ?? null, countOf(span));
  const queries = readBlocks().filter(({ language }) => language === 'sql');
  expect(queries.map(({ code }) => database.prepare(code).all())).toEqual([
    [
      { stratum: 'shop GET /items error', requests: 100 },
      { stratum: 'shop GET /items ok', requests: 9900 },
    ],
  ]);
});
