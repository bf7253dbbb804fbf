import { subscribe } from 'node:diagnostics_channel';
import { context } from '@opentelemetry/api';
import { getRPCMetadata } from '@opentelemetry/core';

interface Request {
  readonly routeOptions?: { readonly url?: string };
}

interface Initialization {
  readonly fastify: {
    addHook(
      name: 'onRequest',
      hook: (request: Request, reply: unknown, done: () => void) => void,
    ): void;
  };
}

/**
 * Tells the HTTP instrumentation which route Fastify matched. The auto-instrumentations do not
 * cover Fastify, so all its requests would otherwise count as unmatched.
 */
export function nameFastifyRoutes(): void {
  subscribe('fastify.initialization', (message) => {
    (message as Initialization).fastify.addHook('onRequest', (request, _reply, done) => {
      const metadata = getRPCMetadata(context.active());
      if (metadata) metadata.route ??= request.routeOptions?.url;
      done();
    });
  });
}
