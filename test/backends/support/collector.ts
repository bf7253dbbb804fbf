import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { startService, type Service, type Settings } from './service.ts';

/** Starts a Collector that ends with the test. */
export async function startCollector(settings: Settings): Promise<Service> {
  const collector = await startService('otelcol-contrib', settings);
  onTestFinished(() => collector.stop());
  return collector;
}

/** Returns an exporter's settings. The Collector then answers only once `next` has the data. */
export function forwardingTo(next: Service) {
  return { endpoint: next.endpoint(), sending_queue: { enabled: false } };
}

/** Returns a file exporter's settings, and a reader of the OTLP/JSON requests that it wrote. */
export function outputFile() {
  const folder = mkdtempSync(join(tmpdir(), 'otel-reservoir-output-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'output.jsonl');
  return {
    settings: { path, flush_interval: '100ms' },
    // The last line is empty, or still being written.
    bodies: () => readFileSync(path, 'utf8').split('\n').slice(0, -1),
  };
}
