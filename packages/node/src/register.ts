// The preload, for `--import` and `--require` alike. It is built as CommonJS only, and imports no
// peer before it has checked that they are there.
import { isMainThread } from 'node:worker_threads';
import { messageOf } from '@otel-reservoir/common';
import { installCommand } from './install-command.ts';
import { isOn, withTidyEnvironment } from './settings/environment.ts';
import { warn } from './warn.ts';

function register(): void {
  if (isOn('OTEL_SDK_DISABLED')) return;
  const command = installCommand();
  if (command) return warn(`telemetry is off because packages are missing. Run: ${command}`);
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  (require('./preload.ts') as typeof import('./preload.ts')).preload();
}

try {
  // Preloads also run in workers, the module loader's included. Each would get its own budget.
  if (isMainThread) withTidyEnvironment(register);
} catch (error) {
  warn(`telemetry could not be started: ${messageOf(error)}`);
}
