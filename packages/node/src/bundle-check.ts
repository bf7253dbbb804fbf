// In esbuild's ESM output, OpenTelemetry's packages fail to load with a message that names no remedy.
// This file is built as CommonJS only, like them, and so meets the same failure just before they do.
try {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  require('node:os');
} catch (cause) {
  if (String(cause).includes('Dynamic require')) {
    throw new Error(
      `otel-reservoir: OpenTelemetry needs require() in an ESM bundle. Give esbuild --format=cjs, or --banner:js="import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);"`,
      { cause },
    );
  }
}
