export const BUDGET = 30;
export const WINDOW_MILLIS = 2000;

/** Requests in each window, with a spike in the fourth. */
export const REQUESTS_PER_WINDOW: readonly number[] = [150, 150, 150, 1500, 150, 150];

export interface Route {
  readonly template: string;
  /** Its part of the traffic. */
  readonly share: number;
  readonly failureRate: number;
  readonly typicalMillis: number;
}

export const ROUTES: readonly Route[] = [
  { template: '/products/:id', share: 0.8, failureRate: 0.005, typicalMillis: 2 },
  { template: '/search', share: 0.15, failureRate: 0.01, typicalMillis: 10 },
  { template: '/cart', share: 0.038, failureRate: 0, typicalMillis: 4 },
  { template: '/checkout', share: 0.009, failureRate: 0.2, typicalMillis: 60 },
  { template: '/refund/:id', share: 0.003, failureRate: 0.3, typicalMillis: 150 },
];
