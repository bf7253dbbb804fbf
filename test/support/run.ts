import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Examples use the real clock. Starting one on a boundary keeps a run within one window. */
export const ON_A_BOUNDARY =
  'data:text/javascript,const now = Date.now, offset = now() % 60000; Date.now = () => now() - offset;';

/** The environment of a process under test: it exports only to `endpoint`, and detects no cloud. */
export function environment(endpoint: string, more: Record<string, string> = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(OTEL_|NODE_(OPTIONS|PATH)$)/.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    OTEL_EXPORTER_OTLP_ENDPOINT: endpoint,
    OTEL_NODE_RESOURCE_DETECTORS: 'env',
    OTEL_RESERVOIR_LOG: 'none',
    ...more,
  };
}

/** Runs Node to its end. Rejects if it fails, or if something keeps it alive. */
export function runNode(
  args: string[],
  endpoint: string,
  { cwd = ROOT, node = process.execPath, env = {} } = {},
) {
  return promisify(execFile)(node, args, { cwd, env: environment(endpoint, env), timeout: 55_000 });
}
