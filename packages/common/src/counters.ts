import type { Attributes, Meter, MeterProvider, Observable } from '@opentelemetry/api';
import { Warnings } from './warnings.ts';

/** The meter that every part of this package asks for. */
export const OWN_METER = 'otel-reservoir';

/** Why something was lost, and what to tell the user. Routine losses are only counted. */
export type LossMessages<Reason extends string> = Record<Reason, string | undefined>;

export interface MetricName {
  readonly name: string;
  readonly description: string;
}

export interface CounterNames {
  /** The value of `otel.component.type`. */
  readonly component: string;
  readonly unit: string;
  readonly passed: MetricName;
  readonly held: MetricName;
  readonly lost: MetricName;
  /** The semantic conventions' counter of what was exported or, with an `error.type`, lost. */
  readonly processed?: MetricName;
}

/** Has an instrument report what `read` returns, unless that is undefined. */
export type Report = (
  instrument: Observable,
  read: () => number | undefined,
  attributes?: Attributes,
) => void;

const instances = new Map<string, number>();

/** Counts the items that one component passed on, holds and lost, and warns of the losses. */
export class Counters<Reason extends string> {
  readonly warnings: Warnings;
  passed = 0;
  held = 0;
  /** A plain object, because a `Map` costs more where something is lost on every request. */
  readonly lost: Record<Reason, number>;
  readonly messages: LossMessages<Reason>;
  #published = false;

  constructor(messages: LossMessages<Reason>, warnings: Warnings = new Warnings()) {
    const zeros = Object.keys(messages).map((reason) => [reason, 0]);
    this.lost = Object.fromEntries(zeros) as Record<Reason, number>;
    this.messages = messages;
    this.warnings = warnings;
  }

  lose(reason: Reason, count: number, cause?: unknown): void {
    if (count === 0) return;
    this.lost[reason] += count;
    const message = this.messages[reason];
    if (message === undefined) return;
    if (cause === undefined) this.warnings.warn(reason, message);
    else this.warnings.error(reason, message, cause);
  }

  /**
   * Registers the counts as observable instruments, which cost nothing until they are collected.
   * Only the first call with a provider does so. `more` can add the component's other instruments.
   */
  publish(
    provider: MeterProvider | undefined,
    { component, unit, passed, held, lost, processed }: CounterNames,
    more?: (meter: Meter, report: Report) => void,
  ): void {
    if (this.#published || !provider) return;
    this.#published = true;
    const instance = instances.get(component) ?? 0;
    instances.set(component, instance + 1);
    const identity = {
      'otel.component.type': component,
      'otel.component.name': `${component}/${instance}`,
    };
    const report: Report = (instrument, read, attributes) =>
      instrument.addCallback((result) => {
        const value = read();
        if (value !== undefined) result.observe(value, { ...identity, ...attributes });
      });
    try {
      const meter = provider.getMeter(OWN_METER);
      const total = ({ name, description }: MetricName): Observable =>
        meter.createObservableCounter(name, { unit, description });
      const level = ({ name, description }: MetricName): Observable =>
        meter.createObservableUpDownCounter(name, { unit, description });
      report(total(passed), () => this.passed);
      report(level(held), () => this.held);
      const [dropped, outcomes] = [total(lost), processed && total(processed)];
      if (outcomes) report(outcomes, () => this.passed);
      // A series must be seen at 0, or a backend finds no increase at its first loss.
      for (const reason of Object.keys(this.lost) as Reason[]) {
        const read = (): number => this.lost[reason];
        const type = reason === 'shutdown' ? 'already_shutdown' : reason;
        report(dropped, read, { reason });
        if (outcomes && reason !== 'sampled_out') report(outcomes, read, { 'error.type': type });
      }
      more?.(meter, report);
    } catch (error) {
      this.warnings.error('selfObsMeterProvider', 'selfObsMeterProvider failed', error);
    }
  }
}
