import type { Warnings } from '@otel-reservoir/common';
import type { SpanBuffer } from '../assemble/span-buffer.ts';
import { Completion } from '../complete/completion.ts';
import type { Settings } from '../config/settings.ts';
import { limitsCost } from '../model/budget.ts';
import type { Candidate } from '../model/candidate.ts';
import type { Counts } from '../model/counts.ts';
import { joinerOf } from '../model/fleet.ts';
import type { Trace } from '../policy/types.ts';
import type { Measure, Segment } from '../model/segment.ts';
import type { Part } from '../model/trace-record.ts';
import type { TraceTable } from '../remember/trace-table.ts';
import { Settler } from '../settle/settler.ts';
import { Sweeper } from '../settle/sweeper.ts';
import { priorSampling } from '../tracestate/prior-sampling.ts';
import { Decider } from './decider.ts';
import { Decisions, type DecisionOutputs } from './decisions.ts';
import { FleetSession } from './fleet-session.ts';
import { OpenWindow } from './open-window.ts';
import { Policy } from './policy.ts';
import { RandomnessCheck } from './randomness-check.ts';
import { Reporter } from './reporter.ts';
import { Triage } from './triage.ts';

export interface SelectorOutputs extends DecisionOutputs {
  /** Spans to export. `late` ones belong to no decision, and so no `windowDecided` follows. */
  send(segment: Segment, late: boolean): void;
  activeParts(): Part[];
}

/** Enters parts in the open round, and lets them go again when memory is short. */
export class Selector {
  /** Whether the user's `weight`, `stratify` or `share` may be running. */
  inCallback = false;
  readonly fleet: FleetSession | undefined;
  /** Present in a fleet that completes traces. */
  readonly completion: Completion | undefined;
  readonly settler: Settler;
  readonly decisions: Decisions;
  readonly #settings: Settings;
  readonly #counts: Counts;
  readonly #outputs: SelectorOutputs;
  readonly #window: OpenWindow;
  readonly #triage: Triage;
  readonly #sweeper: Sweeper;
  readonly #randomness = new RandomnessCheck();

  constructor(
    settings: Settings,
    counts: Counts,
    warnings: Warnings,
    table: TraceTable,
    buffer: SpanBuffer,
    outputs: SelectorOutputs,
  ) {
    this.#settings = settings;
    this.#counts = counts;
    this.#outputs = outputs;
    const policy = new Policy(settings, warnings);
    const window = (this.#window = new OpenWindow(settings, policy, (one) => settler.settle(one)));
    this.#triage = new Triage(settings, buffer, table, policy, {
      compete: (part, trace, stratum, candidate) => this.#compete(part, trace, stratum, candidate),
      excluded: () => {
        counts.tracesExcluded++;
        window.account.excluded++;
      },
    });
    const settler: Settler = (this.settler = new Settler(settings, counts, table, buffer, {
      send: (segment) => {
        if (segment.admitted === undefined) window.account.charge(segment);
        outputs.send(segment, segment.admitted === undefined);
      },
      limitsCost: () => limitsCost(window.account.budget),
      offerLate: (record, winner) => window.openRound().offerLate(record, winner),
    }));
    const sweeper = (this.#sweeper = new Sweeper(settler, warnings));
    const join = joinerOf(settings.fleet);
    const fleet = (this.fleet = join && new FleetSession(join, settings, warnings));
    const news = fleet?.member.news;
    const completion =
      news && new Completion(settings, warnings, table, settler, news, () => outputs.activeParts());
    settler.completer = this.completion = completion;
    const decider = new Decider(settings, counts, warnings, table, completion?.announcer);
    const reporter = new Reporter(settings, counts, policy);
    const stages = { window, decider, settler, sweeper, reporter, fleet, completion };
    this.decisions = new Decisions(settings, stages, outputs);
  }

  judge(part: Part): void {
    this.#window.account.spansSeen += part.spans.length;
    this.inCallback = true;
    try {
      this.settler.add(part, this.#triage.judge(part), this.#window.period);
    } finally {
      this.inCallback = false;
    }
    if (part.candidate?.heldIn && limitsCost(this.#window.account.budget))
      this.#window.trimAfter(part);
  }

  /** Lets go of the spans that wait only as context, or for the trace's other parts. */
  releaseContext(excess: () => number): void {
    this.completion?.giveWay(excess);
    if (excess() > 0) this.#sweeper.sweep(true);
  }

  /** Lets held traces go until `excess` says that nothing is left over. */
  shed(measure: Measure, excess: () => number): void {
    this.completion?.giveWay(excess);
    if (excess() > 0) this.fleet?.stopWaiting();
    this.releaseContext(excess);
    if (excess() > 0) this.#window.round?.shed(measure, excess());
    // What has just lost may wait on as context.
    this.releaseContext(excess);
  }

  #compete(part: Part, trace: Trace, stratum: string, candidate: Candidate): void {
    const { record, rootContext } = part;
    const prior = priorSampling(this.#settings, record.traceId, rootContext.traceState);
    if (part.callerSpanId !== undefined && record.competitions === 1) this.#randomness.add(prior);
    this.#counts.tracesSeen++;
    const round = this.#window.openRound();
    round.offer(part, trace, stratum, candidate, prior);
    if (!this.completion || !candidate.heldIn) return;
    const holder = round.reservoir.strata.find(({ held }) => held === candidate.heldIn)!;
    this.completion.announcer.admitted(part, candidate, holder, this.#outputs.endTimeMillis());
  }
}
