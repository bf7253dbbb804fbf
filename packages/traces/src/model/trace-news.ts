/** A part that won, as other members need to know it. */
export interface Winner {
  readonly traceId: string;
  readonly probability: number;
  /**
   * The wall-clock time by which the fleet had been told of the part, whatever its random number.
   * Without it, nobody can say what chance the part gave to the trace's other parts.
   */
  readonly announcedAt: number | undefined;
}

/** Traces that may yet be stored, so that their parts should be kept for this long. */
export interface Pins {
  readonly millis: number;
  readonly traceIds: readonly string[];
}

/** What members tell each other between verdicts. */
export interface News {
  readonly pins: readonly Pins[];
  /** Traces of which a member has let spans go. */
  readonly partial: readonly string[];
  readonly winners: readonly Winner[];
}

/** The traces that one stratum of a member has admitted since it last said so. */
export interface Admissions {
  readonly endTimeMillis: number;
  readonly stratum: string;
  /** The most places that the fleet can give the stratum. */
  readonly places: number;
  readonly keys: { readonly traceId: string; readonly key: number }[];
}

export interface NewsChannel {
  readonly holdMillis: number;
  /**
   * Sends news, and returns what the other members have sent since the last call, or undefined
   * after a failure. Admissions reach them as pins, unless better keys already rule them out.
   */
  exchange(news: News, admissions: readonly Admissions[]): Promise<News | undefined>;
}
