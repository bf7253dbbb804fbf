// Runs as a process of its own. Its SDK never finishes, so only a timeout lets the process end.
import { flushOnExit, type FlushOnExitOptions } from 'otel-reservoir/node';

const options: FlushOnExitOptions = { signalTimeoutMillis: 137, exitTimeoutMillis: 173 };
const never = (): Promise<void> => new Promise(() => undefined);
flushOnExit({ shutdown: never, forceFlush: never }, options);
if (process.argv[2] === 'signal') {
  setInterval(() => undefined, 1000);
  process.kill(process.pid, 'SIGTERM');
}
