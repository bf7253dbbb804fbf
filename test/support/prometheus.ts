import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { ROOT } from './run.ts';

/** Starts Prometheus with the example's settings, and returns a client of its API. */
export async function startPrometheus(targetPort: number) {
  const home = await mkdtemp(join(tmpdir(), 'otel-reservoir-prometheus-'));
  const settings = await readFile(join(ROOT, 'examples/prometheus.yml'), 'utf8');
  await writeFile(join(home, 'prometheus.yml'), settings.replace(':9464', `:${targetPort}`));
  const address = `127.0.0.1:${await freePort()}`;
  const flags = [
    '--config.file=prometheus.yml',
    '--storage.tsdb.path=data',
    `--web.listen-address=${address}`,
    '--enable-feature=exemplar-storage',
  ];
  const child = spawn('prometheus', flags, { cwd: home, stdio: 'ignore' });
  const ended = once(child, 'close');
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
    await rm(home, { recursive: true });
  });
  const get = (path: string) => fetch(`http://${address}${path}`);
  return {
    async exemplars(query: string) {
      const response = await get(`/api/v1/query_exemplars?${new URLSearchParams({ query })}`);
      return (await response.json()).data.flatMap(({ seriesLabels, exemplars }) =>
        exemplars.map((exemplar) => ({ ...exemplar, series: seriesLabels })),
      );
    },
    async refused() {
      const text = await (await get('/metrics')).text();
      return /^prometheus_target_scrapes_exemplar_out_of_order_total (\d+)/m.exec(text)![1];
    },
  };
}
