import type { Request } from '../accuracy/traffic.ts';
import type { StoredTrace } from './backend.ts';
import type { Deployment } from './deployment.ts';
import { percent } from './figures.ts';
import { pathOf, play } from './play.ts';

const BACK_ROUTES = 5;
/** Each service makes four spans for a request, and the front also has the client's span. */
const SPANS_OF_A_TRACE = 9;

/** The front passes each request to the back, where its latency and its failure arise. */
export async function runTwoServices(
  { apps: [front, back], backend }: Deployment,
  requests: readonly Request[],
  startMillis: number,
): Promise<Record<string, string>> {
  await play(requests, startMillis, (request, index) => {
    const route = `/route-${1 + (Number(request.route.split('-')[1]) % BACK_ROUTES)}`;
    const call = encodeURIComponent(`${back!.port}${pathOf({ ...request, route }, index)}`);
    return `http://127.0.0.1:${front!.port}${request.route}/${index}?call=${call}`;
  });
  const traces = backend.traces();
  const failures = traces.filter(({ index }) => requests[index]?.failed);
  const unmarked = traces.filter((trace) => !isWhole(trace) && !isMarked(trace));
  return {
    'Traces stored': String(traces.length),
    Whole: percent(traces.filter(isWhole).length / traces.length),
    'Whole, among failures': percent(failures.filter(isWhole).length / failures.length),
    'Neither whole nor marked': percent(unmarked.length / traces.length),
  };
}

function isWhole({ spans }: StoredTrace): boolean {
  return spans.length === SPANS_OF_A_TRACE;
}

function isMarked({ spans }: StoredTrace): boolean {
  return spans.some(({ attributes }) => attributes['sampling.partial']);
}
