import { SpanKind } from '@opentelemetry/api';
import type { Trace } from './types.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { joiner, limiter, text } from './names.ts';

/** The queues that RabbitMQ names for one connection. */
const SERVER_NAMED = /\bamq\.(gen-|rabbitmq\.reply-to)/;

/** Names work that a route does not describe. Each method returns '' for work of another kind. */
export class Operations {
  readonly #join = joiner();
  readonly #limitOperation = limiter();
  readonly #limitJob = limiter();
  readonly #limitGiven = limiter();
  readonly #limitTool = limiter();
  readonly #limitEvent = limiter();

  /** The `sampling.name` of the root, or else of the first span to end that has one. */
  given({ root, spans }: Trace): string {
    let name = root.attributes['sampling.name'];
    for (let i = 0; !name && i < spans.length; i++) name = spans[i]!.attributes['sampling.name'];
    return name ? this.#limitGiven(text(name)) : '';
  }

  /** The first tool that this process ran, as an MCP server does: `tool search`. */
  tool({ spans }: Trace): string {
    for (const { attributes, kind } of spans) {
      const name = attributes['gen_ai.tool.name'];
      if (name && kind !== SpanKind.CLIENT) return this.#join('tool', this.#limitTool(text(name)));
    }
    return '';
  }

  /** The name of a socket.io event that was received. */
  event({ attributes, kind }: ReadableSpan): string {
    const name = kind === SpanKind.CONSUMER && attributes['messaging.socket.io.event_name'];
    return name ? this.#limitEvent(text(name)) : '';
  }

  /** The first GraphQL operation that this process executed: `query GetItems`. */
  graphql({ spans }: Trace): string {
    for (const { attributes, kind } of spans) {
      const type = attributes['graphql.operation.type'];
      if (typeof type !== 'string' || kind === SpanKind.CLIENT) continue;
      const name = text(attributes['graphql.operation.name']);
      return this.#join(type, name && this.#limitOperation(name));
    }
    return '';
  }

  /** The call or the message that a span serves. */
  entry(span: ReadableSpan): string {
    return this.#rpc(span) || this.#message(span);
  }

  /** A call that was served: `grpc.shop.Cart/Add`, as the gRPC instrumentation names its spans. */
  #rpc({ attributes, kind }: ReadableSpan): string {
    const method = kind === SpanKind.SERVER && text(attributes['rpc.method']);
    if (!method) return '';
    const system = text(attributes['rpc.system.name'] ?? attributes['rpc.system']);
    // In the newer conventions, the method includes the service.
    const service = method.includes('/') ? '' : text(attributes['rpc.service']);
    return `${system && `${system}.`}${service && `${service}/`}${method}`;
  }

  /** A message or job that was consumed: `process emails`, or `process emails welcome`. */
  #message({ attributes, kind, name }: ReadableSpan): string {
    if (kind !== SpanKind.CONSUMER) return '';
    if (attributes['messaging.destination.temporary'] ?? attributes['messaging.temp_destination'])
      return 'process (temporary)';
    // The older attribute of RabbitMQ is the exchange. Only the span's name has the queue.
    const isExchange = attributes['messaging.rabbitmq.routing_key'] !== undefined;
    const queue = text(
      attributes['bullmq.queue.name'] ??
        attributes['messaging.destination.template'] ??
        attributes['messaging.destination.name'] ??
        (isExchange ? '' : attributes['messaging.destination']),
    );
    if (attributes['messaging.destination.anonymous'] === true || SERVER_NAMED.test(queue || name))
      return 'process (anonymous)';
    const job = text(attributes['bullmq.job.name'] ?? attributes['messaging.bullmq.job.name']);
    if (job) return this.#join(this.#join('process', queue), this.#limitJob(job));
    return !queue || isVerbAndQueue(name, queue) ? name : this.#join('process', queue);
  }
}

/** The conventions have had both orders. A name with more in it may hold a message's ID. */
function isVerbAndQueue(name: string, queue: string): boolean {
  return name.includes(queue) && /^([a-z]+ | [a-z]+)$/i.test(name.replace(queue, ''));
}
