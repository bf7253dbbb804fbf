import { SpanStatusCode } from '@opentelemetry/api';

export const times = (length: number, make) => Array.from({ length }, (_, i) => make(i));

export const failure = (type: string, attributes = {}) => ({
  error: true,
  attributes: { 'error.type': type, ...attributes },
});

/** A request that succeeds, although a call within it fails. */
export function handle(shop, type: string, shape) {
  const root = shop.begin(shape);
  shop.child(root).setAttribute('error.type', type).setStatus({ code: SpanStatusCode.ERROR }).end();
  const [seconds, nanos] = root.startTime;
  root.end([seconds, nanos + shape.millis * 1e6]);
}

export const NEEDLES = ['503', '503', '503', 'TypeError', 'slow'];

/** Makes the `NEEDLES`, each after the requests that would drown it. Returns how many requests it made. */
export function plantNeedles(shop) {
  const usual = { route: '/items', millis: 10 };
  shop.requests(50, usual);
  times(50, () => handle(shop, '404', usual));
  shop.requests(50, { ...usual, ...failure('Timeout') });
  shop.request({ ...usual, millis: 400, attributes: { needle: 'slow' } });
  shop.request({ ...usual, ...failure('TypeError', { needle: 'TypeError' }) });
  shop.requests(3, { ...usual, ...failure('503', { needle: '503' }) });
  return 155;
}

export const needlesIn = (spans) =>
  spans.flatMap(({ attributes }) => attributes.needle ?? []).sort();
