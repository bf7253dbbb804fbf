import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { freePort } from '../../bench/support/redis-server.ts';
import { ROOT } from './run.ts';

/** Starts Prometheus with the example's settings and these rules, and returns a client of its API. */
export async function startPrometheus(targetPort: number, rules = 'groups: []') {
  const home = await mkdtemp(join(tmpdir(), 'otel-reservoir-prometheus-'));
  const settings = await readFile(join(ROOT, 'examples/prometheus.yml'), 'utf8');
  const more = 'global: { evaluation_interval: 1s }\nrule_files: [rules.yml]\n';
  await writeFile(join(home, 'prometheus.yml'), more + settings.replace(':9464', `:${targetPort}`));
  await writeFile(join(home, 'rules.yml'), rules);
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
    /** The labels of the series that a query gives now. */
    async series(query: string) {
      const response = await get(`/api/v1/query?${new URLSearchParams({ query })}`);
      return (await response.json()).data.result.map(({ metric }) => metric);
    },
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
