import { SpanKind, type Attributes } from '@opentelemetry/api';
import type { Trace } from './types.ts';
import type { ReadableSpan } from '../span/sdk-types.ts';
import { nameOfBatch, type Learner } from './learner.ts';
import { hide } from './name-table.ts';
import { join, joiner, text } from './names.ts';
import { readSegments, splitPath } from './segments.ts';
import { hidePath } from './tokens.ts';

/** The queues that RabbitMQ names for one connection. */
const SERVER_NAMED = /\bamq\.(gen-|rabbitmq\.reply-to)/;

/** Reads one call of a batch from a span, or gives nothing. */
type CallReader = (attributes: Attributes, kind: SpanKind) => string | undefined;

const readTool: CallReader = (attributes, kind) =>
  kind === SpanKind.CLIENT ? undefined : text(attributes['gen_ai.tool.name']);

const readGraphql: CallReader = (attributes, kind) => {
  const type = attributes['graphql.operation.type'];
  if (typeof type !== 'string' || kind === SpanKind.CLIENT) return undefined;
  return join(type, text(attributes['graphql.operation.name']));
};

const readEvent: CallReader = (attributes, kind) =>
  kind === SpanKind.CONSUMER ? text(attributes['messaging.socket.io.event_name']) : undefined;

/**
 * Names work that a route does not describe, always through the learner. Each method returns '' for
 * work of another kind.
 */
export class Operations {
  readonly #join = joiner();
  readonly #learner: Learner;

  constructor(learner: Learner) {
    this.#learner = learner;
  }

  /** Clears a name of IDs, and hides a path in it. */
  learn(source: string, name: string, minDigits?: number): string {
    return name && hidePath(this.#learner.name(source, name, minDigits).text, name);
  }

  /** The `sampling.name` of the root, or else of the first span to end that has one. */
  given({ root, spans }: Trace): string {
    let name = root.attributes['sampling.name'];
    for (let i = 0; !name && i < spans.length; i++) name = spans[i]!.attributes['sampling.name'];
    return name ? this.learn('given', text(name)) : '';
  }

  /** The tool that this process ran, as an MCP server does: `tool search`. */
  tool(trace: Trace): string {
    const name = this.#batch('tool', readTool, trace);
    return name && this.#join('tool', name);
  }

  /** The socket.io event that was received. */
  event(trace: Trace): string {
    return this.#batch('event', readEvent, trace);
  }

  /** The GraphQL operation that this process executed: `query GetItems`. */
  graphql(trace: Trace): string {
    return this.#batch('graphql', readGraphql, trace);
  }

  /** The call or the message that a span serves. */
  entry(span: ReadableSpan): string {
    if (readEvent(span.attributes, span.kind)) return this.#join('receive', this.#namespace(span));
    return this.learn('entry', this.#rpc(span) || this.#message(span));
  }

  #batch(source: string, read: CallReader, trace: Trace): string {
    let names: Set<string> | undefined;
    for (const { attributes, kind } of trace.spans) {
      const name = read(attributes, kind);
      if (name) (names ??= new Set()).add(name);
    }
    if (!names) return '';
    const calls = [...names].map((name) => this.#learner.name(source, name));
    return hidePath(nameOfBatch(calls));
  }

  /** An application may make a namespace for each room or customer. */
  #namespace({ attributes }: ReadableSpan): string {
    const segments = readSegments(splitPath(text(attributes['messaging.destination'])));
    return segments.length > 0 ? hide(this.#learner.path('namespace', segments)) : '/';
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
    if (job) return this.#join(this.#join('process', queue), job);
    return !queue || isVerbAndQueue(name, queue) ? name : this.#join('process', queue);
  }
}

/** The conventions have had both orders. A name with more in it may hold a message's ID. */
function isVerbAndQueue(name: string, queue: string): boolean {
  return name.includes(queue) && /^([a-z]+ | [a-z]+)$/i.test(name.replace(queue, ''));
}
