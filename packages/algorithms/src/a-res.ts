import { drawExponential } from './draw.ts';
import { KeyReservoir } from './key-reservoir.ts';
import { takesPart } from './reservoir.ts';

/**
 * A-Res (Efraimidis and Spirakis 2006): k successive draws without replacement, each in proportion
 * to weight among the items left. `sample()` lists them in the order drawn. An item's chance of
 * inclusion is not proportional to its weight: for that, use `AChao`.
 *
 * The paper keeps the largest `u^(1 / weight)`, which rounds to 0 or 1 for extreme weights. The
 * smallest `ln(E / weight)`, with `E = -ln u`, are the same items, and finite for every weight.
 */
export class ARes<T> extends KeyReservoir<T> {
  protected readonly algorithm = 'ARes';

  add(item: T, weight = 1): boolean {
    if (!takesPart(weight)) return false;
    return this.offer(item, weight, Math.log(drawExponential(this.random)) - Math.log(weight));
  }
}
