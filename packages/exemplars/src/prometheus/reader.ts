import { once } from 'node:events';
import type { Server } from 'node:http';
import { MetricReader } from '@opentelemetry/sdk-metrics';
import { checkCallback, toError, Warnings } from '@otel-reservoir/common';
import { withTraits } from '../model/traits.ts';
import { OPEN_METRICS, prefersOpenMetrics } from './accept.ts';
import { LatestExemplars } from './latest-exemplars.ts';
import { toOpenMetrics } from './open-metrics.ts';
import {
  resolvePrometheusSettings,
  type PrometheusExemplarReaderOptions,
  type PrometheusSettings,
} from './options.ts';

// Node's request and response are restated by shape, so that users need no types for Node.
interface ScrapeRequest {
  readonly url?: string;
  readonly headers: { readonly accept?: string };
}
interface ScrapeResponse {
  statusCode: number;
  setHeader(name: string, value: string): unknown;
  end(body?: string): unknown;
}

/**
 * Serves Prometheus scrapes, in place of the stock `PrometheusExporter`. A scraper that accepts
 * OpenMetrics gets exemplars on buckets and counters. Any other gets the stock exporter's text.
 */
export class PrometheusExemplarReader extends MetricReader {
  readonly #settings: PrometheusSettings;
  readonly #latest = new LatestExemplars();
  readonly #warnings = new Warnings();
  #server: Promise<Server> | undefined;

  /** `onListening` is called once the server has started, or with the reason why it has not. */
  constructor(
    options: PrometheusExemplarReaderOptions = {},
    onListening?: (error?: Error) => void,
  ) {
    const settings = resolvePrometheusSettings(options);
    const done = checkCallback('onListening', onListening);
    super({
      metricProducers: settings.metricProducers,
      otelComponentType: 'prometheus_http_text_metric_exporter',
    });
    this.#settings = settings;
    withTraits(this, { keepsOrder: true });
    (options.preventServerStart ? Promise.resolve() : this.startServer()).then(
      () => done?.(),
      (error: unknown) => {
        this.#warnings.error('listen', 'the Prometheus endpoint did not start', error);
        done?.(toError(error));
      },
    );
  }

  /** Starts the server if it is not running. The server does not keep the process alive. */
  async startServer(): Promise<void> {
    await (this.#server ??= this.#listen());
  }

  async stopServer(): Promise<void> {
    const starting = this.#server;
    this.#server = undefined;
    const server = await starting?.catch(() => undefined);
    if (server) await new Promise((resolve) => server.close(resolve));
  }

  /** Answers a scrape that came to a server of your own. */
  getMetricsRequestHandler(request: ScrapeRequest, response: ScrapeResponse): void {
    this.#scrape(prefersOpenMetrics(request.headers?.accept))
      .catch((error: unknown) => ['text/plain', `# failed to export metrics: ${String(error)}`])
      .then(([type, body]) => {
        response.statusCode = 200;
        response.setHeader('content-type', type);
        response.end(body);
      })
      .catch((error: unknown) =>
        this.#warnings.error('answer', 'a scrape was not answered', error),
      );
  }

  protected override async onForceFlush(): Promise<void> {}

  protected override onShutdown(): Promise<void> {
    return this.stopServer();
  }

  async #listen(): Promise<Server> {
    const { host, port, endpoint } = this.#settings;
    // It is loaded only now, so that those who do not use this reader do not pay for it.
    const { createServer } = await import('node:http');
    const server = createServer((request, response) => {
      const [url, base] = [request.url ?? '', 'http://localhost'];
      if (!URL.canParse(url, base)) response.writeHead(400).end('Bad Request');
      else if (new URL(url, base).pathname !== endpoint) response.writeHead(404).end();
      else this.getMetricsRequestHandler(request, response);
    });
    await once(server.unref().listen({ host, port }), 'listening');
    return server.on('error', (error) =>
      this.#warnings.error('server', 'the Prometheus endpoint failed', error),
    );
  }

  async #scrape(openMetrics: boolean): Promise<[type: string, body: string]> {
    const { serializer } = this.#settings;
    const { resourceMetrics, errors } = await this.collect();
    if (errors.length > 0) {
      this.#warnings.error('callback', 'some metrics could not be collected', errors[0]);
    }
    try {
      // A scrape in the old format takes exemplars from the provider too, so they are kept here.
      const shown = this.#latest.update(resourceMetrics);
      if (openMetrics) {
        const body = toOpenMetrics(serializer, resourceMetrics, shown);
        return [`${OPEN_METRICS}; version=1.0.0; charset=utf-8`, body];
      }
    } catch (error) {
      this.#warnings.error(
        'encode',
        'a scrape goes out in the old format, without exemplars',
        error,
      );
    }
    return ['text/plain', serializer.serialize(resourceMetrics)];
  }
}
