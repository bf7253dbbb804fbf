// These measure a process from outside, so that Node and Go are measured alike. They need Linux.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';

/** Linux reports CPU time in hundredths of a second. */
const TICKS_PER_SECOND = 100;

/** Returns the user and system time of all the process's threads. */
export function cpuSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

export function peakMiB(pid: number): number {
  return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024;
}

export interface ByteMeter {
  readonly url: string;
  bytes(): number;
  stop(): void;
}

/** Starts a TCP proxy on loopback that counts the bytes on their way to the URL. */
export async function startByteMeter(url: string): Promise<ByteMeter> {
  let bytes = 0;
  const server = createServer({ noDelay: true }, (front) => {
    const back = connect({ port: Number(new URL(url).port), host: '127.0.0.1', noDelay: true });
    pipeline(front, back, front, () => {});
    front.on('data', (chunk) => (bytes += chunk.length));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    bytes: () => bytes,
    stop: () => void server.close(),
  };
}
