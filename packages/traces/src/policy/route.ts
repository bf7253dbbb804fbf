import { Namer } from './namer.ts';
import { blankNotes, type NameOptions, type ObservedTrace, type Stratify } from './types.ts';

/**
 * One stratum per service and kind of work:
 * - an HTTP request by its method and route template, never its raw path: `shop GET /items/:id`,
 *   or `shop (unmatched)`
 * - GraphQL by its operation: `shop POST /graphql query GetItems`
 * - gRPC by its method: `shop grpc.shop.Cart/Add`
 * - a queue's consumer by its queue and job: `shop process emails welcome`
 * - anything with a `sampling.name` on a span by that: `shop checkout`
 * - anything else by the root span's name
 */
export function byRoute(options: NameOptions = {}): Stratify {
  const namer = new Namer(options, false);
  return (trace: ObservedTrace) => {
    const notes = trace.notes ?? blankNotes();
    const name = namer.nameOf(trace, notes.budget);
    notes.learned ??= name.learned;
    return name.text;
  };
}
