// What happened in a run, as the application and the receivers saw it. Times count from its start.
import type { Attributes } from '@opentelemetry/api';
import type { BudgetOptions, ReservoirSpanProcessorOptions } from 'otel-reservoir';
import type { RedisFleetOptions } from 'otel-reservoir/redis';
import type { Process } from './process.ts';

/** What all the processes of a run have in common. */
export interface Setting {
  windowMillis: number;
  strata: 'none' | 'route' | 'error' | 'error,route' | 'auto';
  budget: BudgetOptions;
  weight?: 'error' | 'duration';
  /** Further options of the span processor. */
  options?: ReservoirSpanProcessorOptions;
  fleet?: Partial<RedisFleetOptions>;
  logs?: boolean;
  exemplars?: boolean;
  /** A wrapping processor keeps the end of each request's middleware span from ours. */
  filtersMiddleware?: boolean;
}

export interface Request {
  process: Process;
  traceId: string;
  route: string;
  /** The kind of its failure. */
  error?: string;
  hasFailingChild: boolean;
  hasPriority: boolean;
  isExcluded: boolean;
  hasCaller: boolean;
  /** The root comes first. */
  spans: MadeSpan[];
}

export interface MadeSpan {
  id: string;
  request: Request;
  start: number;
  /** This is missing if the span did not end while its process ran. */
  end?: number;
  /** How many quiet lines were logged in it. */
  lines: number;
  /** When the exporter was first given the span. */
  offered?: number;
  /** What the receiver has, once for each time that the span arrived. */
  copies: StoredSpan[];
}

export interface StoredSpan {
  at: number;
  count: number;
  /** The count that `th` states, or 0 without one. */
  countByThreshold: number;
  isMarked: boolean;
  /** This is measured only under a budget in bytes. */
  bytes: number;
  attributes: Attributes;
}

/** A quiet line or an exemplar that a receiver has. */
export interface Pointer {
  at: number;
  spanId: string;
  count?: number;
}

/** A process's own metrics at one moment, beside what it was given and what the receiver had. */
export interface Books {
  ended: number;
  received: number;
  buffered: number;
  queued: number;
  exported: number;
  dropped: Record<string, number>;
}

export interface Incident {
  kind: 'flush' | 'restart' | 'kill' | 'redis outage' | 'exporter outage';
  process: Process;
  from: number;
  to: number;
}

export class Ledger {
  readonly processes: Process[] = [];
  readonly requests: Request[] = [];
  readonly spans = new Map<string, MadeSpan>();
  readonly lines: Pointer[] = [];
  readonly exemplars: Pointer[] = [];
  readonly incidents: Incident[] = [];
  /** Each budget, with the first window that it holds for. */
  readonly budgets: [number, BudgetOptions][];
  readonly setting: Setting;
  end = 0;

  constructor(setting: Setting) {
    this.setting = setting;
    this.budgets = [[0, setting.budget]];
  }

  windowOf(millis: number) {
    return Math.floor(millis / this.setting.windowMillis);
  }

  budgetIn(window: number): BudgetOptions {
    return this.budgets.findLast(([first]) => first <= window)[1];
  }

  /** The sets of processes that have one budget each. */
  get groups(): Process[][] {
    return this.setting.fleet ? [this.processes] : this.processes.map((process) => [process]);
  }

  requestsOf(group: Process[]) {
    return this.requests.filter(({ process }) => group.includes(process));
  }

  /** The incidents of these kinds that touch a window, or the time in which it is decided. */
  incidentsIn(window: number, group: Process[], ...kinds: Incident['kind'][]) {
    const start = window * this.setting.windowMillis;
    const end = start + this.setting.windowMillis + this.decisionMillis;
    return this.incidents.filter(
      ({ kind, process, from, to }) =>
        kinds.includes(kind) && group.includes(process) && from <= end && to >= start,
    );
  }

  had(...kinds: Incident['kind'][]) {
    return this.incidents.some(({ kind }) => kinds.includes(kind));
  }

  /** How long after a window's end its traces may leave. */
  get decisionMillis() {
    const { fleet } = this.setting;
    return 200 + (fleet ? (fleet.settleMillis ?? 2000) + (fleet.timeoutMillis ?? 5000) : 0);
  }
}

export const isStored = (span: MadeSpan) => span.copies.length > 0;
export const hasEnded = (span: MadeSpan) => span.end !== undefined;
export const countOf = (span: MadeSpan) => span.copies[0]?.count ?? 0;
export const isMarked = (span: MadeSpan) => span.copies.some((copy) => copy.isMarked);
export const rootOf = (request: Request) => request.spans[0];
/** Whether the request was stored in its own right, and not as context. */
export const hasWon = (request: Request) => request.spans.some((span) => countOf(span) > 0);
export const spansOf = (requests: Request[]) => requests.flatMap(({ spans }) => spans);
export const byTrace = (requests: Request[]) => [
  ...Map.groupBy(requests, ({ traceId }) => traceId).values(),
];
export const describeRequest = ({ process, route, traceId, spans }: Request) =>
  `${process.name} ${route} at ${spans[0].start} ms (trace ${traceId})`;
