export interface SkippingClock {
  skip(millis: number): void;
  restore(): void;
}

/**
 * Moves this process's clocks on at will, while timers and sockets stay real. A processor notices
 * that its window has ended at the next trace or flush.
 */
export function skippingClock(startMillis: number): SkippingClock {
  const wall = Date.now;
  const monotonic = performance.now.bind(performance);
  const offset = startMillis - wall();
  let skipped = 0;
  Date.now = () => wall() + offset + skipped;
  performance.now = () => monotonic() + skipped;
  return {
    skip: (millis) => void (skipped += millis),
    restore: () => {
      Date.now = wall;
      Reflect.deleteProperty(performance, 'now');
    },
  };
}
