// This file is built as CommonJS only, so that bundlers see its `require` calls.
/* eslint-disable @typescript-eslint/no-require-imports */
import { createRequire } from 'node:module';

export const SDK_NODE = '@opentelemetry/sdk-node';
export const AUTO_INSTRUMENTATIONS = '@opentelemetry/auto-instrumentations-node';

/** `require` as this package sees it, or as a peer does, whose dependencies may not be hoisted. */
export function requireFrom(peer?: string): NodeJS.Require {
  const ours = createRequire(__filename);
  return peer ? createRequire(ours.resolve(peer)) : ours;
}

export function isInstalled(name: string, peer?: string): boolean {
  try {
    requireFrom(peer).resolve(name);
    return true;
  } catch {
    return false;
  }
}

/** Loads a package that the application may not have, from disk or else from the bundle. */
export function loadPeer<Exports>(name: string, peer?: string): Exports | undefined {
  return (isInstalled(name, peer) ? requireFrom(peer)(name) : bundled(name)) as Exports | undefined;
}

/** Loads one of the packages that `sdk-node` brings, in its version. */
export function stockModule(packageName: string): object {
  const name = `@opentelemetry/${packageName}`;
  const exports = loadPeer<object>(name, SDK_NODE);
  if (exports) return exports;
  throw new Error(
    `otel-reservoir: ${name} did not load. Install it before you bundle, or leave otel-reservoir out of the bundle (esbuild: --external:otel-reservoir, Next.js: serverExternalPackages)`,
  );
}

/** `sdk-trace` succeeded `sdk-trace-base` in the course of 2.x. */
export function traceSdk(): string {
  return loadPeer('@opentelemetry/sdk-trace', SDK_NODE) ? 'sdk-trace' : 'sdk-trace-base';
}

/** Makes one of the exporters that `sdk-node` brings. They read their own variables. */
export function stockExporter<Exporter>(packageName: string, className: string): Exporter {
  return new (stockModule(packageName) as Record<string, new () => Exporter>)[className]!();
}

/** A bundler follows only literal names, and lets one be missing only inside `try`. */
function bundled(name: string): unknown {
  try {
    switch (name) {
      case '@opentelemetry/exporter-trace-otlp-proto':
        return require('@opentelemetry/exporter-trace-otlp-proto');
      case '@opentelemetry/exporter-trace-otlp-http':
        return require('@opentelemetry/exporter-trace-otlp-http');
      case '@opentelemetry/exporter-trace-otlp-grpc':
        return require('@opentelemetry/exporter-trace-otlp-grpc');
      case '@opentelemetry/exporter-logs-otlp-proto':
        return require('@opentelemetry/exporter-logs-otlp-proto');
      case '@opentelemetry/exporter-logs-otlp-http':
        return require('@opentelemetry/exporter-logs-otlp-http');
      case '@opentelemetry/exporter-logs-otlp-grpc':
        return require('@opentelemetry/exporter-logs-otlp-grpc');
      case '@opentelemetry/sdk-logs':
        return require('@opentelemetry/sdk-logs');
      case '@opentelemetry/otlp-grpc-exporter-base':
        return require('@opentelemetry/otlp-grpc-exporter-base');
      case '@opentelemetry/exporter-prometheus':
        return require('@opentelemetry/exporter-prometheus');
      case '@opentelemetry/exporter-zipkin':
        return require('@opentelemetry/exporter-zipkin');
      case '@opentelemetry/api':
        return require('@opentelemetry/api');
      case '@opentelemetry/api-logs':
        return require('@opentelemetry/api-logs');
      case '@opentelemetry/instrumentation':
        return require('@opentelemetry/instrumentation');
      case '@opentelemetry/sdk-trace':
        return require('@opentelemetry/sdk-trace');
      case '@opentelemetry/sdk-trace-base':
        return require('@opentelemetry/sdk-trace-base');
      case 'ioredis':
        return require('ioredis');
      case 'redis':
        return require('redis');
    }
  } catch {
    // The package was not installed when the bundle was made.
  }
  return undefined;
}
