/** An amount of each thing that a window may spend. One that is not limited is infinite. */
export interface Budget {
  traces: number;
  spans: number;
  bytes: number;
}

export interface BudgetSettings {
  readonly tracesPerWindow: number;
  readonly spansPerWindow: number;
  readonly bytesPerWindow: number;
}

/** The two that depend on how large the traces are. */
export const COSTS = ['spans', 'bytes'] as const;
export const KEYS = ['traces', ...COSTS] as const;
export type Cost = (typeof COSTS)[number];
export type Size = Readonly<Record<Cost, number>>;

export function budgetOf(settings: BudgetSettings): Budget {
  const { tracesPerWindow: traces, spansPerWindow: spans, bytesPerWindow: bytes } = settings;
  return { traces, spans, bytes };
}

export function limitsCost({ spans, bytes }: Budget): boolean {
  return spans < Infinity || bytes < Infinity;
}

export function mapBudget(amount: (key: keyof Budget) => number): Budget {
  return { traces: amount('traces'), spans: amount('spans'), bytes: amount('bytes') };
}
