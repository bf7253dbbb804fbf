// Nothing leaves that the stock SDK would have kept in. The application plants texts that begin with
// "zq", and all that it sends and prints is searched for them, under `NodeSDK` and under us.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer, type AddressInfo, type Server } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { exemplarsOf, runApp } from '../support/app.ts';
import type { Project } from '../support/install.ts';

async function listen(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export function testPrivacy(project: Project) {
  /** Only the texts that the stock SDK lets out may leave, and they must. Returns our run. */
  async function compare(setUp: string, variables: Record<string, string> = {}) {
    const [stock, ours] = await Promise.all(
      ['stock', 'ours'].map(async (side) => {
        const run = await runApp(project, ['apps/discreet.cjs', side, setUp], {
          OTEL_RESERVOIR_LOG: 'start',
          ...variables,
        });
        const all = [run.stdout, run.stderr, ...run.receiver.attempts.map(({ body }) => body)];
        return { ...run, marks: [...new Set(all.join('\n').match(/zq[a-z]+/gi))].sort() };
      }),
    );
    expect([stock.code, ours.code], stock.stderr + ours.stderr).toEqual([0, 0]);
    expect(stock.marks).toContain('zqpublic');
    expect(stock.marks.filter((mark) => !mark.startsWith('zqpublic'))).toEqual([]);
    expect(ours.marks).toEqual(stock.marks);
    return ours;
  }

  it('keeps in what a later span processor hides', () => compare('later span processor'));

  it('keeps in what a later log processor hides', () => compare('later log processor'));

  it('keeps in the paths and errors that exporters hide', () => compare('redacting exporters'));

  it('keeps in what a processor has marked or dropped', () => compare('marks'));

  it("keeps in what an instrumentation's hook would have hidden of an open request", async () => {
    const { receiver } = await compare('end hook', { OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'http' });
    const open = receiver.spans().filter(({ attributes }) => attributes['sampling.unfinished']);
    expect(open.map(({ attributes }) => Object.values(attributes))).toEqual([
      expect.arrayContaining(['DELETE']),
    ]);
  });

  it('keeps in the attributes that a view or a cardinality limit removes', async () => {
    // The first versions of the stock SDK send no metrics by default.
    const { receiver } = await compare('views', { OTEL_METRICS_EXPORTER: 'otlp' });
    expect(exemplarsOf(receiver)).toEqual({ live: 3, dead: 0 });
  });

  it("adds no exporter of its own beside the application's", async () => {
    const { stdout, stderr } = await compare('exporting processors', {
      OTEL_RESERVOIR_SAMPLE_LOGS: 'true',
    });
    const named = stdout.match(/^\S+(?= must)/gm);
    expect(named).toEqual(['traceExporter', 'traceExporter', 'sampleLogs.exporter']);
    expect(stderr).toContain('OTEL_RESERVOIR_SAMPLE_LOGS is ignored');
  });

  it('keeps in all of a logged error when logs are off', async () => {
    const { receiver } = await compare('variables', {
      OTEL_LOGS_EXPORTER: 'none',
      OTEL_RESERVOIR_STRATIFY: 'auto',
    });
    expect(receiver.spans()[0].attributes['sampling.stratum']).toContain('handled');
  });

  it('prints no secret that a receiver or Redis echoes', async () => {
    const receiver = createHttpServer(({ headers }, response) =>
      response.writeHead(401, { connection: 'close' }).end(`bad key ${headers['x-key']}`),
    );
    const redis = createServer((socket) => {
      socket.on('error', () => {});
      socket.on('data', (chunk) => {
        for (const command of String(chunk).match(/^\*\d+\r\n[^*]*/gm) ?? [])
          socket.write(`-ERR unknown command ${command.replaceAll('\r\n', ' ')}\r\n`);
      });
    });
    // The stock SDK knows no Redis, and would print the header.
    const { stdout, stderr } = await runApp(project, ['apps/discreet.cjs', 'ours', 'echoes'], {
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://${await listen(receiver)}`,
      OTEL_EXPORTER_OTLP_HEADERS: 'x-key=zqheader',
      OTEL_RESERVOIR_REDIS_URL: `redis://user:zqpassword@${await listen(redis)}`,
    });
    expect(stderr).toContain('bad key');
    expect(stdout + stderr).not.toMatch(/zq/i);
  });
}
