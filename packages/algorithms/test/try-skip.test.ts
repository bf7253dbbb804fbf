import { AExpJ, AlgorithmL, AlgorithmZ, seededRandom } from 'otel-reservoir/algorithms';
import { describe, expect, it } from 'vitest';

describe.each(Object.entries({ AlgorithmL, AlgorithmZ, AExpJ }))('%s.trySkip', (_, Algorithm) => {
  it('gives the sample of add alone, and builds only the items that are kept', () => {
    const eager = new Algorithm<number>({ size: 5, random: seededRandom(1) });
    const lazy = new Algorithm<number>({ size: 5, random: seededRandom(1) });
    for (let item = 0; item < 2000; item++) {
      const weight = item % 4;
      const kept = eager.add(item, weight);
      expect(lazy.trySkip(weight)).toBe(!kept);
      if (kept) expect(lazy.add(item, weight)).toBe(true);
    }
    expect(lazy.sample()).toEqual(eager.sample());
    expect(lazy.seen).toBe(1500);
  });

  it('changes nothing when it returns false or throws', () => {
    const reservoir = new Algorithm({ size: 1 });
    expect([reservoir.trySkip(), reservoir.trySkip()]).toEqual([false, false]);
    expect(() => reservoir.trySkip(-1)).toThrow('weight must be');
    expect(reservoir.seen).toBe(0);
  });
});
