import type { Meter, MeterOptions } from '@opentelemetry/api';
import { MeterProvider } from '@opentelemetry/sdk-metrics';
import { MAX_TIMER_MILLIS, OWN_METER, Counters, withDeadline } from '@otel-reservoir/common';
import { watchMeter } from './capture/meter.ts';
import { Recorder } from './capture/recorder.ts';
import { Channel } from './collect/channel.ts';
import { intercept } from './collect/intercept.ts';
import { LastMetrics } from './collect/last-metrics.ts';
import { ExportGate } from './link/export-gate.ts';
import { TraceWait } from './link/trace-wait.ts';
import { METER_PROVIDERS } from './model/at-exit.ts';
import { Collections } from './model/collections.ts';
import { EXEMPLAR_LOSSES, EXEMPLAR_METRICS } from './model/losses.ts';
import type { ExemplarMeterProviderOptions } from './config/options.ts';
import { resolveSettings, type Settings } from './config/settings.ts';

const DEFAULT_TIMEOUT_MILLIS = 30_000;

interface FlushOptions {
  /** When to give up and reject. Default: 30,000. At most half of it goes on waiting for traces. */
  timeoutMillis?: number;
}

/**
 * The stock `MeterProvider`, with exemplars on its data points. Metric values are the SDK's own. A
 * bad option throws here; after that, nothing to do with exemplars does.
 */
export class ExemplarMeterProvider extends MeterProvider {
  readonly #recorder: Recorder | undefined;
  readonly #wait: TraceWait;
  /** The list of all providers holds this only weakly. */
  readonly #atExit: LastMetrics;
  readonly #meters = new WeakMap<Meter, Meter>();
  /** This meter is taken before shutdown, whose collection may be the first to ask for it. */
  #ownMeter: Meter | undefined;
  #shutdown: Promise<void> | undefined;

  constructor(options: ExemplarMeterProviderOptions = {}) {
    const counters = new Counters(EXEMPLAR_LOSSES);
    const settings = resolveSettings(options, counters.warnings);
    const wait = new TraceWait(settings, counters.warnings);
    let { readers, views } = settings;
    let recorder: Recorder | undefined;
    let channels: Channel[] = [];
    let selfObs = (): Settings['selfObsMeterProvider'] => settings.selfObsMeterProvider;

    if (settings.exemplarFilter !== 'always_off' && readers.length > 0) {
      const shared = {
        settings,
        counters,
        epoch: { count: 0, measured: -1 },
        collections: new Collections(),
      };
      channels = readers.map((reader) => new Channel(reader, shared, wait));
      recorder = new Recorder(shared, channels);
      views = views.map(recorder.tap.bind(recorder));
      readers = channels.map((channel) =>
        intercept(channel.reader, (sdk) => {
          channel.sdk = sdk;
          return (options) => {
            counters.publish(selfObs(), EXEMPLAR_METRICS);
            return channel.collect(() => sdk.collect(options));
          };
        }),
      );
    }
    super({ ...options, readers, views });
    if (options.sdkMetricsEnabled) selfObs = () => settings.selfObsMeterProvider ?? this;
    this.#recorder = recorder;
    this.#wait = wait;
    this.#atExit = new LastMetrics(channels);
    METER_PROVIDERS.add(this.#atExit);
    recorder?.open(settings.link && new ExportGate(settings, settings.link, counters));
  }

  override getMeter(name: string, version?: string, options?: MeterOptions): Meter {
    // The SDK asks for the meter of its self-metrics before our fields exist.
    if (!(#recorder in this)) return super.getMeter(name, version, options);
    if (this.#ownMeter && name === OWN_METER) return this.#ownMeter;
    const stock = super.getMeter(name, version, options);
    if (!this.#recorder || this.#shutdown) return stock;
    const scope = { name, version, schemaUrl: options?.schemaUrl };
    const meter = this.#meters.get(stock) ?? watchMeter(stock, scope, this.#recorder);
    this.#meters.set(stock, meter);
    return meter;
  }

  /** Exports through every reader, with the exemplars of traces that are on their way. */
  override forceFlush(options?: FlushOptions): Promise<void> {
    return this.#shutdown ?? this.#finish('forceFlush', () => super.forceFlush(options), options);
  }

  /** Has `traces` export what it holds, and then flushes. Later calls share the result. */
  override shutdown(options?: FlushOptions): Promise<void> {
    this.#ownMeter ??= this.getMeter(OWN_METER);
    return (this.#shutdown ??= this.#finish(
      'shutdown',
      () => super.shutdown(options),
      options,
    ).finally(() => {
      this.#atExit.close();
      this.#recorder?.close();
    }));
  }

  #finish(
    name: 'forceFlush' | 'shutdown',
    work: () => Promise<void>,
    options?: FlushOptions,
  ): Promise<void> {
    const millis = Math.min(options?.timeoutMillis ?? DEFAULT_TIMEOUT_MILLIS, MAX_TIMER_MILLIS);
    const message = `otel-reservoir: ${name} took longer than timeoutMillis (${millis})`;
    return this.#wait.during(
      () => withDeadline(work(), millis, message),
      millis,
      name === 'shutdown',
    );
  }
}
