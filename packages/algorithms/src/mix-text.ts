import { mix } from './seeded-random.ts';

/** A quick 32-bit hash of a text. It does not resist chosen input. */
export function mixText(text: string, seed: number): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = mix(hash + text.charCodeAt(i));
  return hash;
}
