// Adds 600 jobs, of which 20 fail, and ends when they have all been processed.
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { connection } from './emails.mjs';

const queue = new Queue('emails', { connection });
const id = () => crypto.randomUUID().replaceAll('-', '');
for (let i = 0; i < 600; i++) {
  // Half come from a traced producer, in the form that `bullmq-otel` writes.
  const metadata = JSON.stringify({ traceparent: `00-${id()}-00f067aa0ba902b7-01` });
  const options = Math.floor(i / 30) % 2 ? { telemetry: { metadata } } : {};
  await queue.add(i % 120 === 1 ? 'invoice' : 'welcome', { broken: i % 30 === 0 }, options);
}
while ((await queue.getJobCountByTypes('completed', 'failed')) < 600) await sleep(50);
await queue.close();
