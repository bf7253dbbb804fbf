import { freeAddress, startService, type Service } from './service.ts';

export interface JaegerSpan {
  readonly traceID: string;
  readonly spanID: string;
  readonly operationName: string;
  readonly tags: { key: string; value: unknown }[];
}

export interface JaegerTrace {
  readonly traceID: string;
  readonly spans: JaegerSpan[];
}

export interface Jaeger extends Service {
  /** Searches as Jaeger's own page does, for a service's traces that have all these tags. */
  search(service: string, tags?: Record<string, string>): Promise<JaegerTrace[]>;
  /** Returns the trace with that ID, if Jaeger has it. */
  open(traceId: string): Promise<JaegerTrace | undefined>;
}

/** Starts a Jaeger that keeps traces in memory. It has stored a batch by the time it answers. */
export async function startJaeger(): Promise<Jaeger> {
  const [http, grpc] = [await freeAddress(), await freeAddress()];
  const service = await startService('jaeger', {
    extensions: {
      jaeger_storage: { backends: { kept: { memory: { max_traces: 100_000 } } } },
      jaeger_query: {
        storage: { traces: 'kept' },
        http: { endpoint: http },
        grpc: { endpoint: grpc },
      },
    },
    exporters: { jaeger_storage_exporter: { trace_storage: 'kept' } },
    pipelines: { traces: { exporters: ['jaeger_storage_exporter'] } },
  });
  const ask = async (path: string): Promise<JaegerTrace[]> => {
    const response = await fetch(`http://${http}/api/traces${path}`);
    const body = await response.text();
    if (!response.ok && response.status !== 404) throw new Error(`Jaeger answered: ${body}`);
    return (JSON.parse(body) as { data: JaegerTrace[] | null }).data ?? [];
  };
  return Object.assign(service, {
    search(name: string, tags = {}) {
      const query = { service: name, tags: JSON.stringify(tags), limit: '10000' };
      return ask(`?${new URLSearchParams(query).toString()}`);
    },
    open: async (traceId: string) => (await ask(`/${traceId}`))[0],
  });
}

export function tagOf({ tags }: JaegerSpan, name: string): unknown {
  return tags.find(({ key }) => key === name)?.value;
}
