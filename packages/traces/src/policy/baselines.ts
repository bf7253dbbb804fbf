/** The median of a route's first requests is exact. After them it moves in steps. */
const EXACT_REQUESTS = 15;
/** The smallest step. With it, a median follows a tenfold change within 75 requests. */
const MIN_STEP = 1 / 32;
/** Shorter durations are mostly noise of the clock, and 0 has no multiples. */
const MIN_MILLIS = 0.1;

const MAX_ROUTES = 4096;
const MAX_NAME_LENGTH = 1024;

/** How long a route's requests usually take: a running median, in constant time and space. */
export class Baseline {
  readonly route: string;
  /** It is infinite until the first request, so that nothing is slow beside it. */
  medianMillis = Infinity;
  /** How often the route was asked for. The number fades when routes have to be forgotten. */
  uses = 0;
  #requests = 0;
  #first: number[] | undefined = [];

  constructor(route: string) {
    this.route = route;
  }

  add(durationMillis: number): void {
    const millis = durationMillis > MIN_MILLIS ? durationMillis : MIN_MILLIS;
    this.#requests++;
    if (this.#first) return this.#addExactly(this.#first, millis);
    // A step towards each duration, however far off that is, settles where half lie on each side.
    const step = 1 + Math.max(MIN_STEP, 1 / this.#requests);
    const median = this.medianMillis;
    this.medianMillis =
      millis > median ? Math.min(millis, median * step) : Math.max(millis, median / step);
  }

  #addExactly(first: number[], millis: number): void {
    first.push(millis);
    first.sort((a, b) => a - b);
    // Of two middle values it takes the lower, because a route's first request is often slow.
    this.medianMillis = first[(first.length - 1) >> 1]!;
    if (first.length === EXACT_REQUESTS) this.#first = undefined;
  }
}

/** The baselines of a bounded number of routes. A flood of new names displaces only its like. */
export class Baselines {
  readonly #byRoute = new Map<string, Baseline>();

  of(route: string): Baseline {
    const baseline = this.#byRoute.get(route) ?? this.#create(route);
    baseline.uses++;
    return baseline;
  }

  #create(route: string): Baseline {
    const baseline = new Baseline(route);
    if (route.length > MAX_NAME_LENGTH) return baseline;
    if (this.#byRoute.size === MAX_ROUTES) this.#forgetLeastUsed();
    this.#byRoute.set(route, baseline);
    return baseline;
  }

  #forgetLeastUsed(): void {
    const all = [...this.#byRoute.values()].sort((a, b) => a.uses - b.uses);
    for (const { route } of all.splice(0, MAX_ROUTES / 2)) this.#byRoute.delete(route);
    for (const baseline of all) baseline.uses /= 2;
  }
}
