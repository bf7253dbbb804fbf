import { setTimeout as sleep } from 'node:timers/promises';

export const connection = { host: '127.0.0.1', port: Number(process.env.REDIS_PORT) };

export async function sendEmail(job) {
  await sleep(1);
  if (job.data.broken) throw new Error('no such mailbox');
}
