import type { Trace } from './types.ts';
import { byRoute } from './route.ts';

/** Names a request by its service and its route or operation: `shop GET /items/:id`. */
export function autoName(): (trace: Trace) => string {
  return byRoute();
}
