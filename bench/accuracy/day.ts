import type { Random } from 'otel-reservoir/algorithms';
import { MINUTE } from './traffic.ts';

/** A whole day's curve is played in this many minutes, to keep the run short. */
const DAY_MINUTES = 180;
const MEAN_PER_MINUTE = 1500;
const DAILY_SWING = 0.6;
/** Like a real one, the spike does not start on a window's boundary. */
const SPIKE_FROM_MINUTE = 140.5;
const SPIKE_MINUTES = 2;

/** Poisson arrivals on a daily curve, with one spike of `spikeFactor` times the traffic. */
export function dayOfArrivals(spikeFactor: number, random: Random): number[] {
  const arrivals: number[] = [];
  for (let second = 0; second < DAY_MINUTES * 60; second++) {
    const minute = second / 60;
    const curve = 1 - DAILY_SWING * Math.cos((2 * Math.PI * minute) / DAY_MINUTES);
    const inSpike = minute >= SPIKE_FROM_MINUTE && minute < SPIKE_FROM_MINUTE + SPIKE_MINUTES;
    const meanGapMillis = MINUTE / (MEAN_PER_MINUTE * curve * (inSpike ? spikeFactor : 1));
    const gap = (): number => -Math.log(1 - random()) * meanGapMillis;
    for (let at = gap(); at < 1000; at += gap()) arrivals.push(second * 1000 + Math.floor(at));
  }
  return arrivals;
}
