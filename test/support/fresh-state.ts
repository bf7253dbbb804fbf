// Unit tests share workers, which saves loading and compiling the SDK for each file. This runs
// before each of those files, and undoes what an earlier one may have left behind.
import { context, diag, metrics, propagation, trace } from '@opentelemetry/api';
import { vi } from 'vitest';

vi.resetModules().useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
for (const api of [diag, context, metrics, propagation, trace]) api.disable();
for (const key of Object.getOwnPropertySymbols(globalThis))
  if (key.description?.startsWith('otel-reservoir.')) delete globalThis[key];
