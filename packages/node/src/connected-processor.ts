import { ReservoirSpanProcessor, type ReservoirSpanProcessorOptions } from '@otel-reservoir/traces';
import type { Connection } from './redis-client.ts';

/** A processor whose connection to Redis was made for it, and so is closed with it. */
export class ConnectedProcessor extends ReservoirSpanProcessor {
  readonly #connection: Connection | undefined;

  constructor(options: ReservoirSpanProcessorOptions, connection: Connection | undefined) {
    super(options);
    this.#connection = connection;
  }

  override shutdown(): Promise<void> {
    return super.shutdown().finally(() => this.#connection?.close());
  }
}
