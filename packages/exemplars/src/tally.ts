import type { MeterProvider } from '@opentelemetry/api';
import { OWN_METER, Warnings } from '@otel-reservoir/traces/internal';

/** Why something was lost, and what to tell the user. Routine losses are only counted. */
export type LossMessages<Reason extends string> = Record<Reason, string | undefined>;

let components = 0;

/** Counts what one component passed on and what it lost, and warns of the losses. */
export class Tally<Reason extends string> {
  readonly warnings = new Warnings();
  passed = 0;
  held = 0;
  /** Not a `Map`, which costs more in a loop that loses a measurement each time round. */
  readonly #lost: Partial<Record<Reason, number>> = {};
  readonly #messages: LossMessages<Reason>;
  #published = false;

  constructor(messages: LossMessages<Reason>) {
    this.#messages = messages;
  }

  lose(reason: Reason, count: number, cause?: unknown): void {
    if (count === 0) return;
    this.#lost[reason] = (this.#lost[reason] ?? 0) + count;
    const message = this.#messages[reason];
    if (message === undefined) return;
    if (cause === undefined) this.warnings.warn(reason, message);
    else this.warnings.error(reason, message, cause);
  }

  /** Registers the counts as observable instruments, the first time that it is called. */
  publish(provider: MeterProvider | undefined, names: TallyNames): void {
    if (this.#published || !provider) return;
    this.#published = true;
    const component = {
      'otel.component.type': names.component,
      'otel.component.name': `${names.component}/${components++}`,
    };
    const { unit, passed, held, lost } = names;
    try {
      const meter = provider.getMeter(OWN_METER);
      meter
        .createObservableCounter(passed.name, { unit, description: passed.description })
        .addCallback((result) => result.observe(this.passed, component));
      meter
        .createObservableUpDownCounter(held.name, { unit, description: held.description })
        .addCallback((result) => result.observe(this.held, component));
      meter
        .createObservableCounter(lost.name, { unit, description: lost.description })
        .addCallback((result) => {
          for (const [reason, count] of Object.entries(this.#lost)) {
            result.observe(count as number, { ...component, reason });
          }
        });
    } catch (error) {
      this.warnings.error('selfObsMeterProvider', 'selfObsMeterProvider failed', error);
    }
  }
}

export type TallyNames = { component: string; unit: string } & Record<
  'passed' | 'held' | 'lost',
  { name: string; description: string }
>;
