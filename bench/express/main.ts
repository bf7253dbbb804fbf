// npm run bench:express. This process makes the load and receives the traces, all on loopback.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, createServer, get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { printMachine, printMarkdown, spread } from '../support/report.ts';
import { TRACING } from './set-ups.ts';

const ROUNDS = 3;
const CONNECTIONS = 16;

interface Load {
  perSecond: number;
  p99Millis: number;
}

/** Each connection sends its next request when the last is answered. */
async function load(port: number, seconds: number): Promise<Load> {
  const agent = new Agent({ keepAlive: true });
  const latencies: number[] = [];
  const end = performance.now() + 1000 * seconds;
  const connection = async (): Promise<void> => {
    for (let start = performance.now(); start < end; start = performance.now()) {
      const path = `/api/resource-${latencies.length % 10}/42`;
      await new Promise((resolve, reject) => {
        get({ host: '127.0.0.1', port, path, agent }, (response) => {
          if (response.statusCode !== 200) reject(new Error(`status ${response.statusCode}`));
          response.resume().on('end', resolve);
        }).on('error', reject);
      });
      latencies.push(performance.now() - start);
    }
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  agent.destroy();
  latencies.sort((a, b) => a - b);
  return {
    perSecond: latencies.length / seconds,
    p99Millis: latencies[Math.floor(0.99 * latencies.length)]!,
  };
}

const sink = createServer((request, response) => request.resume().on('end', () => response.end()));
await once(sink.listen(0, '127.0.0.1'), 'listening');
const url = `http://127.0.0.1:${(sink.address() as AddressInfo).port}/v1/traces`;

const names = Object.keys(TRACING);
const results = new Map(names.map((name): [string, Load[]] => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  console.error(`round ${round + 1} of ${ROUNDS}`);
  for (const name of round % 2 === 0 ? names : names.toReversed()) {
    const server = fork(new URL('server.ts', import.meta.url), [name, url]);
    const [port] = (await once(server, 'message')) as [number];
    await load(port, 3);
    results.get(name)!.push(await load(port, 5));
    server.disconnect();
    await once(server, 'exit');
  }
}
sink.close();

printMachine();
printMarkdown(
  ['Set-up', 'Requests a second', 'p99, ms'],
  [...results].map(([name, loads]) => [
    name,
    spread(
      loads.map(({ perSecond }) => perSecond),
      0,
    ),
    spread(
      loads.map(({ p99Millis }) => p99Millis),
      1,
    ),
  ]),
);
