// Invokes the handler, and then ends the process without notice.
import { handler } from './handler.mjs';

for (let id = 0; id < Number(process.argv[2]); id++) await handler({ id });
process.kill(process.pid, 'SIGKILL');
