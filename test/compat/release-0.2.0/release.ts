import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ROOT } from '../../support/run.ts';

/** The exports of `otel-reservoir` and `otel-reservoir/redis`, as release 0.2.0 had them. */
export async function loadRelease() {
  // From there it finds this checkout's OpenTelemetry.
  const cache = join(ROOT, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'release-'));
  const file = join(folder, 'release.mjs');
  try {
    writeFileSync(file, gunzipSync(readFileSync(new URL('bundle.mjs.gz', import.meta.url))));
    return await import(file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
